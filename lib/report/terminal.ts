import type { Colors } from 'picocolors/types.js'
import { clip, showable } from '../shapes/print.js'
import { type Finding, type Report, STATUSES, type TargetReport } from './report.js'
import { sourceAt } from './source.js'

export interface Screen {
  readonly colors: Colors
  readonly width: number
  readonly cwd: string
  /** Flags that a repeat of the run needs too. */
  readonly flags: readonly string[]
}

/** Past this many findings of one severity, the earlier ones go without their source and their command. */
const MAX_DETAILED = 20
const MAX_CALL = 2000

export const quoted = (word: string): string =>
  /^[\w./@:=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`

const oneLine = (text: string): string => showable(text).replaceAll('\n', '\\n')

export function wrapped(text: string, width: number, indent: string): string[] {
  const pattern = new RegExp(`\\S.{0,${Math.max(20, width - indent.length) - 1}}(?=\\s|$)|\\S+`, 'g')
  return showable(text)
    .split('\n')
    .flatMap((line) => (line.match(pattern) ?? []).map((piece) => indent + piece))
}

function excerpt(location: string, { colors, width, cwd }: Screen): string[] {
  const source = sourceAt(location, cwd)
  if (!source) return []
  const gutter = String(source.line)
  const room = width - gutter.length - 5
  const text = source.text.replaceAll('\t', ' ')
  const start = source.column > room ? source.column - (room >> 1) : 0
  return [
    colors.dim(`  ${gutter} │ `) + oneLine(clip(text.slice(start), room)),
    colors.dim(`  ${' '.repeat(gutter.length)} │ `) +
      ' '.repeat(Math.max(0, source.column - 1 - start)) +
      colors.red('^'),
  ]
}

function printFinding(
  target: TargetReport,
  finding: Finding,
  seed: number,
  screen: Screen,
  detailed: boolean,
): string[] {
  const { colors, width, flags } = screen
  const { severity, kind, location } = finding
  const call = clip(oneLine(finding.call), MAX_CALL)
  const head = `${severity === 'error' ? colors.red('✖') : colors.yellow('⚠')} ${colors.bold(call)}`
  const gap = width - call.length - location.length - 2
  const place = colors.cyan(showable(location))
  const title = gap >= 2 ? [head + ' '.repeat(gap) + place] : [head, `  ${place}`]
  const message = wrapped(`${kind === 'crash' ? '' : `${kind}: `}${oneLine(finding.message)}`, width, '  ')
  if (!detailed) return [...title, ...message, '']
  const again = [
    'npx arbitype fuzz',
    quoted(target.file),
    '--only',
    quoted(target.name),
    '--seed',
    seed,
    ...flags,
  ].join(' ')
  return [...title, ...message, ...excerpt(location, screen), colors.dim(`  Again: ${showable(again)}`), '']
}

/** Targets with the same words are listed together, so that one broken import is said once. */
function printGroups(
  mark: string,
  entries: readonly (readonly [TargetReport, string])[],
  { width, colors }: Screen,
): string[] {
  const groups = new Map<string, TargetReport[]>()
  for (const [target, words] of entries) groups.set(words, [...(groups.get(words) ?? []), target])
  return [...groups].flatMap(([words, targets]) => {
    const files = new Set(targets.map(({ file }) => file))
    const names = `${mark} ${targets.map(({ name }) => name).join(', ')} (${files.size === 1 ? targets[0].file : `${files.size} files`})`
    return [
      ...wrapped(names, width, '  ').map((line, index) => (index === 0 ? line.trimStart() : line)),
      ...wrapped(words, width, '  ').map(colors.dim),
      '',
    ]
  })
}

const ADVICE = [
  'Fix:     handle the input, or refuse it with a throw of your own.',
  'Narrow:  tighten the type, as in /** @minimum 1 @integer */ or @minItems 1.',
  'Accept:  --baseline FILE, or @arbitype skip or @arbitype throws NAME in JSDoc.',
]

function summaryOf({ targets, seed }: Report, colors: Colors): string {
  const findings = targets.flatMap((target) => target.findings)
  const warnings = findings.filter(({ severity, accepted }) => severity === 'warning' && !accepted).length
  const accepted = findings.filter((finding) => finding.accepted).length
  const counts = STATUSES.map(
    (status) => `${targets.filter((target) => target.status === status).length} ${status}`,
  ).join(', ')
  const extras = [
    warnings > 0 && `${warnings} warning${warnings === 1 ? '' : 's'}`,
    accepted > 0 && `${accepted} accepted`,
    `seed ${seed}`,
  ]
  return `${(targets.some(({ status }) => status === 'failed') ? colors.red : colors.green)(counts)} (${extras.filter(Boolean).join(', ')})`
}

/** The report for people. Errors come last, next to the summary, where a long run leaves the eye. */
export function printReport(report: Report, screen: Screen): string {
  const { targets, seed } = report
  const reasons = (status: string): (readonly [TargetReport, string])[] =>
    targets.filter((each) => each.status === status).map((each) => [each, each.reason ?? ''])
  const findings = ['warning', 'error'].flatMap((severity) => {
    const all = targets.flatMap((target) =>
      target.findings
        .filter((each) => each.severity === severity && !each.accepted)
        .map((each) => [target, each] as const),
    )
    return all.flatMap(([target, finding], index) =>
      printFinding(target, finding, seed, screen, index >= all.length - MAX_DETAILED),
    )
  })
  return [
    ...printGroups(
      '· note:',
      targets.flatMap((each) => (each.notes ?? []).slice(0, 2).map((note) => [each, note] as const)),
      screen,
    ),
    ...printGroups('○ skipped:', reasons('skipped'), screen),
    ...printGroups('? inconclusive:', reasons('inconclusive'), screen),
    ...findings,
    ...(findings.length > 0 ? [...ADVICE.map(screen.colors.dim), ''] : []),
    summaryOf(report, screen.colors),
    '',
  ].join('\n')
}
