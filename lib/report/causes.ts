import { groupBy } from '../generate/shapes/maps.js'
import { KINDS } from '../targets/index.js'
import type { TargetReport } from './report.js'

/** Targets that were skipped or inconclusive for one kind of reason. */
export interface Cause {
  readonly title: string
  readonly remedy: string
  /** Each reason with its targets, the commonest first. */
  readonly reasons: readonly (readonly [reason: string, targets: readonly TargetReport[]])[]
  readonly count: number
}

/** The first pattern that a reason matches names its cause. */
const CAUSES: readonly (readonly [pattern: RegExp, title: string, remedy: string])[] = [
  [/^marked @arbitype skip|^listed under skip/, 'left out on purpose', 'Remove the tag, or the line of the config.'],
  [
    /^It tried to/,
    'an effect was blocked',
    'Pass a fake in, or replace the module that has the effect in a --setup module.',
  ],
  [/^It needs the variable/, 'a variable is not set', 'Set it in .env.test, or name a file with --env-file.'],
  [
    /^It needs the browser's|^No value .* part of the DOM/,
    'there is no browser',
    'Install happy-dom or jsdom in the project.',
  ],
  [
    /^It needs (the global|an element)|^It rejected every call.*ReferenceError: \S+ is not defined/,
    'the page or the platform lacks something',
    'Supply it in a --setup module.',
  ],
  ...KINDS.flatMap(({ causes = [] }) => causes),
  [/^The module does not compile/, 'the module does not compile', 'Install or build what it imports.'],
  [/^The module/, 'the module does not load', 'Give it what it needs with --env-file or --setup.'],
  [
    /could not resolve|^Its type is any/,
    'a type is not known',
    'Install or generate its package, or declare the type.',
  ],
  [
    /^No (generator|value)|^The type /,
    'nothing generates a parameter',
    'Add a registry entry for its type in arbitype.config.ts.',
  ],
  [
    /^It rejected every call/,
    'every call was rejected',
    'Narrow the parameter types, or add a registry entry for them.',
  ],
  [
    /statements never ran/,
    'most of its code never ran',
    'Give it what gets past that line: a registry entry for a parameter, a variable, or a --setup module.',
  ],
  [
    /^It answers the same call/,
    'it has no steady answer',
    'Pass its state or its source of chance in, or reset them in each call.',
  ],
  [/time ran out|was slow|interrupted/, 'there was too little time', 'Raise --time or --timeout.'],
  [/^/, 'something else', 'See each reason.'],
]

/** Why targets were not tried, the cause that blocks most of them first. */
export function causesOf(targets: readonly TargetReport[]): Cause[] {
  const untried = targets.filter(({ status }) => status === 'skipped' || status === 'inconclusive')
  const causeOf = ({ reason = '' }: TargetReport): (typeof CAUSES)[number] =>
    CAUSES.find(([pattern]) => pattern.test(reason))!
  return Array.from(groupBy(untried, causeOf), ([[, title, remedy], members]) => ({
    title,
    remedy,
    count: members.length,
    reasons: [...groupBy(members, ({ reason = '' }) => reason)].toSorted(([, a], [, b]) => b.length - a.length),
  })).toSorted((a, b) => b.count - a.count)
}
