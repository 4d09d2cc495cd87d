import type { Colors } from 'picocolors/types.js'
import { checkNamed } from '../checks/index.js'
import { groupBy, sumOf } from '../generate/shapes/maps.js'
import { clip, showable } from '../generate/shapes/print.js'
import { againOf } from './again.js'
import { type Cause, causesOf } from './causes.js'
import { shareOf } from './lines.js'
import { type Report, STATUSES, type Surroundings, type TargetReport } from './report.js'
import { faultsOf, folded, type SharedFault } from './shared-faults.js'
import { sourceAt } from './source-line.js'

export interface Screen extends Surroundings {
  readonly colors: Colors
  readonly width: number
}

/** Past this many findings, the others go without their source and their command. */
const MAX_DETAILED = 20
export const MAX_CALL = 2000
const MAX_FOLDED_CALL = 60
/** How many targets are named for one reason, and how many reasons for one cause. */
const MAX_NAMES = 8
const MAX_REASONS = 6

export const oneLine = (text: string): string => showable(text).replaceAll('\n', '\\n')

export function wrapped(text: string, width: number, indent: string): string[] {
  const pattern = new RegExp(`\\S.{0,${Math.max(20, width - indent.length) - 1}}(?=\\s|$)|\\S+`, 'g')
  return showable(text)
    .split('\n')
    .flatMap((line) => (line.match(pattern) ?? []).map((piece) => indent + piece))
}

function excerpt(location: string, { colors, width, cwd, mask }: Screen): string[] {
  const source = sourceAt(location, cwd)
  if (!source) return []
  const gutter = String(source.line)
  const room = width - gutter.length - 5
  const text = mask(source.text).replaceAll('\t', ' ')
  const start = source.column > room ? source.column - (room >> 1) : 0
  return [
    colors.dim(`  ${gutter} │ `) + oneLine(clip(text.slice(start), room)),
    colors.dim(`  ${' '.repeat(gutter.length)} │ `) +
      ' '.repeat(Math.max(0, source.column - 1 - start)) +
      colors.red('^'),
  ]
}

/** What is said of a fault after its message. */
export const remarksOn = ({ finding, others }: SharedFault, shown: (text: string) => string = String): string[] => [
  ...(finding.wayIn ? [`Gets data from ${shown(finding.wayIn)}`] : []),
  ...(finding.because ? [`Only a warning: ${shown(finding.because)}`] : []),
  ...(others.length > 0 ? [`Also reached by ${namesOf(others)}`] : []),
]

function printFinding(fault: SharedFault, report: Report, screen: Screen, detailed: boolean): string[] {
  const { colors, width, words } = screen
  const { target, finding } = fault
  const { severity, kind, check = kind, location } = finding
  const call = clip(oneLine(finding.call), MAX_CALL)
  const head = `${severity === 'error' ? colors.red('✖') : colors.yellow('⚠')} ${colors.bold(call)}`
  const gap = width - call.length - location.length - 2
  const place = colors.cyan(showable(location))
  const title = gap >= 2 ? [head + ' '.repeat(gap) + place] : [head, `  ${place}`]
  const said = `${checkNamed(check).speaksForItself ? '' : `${check}: `}${oneLine(finding.message)}`
  const message = [said, ...remarksOn(fault, oneLine)].flatMap((line) => wrapped(line, width, '  '))
  if (!detailed) return [...title, ...message, '']
  const again = againOf(target, report, words)
  return [...title, ...message, ...excerpt(location, screen), colors.dim(`  Again: ${showable(again)}`), '']
}

export function namesOf(targets: readonly TargetReport[]): string {
  const files = new Set(targets.map(({ file }) => file))
  const more = targets.length > MAX_NAMES ? ` and ${targets.length - MAX_NAMES} more` : ''
  const names = targets.slice(0, MAX_NAMES).map(({ name }) => name)
  return `${names.join(', ')}${more} (${files.size === 1 ? targets[0].file : `${files.size} files`})`
}

