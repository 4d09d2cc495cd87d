import timers from 'node:timers'
import promises from 'node:timers/promises'
import { syncBuiltinESMExports } from 'node:module'
import { promisify } from 'node:util'
import { now } from '../../../checks/evidence/real-time.js'
import { replaceClock } from '../../../generate/shapes/clock.js'
import { Draw } from '../../../generate/shapes/draw.js'

const { setTimeout: realTimeout, setImmediate: realImmediate, clearTimeout: clearRealTimeout } = timers
const realDate = Date.now

export const wallClock = (): number => realDate()
export const nextTurn = (): Promise<void> => new Promise((resolve) => realImmediate(resolve))
export const pause = (): Promise<void> => new Promise((resolve) => realTimeout(resolve, 1))

/** Pauses, and says whether Node ran out of work instead. Only the channel to the coordinator hides that as a rule. */
export function pauseUnlessIdle(): Promise<boolean> {
  return new Promise((resolve) => {
    const end = (isIdle: boolean): void => {
      process.off('beforeExit', onIdle).channel?.ref()
      clearRealTimeout(timer)
      resolve(isIdle)
    }
    const onIdle = (): void => end(true)
    const timer = realTimeout(end, 1, false).unref()
    process.on('beforeExit', onIdle).channel?.unref()
  })
}

const MAX_LEFTOVERS = 20
const STILL_READINGS = 10_000

const pending = new Set<Timer>()
let skipped = 0
let serial = 0
let readings = 0
let random: Draw | undefined

class Timer {
  readonly id = ++serial
  due = 0

  constructor(
    readonly fire: () => void,
    private readonly delay: number,
    readonly repeats: boolean,
  ) {
    this.refresh()
  }

  refresh(): this {
    this.due = skipped + this.delay
    pending.add(this)
    return this
  }

  ref = (): this => this
  unref = (): this => this
  hasRef = (): boolean => true
  close = (): boolean => pending.delete(this);
  [Symbol.toPrimitive] = (): number => this.id
}

const schedule =
  (repeats: boolean) =>
  (callback: (...args: unknown[]) => void, delay?: unknown, ...args: unknown[]) =>
    new Timer(() => callback(...args), Number(delay) >= 1 && Number(delay) < 2 ** 31 ? Number(delay) : 1, repeats)

function cancel(timer: unknown): void {
  for (const each of pending) if (each === timer || each.id === timer) pending.delete(each)
}

export const hasTimers = (): boolean => pending.size > 0

/** Fires the next timer at once, moving the clock to its time. Returns whether there was one. */
export function fireNext(latest = Infinity): boolean {
  let next: Timer | undefined
  for (const timer of pending) if (!next || timer.due < next.due) next = timer
  if (!next || next.due > latest) return false
  skipped = Math.max(skipped, next.due)
  pending.delete(next)
  if (next.repeats) next.refresh()
  next.fire()
  return true
}

/** Fires some of the timers that a call has left behind. */
export function fireLeftovers(latest?: number): void {
  for (let fired = 0; fired < MAX_LEFTOVERS && fireNext(latest);) fired++
}

export function passTime(time: number): void {
  const end = skipped + time
  fireLeftovers(end)
  skipped = end
}

/** Each call starts with no timers and with the same random numbers, so that it repeats. */
export function resetTimeAndRandom(): void {
  if (pending.size > 0) pending.clear()
  random = undefined
  skipped = readings = 0
}

/** A clock that only timers move. Code that keeps reading it is waiting for it, and sees it move too. */
export const fixedTime = (): number => skipped + Math.max(0, ++readings - STILL_READINGS)

/** Timers take no real time here: `sleep(1e6)` is slow by design, and no hang. */
export function installClock(): void {
  const sleep = (delay?: unknown, value?: unknown): Promise<unknown> =>
    new Promise((resolve) => schedule(false)(resolve, delay, value))
  const virtual = {
    setTimeout: Object.assign(schedule(false), { [promisify.custom]: sleep }),
    setInterval: schedule(true),
    clearTimeout: cancel,
    clearInterval: cancel,
  }
  Object.assign(globalThis, virtual)
  Object.assign(promises, { setTimeout: sleep })
  AbortSignal.timeout = (delay) => {
    const controller = new AbortController()
    schedule(false)(() => controller.abort(new DOMException('The operation timed out', 'TimeoutError')), delay)
    return controller.signal
  }
  replaceClock(() => realDate() + Math.floor(skipped))
  Date.prototype.constructor = Date
  performance.now = () => now() + skipped
  Math.random = () => (random ??= new Draw(1)).nextDouble()
  syncBuiltinESMExports()
}
