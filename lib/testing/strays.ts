import { setImmediate, setTimeout } from 'node:timers'
import { promiseHooks } from 'node:v8'
import { runInThisContext } from 'node:vm'
import { now } from '../checks/evidence/real-time.js'

// A promise that a predicate starts and does not await can reject after the predicate has passed.

// Held here, because a test may install fake timers.
const [soon, later] = [setImmediate, setTimeout]

/** In milliseconds: how long the promises that calls left behind are waited for. */
const MAX_WAIT = 200

/** The promises of one call, and those that they lead to. */
export interface Started<Input> {
  readonly input: Input
  readonly owner: Strays<Input>
  pending: number
  rejection?: { readonly reason: unknown }
}

const calls = new WeakMap<object, Started<unknown>>()
const watchers = new Set<Strays<unknown>>()
let current: Started<unknown> | undefined
let unhook: (() => void) | undefined

function count(call: Started<unknown> | undefined, change: number): void {
  if (!call) return
  call.pending += change
  call.owner.pending += change
  call.owner.hasPromises = true
}

/** A listener would not do: the runner's own would also hear of the rejection, or else hear of none at all. */
function hook(): () => void {
  // A runner that keeps tests in a context of their own gives them a copy of `process`, which Node tells nothing.
  const process = runInThisContext('process') as NodeJS.Process
  const emit = Reflect.get(process, 'emit') as (...args: unknown[]) => boolean
  const intercept = (...args: unknown[]): boolean => {
    const call = args[0] === 'unhandledRejection' ? calls.get(args[2] as object) : undefined
    if (!call || !watchers.has(call.owner)) return Reflect.apply(emit, process, args)
    call.rejection ??= { reason: args[1] }
    call.owner.first ??= call
    return true
  }
  Reflect.set(process, 'emit', intercept)
  const stop = promiseHooks.createHook({
    init: (promise) => count(current && calls.set(promise, current).get(promise), 1),
    settled: (promise) => count(calls.get(promise), -1),
    before: (promise) => void (current = calls.get(promise)),
    after: () => void (current = undefined),
  }) as () => void
  return () => {
    stop()
    current = undefined
    if (Reflect.get(process, 'emit') === intercept) Reflect.set(process, 'emit', emit)
  }
}

/** Tells which call of a predicate an unhandled rejection comes from. */
export class Strays<Input> {
  pending = 0
  hasPromises = false
  /** The first call that left a rejection behind. */
  first: Started<Input> | undefined

  constructor() {
    watchers.add(this)
    unhook ??= hook()
  }

  run(input: Input, call: () => unknown): readonly [result: unknown, started: Started<Input>] {
    const [outer, started] = [current, { input, owner: this, pending: 0 }]
    current = started
    try {
      return [call(), started]
    } finally {
      current = outer
    }
  }

  /** Node tells of a rejection only after the turn in which it happens. */
  async settled(of: { readonly pending: number } = this): Promise<void> {
    const end = now() + MAX_WAIT
    await new Promise((resolve) => void soon(resolve))
    while (of.pending > 0 && now() < end) await new Promise((resolve) => void later(resolve, 1))
  }

  close(): void {
    watchers.delete(this)
    if (watchers.size > 0) return
    unhook?.()
    unhook = undefined
  }
}
