import { ENDLESS } from '../../../checks/check.js'
import { tryOr } from '../../../generate/shapes/errors.js'
import type { Trace } from '../../../search/calls/outcome.js'
import { CONFIRM_FACTOR, TIMED_OUT, withinLimit } from '../../../search/calls/time-limit.js'
import type { Tracer } from '../../../search/guidance/tracer.js'
import { drive, isThenable, type Steps } from '../../../targets/calls/steps.js'
import { clearStorage } from '../environment/dom.js'
import { attempts } from '../sandbox/block-effects.js'
import { fireLeftovers, resetTimeAndRandom } from '../sandbox/fake-timers.js'
import { PENDING, settled } from './await-promise.js'

/** What a key such as `hasOwnProperty` finds in any object. */
const INHERITED = Object.values(Object.getOwnPropertyDescriptors(Object.prototype)).flatMap(({ value }) =>
  typeof value === 'function' ? [value as object] : [],
)

/** Runs one version's side of a comparison. Only the plain code, which counts no turns, needs a clock of its own. */
export function* runOneVersion<T>(
  steps: Steps<T>,
  tracer: Tracer,
  limit: { time: number; fuel: number },
  trace: Trace,
  restoreBuiltIns: () => unknown,
): Steps<T | typeof ENDLESS> {
  const time = limit.time / CONFIRM_FACTOR
  const isStuck = (): boolean => tracer.stuckAt !== undefined
  resetTimeAndRandom()
  clearStorage()
  tracer.refuel(limit.fuel)
  try {
    const started = limit.fuel === Infinity ? withinLimit(time, () => drive(steps)) : drive(steps)
    const result: unknown = isThenable(started) ? yield settled(started as Promise<T>, time, isStuck) : started
    if (result === TIMED_OUT || result === PENDING || isStuck()) return ENDLESS
    // What a timer throws reaches no caller.
    tryOr(() => fireLeftovers())
    return result as T
  } catch (error) {
    if (isStuck()) return ENDLESS
    throw error
  } finally {
    trace.wasCutShort ||= isStuck()
    if (limit.fuel < Infinity) trace.turnsOfVersions += limit.fuel - tracer.fuel
    tracer.refuel(limit.fuel)
    attempts.exit = undefined
    // The next run would find what this one left on a built-in object, and answer otherwise.
    restoreBuiltIns()
    for (const method of INHERITED) for (const key in method) Reflect.deleteProperty(method, key)
  }
}
