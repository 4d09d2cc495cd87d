import { ENDLESS } from '../../checks/check.js'
import { drive, isThenable, type Steps } from '../../checks/evidence/steps.js'
import { CONFIRM_FACTOR, TIMED_OUT, withinLimit } from '../../search/calls/time-limit.js'
import type { Trace } from '../../search/calls/outcome.js'
import type { Tracer } from '../../search/guidance/tracer.js'
import { fireLeftovers, resetWorld } from './clock.js'
import { attempts } from './containment.js'
import { clearStorage } from './page.js'
import { PENDING, settled } from './waiting.js'

/** What a key such as `hasOwnProperty` finds in any object. */
const INHERITED = Object.values(Object.getOwnPropertyDescriptors(Object.prototype)).flatMap(({ value }) =>
  typeof value === 'function' ? [value as object] : [],
)

/** Runs one version's side of a comparison. Only the plain code, which counts no turns, needs a clock of its own. */
export function* runApart<T>(
  steps: Steps<T>,
  tracer: Tracer,
  limit: { time: number; fuel: number },
  trace: Trace,
  restoreBuiltIns: () => unknown,
): Steps<T | typeof ENDLESS> {
  const time = limit.time / CONFIRM_FACTOR
  const isStuck = (): boolean => tracer.stuckAt !== undefined
  resetWorld()
  clearStorage()
  tracer.refuel(limit.fuel)
  try {
    const started = limit.fuel === Infinity ? withinLimit(time, () => drive(steps)) : drive(steps)
    const result: unknown = isThenable(started) ? yield settled(started as Promise<T>, time, isStuck) : started
    if (result === TIMED_OUT || result === PENDING || isStuck()) return ENDLESS
    try {
      fireLeftovers()
    } catch {
      // What a timer throws reaches no caller.
    }
    return result as T
  } catch (error) {
    if (isStuck()) return ENDLESS
    throw error
  } finally {
    trace.wasCutShort ||= isStuck()
    if (limit.fuel < Infinity) trace.turnsApart += limit.fuel - tracer.fuel
    tracer.refuel(limit.fuel)
    attempts.exit = undefined
    // The next run would find what this one left on a built-in object, and answer otherwise.
    restoreBuiltIns()
    for (const method of INHERITED) for (const key in method) Reflect.deleteProperty(method, key)
  }
}
