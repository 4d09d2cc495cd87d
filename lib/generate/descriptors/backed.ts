import { type Codec, define, isObject, type Own, passes } from './codec.js'

/** A test of values that something of the user's gives: a guard, a decoder, a schema. */
export interface Judge {
  readonly accepts: (value: unknown) => boolean
  /** The code whose literals show what it wants. */
  readonly source?: unknown
  /** It reads its input, and may rightly refuse what it gave itself. So if it accepts nothing, that says nothing. */
  readonly mayTransform?: boolean
}

export interface Backing {
  /** The name of the schema, for messages. */
  readonly by: string
  /** The schema, if values can be made from it. */
  readonly schema?: Codec
  readonly judge?: Judge
  /** It has no rule about the whole object, and each field of the type has its own part of it. */
  readonly isInFields?: boolean
}

/** A TypeScript type that a schema, a codec, a decoder or a guard stands behind. `type` is what the compiler knows. */
export type BackedCodec = Own<'Backed', Backing & { type: Codec }>

export function backed(type: Codec, backing: Backing): BackedCodec {
  const { judge } = backing
  const is = (value: unknown): boolean =>
    type.is(value) && (!judge || !!judge.mayTransform || passes(judge.accepts, value))
  return define('Backed', type.name, is, { ...backing, type })
}

/** The backed type that a codec is, under its names. */
export function backedIn(codec: Codec): BackedCodec | undefined {
  if (codec._tag === 'Backed') return codec as BackedCodec
  return codec.own && /^(Alias|RecursiveType)$/.test(codec._tag!) ? backedIn((codec as BackedCodec).type) : undefined
}

/** A test of an object that has further fields, which a strict schema would refuse. */
export const ofFields =
  (keys: readonly string[], accepts: Judge['accepts']): Judge['accepts'] =>
  (value) =>
    accepts(value) ||
    (isObject(value) && accepts(Object.fromEntries(Object.entries(value).filter(([key]) => keys.includes(key)))))
