import { type Codec, passes } from '../descriptors/codec.js'
import type { AliasCodec } from '../descriptors/combinators.js'
import type { Side } from '../descriptors/descriptor.js'
import { nothing } from '../shapes/constant.js'
import { Draw } from '../shapes/draw.js'
import { GenerationError, messageOf } from '../shapes/errors.js'
import { filter } from '../shapes/filter.js'
import { clip, printValue } from '../shapes/print.js'
import { settle } from '../shapes/settle.js'
import { isShape, type Shape } from '../shapes/shape.js'
import type { Characters } from '../shapes/text.js'
import { Pinned, Recursion, Styled } from '../shapes/wrapper.js'
import type { Entry, ShapeRequest } from './entry.js'
import { isAvoidable, noGenerator, noValue } from './messages.js'
import { Handle, isArbitrary, shapeOfArbitrary } from './handle.js'
import type { Lookup } from './lookup.js'
import type { Computed } from './computed.js'
import { type Naming, namingAt, UNNAMED, withTypeNames } from './naming.js'
import type { Overrides } from './overrides.js'
import type { Uniques } from './uniques.js'
import { joinPath } from './paths.js'

interface Resolution {
  readonly lookup: Lookup
  readonly overrides: Overrides
  readonly uniques: Uniques
  /** The shapes of an earlier resolution with the same registry and settings, which this one shares. */
  readonly finished?: Finished
  readonly characters: Characters
  readonly side: Side
  readonly finite: boolean
  /** Translates what a builder hands to `of`. */
  readonly translate: (descriptor: unknown) => Codec
  /** Hears of each optional part that was left out because nothing generates it. */
  readonly note: (message: string) => void
}

interface Place {
  readonly path: string
  /** The user's entries that are being built at this path. They are not asked again, so one may wrap the default. */
  readonly asked: readonly Entry[]
  /** Within the input of a transform, whose paths are not those of the result. */
  readonly hidden: boolean
  readonly naming: Naming
}

/** By codec, and for a registry that goes by names, by what the place is called. */
export type Finished = Map<Codec, Map<string, Shape>>

/** Parts that lie deeper than this wait in a queue, so a long chain of references does not overflow the stack. */
const MAX_NESTING = 300
const MAX_REQUESTS = 300_000
/** The longest path, in characters, which stops a type that unfolds for ever. */
const MAX_PATH = 20_000
/** Up to this many requests, an entry that reads paths sees every path. After it, a type met again is reused. */
const MAX_UNSHARED = 20_000
/** Up to this many, an entry that goes by names sees every field of every object. */
const MAX_NAMED = 150_000

/** Turns codecs into shapes by asking entries. */
export class Resolver {
  private readonly finished: Finished
  private readonly open = new Map<Codec, Recursion>()
  private readonly queue: (() => void)[] = []
  private requests = 0
  private nesting = 0

  constructor(private readonly resolution: Resolution) {
    this.finished = resolution.finished ?? new Map<Codec, Map<string, Shape>>()
  }

  resolve(codec: Codec, path = ''): Shape {
    const shape = this.at(codec, { path, asked: [], hidden: false, naming: UNNAMED })
    while (this.queue.length > 0) this.queue.shift()!()
    const distinct = this.resolution.uniques.take(path, shape)
    return this.resolution.lookup.isRealistic ? new Styled(distinct, { realism: 1 }) : distinct
  }

  /** Places with the same key share the shape of a codec. Without one, it is made anew. */
  private sharingKey(codec: Codec, { field, types }: Naming): string | undefined {
    const { readsPaths, isRealistic } = this.resolution.lookup
    const isLarge = this.requests > MAX_UNSHARED
    if (readsPaths && !isLarge) return undefined
    if (!isRealistic || this.requests > MAX_NAMED) return ''
    if (codec._tag !== 'Struct') return undefined
    return isLarge && types.length > 0 ? types.at(-1) : `${field} ${types.join()}`
  }

  private at(codec: Codec, place: Place): Shape {
    const { overrides, uniques } = this.resolution
    if (++this.requests > MAX_REQUESTS || place.path.length > MAX_PATH) {
      throw new GenerationError(
        `The type has more than ${MAX_REQUESTS} parts, or unfolds for ever, at ${clip(place.path, 60)}. Use a part of it.`,
      )
    }
    const isSpecial = !place.hidden && (overrides.reaches(place.path) || uniques.reaches(place.path))
    if (isSpecial || place.asked.length > 0) return this.ask(codec, place)
    const key = this.sharingKey(codec, place.naming)
    const known = this.open.get(codec) ?? (key === undefined ? undefined : this.finished.get(codec)?.get(key))
    if (known) return known
    const recursion = new Recursion(nothing(noValue(codec, place.path, 'it contains itself')))
    if (this.nesting >= MAX_NESTING) {
      this.queue.push(() => (recursion.inner = this.at(codec, place)))
      return recursion
    }
    this.open.set(codec, recursion)
    try {
      recursion.inner = this.ask(codec, place)
    } finally {
      this.open.delete(codec)
    }
    if (key !== undefined)
      this.finished.set(codec, (this.finished.get(codec) ?? new Map<string, Shape>()).set(key, recursion.inner))
    return recursion.inner
  }

