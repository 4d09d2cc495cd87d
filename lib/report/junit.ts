import { grouped, sumOf } from '../generate/shapes/maps.js'
import { showable } from '../generate/shapes/print.js'
import { type FindingReport, idOf, type Report, type Seconds, type TargetReport } from './report.js'

/** XML can't hold most control characters, even as references, so they are written as escapes. */
const escaped = (text: string): string =>
  showable(text).replace(/[<>&"'\n\t]/g, (character) => `&#${character.charCodeAt(0)};`)

const described = ({ call, message, location }: FindingReport): string => `${call}\n${message}\nat ${location}`

const timeOf = (targets: readonly TargetReport[], seconds: Seconds): string =>
  `time="${sumOf(targets, (target) => Number(seconds[idOf(target)]) || 0).toFixed(3)}"`

function testCase(target: TargetReport, seconds: Seconds): string {
  const { file, name, status, reason = '', findings } = target
  const first = findings.find(({ severity, accepted }) => severity === 'error' && !accepted) ?? findings[0]
  const text = escaped(findings.map(described).join('\n\n'))
  const failure =
    status === 'failed'
      ? `<failure type="${escaped(first.kind)}" message="${escaped(first.message)}">${text}</failure>`
      : ''
  const skipped =
    status === 'skipped' || status === 'inconclusive' ? `<skipped message="${escaped(`${status}: ${reason}`)}"/>` : ''
  const output = !failure && text ? `<system-out>${text}</system-out>` : ''
  return `    <testcase classname="${escaped(file)}" name="${escaped(name)}" ${timeOf([target], seconds)}>${failure}${skipped}${output}</testcase>`
}

function counts(targets: readonly TargetReport[], seconds: Seconds): string {
  const count = (...statuses: string[]): number => targets.filter(({ status }) => statuses.includes(status)).length
  return `tests="${targets.length}" failures="${count('failed')}" errors="0" skipped="${count('skipped', 'inconclusive')}" ${timeOf(targets, seconds)}`
}

/** One suite a file, and one case a target. */
export function junitOf({ targets }: Report, seconds: Seconds): string {
  const suites = grouped(targets, ({ file }) => file).flatMap((own) => [
    `  <testsuite name="${escaped(own[0].file)}" ${counts(own, seconds)}>`,
    ...own.map((target) => testCase(target, seconds)),
    '  </testsuite>',
  ])
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="arbitype" ${counts(targets, seconds)}>`,
    ...suites,
    '</testsuites>',
    '',
  ].join('\n')
}
