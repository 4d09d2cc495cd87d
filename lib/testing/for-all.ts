import { awaited, drive, type Steps } from '../targets/calls/steps.js'
import type { Outcome } from '../search/calls/outcome.js'
import type { Input, Tried } from '../search/loop.js'
import type { Descriptor, ValuesOf } from '../generate/descriptors/descriptor.js'
import { shapeOf } from '../generate/shape-of.js'
import { Reviver } from '../reflect/graph/revive.js'
import type { Shape } from '../generate/shapes/shape.js'
import type { Json } from '../generate/shapes/stored.js'
import { digest } from '../files/fingerprints.js'
import { choice } from '../generate/shapes/choice.js'
import { constant } from '../generate/shapes/constant.js'
import { settle } from '../generate/shapes/settle.js'
import { warnOfUnknown } from '../generate/text/option-names.js'
import { typesOfCall } from './found-types.js'
import { type Predicate, Property } from './property.js'
import { Strays } from './strays.js'
import { warnedUnlessAwaited } from './unawaited.js'
import { rareInputs } from './rare-inputs.js'
import { type Around, explore, failureFrom, FLAKY } from './explore.js'
import { errorFrom } from './own-frames.js'
import { doubtsAbout } from '../generate/shapes/unchecked.js'
import { examplesIn, PROPERTY_OPTIONS, type PropertyOptions, withDefaults } from './configure.js'
import { optionsFor, type Typed, withTypes } from './typed.js'

/** A promise for an asynchronous predicate. */
type Ending<Returned> = [Returned] extends [never]
  ? void
  : [Returned] extends [PromiseLike<unknown>]
    ? Promise<void>
    : void

interface ForAll {
  /** With a descriptor for each argument. */
  <const D extends readonly Descriptor[], Returned>(
    descriptors: D,
    predicate: (...args: NoInfer<ValuesOf<D>>) => Returned,
    options?: PropertyOptions<NoInfer<ValuesOf<D>>>,
  ): Ending<Returned>
  /** With arguments of the predicate's own parameter types. */
  <Returned, Args extends readonly unknown[] = never[]>(
    predicate: (...args: Args) => Returned,
    options?: PropertyOptions<NoInfer<Args>>,
  ): Ending<Returned>
}

