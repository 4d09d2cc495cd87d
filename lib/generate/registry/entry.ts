import type { Arbitrary } from 'fast-check'
import type { Codec, Constructor } from '../descriptors/codec.js'
import type { Descriptor, Side, ValueOf } from '../descriptors/descriptor.js'
import type { Shape } from '../shapes/shape.js'
import type { Characters } from '../shapes/text.js'
import type { Naming } from './naming.js'

/** What an entry is asked for. */
export interface Request {
  /** The descriptor, as it was written: a codec, a schema, a class or a name. */
  readonly descriptor: unknown
  /** The class asked for, if any. For an entry added by class it may be a subclass. */
  // oxlint-disable-next-line typescript/no-explicit-any -- the builder knows which class it was added for, and we don't
  readonly type: any
  /** Where the value goes, such as `lines[].sku`. Empty at the top. */
  readonly path: string
  /** Resolves a part through the same registry. `segment`, such as `.sku` or `[]`, extends the path. */
  readonly of: <const D extends Descriptor>(descriptor: D, segment?: string) => Arbitrary<ValueOf<D>>
}

/** Makes the arbitrary for a request, or returns `undefined` to let the next entry answer. */
export type Builder = (request: Request) => Arbitrary<unknown> | undefined

/** A key that claims every request that passes a test. */
export interface Match {
  readonly match: (request: Request) => boolean
}

/** A request as the built-in entries see it: the same object, with shapes in place of arbitraries. */
export interface ShapeRequest<C = Codec> extends Request {
  readonly codec: C
  readonly side: Side
  /** The values are bound for JSON, so numbers are finite and dates are valid. */
  readonly finite: boolean
  readonly characters: Characters
  readonly naming: Naming
  readonly part: (codec: Codec, segment?: string, isOptional?: boolean) => Shape
  /** Like `part`, but a part that nothing generates gives an empty shape and a note. */
  readonly partIfAny: (codec: Codec) => Shape
  readonly hasUserEntry: (codec: Codec) => boolean
}

export type ShapeBuilder<C = never> = (request: ShapeRequest<C>) => Shape | undefined

/** A family of built-in entries, keyed by `_tag` or by name. */
export type Entries = Readonly<Record<string, ShapeBuilder>>

/** A key that claims the codecs with one `_tag`. */
export interface Tag {
  readonly tag: string
}

export interface Entry {
  readonly key: unknown
  readonly source: Arbitrary<unknown> | ((request: ShapeRequest) => Arbitrary<unknown> | Shape | undefined)
  readonly order: number
  readonly builtIn: boolean
  /** It goes by the names of fields, and has a say only in realistic draws. */
  readonly isRealistic?: boolean
}

export const isClass = (key: unknown): key is Constructor =>
  typeof key === 'function' && !('~standard' in key) && !('ast' in key)
