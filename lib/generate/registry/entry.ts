import type { Arbitrary } from 'fast-check'
import type { Codec, Constructor } from '../descriptors/codec.js'
import type { Descriptor, Side, TypedCodec, ValueOf } from '../descriptors/descriptor.js'
import type { CodecOf, Kind } from '../descriptors/kinds.js'
import type { Shape } from '../shapes/shape.js'
import type { Characters } from '../shapes/text.js'
import type { Naming } from './naming.js'
import type { Rules } from './rules.js'

// Where a key is a name, only the user knows the type of its values.
// oxlint-disable-next-line typescript/no-explicit-any
export type Unstated = any

/** What an entry is asked for. */
export interface EntryRequest<T = Unstated> {
  /** The descriptor, as it was written: a codec, a schema, a class, a name, or a value of your own kind. */
  readonly descriptor: unknown
  /** The class asked for, if any. For an entry added by class it may be a subclass. */
  readonly type: Unstated
  /** Where the value goes, such as `lines[].sku`. Empty at the top. */
  readonly path: string
  /** The type arguments of a generic type or class, as descriptors. Empty for any other. */
  readonly args: readonly TypedCodec<Unstated>[]
  /** The constraints declared here, from any source, under JSON Schema's names. */
  readonly rules: Rules
  /** Resolves a part through the same registry. `segment`, such as `.sku` or `[]`, extends the path. */
  readonly of: <const D extends Descriptor>(descriptor: D, segment?: string) => Arbitrary<ValueOf<D>>
  /** The arbitrary that the earlier entries would give. */
  readonly next: () => Arbitrary<T>
}

/** `EntryRequest`, under its first name. */
export type Request = EntryRequest

/** Makes the arbitrary for a request, or returns `undefined` to let the next entry answer. */
export type Builder = (request: EntryRequest) => Arbitrary<unknown> | undefined

/** A key that claims every request that passes a test. */
export interface Match {
  readonly match: (request: EntryRequest) => boolean
}

export interface EntryOptions<T = Unstated> {
  /** Writes a value as source text, for reports and tests. `parts.print` does that for a value within it. */
  readonly print?: (value: T, parts: { readonly print: (part: unknown) => string }) => string
}

/** A request as the built-in entries see it: the same object, with shapes in place of arbitraries. */
export interface ShapeRequest<C = Codec> extends EntryRequest {
  readonly codec: C
  readonly side: Side
  /** The values are bound for JSON, so numbers are finite and dates are valid. */
  readonly finite: boolean
  readonly characters: Characters
  readonly naming: Naming
  /** The codecs that led to this one at the same path, outermost first. */
  readonly outer: readonly Codec[]
  readonly part: (codec: Codec, segment?: string, isOptional?: boolean) => Shape
  /** Like `part`, but a part that nothing generates gives an empty shape and a note. */
  readonly partIfAny: (codec: Codec) => Shape
  /** Like `part`, but undefined if nothing generates it. */
  readonly partIfKnown: (codec: Codec) => Shape | undefined
  readonly hasUserEntry: (codec: Codec) => boolean
  /** Resolves parts whose gaps are of no concern to the user. */
  readonly quietly: (resolve: () => Shape) => Shape
  /** Tells the user of something that the values lack. */
  readonly note: (message: string) => void
}

export type ShapeBuilder<C = never> = (request: ShapeRequest<C>) => Shape | undefined

/** A family of built-in entries, keyed by `_tag` or by name. */
export type Entries = Readonly<Record<string, ShapeBuilder>>

/** Built-in entries for some kinds of descriptor. */
export type KindEntries = { readonly [K in Kind]?: ShapeBuilder<CodecOf<K>> }

/** A key that claims the codecs with one `_tag`. */
export interface Tag {
  readonly tag: string
}

export interface Entry extends EntryOptions {
  readonly key: unknown
  readonly source: Arbitrary<unknown> | ((request: ShapeRequest) => Arbitrary<unknown> | Shape | undefined)
  readonly order: number
  readonly builtIn: boolean
  /** It goes by the names of fields, and has a say only in realistic draws. */
  readonly isRealistic?: boolean
}

export const isClass = (key: unknown): key is Constructor =>
  typeof key === 'function' && !('~standard' in key) && !('ast' in key)
