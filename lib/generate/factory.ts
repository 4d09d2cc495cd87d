import { isObject } from './descriptors/codec.js'
import type { Descriptor, Side, ValueOf } from './descriptors/descriptor.js'
import {
  ARBITRARY_OPTIONS,
  type ArbitraryOptions,
  checkSeed,
  type Overrides,
  type Seeded,
  settingsOf,
} from './options.js'
import { isUnder, valuesAt } from './registry/paths.js'
import type { Finished } from './registry/resolver.js'
import { Sequence } from './sequence.js'
import { shapeOf } from './shape-of.js'
import { isPlainObject } from './shapes/print.js'
import { randomSeed } from './shapes/random.js'
import { warnOfUnknown } from './text/option-names.js'

export interface FactoryOptions<T = unknown, S extends Side = Side> extends ArbitraryOptions<T, S>, Seeded {}

/** Whether a call's override says what lies at a path, there or in an object that it gives further out. */
function decides([outer, source]: readonly [string, unknown], path: string): boolean {
  if (!isUnder(path, outer)) return false
  const below = path.slice(outer.length)
  return (
    below === '' ||
    !isPlainObject(source) ||
    valuesAt(source, below)
      .flat()
      .some((value) => value !== undefined)
  )
}

/**
 * A function that gives one value at each call. A call's overrides win over the factory's.
 *
 * @example
 * const user = factory(User, { seed: 1, unique: ['id'] })
 * user({ 'address.town': 'Ayr' })
 */
export function factory<const D extends Descriptor, S extends Side = 'decoded'>(
  descriptor: D,
  options: FactoryOptions<NoInfer<ValueOf<D, S>>, S> = {},
): (overrides?: Overrides<ValueOf<D, S>>) => ValueOf<D, S> {
  warnOfUnknown('factory()', options, [...ARBITRARY_OPTIONS, 'seed'])
  const finished: Finished = new Map()
  const usual = shapeOf(descriptor, { ...options, finished })
  const sequence = new Sequence(checkSeed(options.seed ?? randomSeed()), settingsOf(options), options.unique)
  return (given) => {
    // As the callback of `Array.from` or `map`, it gets an item that is no override.
    const own = isObject(given) ? Object.entries(given) : []
    if (own.length === 0) return sequence.next(usual) as ValueOf<D, S>
    const isDecided = (path: string): boolean => own.some((override) => decides(override, path))
    const kept = Object.entries(options.overrides ?? {}).filter(([path]) => !isDecided(path))
    // The factory's functions come last, so that they see what the call has set.
    const overrides = Object.fromEntries([...own, ...kept])
    const unique = (options.unique as readonly string[] | undefined)?.filter((path) => !isDecided(path))
    return sequence.next(shapeOf(descriptor, { ...options, overrides, unique, finished }), isDecided) as ValueOf<D, S>
  }
}
