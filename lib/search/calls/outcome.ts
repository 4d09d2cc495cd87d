import { type Fault, faultKey } from '../../checks/fault.js'
import { isError } from '../../checks/severity.js'
import { Course } from '../../targets/calls/run-calls.js'

export type Effect = 'write' | 'spawn' | 'net'

export type Outcome =
  | { readonly is: 'returned' }
  /** `why` is for a refusal that no argument can help. */
  | { readonly is: 'rejected'; readonly why?: string }
  | { readonly is: 'blocked'; readonly effect: Effect }
  /** It was cut off. Only a second, longer try tells whether it is a finding. */
  | { readonly is: 'runaway'; readonly by: 'time' | 'heap'; readonly location?: string }
  | { readonly is: 'fault'; readonly fault: Fault }

export const RETURNED: Outcome = { is: 'returned' }
export const REJECTED: Outcome = { is: 'rejected' }

/** Which faults a run is to report. The checks go on past any other, so that a known fault hides no new one. */
export type Wanted = (fault: Fault) => boolean

export const sameAs =
  (known: Fault): Wanted =>
  (fault) =>
    faultKey(fault) === faultKey(known) &&
    isError(fault) === isError(known) &&
    (known.isDegenerate || !fault.isDegenerate)

export function isSameFailure(outcome: Outcome, known: Outcome): boolean {
  if (known.is !== 'fault') return outcome.is === known.is
  return outcome.is === 'fault' && sameAs(known.fault)(outcome.fault)
}

/** How far a call got. It is filled in as the call runs, so that it holds even if the call is cut off. */
export class Trace extends Course {
  /** When the latest step of a sequence started. */
  stepStart: number | undefined
  /** The code that is running belongs to another target. */
  elsewhere = false
  /** The input is a check's own, and no plain call. */
  isTrial = false
  /** One of two versions ran out of turns. */
  wasCutShort = false
  /** The turns that the two versions took. */
  turnsOfVersions = 0
  thrown: unknown
  /** Why a trial could not judge its input. */
  doubt: string | undefined
  /** The built-in object that the call changed. */
  polluted: string | undefined

  constructor(readonly wants: Wanted = () => true) {
    super()
  }
}