/** A property is known by its predicate's code, without what changes when a test moves: layout, and the names that compilers make up. */
function nameOf(predicate: Predicate): string {
  const code = String(predicate)
    .replace(/\/\*[^]*?\*\/|(?<=^|\s)\/\/.*/g, '')
    .replace(/\b(__vi\w*_import_\d+__|import_\w+|_\w+|\w+_\d+)\.|\bcov_\w+\(\)[\w.[\]]+\+\+/g, '')
    .replace(/\(0,|(?<=[a-z])\d+\b|[\s;,()"'`]/g, '')
  return `property ${digest(code).slice(0, 12)}`
}

type Failure = Tried & { readonly printed: string; readonly isFlaky: boolean }

interface Search {
  readonly shape: Shape
  readonly property: Property
  readonly options: PropertyOptions
  readonly caller: Error
  readonly predicate: Predicate
  /** In stored form. */
  readonly examples: readonly Json[]
}

function errorOf({ shape, property, caller }: Search, { input, outcome }: Tried, notes: readonly string[]): Error {
  const why =
    outcome.is === 'fault'
      ? outcome.fault.message
      : `The predicate did not settle within ${property.limit} ms (the option timeout).`
  const printed = shape.print(input.recipe).slice(1, -1)
  const parts = [`Property failed for (${printed})`, why, ...doubtsAbout(shape, input.recipe), ...notes]
  return failureFrom(caller, parts, shape.build(input.recipe), property.causes.get(outcome))
}

function* search(task: Search, first: readonly Input[] = []): Steps<void> {
  const { shape, property, options, caller, predicate, examples } = task
  function* confirm(smallest: Tried, found: Tried, around: Around): Steps<Failure> {
    const fails = function* ({ input }: Tried): Steps<boolean> {
      return /fault|runaway/.test((yield* around(() => drive(property.test(input, false)))).is)
    }
    const isFirstWait = smallest === found && found.outcome.is === 'runaway'
    const failsAgain = isFirstWait || (yield* fails(smallest))
    // Shrinking waited less long, so its result may only be slow.
    const isSlow = !failsAgain && smallest.outcome.is === 'runaway'
    const { input, outcome } = isSlow ? found : smallest
    return { input, outcome, printed: shape.print(input.recipe).slice(1, -1), isFlaky: !failsAgain && !isSlow }
  }
  const run = (input: Input, shrunk?: Outcome): Outcome | Promise<Outcome> =>
    drive(property.test(input, shrunk?.is === 'runaway'))
  const owner = { name: nameOf(predicate) }
  const hints = rareInputs(predicate, caller)
  const found = yield* explore({ shape, confirm, examples, first, owner, hints, run }, options)
  if ('failure' in found) throw errorOf(task, found.failure, [...(found.failure.isFlaky ? [FLAKY] : []), found.footer])
  if (found.passed >= found.runs && found.shortfall) throw errorFrom(caller, found.shortfall)
  if (found.passed >= found.runs) return
  const advice = 'Narrow the types, so that fewer inputs need fc.pre.'
  throw errorFrom(
    caller,
    `The property discarded nearly every input: ${found.discarded} were discarded and ${found.passed} passed. ${advice}`,
  )
}

/** A call that left a rejected promise behind is tried again, and shrunk, with each call waiting for its promises. */
function* searchStrays(task: Search, strays: Strays<Input>): Steps<void> {
  yield* awaited(strays.settled())
  if (!strays.first) return
  const { input, rejection } = strays.first
  task.property.waitsForStrays = true
  yield* search({ ...task, options: { ...task.options, runs: 1, cover: undefined } }, [input])
  throw errorOf(task, { input, outcome: task.property.threw(rejection!.reason, true) }, [FLAKY])
}

function check(drawn: Shape, predicate: Predicate, options: PropertyOptions): void | Promise<void> {
  warnOfUnknown('forAll()', options, [...PROPERTY_OPTIONS, 'side', 'overrides', 'unique'])
  // An example that the type's own shape can't hold, such as an instance, is tried as it is.
  const given = examplesIn(options).map((args) => constant(args))
  const shape = given.length > 0 ? settle(choice([drawn, ...given], [1, ...given.map(() => 0)])) : drawn
  const caller = new Error('forAll')
  let hasPassed = false
  function* steps(strays: Strays<Input>): Steps<void> {
    try {
      const property = new Property(shape, predicate, strays, options.timeout)
      const task = { shape, property, options, caller, predicate, examples: given.map((each) => each.save(null)) }
      yield* search(task)
      hasPassed = true
      if (strays.hasPromises) yield* searchStrays(task, strays)
    } finally {
      strays.close()
    }
  }
  const ending = drive(steps(new Strays()))
  // A synchronous predicate has had all its calls by now, and its test need not wait.
  return hasPassed ? ending : warnedUnlessAwaited(ending, caller)
}

const withOwnTypes =
  (typed: Typed) =>
  (predicate: Predicate, given?: PropertyOptions): void | Promise<void> => {
    const options = optionsFor(typed, given, PROPERTY_OPTIONS)
    const codec = new Reviver(typed.types, typed).arguments(typed.types.params!)
    return check(shapeOf(codec, options), predicate, options)
  }

function withoutPlugin(descriptors: unknown, predicate: unknown, given?: PropertyOptions): void | Promise<void> {
  if (typeof descriptors === 'function' && typeof predicate !== 'function') {
    const typed = typesOfCall('forAll', 'forAll(predicate)', new Error('forAll'))
    return withOwnTypes(typed)(descriptors as Predicate, predicate as PropertyOptions)
  }
  if (!Array.isArray(descriptors) || typeof predicate !== 'function') {
    throw new TypeError("forAll() needs an array of descriptors, then a predicate: forAll(['int32'], (n) => n === n).")
  }
  const options = withDefaults(given, PROPERTY_OPTIONS)
  return check(shapeOf(descriptors, options), predicate as Predicate, options)
}

/**
 * Checks that a predicate holds for generated arguments. It fails by throwing or by returning `false`. The error
 * shows the smallest failing arguments, holds them as `args`, and has what was thrown as its `cause`.
 *
 * @example
 * test('round trip', () => forAll((order: Order) => { expect(parse(print(order))).toEqual(order) }))
 */
export const forAll = withTypes(withoutPlugin, withOwnTypes) as unknown as ForAll
