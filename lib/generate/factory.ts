import { isObject } from './descriptors/codec.js'
import type { Descriptor, Side, ValueOf } from './descriptors/descriptor.js'
import {
  ARBITRARY_OPTIONS,
  type ArbitraryOptions,
  MAX_COUNT,
  type Overrides,
  type Seeded,
  wholeNumber,
} from './options.js'
import { unwrapped } from './origin.js'
import { isArbitrary } from './registry/handle.js'
import { decides, type Layer, layered, SHAPE_WITH } from './registry/layers.js'
import type { Finished } from './registry/resolver.js'
import { type Combination, combinationsOf } from './registry/uniques.js'
import { Sequence } from './sequence.js'
import { shapeOf } from './shape-of.js'
import type { Draw } from './shapes/draw.js'
import { cached } from './shapes/maps.js'
import type { Recipe, Shape } from './shapes/shape.js'
import { drawnBy } from './shapes/wrapper.js'
import { warnOfUnknown } from './text/option-names.js'

export interface FactoryOptions<T = unknown, S extends Side = Side> extends ArbitraryOptions<T, S>, Seeded {}

/** Gives one value at each call. A call's overrides are merged over the factory's. */
export interface Factory<T> {
  (overrides?: Overrides<T>): T
  /**
   * That many values.
   *
   * @example
   * user.list(3, { role: 'admin' })
   */
  list(count: number, overrides?: Overrides<T>): T[]
  /**
   * A factory with more defaults. It shares `index` and `unique` with this one.
   *
   * @example
   * const admin = user.with({ role: 'admin' })
   */
  with(overrides: Overrides<T>): Factory<T>
}

/** What a factory and those made from it have in common. */
interface Family {
  readonly sequence: Sequence
  readonly unique: readonly Combination[]
  readonly shapeWith: (overrides: Layer, unique: readonly Combination[]) => Shape
}

/** One factory of a family. */
interface Defaults {
  readonly overrides: Layer
  /** The overrides that choose a value themselves, which may then repeat. */
  readonly chosen: readonly (readonly [string, unknown])[]
}

interface Maker {
  readonly shape: Shape
  readonly next: () => ReturnType<Sequence['next']>
}

/** After this many draws, it may be the field's own value that a rule of its holder refuses. */
const MAX_REUSES = 8

const isConstant = ([, source]: readonly [string, unknown]): boolean =>
  typeof source !== 'function' && !isArbitrary(source)

function withMore({ overrides, chosen }: Defaults, given: unknown, chooses = isConstant): Defaults {
  const own = isObject(given) ? Object.entries(given) : []
  const kept = chosen.filter(([path]) => !own.some(([other]) => other === path))
  return { overrides: layered(overrides, Object.fromEntries(own)), chosen: [...kept, ...own.filter(chooses)] }
}

function makerOf({ sequence, unique, shapeWith }: Family, { overrides, chosen }: Defaults): Maker {
  const mayRepeat = (paths: Combination): boolean =>
    paths.every((path) => chosen.some((override) => decides(override, path, 'every')))
  const shape = shapeWith(
    overrides,
    unique.filter((paths) => !mayRepeat(paths)),
  )
  return { shape, next: () => sequence.next(shape, mayRepeat) }
}

/** In a sample, a factory that makes a field goes on with its own sequence: once for each place, however often that is drawn. */
function asField({ shape, next }: Maker): Shape {
  const made = new WeakMap<Draw, Map<string, Recipe>>()
  const asked = new WeakMap<Draw, number>()
  return drawnBy(shape, (draw) => {
    const { isInSample, list, index } = draw.position
    if (!isInSample) return shape.draw(draw)
    const times = asked.set(draw, (asked.get(draw) ?? 0) + 1).get(draw)!
    const place = list === 0 ? `${Math.floor(times / MAX_REUSES)}` : `${list} ${index}`
    return cached(
      cached(made, draw, () => new Map()),
      place,
      () => next().recipe,
    )
  })
}

function factoryOf(family: Family, defaults: Defaults): Factory<unknown> {
  const usual = makerOf(family, defaults)
  const makerWith = (given: unknown, chooses?: typeof isConstant): Maker =>
    isObject(given) && Object.keys(given).length > 0 ? makerOf(family, withMore(defaults, given, chooses)) : usual
  // As the callback of `Array.from` or `map`, it gets an item that is no override.
  return Object.assign((given?: unknown) => makerWith(given, () => true).next().value, {
    list: (count: number, given?: unknown) => {
      const [length, { next }] = [wholeNumber('count', count, 0, MAX_COUNT), makerWith(given)]
      return Array.from({ length }, () => next().value)
    },
    with: (given: unknown) => factoryOf(family, withMore(defaults, given)),
    [SHAPE_WITH]: (given: Layer) => asField(makerWith(given)),
  })
}

/**
 * A function that gives one value at each call.
 *
 * @example
 * const user = factory(User, { seed: 1, unique: ['id'] })
 * user({ 'address.town': 'Ayr' })
 */
export function factory<const D extends Descriptor, S extends Side = 'decoded'>(
  source: D,
  given: FactoryOptions<NoInfer<ValueOf<D, S>>, S> = {},
): Factory<ValueOf<D, S>> {
  warnOfUnknown('factory()', given, [...ARBITRARY_OPTIONS, 'seed'])
  const { descriptor, options } = unwrapped(source, given as FactoryOptions)
  const finished: Finished = new Map()
  const family: Family = {
    sequence: new Sequence(descriptor, options),
    unique: combinationsOf(options.unique),
    shapeWith: (overrides, unique) => shapeOf(descriptor, { ...options, overrides, unique, finished }),
  }
  return factoryOf(family, { overrides: options.overrides ?? {}, chosen: [] }) as unknown as Factory<ValueOf<D, S>>
}
