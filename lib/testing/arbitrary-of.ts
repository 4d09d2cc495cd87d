import type { Arbitrary } from 'fast-check'
import { ARBITRARY_OPTIONS, type ArbitraryOptions } from '../generate/options.js'
import { handleOf } from '../generate/origin.js'
import { warnOfUnknown } from '../generate/text/option-names.js'
import { Reviver } from '../reflect/graph/revive.js'
import { typesOfCall } from './found-types.js'
import { optionsFor, type Typed, withTypes } from './typed.js'

const arbitraryFor =
  (typed: Typed) =>
  (given?: ArbitraryOptions): Arbitrary<never> => {
    warnOfUnknown('arbitraryOf()', given, ARBITRARY_OPTIONS)
    const options = optionsFor(typed, given)
    return handleOf(new Reviver(typed.types, typed).codec(typed.types.type!), options)
  }

/**
 * A fast-check arbitrary for a TypeScript type.
 *
 * @example
 * const orders = arbitraryOf<Order>()
 */
export const arbitraryOf: <T>(options?: Omit<ArbitraryOptions<T>, 'side'>) => Arbitrary<T> = withTypes(
  (options?: object) => arbitraryFor(typesOfCall('arbitraryOf', 'arbitraryOf<T>()', new Error('arbitraryOf')))(options),
  arbitraryFor,
)
