import { setTimeout as sleep } from 'node:timers/promises'
import { watchErrors } from '../checks/evidence/deliberate.js'
import { type Fault, faultKey, type Outcome, Trace } from '../search/calls/outcome.js'
import { awaited, drive, isThenable, type Steps } from '../checks/evidence/steps.js'
import { Subject } from '../search/calls/subject.js'
import { CONFIRM_FACTOR, TIMED_OUT, withinLimit } from '../search/calls/time-limit.js'
import { Exit } from '../search/calls/verdict.js'
import { Secrets } from '../files/secrets.js'
import { shownPath } from '../files/sources.js'
import { wholeNumber } from '../generate/options.js'
import type { Recipe } from '../generate/shapes/shape.js'
import { explore, type PropertyOptions, type Result } from './explore.js'
import { errorFrom, locate } from './own-frames.js'
import { needsPlugin, runtimeOf, type Typed, withTypes } from './typed.js'

export interface FuzzTestOptions extends PropertyOptions {
  /** The limit on one call, in milliseconds. The default is 250, so that a hang fits within a test's own limit. */
  readonly timeout?: number
  /** Warnings fail too. */
  readonly strict?: boolean
}

interface Failure {
  readonly fault: Fault
  readonly trace: Trace
}

async function raced(pending: Promise<Outcome>, limit: number): Promise<Outcome | typeof TIMED_OUT> {
  const timer = new AbortController()
  return Promise.race([pending, sleep(limit, TIMED_OUT, { signal: timer.signal })]).finally(() => timer.abort())
}

/** One call, with `process.exit` and the error constructors replaced for as long as it runs. */
function* callOnce(subject: Subject, recipe: Recipe, limit: number): Steps<Result<Failure>> {
  const trace = new Trace()
  const exit: unknown = Reflect.get(process, 'exit')
  const stopWatching = watchErrors()
  process.exit = (code = '') => {
    throw new Exit(`process.exit(${code}) was called`)
  }
  try {
    const started = withinLimit(limit, () => drive(subject.run(recipe, trace)))
    const outcome = yield* awaited(isThenable(started) ? raced(started, limit) : started)
    const hang: Fault = {
      kind: 'hang',
      severity: 'error',
      message: `No end within ${limit} ms`,
      location: subject.judge.fallback,
    }
    const fault = outcome === TIMED_OUT ? hang : outcome.is === 'fault' ? outcome.fault : undefined
    if (fault) return { fault, trace, key: `${faultKey(fault)} ${fault.severity}` }
    return (outcome as Outcome).is === 'rejected' ? 'discarded' : 'passed'
  } finally {
    stopWatching()
    Reflect.set(process, 'exit', exit)
  }
}

function* check(typed: Typed, fn: unknown, options: FuzzTestOptions, caller: Error): Steps<void> {
  const target = typed.types.target!
  const timeout = wholeNumber('timeout', options.timeout ?? 250, 1, 2 ** 29)
  const { valueOf } = runtimeOf(typed)
  const subject = new Subject(target, typed.types, {
    locate,
    registry: options.registry,
    valueOf: (reference) => (reference === target.reference ? fn : valueOf(reference)),
  })
  const test = (recipe: Recipe, shrinking: boolean): Steps<Result<Failure>> =>
    callOnce(subject, recipe, shrinking ? timeout / 2 : timeout)
  function* confirm(recipe: Recipe, failure: Failure): Steps<Failure | undefined> {
    const counts = options.strict || subject.assess(failure.fault, recipe).severity === 'error'
    const again =
      counts && failure.fault.kind === 'hang' ? yield* callOnce(subject, recipe, timeout * CONFIRM_FACTOR) : failure
    return counts && typeof again === 'object' ? again : undefined
  }
  const print = (recipe: Recipe, { trace }: Failure): string => subject.print(recipe, trace)
  const owner = { name: target.name, file: shownPath(target.position.file, process.cwd()) }
  const found = yield* explore({ shape: subject.shape, owner, test, confirm, print }, options)
  if ('failure' in found) {
    const { fault, trace } = found.failure
    const message = `${found.printed}\n\n${fault.kind}: ${fault.message}\nat ${shownPath(fault.location, process.cwd())}\n\n${found.footer}`
    const { args } = subject.shape.build(found.recipe) as { args: unknown[] }
    throw Object.defineProperty(
      errorFrom(
        caller,
        new Secrets(Object.entries(process.env as Record<string, string>)).mask(message),
        trace.thrown === undefined ? {} : { cause: trace.thrown },
      ),
      'args',
      { value: args },
    )
  }
  if (found.passed === 0)
    throw errorFrom(
      caller,
      `${target.name} rejected every call, so nothing was checked. Narrow its parameter types, or add a registry entry.`,
    )
}

/**
 * Calls a function with arguments of its own parameter types, and fails on what `arbitype fuzz` reports as an error.
 * It runs in the test's process, with no containment, so pass only a function without effects. It needs the Vite plugin.
 *
 * @example
 * test('never crashes', () => fuzz(heaviest))
 */
export const fuzz: (fn: (...args: never[]) => unknown, options?: FuzzTestOptions) => void | Promise<void> = withTypes(
  (): never => {
    throw needsPlugin('fuzz(fn)')
  },
  (typed) =>
    (fn: unknown, options: FuzzTestOptions = {}) =>
      drive(check(typed, fn, options, new Error('fuzz'))),
)
