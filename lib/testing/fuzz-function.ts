import { watchErrors } from '../checks/evidence/deliberate.js'
import { Exit } from '../checks/exit.js'
import type { Fault } from '../checks/fault.js'
import { CHECKS, faultOfCutOff, unknownCheck } from '../checks/index.js'
import { isError } from '../checks/severity.js'
import { durationOf } from '../files/duration.js'
import { shownPath } from '../files/sources.js'
import { MISFIT, type Recipe } from '../generate/shapes/shape.js'
import { settle } from '../generate/shapes/settle.js'
import { doubtsAbout, warningOfUnchecked } from '../generate/shapes/unchecked.js'
import { warnOnce } from '../generate/text/warnings.js'
import { warnOfUnknown } from '../generate/text/option-names.js'
import { CheckedTarget, type Finding } from '../search/calls/checked-target.js'
import { Guesses } from '../search/calls/guesses.js'
import { feedsEndlessly } from '../search/calls/input-facts.js'
import { type Outcome, sameAs, Trace } from '../search/calls/outcome.js'
import { CONFIRM_FACTOR, TIMED_OUT, withinLimit } from '../search/calls/time-limit.js'
import type { Input, Tried } from '../search/loop.js'
import { simpleInputsOf } from '../search/simple-inputs.js'
import { awaited, drive, isThenable, type Steps } from '../targets/calls/steps.js'
import { examplesIn, PROPERTY_OPTIONS, type PropertyOptions } from './configure.js'
import { type Around, explore, failureFrom, FLAKY } from './explore.js'
import { typesOfCall } from './found-types.js'
import { errorFrom, locate } from './own-frames.js'
import { raced } from './pending-work.js'
import { rareInputs } from './rare-inputs.js'
import { optionsFor, type Typed, withTypes } from './typed.js'
import { warnedUnlessAwaited } from './unawaited.js'

export interface FuzzTestOptions extends PropertyOptions {
  /** The limit on one call, in milliseconds or as text such as `'2s'`. The default is 250, so that a hang fits within a test's own limit. */
  readonly timeout?: number | string
  /** Warnings fail too. */
  readonly strict?: boolean
  /** Checks to turn off, by name or kind. */
  readonly ignore?: string | readonly string[]
}

type Primitive = string | number | bigint | boolean | symbol | null | undefined | void

/**
 * A promise for an asynchronous function, and nothing for one that returns a primitive. Any other result may have
 * asynchronous methods, so it gives one or the other. @types/jest refuses a test that returns their union.
 */
type Done<Returned> = unknown extends Returned
  ? Promise<void> & void
  : [Returned] extends [Primitive]
    ? void
    : [Returned] extends [PromiseLike<unknown>]
      ? Promise<void>
      : Promise<void> & void

interface Fuzz {
  (fn: (...args: never[]) => unknown, options: FuzzTestOptions & AsyncHook): Promise<void> & void
  <Returned>(fn: (...args: never[]) => Returned, options?: FuzzTestOptions): Done<Returned>
}

type AsyncHook = Record<'beforeEach', () => PromiseLike<unknown>> | Record<'afterEach', () => PromiseLike<unknown>>

interface Failure {
  readonly printed: string
  readonly found: Finding
  readonly trace: Trace
  readonly isFlaky?: boolean
}

const DEFAULT_TIMEOUT = 250
const FUZZ_OPTIONS = [...PROPERTY_OPTIONS, 'strict', 'ignore']

/** One call, with `process.exit` and the error constructors replaced for as long as it runs. */
function* callOnce(checked: CheckedTarget, recipe: Recipe, limit: number, trace: Trace): Steps<Outcome> {
  const exit: unknown = Reflect.get(process, 'exit')
  const stopWatching = watchErrors()
  process.exit = (code = '') => {
    throw new Exit(`process.exit(${code}) was called`)
  }
  try {
    const started = withinLimit(limit, () => drive(checked.run(recipe, trace)))
    const outcome = yield* awaited(isThenable(started) ? raced(started, limit) : started)
    return outcome === TIMED_OUT ? { is: 'runaway', by: 'time' } : outcome
  } finally {
    stopWatching()
    Reflect.set(process, 'exit', exit)
  }
}

