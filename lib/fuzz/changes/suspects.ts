// Which of the changed code that a call ran has made its difference. The evidence is how the target's other calls went.
import type { Finding } from '../../search/calls/checked-target.js'
import { leastCleared, type Progress } from '../../search/progress.js'

/** A finding with the sites that it is put down to. */
type Case = readonly [found: Finding, suspects: readonly number[]]

/** The calls of code that only passes a change on differ about as often as those of the code that makes it. */
const PASSING_RATIO = { least: 0.25, most: 1.5 }
/** Code whose calls differ less than this share as often as a suspect's is none itself. */
const LEAST_RATIO = 0.5

class Evidence {
  constructor(private readonly progress: Progress) {}

  private countsOf(site: number): { same: number; different: number } {
    return this.progress.comparisons.sites[site] ?? { same: 0, different: 1 }
  }

  private rateOf(site: number): number {
    const { same, different } = this.countsOf(site)
    return different / (same + different)
  }

  /** Whether the difference of a finding is that of another, on a call that runs some harmless edits too. */
  explains([known, theirs]: Case, [found, own]: Case): boolean {
    const isAlike = found.before === known.before && found.after === known.after
    if (theirs.length < own.length && theirs.every((site) => own.includes(site))) return isAlike
    const showsWithout = found.neighbours?.some(
      (sites) => theirs.every((site) => sites.includes(site)) && !own.some((site) => sites.includes(site)),
    )
    if (!showsWithout || this.countsOf(own[0]).same === 0 || !theirs.every((site) => found.sites!.includes(site)))
      return false
    const ratio = this.rateOf(own[0]) / this.rateOf(theirs[0])
    return ratio >= PASSING_RATIO.least && (isAlike || ratio <= PASSING_RATIO.most)
  }

  /** Where a suspect also runs without a difference, code that more of the differences have in common is one too. */
  widened([{ sites = [] }, own]: Case): number[] {
    if (own.length === 0 || this.countsOf(own[0]).same === 0) return [...own]
    // Ochiai's measure, less the factor that all sites share.
    const scoreOf = (site: number): number => this.countsOf(site).different * this.rateOf(site)
    const likely = sites.filter((site) => this.rateOf(site) >= LEAST_RATIO * this.rateOf(own[0]))
    const best = Math.max(...likely.map(scoreOf))
    return [...new Set([...own, ...likely.filter((site) => scoreOf(site) === best)])]
  }
}

/** The findings of a target that no other explains. */
export function suspectsIn(progress: Progress): Case[] {
  const evidence = new Evidence(progress)
  const all = progress.findings.map((found): Case => [found, leastCleared(found.sites ?? [], progress)])
  const known = all.filter(([, suspects]) => suspects.length > 0)
  return all
    .filter((each) => !known.some((other) => evidence.explains(other, each)))
    .map((each) => [each[0], evidence.widened(each)])
}
