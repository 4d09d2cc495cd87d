import type { Arbitrary } from 'fast-check'
import type { ArbitraryOptions } from '../generate/options.js'
import { arbitrary } from '../generate/values.js'
import { Reviver } from '../reflect/graph/revive.js'
import { needsPlugin, runtimeOf, withTypes } from './typed.js'

/**
 * A fast-check arbitrary for a TypeScript type. It needs the Vite plugin.
 *
 * @example
 * const orders = arbitraryOf<Order>()
 */
export const arbitraryOf: <T>(options?: Omit<ArbitraryOptions<T>, 'side'>) => Arbitrary<T> = withTypes(
  (): never => {
    throw needsPlugin('arbitraryOf<T>()')
  },
  (typed) => (options?: object) =>
    arbitrary(new Reviver(typed.types, runtimeOf(typed)).codec(typed.types.type!), options),
)
