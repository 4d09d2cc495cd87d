import { clip } from '../generate/shapes/print.js'
import { grouped } from './causes.js'
import { type Finding, type Report, type TargetReport } from './report.js'
import { faultsOf, type SharedFault } from './shared-faults.js'
import { namesOf, oneLine, printUntried, type Screen, wrapped } from './terminal.js'

const MAX_CALL = 2000
const GAP = '  '

const lineOf = ({ location }: Finding): string => location.replace(/:\d+$/, '')

/** Each change once, with the targets that only pass it on. */
function changesOf(targets: readonly TargetReport[]): SharedFault[] {
  const all = targets.flatMap((target) =>
    target.findings.filter(({ accepted }) => !accepted).map((finding) => ({ target, finding })),
  )
  const isOwn = ({ target, finding }: (typeof all)[number]): boolean => finding.location.includes(`:${target.line}:`)
  // Targets that start on one line have the same location, and no call tells of a target that is gone.
  const keyOf = (each: (typeof all)[number]): string =>
    each.finding.call === each.target.name ? `${each.target.file} ${each.target.name}` : each.finding.location
  return grouped(all, keyOf).flatMap(([, sightings]) => {
    const [{ target }] = sightings.toSorted(
      (a, b) => Number(isOwn(b)) - Number(isOwn(a)) || a.finding.call.length - b.finding.call.length,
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
  const rows = changes.map(({ finding }) => [
    clip(oneLine(finding.call), MAX_CALL),
    oneLine(finding.message),
    oneLine(lineOf(finding)),
  ])
  const head = `${colors.red('changed')}${GAP}`
  const indent = ' '.repeat('changed'.length + GAP.length)
  const fitting = rows.filter((row) => indent.length + row.join(GAP).length <= width)
  const widths = [0, 1].map((column) => Math.max(0, ...fitting.map((row) => row[column].length)))
  return rows.flatMap((row, index) => {
    const [call, message, place] = row
    const { others } = changes[index]
    const lines = fitting.includes(row)
      ? [head + [colors.bold(call.padEnd(widths[0])), message.padEnd(widths[1]), colors.cyan(place)].join(GAP)]
      : [head + colors.bold(call), ...wrapped(message, width, indent), indent + colors.cyan(place)]
    return [
      ...lines,
      ...(others.length > 0 ? wrapped(`Passed on by ${namesOf(others)}`, width, indent).map(colors.dim) : []),
    ]
  })
}

function summaryOf({ targets, seed }: Report, changes: readonly SharedFault[]): string {
  const count = (test: (target: TargetReport) => boolean): number => targets.filter(test).length
  const shown = new Set(changes.map(({ target }) => target)).size
  const isAccepted = ({ findings, status }: TargetReport): boolean => status === 'passed' && findings.length > 0
  const calls = targets.reduce((sum, target) => sum + target.calls, 0)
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
  if (report.targets.length === 0) return '0 changed: no target differs from the base, nor any code that one imports\n'
  const changes = changesOf(report.targets)
  const rows = printRows(changes, screen)
  const untried = printUntried(report.targets, screen)
  const summary = (changes.length > 0 ? screen.colors.red : screen.colors.green)(summaryOf(report, changes))
  return [...rows, ...(rows.length > 0 && untried.length > 0 ? [''] : []), ...untried, summary, ''].join('\n')
}
