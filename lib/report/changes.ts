import { grouped, sumOf } from '../generate/shapes/maps.js'
import { clip } from '../generate/shapes/print.js'
import { failsStrictly, type Hunk } from './hunks.js'
import { type FindingReport, idOf, type Report, type TargetReport } from './report.js'
import { faultsOf, openFindingsOf, type SharedFault, type Sighting } from './shared-faults.js'
import { placeOf } from './source-line.js'
import { MAX_CALL, namesOf, oneLine, printUntried, type Screen, wrapped } from './terminal.js'

/** How many hunks, files or notes a list shows. */
const MAX_LISTED = 20
const GAP = '  '

const lineOf = ({ location }: FindingReport): string => location.replace(/:\d+$/, '')

/** As in `a.ts:2, 5, b.ts:1`. */
function placesOf(findings: readonly FindingReport[]): string {
  const files = findings.map(({ location }) => placeOf(location)?.file)
  const isAgain = (index: number): boolean =>
    index > 0 && files[index] !== undefined && files[index] === files[index - 1]
  return findings.map((each, index) => (isAgain(index) ? placeOf(each.location)!.line : lineOf(each))).join(', ')
}

/** Each change once, with the targets that only pass it on. */
function changesOf(targets: readonly TargetReport[]): SharedFault[] {
  // The target that starts last above a line is the one that it lies in.
  const distanceOf = ({ target, finding }: Sighting): number => {
    const { file, line = 0 } = placeOf(finding.location) ?? {}
    const isAbove = line === target.line || (file === target.file && line > target.line)
    return isAbove ? line - target.line : Number.MAX_SAFE_INTEGER
  }
  // Targets that start on one line have the same location, and no call tells of a target that is gone.
  const keyOf = (each: Sighting): string =>
    each.finding.call === each.target.name ? idOf(each.target) : each.finding.location
  return grouped(openFindingsOf(targets), keyOf).flatMap((sightings) => {
    const [{ target }] = sightings.toSorted(
      (a, b) => distanceOf(a) - distanceOf(b) || a.finding.call.length - b.finding.call.length,
    )
    const others = [...new Set(sightings.map((each) => each.target))].filter((other) => other !== target)
    return sightings
      .filter((each) => each.target === target)
      .map((each, index) => ({ ...each, others: index === 0 ? others : [] }))
  })
}

/** What a report shows, whether it is of `fuzz` or of `diff`. */
export const sightingsOf = ({ base, targets }: Report): SharedFault[] =>
  (base === undefined ? faultsOf : changesOf)(targets)

function printRows(changes: readonly SharedFault[], { colors, width }: Screen): string[] {
  // Hunks that only work together have the same call, which is shown once.
  const joined = grouped(changes, ({ target, finding }) => `${idOf(target)} ${finding.call} ${finding.message}`)
  const rows = joined.map((same) => [
    clip(oneLine(same[0].finding.call), MAX_CALL),
    oneLine(same[0].finding.message),
    oneLine(placesOf(same.map(({ finding }) => finding))),
  ])
  const head = `${colors.red('changed')}${GAP}`
  const indent = ' '.repeat('changed'.length + GAP.length)
  const fitting = rows.filter((row) => indent.length + row.join(GAP).length <= width)
  const widths = [0, 1].map((column) => Math.max(0, ...fitting.map((row) => row[column].length)))
  return rows.flatMap((row, index) => {
    const [call, message, place] = row
    const others = [...new Set(joined[index].flatMap((each) => each.others))]
    const lines = fitting.includes(row)
      ? [head + [colors.bold(call.padEnd(widths[0])), message.padEnd(widths[1]), colors.cyan(place)].join(GAP)]
      : [head + colors.bold(call), ...wrapped(message, width, indent), indent + colors.cyan(place)]
    return [
      ...lines,
      ...(others.length > 0 ? wrapped(`Passed on by ${namesOf(others)}`, width, indent).map(colors.dim) : []),
    ]
  })
}

export const linesOfHunk = ({ file, from, to }: Hunk): string => `${file}:${from}${to > from ? `-${to}` : ''}`

function printList(label: string, items: readonly string[], { colors }: Screen): string[] {
  const rest = items.length - MAX_LISTED
  return [
    ...items.slice(0, MAX_LISTED).map((item) => colors.yellow(label) + GAP + oneLine(item)),
    ...(rest > 0 ? [colors.dim(`${GAP}… and ${rest} more, which --json lists`)] : []),
  ]
}

/** What the comparison does not answer for. */
function printOpen({ hunks = [], notFollowed = [], targets }: Report, screen: Screen): string[] {
  const notes = targets.flatMap(({ name, notes: own = [] }) => own.map((note) => `${name}: ${note}`))
  return [
    ...printList('unreached', hunks.filter(({ status }) => status === 'unreached').map(linesOfHunk), screen),
    ...printList('not followed', notFollowed, screen),
    ...printList('note', notes, screen),
  ]
}

function printHunkCounts({ hunks = [] }: Report): string[] {
  const count = (wanted: Hunk['status']): number => hunks.filter(({ status }) => status === wanted).length
  const counts = `${count('changed')} changed, ${count('same')} the same, ${count('unreached')} unreached`
  return hunks.length > 0 ? [`Hunks: ${counts}`] : []
}

function summaryOf({ targets, seed }: Report, changes: readonly SharedFault[]): string {
  const count = (test: (target: TargetReport) => boolean): number => targets.filter(test).length
  const shown = new Set(changes.map(({ target }) => target)).size
  const isAccepted = ({ findings, status }: TargetReport): boolean => status === 'passed' && findings.length > 0
  const calls = sumOf(targets, (target) => target.calls)
  const extras = [
    [count(({ status }) => status === 'failed') - shown, 'passing it on'],
    [count(isAccepted), 'accepted'],
    [count(({ status }) => status === 'inconclusive'), 'inconclusive'],
    [count(({ status }) => status === 'skipped'), 'skipped'],
  ] as const
  const more = [...extras.filter(([number]) => number > 0).map((extra) => extra.join(' ')), `seed ${seed}`]
  return `${shown} changed, ${count((target) => target.status === 'passed' && !isAccepted(target))} the same in ${calls.toLocaleString('en-US')} calls (${more.join(', ')})`
}

/** The report of `diff`, for people. */
export function printChanges(report: Report, screen: Screen): string {
  const open = printOpen(report, screen)
  if (report.targets.length === 0 && open.length === 0)
    return '0 changed: no target differs from the base, nor any code that one imports\n'
  const changes = changesOf(report.targets)
  const rows = printRows(changes, screen)
  const untried = printUntried(report.targets, screen)
  const { red, yellow, green } = screen.colors
  const isOpen = report.notFollowed?.length || report.hunks?.some(({ status }) => status === 'unreached')
  const paint = changes.length > 0 || failsStrictly(report) ? red : isOpen ? yellow : green
  const summary = [summaryOf(report, changes), ...printHunkCounts(report)].map(paint)
  const gap = rows.length > 0 && untried.length > 0 ? [''] : []
  return [...rows, ...gap, ...untried, ...summary, ...open, ''].join('\n')
}
