import { PreconditionFailure } from 'fast-check'
import { awaited, drive, isThenable, type Steps } from '../checks/evidence/steps.js'
import type { Breach } from '../checks/check.js'
import { framesOf } from '../checks/evidence/frames.js'
import { faultOf } from '../checks/fault.js'
import { type Outcome, REJECTED, RETURNED } from '../search/calls/outcome.js'
import type { Input, Tried } from '../search/loop.js'
import type { Descriptor, ValuesOf } from '../generate/descriptors/descriptor.js'
import { shapeOf } from '../generate/shape-of.js'
import { Reviver } from '../reflect/graph/revive.js'
import { messageOf } from '../generate/shapes/errors.js'
import type { Shape } from '../generate/shapes/shape.js'
import { digest } from '../files/fingerprints.js'
import { wholeNumber } from '../generate/options.js'
import { choice } from '../generate/shapes/choice.js'
import { constant } from '../generate/shapes/constant.js'
import { settle } from '../generate/shapes/settle.js'
import { warnOfUnknown } from '../generate/text/option-names.js'
import { now, TIMED_OUT } from '../search/calls/time-limit.js'
import { typesOfCall } from './found-types.js'
import { raced, Work } from './patience.js'
import { rareInputs } from './rare-inputs.js'
import { type Around, examplesIn, explore, PROPERTY_OPTIONS, type PropertyOptions } from './explore.js'
import { errorFrom, locate } from './own-frames.js'
import { doubtsAbout } from '../generate/shapes/unchecked.js'
import { withDefaults } from './configure.js'
import { optionsFor, type Typed, withTypes } from './typed.js'

type Predicate = (...args: unknown[]) => unknown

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

const RETURNED_FALSE = 'The predicate returned false.'

/** In milliseconds: the wait for a predicate that has nothing to wait for, and the least wait while that is shrunk. */
const PATIENCE = { idle: 750, shrinking: 20 }

/** One predicate, called with the arguments of a shape. */
class Property {
  readonly causes = new WeakMap<Outcome, ErrorOptions>()
  readonly limit: number
  private slowest = 0
  private readonly work: Work | undefined

  constructor(
    private readonly shape: Shape,
    private readonly predicate: Predicate,
    timeout: number | undefined,
  ) {
    this.limit = wholeNumber('timeout', timeout ?? PATIENCE.idle, 1, 2 ** 29)
    this.work = timeout === undefined ? new Work() : undefined
  }

  *test({ recipe }: Input, isShrinking: boolean): Steps<Outcome> {
    const args = this.shape.build(recipe) as unknown[]
    const failed = (breach: Breach): Outcome => ({ is: 'fault', fault: faultOf({ name: 'predicate' }, breach, '') })
    const limit = isShrinking ? Math.min(this.limit, PATIENCE.shrinking + 4 * this.slowest) : this.limit
    this.work?.watch()
    const start = now()
    try {
      const started = this.predicate(...args)
      const result = yield* awaited(isThenable(started) ? raced(started, limit, this.work) : started)
      if (result === TIMED_OUT) return { is: 'runaway', by: 'time' }
      this.slowest = Math.max(this.slowest, now() - start)
      return result === false ? failed({ message: RETURNED_FALSE }) : RETURNED
    } catch (thrown) {
      if (PreconditionFailure.isFailure(thrown)) return REJECTED
      const location = framesOf(thrown).map(locate).find(Boolean)
      const outcome = failed({ message: messageOf(thrown), location, cause: `threw ${(Object(thrown) as Error).name}` })
      this.causes.set(outcome, { cause: thrown })
      return outcome
    } finally {
      this.work?.stop()
    }
  }
}

function* check(drawn: Shape, predicate: Predicate, options: PropertyOptions, caller: Error): Steps<void> {
  warnOfUnknown('forAll()', options, [...PROPERTY_OPTIONS, 'side', 'overrides', 'unique'])
  // An example that the type's own shape can't hold, such as an instance, is tried as it is.
  const given = examplesIn(options).map((args) => constant(args))
  const shape = given.length > 0 ? settle(choice([drawn, ...given], [1, ...given.map(() => 0)])) : drawn
  const property = new Property(shape, predicate, options.timeout)
  function* confirm(smallest: Tried, first: Tried, around: Around): Steps<Tried & { printed: string }> {
    // Shrinking waited less long, so its result may only be slow.
    const isDoubtful = smallest !== first && smallest.outcome.is === 'runaway'
    const isSlow = isDoubtful && (yield* around(() => drive(property.test(smallest.input, false)))).is !== 'runaway'
    const { input, outcome } = isSlow ? first : smallest
    return { input, outcome, printed: shape.print(input.recipe).slice(1, -1) }
  }
  const exploration = {
    shape,
    confirm,
    owner: { name: nameOf(predicate) },
    examples: given.map((each) => each.save(null)),
    hints: rareInputs(predicate, caller),
    run: (input: Input, shrunk?: Outcome) => drive(property.test(input, shrunk?.is === 'runaway')),
  }
  const found = yield* explore(exploration, options)
  if ('failure' in found) {
    const { recipe, failure, footer } = found
    const why =
      failure.outcome.is === 'fault'
        ? failure.outcome.fault.message
        : `The predicate did not settle within ${property.limit} ms (the option timeout).`
    const message = [`Property failed for (${failure.printed})`, why, ...doubtsAbout(shape, recipe), footer].join(
      '\n\n',
    )
    const error = errorFrom(caller, message, property.causes.get(failure.outcome))
    throw Object.defineProperty(error, 'args', { value: shape.build(recipe) })
  }
  if (found.passed >= found.runs && found.shortfall) throw errorFrom(caller, found.shortfall)
  if (found.passed >= found.runs) return
  const advice = 'Narrow the types, so that fewer inputs need fc.pre.'
  throw errorFrom(
    caller,
    `The property discarded nearly every input: ${found.discarded} were discarded and ${found.passed} passed. ${advice}`,
  )
}

const withOwnTypes =
  (typed: Typed) =>
  (predicate: Predicate, given?: PropertyOptions): void | Promise<void> => {
    const options = optionsFor(typed, given, PROPERTY_OPTIONS)
    const codec = new Reviver(typed.types, typed).arguments(typed.types.params!)
    return drive(check(shapeOf(codec, { ...options, explainsFailures: true }), predicate, options, new Error('forAll')))
  }

function withoutPlugin(descriptors: unknown, predicate: unknown, given?: PropertyOptions): void | Promise<void> {
  if (typeof descriptors === 'function' && typeof predicate !== 'function')
    return withOwnTypes(typesOfCall('forAll', 'forAll(predicate)', new Error('forAll')))(
      descriptors as Predicate,
      predicate as PropertyOptions,
    )
  if (!Array.isArray(descriptors) || typeof predicate !== 'function') {
    throw new TypeError("forAll() needs an array of descriptors, then a predicate: forAll(['int32'], (n) => n === n).")
  }
  const options = withDefaults(given, PROPERTY_OPTIONS)
  return drive(
    check(
      shapeOf(descriptors, { ...options, explainsFailures: true }),
      predicate as Predicate,
      options,
      new Error('forAll'),
    ),
  )
}

/**
 * Checks that a predicate holds for generated arguments. It fails by throwing or by returning `false`. The error
 * shows the smallest failing arguments, holds them as `args`, and has what was thrown as its `cause`.
 *
 * @example
 * test('round trip', () => forAll((order: Order) => { expect(parse(print(order))).toEqual(order) }))
 */
export const forAll = withTypes(withoutPlugin, withOwnTypes) as unknown as ForAll
