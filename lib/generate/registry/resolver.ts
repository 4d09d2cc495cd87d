import type { Codec } from '../descriptors/codec.js'
import type { AliasCodec, UnknownCodec } from '../descriptors/combinators.js'
import type { Side } from '../descriptors/descriptor.js'
import { isKind } from '../descriptors/kinds.js'
import { constant, nothing } from '../shapes/constant.js'
import type { DrawSettings } from '../shapes/draw.js'
import { GenerationError, tryOr } from '../shapes/errors.js'
import { cached } from '../shapes/maps.js'
import { clip, printValue } from '../shapes/print.js'
import { isShape, type Shape } from '../shapes/shape.js'
import type { Characters } from '../shapes/text.js'
import { Pinned, Recursion, styled } from '../shapes/wrapper.js'
import { type Computed, foreseen } from './computed.js'
import type { Entry, ShapeRequest } from './entry.js'
import { Handle, isArbitrary, shapeOfArbitrary } from './handle.js'
import type { Lookup } from './lookup.js'
import { isAvoidable, isMissing, type Missing, type MissingError, missingAt, noGenerator, noValue } from './messages.js'
import { type Naming, namingAt, UNNAMED, withTypeNames } from './naming.js'
import type { Overrides } from './overrides.js'
import { joinPath } from './paths.js'
import { rulesOf } from './rules.js'
import type { Uniques } from './uniques.js'
import { checked, givesInput, printedBy, transforms } from './users-entry.js'

interface Resolution {
  readonly lookup: Lookup
  readonly overrides: Overrides
  readonly uniques: Uniques
  /** The shapes of an earlier resolution with the same registry and settings, which this one shares. */
  readonly finished?: Finished
  readonly characters: Characters
  /** How the parts that a builder asks for are drawn, where fast-check draws them. */
  readonly settings: DrawSettings
  readonly side: Side
  readonly finite: boolean
  /** Translates what a builder hands to `of`. */
  readonly translate: (descriptor: unknown) => Codec
  /** Hears of what the values lack, such as an optional part that nothing generates. */
  readonly note: (message: string, missing?: Missing) => void
}

interface Place {
  readonly path: string
  /** The user's entries that are being built at this path. They are not asked again, so one may wrap the default. */
  readonly asked: readonly (readonly [Entry, Codec])[]
  /** The codecs that led here at this path, outermost first. */
  readonly outer: readonly Codec[]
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

/** Merging many types makes many more, for each of their members. */
function costOf(codec: Codec): number {
  const sides = isKind(codec, 'IntersectionType') ? codec.types.length : 0
  return sides > 3 ? 10 * sides : 1
}

/** Turns codecs into shapes by asking entries. */
export class Resolver {
  private readonly finished: Finished
  private readonly open = new Map<Codec, Recursion>()
  private readonly queue: (() => void)[] = []
  private requests = 0
  private nesting = 0
  private isQuiet = false
  private rootPath = ''
  /** Set while the missing generators are listed. */
  private missing: Missing[] | undefined

  constructor(private readonly resolution: Resolution) {
    this.finished = resolution.finished ?? new Map<Codec, Map<string, Shape>>()
  }

  private whole(codec: Codec, path: string): Shape {
    const shape = this.at(codec, { path, asked: [], outer: [], hidden: false, naming: UNNAMED })
    while (this.queue.length > 0) this.queue.shift()!()
    return shape
  }

  /** Goes through a type again, past each missing generator, so that one error names them all. */
  private allMissing(codec: Codec, path: string, first: Error): Error {
    const lister = new Resolver({ ...this.resolution, finished: undefined, note: () => undefined })
    const missing = (lister.missing = [])
    // A builder can't do without its part. What was found so far still counts.
    tryOr(() => lister.whole(codec, path))
    return missing.length > 1 ? noGenerator(missing, !isAvoidable(first)) : first
  }

  resolve(codec: Codec, path = ''): Shape {
    let shape: Shape
    this.rootPath = path
    try {
      shape = this.whole(codec, path)
    } catch (error) {
      throw isMissing(error) ? this.allMissing(codec, path, error) : error
    }
    const distinct = this.resolution.uniques.take(path, shape)
    return this.resolution.lookup.isRealistic ? styled(distinct, { realism: 1 }) : distinct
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
    this.requests += costOf(codec)
    if (this.requests > MAX_REQUESTS || place.path.length > MAX_PATH) {
      throw new GenerationError(
        `The type has more than ${MAX_REQUESTS} parts, or unfolds for ever, at ${clip(place.path, 60)}. Use a part of it.`,
      )
    }
    const isSpecial = !place.hidden && (overrides.reaches(place.path) || uniques.reaches(place.path))
    if (isSpecial || place.asked.length > 0) return this.ask(codec, place)
    const key = this.sharingKey(codec, place.naming)
    const known = this.open.get(codec) ?? (key === undefined ? undefined : this.finished.get(codec)?.get(key))
    if (known) return known
    const recursion = new Recursion(nothing(noValue({ codec, ...place }, 'it contains itself')))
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
    if (key !== undefined) cached(this.finished, codec, () => new Map()).set(key, recursion.inner)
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
      const asking = lookup.readsPaths ? this.request(codec, place, computed) : undefined
      for (const entry of lookup.find(codec, asking)) {
        if (isAsked(place, entry, codec)) continue
        const asked = entry.builtIn ? place.asked : [...place.asked, [entry, codec] as const]
        const { source } = entry
        const answer =
          typeof source === 'function' ? source(this.request(codec, { ...place, asked }, computed, outer)) : source
        if (answer === undefined) continue
        if (!isShape(answer) && !isArbitrary(answer)) {
          throw new TypeError(
            `The builder for ${codec.name} returned ${printValue(answer)}. Return an arbitrary, or undefined.`,
          )
        }
        const shape = printedBy(shapeOfArbitrary(answer), entry)
        if (entry.builtIn) return this.finishHolder(shape, codec, place, computed)
        if (isResult && !outer.hidden && !givesInput(shape, codec)) overrides.defer(place.path, shape)
        else return this.finishHolder(checked(shape, { codec, ...place }), codec, place, computed)
      }
    } finally {
      this.nesting--
    }
    const { essential = false, refusal } = codec as Partial<UnknownCodec>
    if (refusal !== undefined) throw new TypeError(refusal)
    const missing = missingAt({ codec, ...place }, lookup.names)
    if (!this.missing) throw noGenerator([missing], essential)
    this.missing.push(missing)
    return constant(undefined)
  }

