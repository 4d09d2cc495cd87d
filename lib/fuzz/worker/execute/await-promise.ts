import { now } from '../../../checks/evidence/real-time.js'
import { TIMED_OUT, withinLimit } from '../../../search/calls/time-limit.js'
import { fireNext, hasTimers, nextTurn, pause, pauseUnlessIdle } from '../sandbox/fake-timers.js'

/** A promise has nothing left to wait for: no timer, and no work of Node's. */
export const PENDING = Symbol('pending for ever')

/** Real work may be under way, so a timer, which may be its time-out, fires only after this many milliseconds. */
const PATIENCE = 200

const isBusy = (): boolean => process.getActiveResourcesInfo().some((name) => /Req|TCP|Process|Job|Zlib/.test(name))

/** Waits for a promise, firing timers as soon as nothing else can happen. */
export async function settled<T>(
  promise: Promise<T>,
  limit: number,
  isOver = (): boolean => false,
): Promise<T | typeof TIMED_OUT | typeof PENDING> {
  let done = false
  const finish = (): boolean => (done = true)
  promise.then(finish, finish)
  const start = now()
  await nextTurn()
  // oxlint-disable-next-line no-unmodified-loop-condition -- the promise sets it
  while (!done) {
    if (now() - start > limit || isOver()) return TIMED_OUT
    if (!hasTimers()) {
      const isIdle = await pauseUnlessIdle()
      if (isIdle && !done && !hasTimers()) return PENDING
      continue
    }
    const fired = (!isBusy() || now() - start > PATIENCE) && withinLimit(limit, fireNext)
    await (fired ? nextTurn() : pause())
  }
  return promise
}
