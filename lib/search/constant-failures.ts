import { faultKey } from '../checks/fault.js'
import type { Outcome, Trace } from './calls/outcome.js'
import type { Progress } from './progress.js'

// A crash outside the project's code that no input avoids says that the environment lacks something.

/** Fewer calls, as when saved failures are replayed, say nothing about other inputs. */
const LEAST_CALLS = 20
/** The other calls may be refused or blocked before they get there. */
const LEAST_SHARE = 0.5

export function noteEnding({ remarks }: Progress, outcome: Outcome, { thrown }: Trace): void {
  remarks.hasReturned ||= outcome.is === 'returned' || (outcome.is === 'fault' && thrown === undefined)
  if (outcome.is !== 'fault' || outcome.fault.suspectedNeed === undefined) return
  const { suspectedNeed: reason } = outcome.fault
  const suspect = ((remarks.suspectedNeeds ??= {})[faultKey(outcome.fault)] ??= { reason, calls: 0 })
  suspect.calls++
  suspect.varies ||= suspect.reason !== reason
}

/** Turns the findings that no input has avoided into unmet needs. Once an input does, they are looked into again. */
export function blameEnvironment(progress: Progress): void {
  const { remarks, counts } = progress
  const suspects = Object.entries(remarks.suspectedNeeds ?? {})
  for (const [key, { reason, varies }] of suspects) {
    // One cause may be reached from several lines.
    const calls = suspects.reduce((sum, [, other]) => sum + (other.reason === reason ? other.calls : 0), 0)
    const isConstant = !remarks.hasReturned && !varies && calls >= Math.max(LEAST_CALLS, counts.calls * LEAST_SHARE)
    if (isConstant) {
      remarks.unmetNeeds[key] ??= reason
      progress.findings = progress.findings.filter((finding) => faultKey(finding) !== key)
    } else if (remarks.unmetNeeds[key] === reason) Reflect.deleteProperty(remarks.unmetNeeds, key)
  }
}
