import type { Found } from '../../search/calls/subject.js'
import { leastCleared, type Progress } from '../../search/progress.js'

/** Code that a known change leads through is a suspect of its own if its calls differ this many times as often. */
const LEAST_EXCESS = 1.5

/** For each finding of a target that no other explains, the sites that it is put down to. */
export function suspectsIn(progress: Progress): Map<Found, number[]> {
  const all = new Map(progress.findings.map((found) => [found, leastCleared(found.sites ?? [], progress)]))
  const countsOf = ([site]: readonly number[]): { same: number; different: number } =>
    progress.sites?.[site] ?? { same: 0, different: 1 }
  const rateOf = (sites: readonly number[]): number => {
    const { same, different } = countsOf(sites)
    return different / (same + different)
  }
  const passesThrough = ({ sites = [] }: Found, own: readonly number[], other: readonly number[]): boolean =>
    countsOf(own).same > 0 &&
    other.every((site) => sites.includes(site) && !own.includes(site)) &&
    rateOf(own) <= LEAST_EXCESS * rateOf(other)
  // It has more suspects than another, and they have added nothing to the difference.
  const repeats = (
    found: Found,
    own: readonly number[],
    [known, other]: readonly [Found, readonly number[]],
  ): boolean =>
    other.length < own.length &&
    other.every((site) => own.includes(site)) &&
    found.before === known.before &&
    found.after === known.after
  const known = [...all].filter(([, sites]) => sites.length > 0)
  return new Map(
    [...all].filter(
      ([found, own]) => !known.some((other) => passesThrough(found, own, other[1]) || repeats(found, own, other)),
    ),
  )
}
