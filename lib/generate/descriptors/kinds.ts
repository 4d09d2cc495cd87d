import type * as combinators from './combinators.js'
import type { ConvertedCodec, ParsedCodec } from './combinators.js'
import type * as objects from './objects.js'
import type * as scalars from './scalars.js'
import type { AnyCodec, ExoticCodec } from './anything.js'
import type { BackedCodec } from './backed.js'
import { type Codec, entryOf, type Own } from './codec.js'
import type { ListCodec, StructCodec } from './containers.js'

type Scalar = scalars.NumberCodec | scalars.BigIntCodec | scalars.DateCodec | scalars.TextCodec | scalars.ConstantCodec
type Combined = combinators.UnionCodec | combinators.IntersectionCodec | combinators.RefinedCodec | ParsedCodec
type Wrapping = combinators.AliasCodec | combinators.LazyCodec | combinators.LenientCodec | BackedCodec | ConvertedCodec
type Holding = ListCodec | StructCodec | objects.CallbackCodec | objects.InstanceCodec | objects.StandInCodec
type Open = AnyCodec | ExoticCodec | Own<'ExoticPrimitive', object> | Own<'Arbitrary', object>

/** The codecs that this package makes, apart from the platform's types, which go by name. */
type OwnCodec = Scalar | Combined | Wrapping | Holding | Open | scalars.NeverCodec | combinators.UnknownCodec

export type Kind = OwnCodec['_tag']
export type CodecOf<K extends Kind> = Extract<OwnCodec, { readonly _tag: K }>

/** A table with an entry for some kinds, each of which gets a codec of its kind. */
export type ByKind<Result, Rest extends unknown[] = []> = {
  readonly [K in Kind]?: (codec: CodecOf<K>, ...rest: Rest) => Result
}

export const isKind = <K extends Kind>(codec: Codec, kind: K): codec is CodecOf<K> => codec._tag === kind

/** What a table's entry for a codec gives, if it has one. */
export const byKind = <Result, Rest extends unknown[]>(
  table: ByKind<Result, Rest>,
  codec: Codec,
  ...rest: Rest
): Result | undefined => entryOf(table, codec._tag)?.(codec as never, ...rest)
