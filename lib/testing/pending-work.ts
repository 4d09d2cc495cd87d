import { createHook } from 'node:async_hooks'
import { clearTimeout, setTimeout } from 'node:timers'
import { TIMED_OUT } from '../search/calls/time-limit.js'

// Held here, because a test may install fake timers.
const [startTimer, stopTimer] = [setTimeout, clearTimeout]

const UNDER_WAY = /TCP|UDP|Process|Req|Job|Worker|Immediate/

/** The timers that are started between `watch` and `stop`. Node has no list that tells them from the runner's. */
export class PendingWork {
  private readonly timers = new Set<object>()
  private readonly hook = createHook({
    init: (_id, type, _trigger, resource) => {
      if (type === 'Timeout') this.timers.add(resource)
    },
  })

  watch(): void {
    this.timers.clear()
    this.hook.enable()
  }

  stop(): void {
    this.hook.disable()
  }

  /** Whether a timer besides `asking`, a file, a connection or a process might still answer. */
  isUnderWay(asking: object): boolean {
    const isPending = (timer: object): boolean => timer !== asking && !Reflect.get(timer, '_destroyed')
    return [...this.timers].some(isPending) || process.getActiveResourcesInfo().some((name) => UNDER_WAY.test(name))
  }
}

/** Waits for a promise for `limit` milliseconds, and then again for as long as `work` is under way. */
export function raced<T>(pending: PromiseLike<T>, limit: number, work?: PendingWork): Promise<T | typeof TIMED_OUT> {
  return new Promise((resolve, reject) => {
    const timer = startTimer(() => (work?.isUnderWay(timer) ? timer.refresh() : resolve(TIMED_OUT)), limit)
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => stopTimer(timer))
      .catch(reject)
  })
}