  private ask(codec: Codec, outer: Place): Shape {
    const { lookup, overrides, side } = this.resolution
    const isResult = side === 'decoded' && (codec as AliasCodec).transforms === true
    const naming = lookup.isRealistic ? withTypeNames(outer.naming, codec) : outer.naming
    const place = { ...outer, naming, hidden: outer.hidden || isResult }
    const computed: Computed[] = []
    this.nesting++
    try {
      for (const entry of lookup.find(codec, lookup.readsPaths ? this.request(codec, place, computed) : undefined)) {
        if (place.asked.includes(entry)) continue
        const asked = entry.builtIn ? place.asked : [...place.asked, entry]
        const { source } = entry
        const answer =
          typeof source === 'function' ? source(this.request(codec, { ...place, asked }, computed)) : source
        if (answer === undefined) continue
        if (!isShape(answer) && !isArbitrary(answer)) {
          throw new TypeError(
            `The builder for ${codec.name} returned ${printValue(answer)}. Return an arbitrary, or undefined.`,
          )
        }
        const shape = shapeOfArbitrary(answer)
        if (!entry.builtIn && isResult && !outer.hidden && !givesInput(shape, codec)) overrides.defer(place.path, shape)
        else return this.finishHolder(entry.builtIn ? shape : checked(shape, codec, place.path), codec, place, computed)
      }
    } finally {
      this.nesting--
    }
    throw noGenerator(codec, place.path, lookup.names)
  }

  private finishHolder(shape: Shape, { _tag }: Codec, { path }: Place, computed: readonly Computed[]): Shape {
    const { overrides } = this.resolution
    const filled = computed.length > 0 ? overrides.compute(shape, computed) : shape
    return path === '' && (_tag === 'Struct' || _tag === 'List') ? overrides.asRoot(filled) : filled
  }

  private pinnedIfOverridden(resolve: () => Shape): Shape {
    const { overrides } = this.resolution
    const { placed } = overrides
    const shape = resolve()
    return overrides.placed === placed ? shape : new Pinned(shape)
  }

  private partAt(
    codec: Codec,
    place: Place,
    slot: { segment: string; isOptional: boolean },
    computed: Computed[],
  ): Shape {
    const { overrides, uniques, side } = this.resolution
    const { path } = place
    if (place.hidden) return this.at(codec, place)
    const usual = (): Shape => this.at(codec, { ...place, hidden: true })
    const override =
      side === 'decoded' && transforms(codec) ? undefined : overrides.take({ ...slot, path, codec, usual })
    if (override === undefined) return uniques.take(path, this.at(codec, place))
    if (isShape(override)) return uniques.take(path, override)
    uniques.take(path, undefined)
    if (override === 'left out') return nothing(`${path} is left out`)
    computed.push(override)
    return this.at(codec, place)
  }

  private request(codec: Codec, place: Place, computed: Computed[]): ShapeRequest {
    const { lookup, side, finite, characters, translate, note } = this.resolution
    const part = (inner: Codec, segment = '', isOptional = false): Shape => {
      if (segment === '') return this.pinnedIfOverridden(() => this.at(inner, place))
      const naming = lookup.isRealistic ? namingAt(segment, place.naming, codec) : place.naming
      const below = { ...place, naming, path: joinPath(place.path, segment), asked: [] }
      return this.pinnedIfOverridden(() => this.partAt(inner, below, { segment, isOptional }, computed))
    }
    const partIfAny = (inner: Codec): Shape => {
      try {
        return part(inner)
      } catch (error) {
        if (!isAvoidable(error)) throw error
        note(messageOf(error).split('\n')[0])
        return nothing(error.message)
      }
    }
    return {
      descriptor: codec.source ?? codec,
      type: codec.class,
      path: place.path,
      of: (descriptor: unknown, segment?: string) => new Handle<never>(part(translate(descriptor), segment)),
      codec,
      side,
      finite,
      characters,
      naming: place.naming,
      part,
      partIfAny,
      hasUserEntry: (inner) => lookup.find(inner).some((entry) => !entry.builtIn && !place.asked.includes(entry)),
    }
  }
}

/** Looks through wrappers such as `optional` for a transform. */
function transforms(codec: Codec): boolean {
  const { type, types = [] } = codec as { type?: Codec; types?: readonly Codec[] }
  if (!codec.own || codec._tag === 'RecursiveType') return false
  return (codec as AliasCodec).transforms === true || [...types, ...(type ? [type] : [])].some(transforms)
}

const givesInput = (shape: Shape, codec: Codec): boolean =>
  [1, 2, 3, 4, 5].some((seed) => passes(codec.is, shape.build(settle(shape).draw(new Draw(seed)))))

/** A schema's rules hold for a user's entry too. A type's constraints don't: the entry takes the type over. */
function checked(shape: Shape, codec: Codec, path: string): Shape {
  if (codec.own && (codec.source === undefined || typeof codec.source === 'string')) return shape
  const accepts = (value: unknown): boolean => passes(codec.is, value)
  const refusal = (value: unknown): string =>
    noValue(codec, path, `its entry gives ${printValue(value)}, which it refuses`)
  return filter(shape, { accepts, refusal })
}