/** Targets with the same words are listed together, so that one broken import is said once. */
function printGroups(groups: Cause['reasons'], { width, colors }: Screen): string[] {
  const rest = groups.length - MAX_REASONS
  return [
    ...groups
      .slice(0, MAX_REASONS)
      .flatMap(([words, targets]) => [
        ...wrapped(namesOf(targets), width, '  '),
        ...wrapped(words, width, '    ').map(colors.dim),
      ]),
    ...(rest > 0 ? [colors.dim(`  … and ${rest} more, which --json lists`)] : []),
  ]
}

function printNotes(targets: readonly TargetReport[], screen: Screen): string[] {
  const notes = targets.flatMap((target) => (target.notes ?? []).map((note) => ({ target, note })))
  const groups = [...groupBy(notes, ({ note }) => note)]
    .map(([note, all]) => [note, all.map(({ target }) => target)] as const)
    .toSorted(([, a], [, b]) => b.length - a.length)
  return groups.length > 0 ? ['· notes', ...printGroups(groups, screen), ''] : []
}

function printCause({ title, remedy, count, reasons }: Cause, screen: Screen): string[] {
  const statuses = new Set(reasons.flatMap(([, targets]) => targets.map(({ status }) => status)))
  const head = screen.colors.bold(`○ ${count} ${[...statuses].join(' or ')}: ${title}`)
  return [head, ...printGroups(reasons, screen), ...wrapped(`Remedy: ${remedy}`, screen.width, '  '), '']
}

export const printUntried = (targets: readonly TargetReport[], screen: Screen): string[] =>
  causesOf(targets).flatMap((cause) => printCause(cause, screen))

function printFolded([{ finding }, ...others]: readonly SharedFault[], { colors }: Screen): string {
  const call = clip(oneLine(finding.call), MAX_FOLDED_CALL)
  return `${colors.yellow('⚠')} ${call}${others.length > 0 ? ` and ${others.length} more` : ''}: ${finding.because}`
}

const ADVICE = [
  'Fix:     handle the input, or refuse it with a throw of your own.',
  'Narrow:  tighten the type, as in /** @minimum 1 @integer */ or @minItems 1.',
  'Accept:  --baseline FILE, or in JSDoc @arbitype skip, throws NAME or ignore CHECK.',
]

function summaryOf({ targets, seed, lines }: Report, colors: Colors): string {
  const findings = targets.flatMap((target) => target.findings)
  const warnings = findings.filter(({ severity, accepted }) => severity === 'warning' && !accepted).length
  const accepted = findings.filter((finding) => finding.accepted).length
  const seeds = sumOf(targets, (target) => target.seeds ?? 0)
  const counts = STATUSES.map(
    (status) => `${targets.filter((target) => target.status === status).length} ${status}`,
  ).join(', ')
  const extras = [
    warnings > 0 && `${warnings} warning${warnings === 1 ? '' : 's'}`,
    accepted > 0 && `${accepted} accepted`,
    lines && lines.total > 0 && `${shareOf(lines.ran, lines.total)} of lines ran`,
    seeds > 0 && `${seeds} call${seeds === 1 ? '' : 's'} from tests and examples`,
    `seed ${seed}`,
  ]
  return `${(targets.some(({ status }) => status === 'failed') ? colors.red : colors.green)(counts)} (${extras.filter(Boolean).join(', ')})`
}

/** The report for people: errors, then warnings, then what was not tried. */
export function printReport(report: Report, screen: Screen): string {
  const { targets } = report
  const { shown, groups } = folded(faultsOf(targets), screen.strict)
  const findings = shown.flatMap((fault, index) => printFinding(fault, report, screen, index < MAX_DETAILED))
  return [
    ...findings,
    ...groups.map((group) => printFolded(group, screen)),
    ...(groups.length > 0 ? [screen.colors.dim('  --strict shows each of these, and --json lists them.'), ''] : []),
    ...(findings.length > 0 ? [...ADVICE.map(screen.colors.dim), ''] : []),
    ...printNotes(targets, screen),
    ...printUntried(targets, screen),
    summaryOf(report, screen.colors),
    '',
  ].join('\n')
}