function* check(typed: Typed, fn: unknown, given: FuzzTestOptions | undefined, caller: Error): Steps<void> {
  warnOfUnknown('fuzz()', given, FUZZ_OPTIONS)
  const options = optionsFor(typed, given, FUZZ_OPTIONS)
  const target = typed.types.target!
  const timeout = durationOf('timeout', options.timeout) ?? DEFAULT_TIMEOUT
  const ignore = [options.ignore ?? []].flat()
  const file = shownPath(target.position.file, process.cwd())
  const problem = target.badTag ?? ignore.map((name) => unknownCheck(name, [])).find(Boolean)
  if (problem) throw errorFrom(caller, `${file}:${target.position.line}: ${problem}`)
  const { valueOf, unreachable } = typed
  const checked = new CheckedTarget(target, typed.types, {
    locate,
    unreachable,
    checks: CHECKS.filter(({ needsContainment }) => !needsContainment),
    ignore,
    guesses: new Guesses(),
    spellsOut: (text) => String(fn).includes(`'${text}`) || String(fn).includes(`"${text}`),
    registry: options.registry,
    examples: examplesIn(options),
    valueOf: (reference) => (reference === target.reference ? fn : valueOf(reference)),
  })
  const counts = (fault: Fault | Finding): boolean => options.strict === true || isError(fault)
  const traces = new WeakMap<Input, Trace>()
  const run = (input: Input, shrunk?: Outcome): Outcome | Promise<Outcome> => {
    const trace = new Trace(shrunk?.is === 'fault' ? sameAs(shrunk.fault) : counts)
    traces.set(input, trace)
    return drive(callOnce(checked, input.recipe, shrunk ? timeout / 2 : timeout, trace))
  }
  function* confirm({ input, outcome }: Tried, _: Tried, around: Around): Steps<Failure | undefined> {
    const limit = timeout * CONFIRM_FACTOR
    const faultIn = (ended: Outcome): Fault =>
      ended.is === 'fault' ? ended.fault : faultOfCutOff({ by: 'time', limit: `${limit} ms` }, checked.target.fallback)
    const failureOf = (ended: Outcome, trace: Trace): Failure | undefined => {
      const found = checked.found(faultIn(ended), input.recipe, trace)
      const isOurs = found.exhausts === 'stack' && feedsEndlessly(checked.shape, input.recipe)
      return counts(found) && !isOurs && !checked.ignores(found) ? { found, trace, printed: found.call } : undefined
    }
    const first = failureOf(outcome, traces.get(input)!)
    if (!first) return undefined
    const trace = new Trace(outcome.is === 'fault' ? sameAs(outcome.fault) : counts)
    const again = yield* around(() => drive(callOnce(checked, input.recipe, limit, trace)))
    if (outcome.is === 'fault') return { ...first, isFlaky: again.is !== 'fault' }
    return again.is === 'fault' || again.is === 'runaway' ? failureOf(again, trace) : undefined
  }
  const hints = rareInputs(`${target.name} ${String(fn)}`, caller)
  const owner = { name: target.name, file }
  const first = simpleInputsOf(checked.target.calls)
    .map((json): Input => ({ recipe: checked.shape.load(json), origin: 'drawn' }))
    .filter(({ recipe }) => recipe !== MISFIT)
  const shape = settle(warningOfUnchecked(checked.shape, warnOnce))
  const found = yield* explore(
    { shape, first, owner, run, confirm, hints, examples: checked.examples, isFuzzing: true },
    options,
  )
  if ('failure' in found) {
    const { printed, trace, found: fault, isFlaky } = found.failure
    const why = `${fault.check}: ${fault.message}\nat ${shownPath(fault.location, process.cwd())}`
    const parts = [printed, why, ...doubtsAbout(checked.shape, found.recipe), ...(isFlaky ? [FLAKY] : []), found.footer]
    const { args } = checked.shape.build(found.recipe) as { args: unknown[] }
    throw failureFrom(caller, parts, args, trace.thrown === undefined ? {} : { cause: trace.thrown })
  }
  const advice = 'Narrow its parameter types, or add a registry entry.'
  if (found.passed === 0)
    throw errorFrom(caller, `${target.name} rejected every call, so nothing was checked. ${advice}`)
  if (found.shortfall) throw errorFrom(caller, found.shortfall)
}

const fuzzWith =
  (typed: Typed) =>
  (fn: unknown, options?: FuzzTestOptions): void | Promise<void> => {
    const caller = new Error('fuzz')
    return warnedUnlessAwaited(drive(check(typed, fn, options, caller)), caller)
  }

/**
 * Calls a function with arguments of its own parameter types, and fails on what `arbitype fuzz` reports as an error.
 * It runs in the test's process, with no containment, so pass only a function without effects.
 *
 * @example
 * test('never crashes', () => fuzz(heaviest))
 */
export const fuzz = withTypes(
  (fn: unknown, options?: FuzzTestOptions) => fuzzWith(typesOfCall('fuzz', 'fuzz(fn)', new Error('fuzz')))(fn, options),
  fuzzWith,
) as Fuzz
