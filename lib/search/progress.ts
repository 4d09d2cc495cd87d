import type { Json } from '../generate/shapes/stored.js'
import type { NodeId } from '../reflect/graph/graph.js'
import type { Effect } from './calls/outcome.js'
import type { Finding } from './calls/checked-target.js'

/** One way in which calls were refused, among those that were looked at. */
export interface Refusal {
  readonly message: string
  /** The message is ours, and says what the target lacks. Otherwise it is the target's own error. */
  readonly isCause: boolean
  count: number
}

/** How many calls a target has had, and how they went. */
interface Counts {
  /** The number of the next input. With the seed it decides that input. */
  next: number
  calls: number
  rejected: number
  /** Inputs that came from its tests and examples. */
  seeds: number
  /** Inputs of the checks' own. */
  trials: number
  /** Calls that ran out of turns or of time. */
  cutOff: number
  /** Those of them that the clock had to end. */
  timeouts: number
  /** Comparisons in which a version ran out of turns. */
  cutShort: number
  /** Findings that were shrunk and confirmed. */
  confirmations: number
  /** Turns of instrumented code, over all calls. */
  turns: number
  /** An input has cost much time or a worker, so numbers are kept small from then on. */
  wasSlow?: boolean
}

/** Inputs in their stored form. */
interface Kept {
  /** Saved failures that have not been tried yet, and an input whose confirmation was put off. */
  pending: Json[]
  /** The guessed laws that those failures broke. */
  laws: string[]
  /** Saved failures that no longer fit the target's type. */
  misfits: Json[]
  /** As JSON text, which crosses between processes faster than its parts would. */
  corpus: string[]
}

/** What kept a target from being tried in full, and what else its report notes. */
interface Remarks {
  blocked: Effect[]
  notes: string[]
  /** What a limit cut short. */
  limits: string[]
  refusals: Refusal[]
  /** What calls needed of the environment and did not get, by the fault that this passed for. */
  unmetNeeds: Record<string, string>
  /** What calls may have needed, by fault. With `varies`, it was not the same each time. */
  suspectedNeeds?: Record<string, { readonly reason: string; calls: number; varies?: boolean }>
  /** Some call has ended without throwing. */
  hasReturned?: boolean
  needsDom?: boolean
  /** A call that changed a built-in object, in words. */
  pollution?: string
  /** Why the target can't be called, or can't go on. */
  obstacle?: string
  /** The obstacle is something that the environment lacks. */
  hasUnmetNeed?: boolean
  /** A call that was cut off is being looked into. */
  isUnconfirmed?: boolean
}

/** A call on which two versions differed. */
export interface Difference {
  /** As JSON text. */
  readonly input: string
  /** Tells how the new version answered. */
  readonly answer: string
  /** The changed code that it ran. */
  readonly sites: readonly number[]
}

/** What comparing a target with its old version has shown. */
interface Comparisons {
  /** By site of changed code that has run: the comparisons that ran it and agreed. */
  sites: Record<number, number | undefined>
  differences: Difference[]
  /** The classes that stand-ins replace in those inputs. */
  standIns: NodeId[]
  /** By subject, a call that differs in something that is no change, in words. */
  notes: Record<string, string>
  /** Where the module fails to load, though its old version loads. Empty if that is not known. */
  brokenAt?: string
}

/** All that a worker needs to go on with a target where another stopped. */
export interface Progress {
  readonly counts: Counts
  readonly inputs: Kept
  /** The probes of the branches, and of the statements, that have run. */
  readonly coverage: { covered: number[]; ran: number[] }
  readonly remarks: Remarks
  readonly comparisons: Comparisons
  findings: Finding[]
}

export const startingProgress = (): Progress => ({
  counts: {
    next: 0,
    calls: 0,
    rejected: 0,
    seeds: 0,
    trials: 0,
    cutOff: 0,
    timeouts: 0,
    cutShort: 0,
    confirmations: 0,
    turns: 0,
  },
  inputs: { pending: [], laws: [], misfits: [], corpus: [] },
  coverage: { covered: [], ran: [] },
  remarks: { blocked: [], notes: [], limits: [], refusals: [], unmetNeeds: {} },
  comparisons: { sites: {}, differences: [], standIns: [], notes: {} },
  findings: [],
})

export function noteLimit({ remarks }: Progress, note: string): void {
  if (!remarks.limits.includes(note)) remarks.limits.push(note)
}
