import type { Arbitrary } from 'fast-check'
import type { Descriptor, Side, ValueOf, ValuesOf } from './descriptors/descriptor.js'
import {
  ARBITRARY_OPTIONS,
  type ArbitraryOptions,
  checkSeed,
  type DrawOptions,
  MAX_COUNT,
  type Seeded,
  settingsOf,
  wholeNumber,
} from './options.js'
import { handleOf, unwrapped } from './origin.js'
import { Sequence } from './sequence.js'
import { shapeOf } from './shape-of.js'
import { Draw } from './shapes/draw.js'
import { printValue } from './shapes/print.js'
import { randomSeed } from './shapes/random.js'
import type { Shape } from './shapes/shape.js'
import { warnOfUnknown } from './text/option-names.js'

export interface SampleOptions<T = unknown, S extends Side = Side> extends ArbitraryOptions<T, S>, Seeded {
  /** How many values. The default is 10. */
  readonly count?: number
}

export interface InvokeOptions<T = unknown, S extends Side = Side> extends ArbitraryOptions<T, S>, Seeded {
  /** The value of `this` in the call. */
  readonly this?: unknown
}

/** The arguments of one call as they were before it, and what it returned or threw. */
export type Invocation<Args = unknown[], Result = unknown> =
  | { readonly args: Args; readonly returned: Result; readonly threw?: undefined }
  | { readonly args: Args; readonly threw: unknown; readonly returned?: undefined }

/**
 * A fast-check arbitrary for a descriptor. It shrinks, and works in any property.
 *
 * @example
 * fc.assert(fc.property(arbitrary(Order), (order) => total(order) >= 0))
 */
export function arbitrary<const D extends Descriptor, S extends Side = 'decoded'>(
  descriptor: D,
  options: ArbitraryOptions<NoInfer<ValueOf<D, S>>, S> = {},
): Arbitrary<ValueOf<D, S>> {
  warnOfUnknown('arbitrary()', options, ARBITRARY_OPTIONS)
  return handleOf(descriptor, options)
}

/**
 * An array of values for a descriptor.
 *
 * @example
 * sample(Order, { count: 10, seed: 1, overrides: { 'lines[].qty': 1 } })
 */
export function sample<const D extends Descriptor, S extends Side = 'decoded'>(
  descriptor: D,
  options: SampleOptions<NoInfer<ValueOf<D, S>>, S> = {},
): ValueOf<D, S>[] {
  if (typeof options !== 'object')
    throw new TypeError(`sample() takes its options second, such as { count: ${printValue(options)} }.`)
  warnOfUnknown('sample()', options, [...ARBITRARY_OPTIONS, 'seed', 'count'])
  const length = wholeNumber('count', options.count ?? 10, 0, MAX_COUNT)
  const own = unwrapped(descriptor, options)
  const shape = shapeOf(own.descriptor, own.options)
  return [...new Sequence(own.descriptor, own.options).take(shape, length)] as ValueOf<D, S>[]
}

/** Calls a function with one set of arguments, and reports a second one that the call could not change. */
function callWith(shape: Shape, options: DrawOptions & Seeded, call: (args: unknown[]) => unknown): Invocation {
  const recipe = shape.draw(new Draw(checkSeed(options.seed ?? randomSeed()), 0, settingsOf(options)))
  const [args, passed] = [shape.build(recipe), shape.build(recipe)] as unknown[][]
  try {
    return { args, returned: call(passed) }
  } catch (threw) {
    return { args, threw }
  }
}

/**
 * Calls a function once, in this process, with one generated argument for each descriptor.
 *
 * @example
 * const { args, returned, threw } = invoke(ship, [Order, 'uint8'], { seed: 1 })
 */
export function invoke<const D extends readonly Descriptor[], Result, S extends Side = 'decoded'>(
  fn: (...args: NoInfer<ValuesOf<D, S>>) => Result,
  descriptors: D,
  options: InvokeOptions<NoInfer<ValuesOf<D, S>>, S> = {},
): Invocation<ValuesOf<D, S>, Result> {
  if (typeof fn !== 'function' || !Array.isArray(descriptors)) {
    throw new TypeError(
      "invoke() needs a function, then an array with one descriptor a parameter: invoke(fn, ['uint8']).",
    )
  }
  warnOfUnknown('invoke()', options, [...ARBITRARY_OPTIONS, 'seed', 'this'])
  const call = (args: unknown[]): unknown => Reflect.apply(fn, options.this, args)
  return callWith(shapeOf(descriptors, options), options, call) as Invocation<ValuesOf<D, S>, Result>
}
