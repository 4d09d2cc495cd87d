import { PreconditionFailure } from 'fast-check'
import { awaited, drive, type Steps } from '../checks/evidence/steps.js'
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
import { explore, type PropertyOptions } from './explore.js'
import { errorFrom, locate } from './own-frames.js'
import { needsPlugin, runtimeOf, withTypes } from './typed.js'

type Predicate = (...args: unknown[]) => unknown

/** A promise for an asynchronous predicate. */
type Ending<Returned> = [Returned] extends [never]
  ? void
  : [Returned] extends [PromiseLike<unknown>]
    ? Promise<void>
    : void

interface ForAll {
  /** With a descriptor for each argument. It needs no plugin, and works in any test runner. */
  <const D extends readonly Descriptor[], Returned>(
    descriptors: D,
    predicate: (...args: NoInfer<ValuesOf<D>>) => Returned,
    options?: PropertyOptions,
  ): Ending<Returned>
  /** With arguments of the predicate's own parameter types. It needs the Vite plugin. */
  <Returned>(predicate: (...args: never[]) => Returned, options?: PropertyOptions): Ending<Returned>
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

function* check(shape: Shape, predicate: Predicate, options: PropertyOptions, caller: Error): Steps<void> {
  const causes = new WeakMap<Outcome, ErrorOptions>()
  const failed = (breach: Breach): Outcome => ({ is: 'fault', fault: faultOf({ name: 'predicate' }, breach, '') })
  function* test({ recipe }: Input): Steps<Outcome> {
    const args = shape.build(recipe) as unknown[]
    try {
      return (yield* awaited(predicate(...args))) === false ? failed({ message: RETURNED_FALSE }) : RETURNED
    } catch (thrown) {
      if (PreconditionFailure.isFailure(thrown)) return REJECTED
      const location = framesOf(thrown).map(locate).find(Boolean)
      const outcome = failed({ message: messageOf(thrown), location, cause: `threw ${(Object(thrown) as Error).name}` })
      causes.set(outcome, { cause: thrown })
      return outcome
    }
  }
  const confirm = ({ input, outcome }: Tried): Steps<{ printed: string; outcome: Outcome }> =>
    awaited({ printed: shape.print(input.recipe).slice(1, -1), outcome })
  const owner = { name: nameOf(predicate) }
  const found = yield* explore({ shape, owner, run: (input) => drive(test(input)), confirm }, options)
  if ('failure' in found) {
    const { recipe, failure, footer } = found
    const why = failure.outcome.is === 'fault' ? failure.outcome.fault.message : ''
    const message = `Property failed for (${failure.printed})\n\n${why}\n\n${footer}`
    const error = errorFrom(caller, message, causes.get(failure.outcome))
    throw Object.defineProperty(error, 'args', { value: shape.build(recipe) })
  }
  if (found.passed >= found.runs) return
  const advice = 'Narrow the types, so that fewer inputs need fc.pre.'
  throw errorFrom(
    caller,
    `The property discarded nearly every input: ${found.discarded} were discarded and ${found.passed} passed. ${advice}`,
  )
}

function withDescriptors(
  descriptors: unknown,
  predicate: unknown,
  options: PropertyOptions = {},
): void | Promise<void> {
  if (typeof descriptors === 'function' && typeof predicate !== 'function') {
    throw needsPlugin('forAll(predicate)', " Without the plugin, pass descriptors: forAll(['int32'], predicate).")
  }
  if (!Array.isArray(descriptors) || typeof predicate !== 'function') {
    throw new TypeError("forAll() needs an array of descriptors, then a predicate: forAll(['int32'], (n) => n === n).")
  }
  return drive(check(shapeOf(descriptors, options), predicate as Predicate, options, new Error('forAll')))
}

/**
 * Checks that a predicate holds for generated arguments. It fails by throwing or by returning `false`. The error
 * shows the smallest failing arguments, holds them as `args`, and has what was thrown as its `cause`.
 *
 * @example
 * test('round trip', () => forAll((order: Order) => { expect(parse(print(order))).toEqual(order) }))
 */
export const forAll = withTypes(withDescriptors, (typed) => (predicate: Predicate, options: PropertyOptions = {}) => {
  const codec = new Reviver(typed.types, runtimeOf(typed)).arguments(typed.types.params!)
  return drive(check(shapeOf(codec, options), predicate, options, new Error('forAll')))
}) as ForAll
