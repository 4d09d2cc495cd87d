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
import { Pinned, Recursion } from '../shapes/wrapper.js'
import type { Entry, ShapeRequest } from './entry.js'
import { isAvoidable, noGenerator, noValue } from './messages.js'
import { Handle, isArbitrary, shapeOfArbitrary } from './handle.js'
import type { Lookup } from './lookup.js'
import type { Computed, Overrides } from './overrides.js'
import { joinPath } from './paths.js'

interface Resolution {
  readonly lookup: Lookup
  readonly overrides: Overrides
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
}

/** Parts that lie deeper than this wait in a queue, so a long chain of references does not overflow the stack. */
const MAX_NESTING = 300
const MAX_REQUESTS = 300_000
/** The longest path, in characters, which stops a type that unfolds for ever. */
const MAX_PATH = 20_000
/** Up to this many requests, an entry that reads paths sees every path. After it, a type met again is reused. */
const MAX_UNSHARED = 20_000

/** Turns codecs into shapes by asking entries. */
export class Resolver {
  private readonly finished = new Map<Codec, Shape>()
  private readonly open = new Map<Codec, Recursion>()
  private readonly queue: (() => void)[] = []
  private requests = 0
  private nesting = 0

  constructor(private readonly resolution: Resolution) {}

  resolve(codec: Codec, path = ''): Shape {
    const shape = this.at(codec, { path, asked: [], hidden: false })
    while (this.queue.length > 0) this.queue.shift()!()
    return shape
  }

  private at(codec: Codec, place: Place): Shape {
    const { lookup, overrides } = this.resolution
    if (++this.requests > MAX_REQUESTS || place.path.length > MAX_PATH) {
      throw new GenerationError(
        `The type has more than ${MAX_REQUESTS} parts, or unfolds for ever, at ${clip(place.path, 60)}. Use a part of it.`,
      )
    }
    if ((!place.hidden && overrides.reaches(place.path)) || place.asked.length > 0) return this.ask(codec, place)
    const shared = !lookup.readsPaths || this.requests > MAX_UNSHARED
    const known = this.open.get(codec) ?? (shared ? this.finished.get(codec) : undefined)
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
    this.finished.set(codec, recursion.inner)
    return recursion.inner
  }

  private ask(codec: Codec, outer: Place): Shape {
    const { lookup, overrides, side } = this.resolution
    const isResult = side === 'decoded' && (codec as AliasCodec).transforms === true
    const place = { ...outer, hidden: outer.hidden || isResult }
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
        else if (computed.length > 0) return overrides.compute(shape, computed)
        else return entry.builtIn ? shape : checked(shape, codec, place.path)
      }
    } finally {
      this.nesting--
    }
    throw noGenerator(codec, place.path, lookup.names)
  }

  private partOf(codec: Codec, segment: string, parent: Place, computed: Computed[]): Shape {
    const { overrides, side } = this.resolution
    const place = segment === '' ? parent : { ...parent, path: joinPath(parent.path, segment), asked: [] }
    const placed = overrides.placed
    const isOpen = segment !== '' && !place.hidden && !(side === 'decoded' && transforms(codec))
    const override = isOpen ? overrides.take(place.path, codec) : undefined
    if (override === 'computed') computed.push({ path: place.path, segment, codec })
    const shape = typeof override === 'object' ? override : this.at(codec, place)
    return overrides.placed === placed ? shape : new Pinned(shape)
  }

  private request(codec: Codec, place: Place, computed: Computed[]): ShapeRequest {
    const { lookup, side, finite, translate, note } = this.resolution
    const part = (inner: Codec, segment = ''): Shape => this.partOf(inner, segment, place, computed)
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
      part,
      partIfAny,
      hasUserEntry: (inner) => lookup.find(inner).some((entry) => !entry.builtIn),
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
