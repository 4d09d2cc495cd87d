import type { Json } from '../generate/shapes/stored.js'
import type { Effect } from './calls/outcome.js'
import type { Found } from './calls/subject.js'

/** One way in which calls were refused, among those that were looked at. */
export interface Refusal {
  readonly message: string
  /** The message is ours, and says what the target lacks. Otherwise it is the target's own error. */
  readonly isCause: boolean
  count: number
}

/** All that a worker needs to go on with a target where another stopped. */
export interface Progress {
  /** The number of the next input. With the seed it decides that input. */
  next: number
  calls: number
  rejected: number
  /** Inputs of the checks' own. */
  trials: number
  /** Calls that ran out of turns or of time. */
  cutOff: number
  /** Those of them that the clock had to end. */
  timeouts: number
  /** Comparisons in which a version ran out of turns. */
  cutShort?: number
  /** By site of changed code: the comparisons that ran it. */
  sites?: Record<number, { same: number; different: number }>
  /** A call whose error only has another message, in words. */
  reworded?: string
  /** Where the module fails to load, though the version that it is compared with loads. Empty if that is not known. */
  brokenAt?: string
  /** Findings that were shrunk and confirmed. */
  investigations: number
  /** Turns of instrumented code, over all calls. */
  turns: number
  /** An input has cost much time or a worker, so numbers are kept small from then on. */
  wasSlow?: boolean
  /** A call that was cut off is being looked into. */
  isUnconfirmed?: boolean
  /** Saved failures that have not been tried yet, and an input whose confirmation was put off. */
  pending: Json[]
  /** The guessed laws that those failures broke. */
  laws: string[]
  /** Saved failures that no longer fit the target's type. */
  misfits: Json[]
  findings: Found[]
  /** As JSON text, which crosses between processes faster than its parts would. */
  corpus: string[]
  covered: number[]
  /** The probes of the statements that have run, in its calls or as its module loaded. */
  ran: number[]
  blocked: Effect[]
  notes: string[]
  /** What a limit cut short. */
  limits: string[]
  refusals: Refusal[]
  /** What calls needed of the environment and did not get, by the fault that this passed for. */
  lacks: Record<string, string>
  /** A call that changed a built-in object, in words. */
  pollution?: string
  /** The obstacle is something that the environment lacks. */
  isLacking?: boolean
  /** Why the target can't be called, or can't go on. */
  obstacle?: string
}

/** Of the sites that a call with a difference ran, those that ran least often without one. */
export function leastCleared(sites: readonly number[], progress: Progress): number[] {
  const sameOf = (site: number): number => progress.sites?.[site]?.same ?? 0
  const least = sites.reduce((min, site) => Math.min(min, sameOf(site)), Infinity)
  return sites.filter((site) => sameOf(site) === least)
}

export const startingProgress = (): Progress => ({
  next: 0,
  calls: 0,
  rejected: 0,
  trials: 0,
  cutOff: 0,
  timeouts: 0,
  investigations: 0,
  turns: 0,
  pending: [],
  laws: [],
  corpus: [],
  misfits: [],
  findings: [],
  covered: [],
  ran: [],
  blocked: [],
  notes: [],
  limits: [],
  refusals: [],
  lacks: {},
})

export function noteLimit({ limits }: Progress, note: string): void {
  if (!limits.includes(note)) limits.push(note)
}