  /** The shape of a part that may be done without, or the error that says why nothing generates it. */
  private attempt(resolve: () => Shape): Shape | MissingError {
    const { missing } = this
    this.missing = undefined
    try {
      return resolve()
    } catch (error) {
      if (!isAvoidable(error)) throw error
      return error
    } finally {
      this.missing = missing
    }
  }

  private finishHolder(shape: Shape, { _tag }: Codec, { path }: Place, computed: readonly Computed[]): Shape {
    const { overrides } = this.resolution
    const filled = computed.length > 0 ? overrides.compute(shape, computed) : shape
    return path === this.rootPath && (_tag === 'Struct' || _tag === 'List') ? overrides.asRoot(filled) : filled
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
    const inParts = (): Shape => this.at(codec, place)
    const item = (type: Codec): Shape => this.request(codec, place, []).part(type, '[]')
    const vacancy = { ...slot, path, codec, usual, inParts, item }
    const override = side === 'decoded' && transforms(codec) ? undefined : overrides.take(vacancy)
    if (override === undefined) return uniques.take(path, inParts())
    uniques.leave(path)
    if (isShape(override)) return uniques.take(path, override)
    if (override === 'left out') return nothing(`${path} is left out`)
    computed.push(override)
    return foreseen(usual(), override)
  }

  /** `entered` is the place as it was before this codec. Only a builder has it, and may ask for the next entry. */
  private request(codec: Codec, place: Place, computed: Computed[], entered?: Place): ShapeRequest {
    const { lookup, side, finite, characters, settings, translate } = this.resolution
    const note = this.isQuiet ? (): void => undefined : this.resolution.note
    const { path, outer } = place
    const part = (inner: Codec, segment = '', isOptional = false): Shape => {
      if (segment === '') {
        // A type argument is a type of its own, as in `Paged<Paged<Order>>`.
        const isArgument = place.asked.length > 0 && codec.args?.includes(inner)
        const same = isArgument ? { ...place, asked: [], outer: [] } : { ...place, outer: [...outer, codec] }
        return this.pinnedIfOverridden(() => this.at(inner, same))
      }
      const naming = lookup.isRealistic ? namingAt(segment, place.naming, codec) : place.naming
      const below = { ...place, naming, path: joinPath(path, segment), asked: [], outer: [] }
      return this.pinnedIfOverridden(() => this.partAt(inner, below, { segment, isOptional }, computed))
    }
    const handleOf = (shape: Shape): Handle<never> =>
      new Handle(shape, { ...settings, isRealistic: lookup.isRealistic })
    return {
      descriptor: 'refusal' in codec ? codec.source : (codec.source ?? codec),
      type: codec.class,
      path,
      get args(): readonly Codec[] {
        return codec.args ?? []
      },
      get rules(): ShapeRequest['rules'] {
        return rulesOf(codec, outer)
      },
      of: (descriptor: unknown, segment?: string) => handleOf(part(translate(descriptor), segment)),
      next: () => {
        if (!entered) throw new TypeError('next() is for a builder. A match only says whether the entry applies.')
        return handleOf(this.ask(codec, { ...entered, asked: place.asked }))
      },
      codec,
      side,
      finite,
      characters,
      naming: place.naming,
      outer,
      note,
      part,
      quietly: (resolve) => {
        const { isQuiet } = this
        this.isQuiet = true
        try {
          return resolve()
        } finally {
          this.isQuiet = isQuiet
        }
      },
      partIfKnown: (inner) => [this.attempt(() => part(inner))].find(isShape),
      partIfAny: (inner) => {
        if (this.missing && !this.isQuiet) return part(inner)
        const found = this.attempt(() => part(inner))
        if (isShape(found)) return found
        note(found.missing.cause, found.missing)
        return nothing((this.isQuiet ? found : this.allMissing(inner, path, found)).message)
      },
      hasUserEntry: (inner) => lookup.find(inner).some((entry) => !entry.builtIn && !isAsked(place, entry, inner)),
    }
  }
}

/** One entry serves a whole family of descriptors, so it is asked again for another of them. */
const isAsked = ({ asked }: Place, entry: Entry, codec: Codec): boolean =>
  asked.some(([each, about]) => each === entry && (about === codec || !('refusal' in codec)))
