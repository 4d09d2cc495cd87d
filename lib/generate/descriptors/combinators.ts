import * as t from 'io-ts'
import type { Provenance } from '../shapes/marked.js'
import { clip } from '../shapes/print.js'
import { type Codec, define, isObject, once, type Own, passes } from './codec.js'

interface AliasMarks extends Pick<Codec, 'names' | 'source' | 'class' | 'isClass' | 'args'> {
  /** It is a brand whose rules are not known, so its values may lie outside it. */
  readonly isBareBrand?: boolean
  /** Those of its names that say what it holds, if not all do: `varchar` says nothing of the kind. */
  readonly meanings?: readonly string[]
  /** For a type that only an entry gives a meaning: its constraints, under JSON Schema's names. */
  readonly declared?: object
  /** Its schema has no type, so these are only values to try. */
  readonly isGuess?: boolean
  /** For a part of a schema: that part as a schema of its own, which gives its output. */
  readonly whole?: () => Codec
  /** Values that its author wrote down. They need not be valid. */
  readonly examples?: readonly unknown[]
  readonly provenance?: Provenance
  /** The type that a printed value is cast to. */
  readonly cast?: string
  /** The source schema turns its input into something else. */
  readonly transforms?: boolean
}

export type UnionCodec = Own<'UnionType', { types: readonly Codec[]; weights: readonly number[] | undefined }>
export type IntersectionCodec = Own<'IntersectionType', { types: readonly Codec[] }>
export type LazyCodec = Own<'RecursiveType', { type: Codec }>
export type RefinedCodec = Own<
  'RefinementType',
  { type: Codec; predicate: (value: never) => boolean; excluded?: readonly Codec[] }
>
export type AliasCodec = Own<'Alias', AliasMarks & { type: Codec }>
export type LenientCodec = Own<'Lenient', { type: Codec }>
export type UnknownCodec = Own<'Ungenerated', Remedy & { reason: string; essential: boolean }>

interface Remedy {
  /** What to do, if that is not to add an entry. */
  readonly advice?: string
  /** It is no known descriptor. Unless an entry takes it, this is the error. */
  readonly refusal?: string
}

/** A branch of weight zero is generated only if no other can be. */
export function unionOf(types: readonly Codec[], weights?: readonly number[]): Codec {
  if (types.length === 1) return types[0]
  const names = types.slice(0, 20).map((type) => type.name)
  const name = clip([...new Set(names)].join(' | '), 80) || 'never'
  return define('UnionType', name, (value) => types.some((type) => type.is(value)), { types, weights })
}

/** The first branch, the plainest, comes up most. */
export const either = (types: readonly Codec[]): Codec =>
  unionOf(
    types,
    types.map((_, index) => (index === 0 ? 2 : 1)),
  )

/** A type that is defined later, and may contain itself. A cyclic value passes where it meets itself again. */
export function lazy(name: string, find: () => Codec): LazyCodec {
  const type = once(find)
  const open = new Set<unknown>()
  const is = (value: unknown): boolean => {
    if (open.has(value)) return isObject(value)
    open.add(value)
    try {
      return type().is(value)
    } finally {
      open.delete(value)
    }
  }
  return define('RecursiveType', name, is, {
    get type(): Codec {
      return type()
    },
  })
}

export const refined = (type: Codec, predicate: (value: never) => boolean, name = type.name): RefinedCodec =>
  define('RefinementType', name, (value) => type.is(value) && passes(predicate, value as never), { type, predicate })

/** The values of a type that none of some others has. Unlike a plain refinement, it says which, so they can be avoided. */
export function excluding(type: Codec, excluded: readonly Codec[], name = `not ${excluded[0]?.name}`): Codec {
  const isLeft = (value: unknown): boolean => !excluded.some((other) => other.is(value))
  return excluded.length === 0 ? type : Object.assign(refined(type, isLeft, name), { excluded })
}

export const defined = (type: Codec): Codec => excluding(type, [t.undefined], type.name)

/** A mark may be a getter, and then stays one. */
const withMarks = <Parts extends object, Marks extends object>(parts: Parts, marks: Marks): Parts & Marks =>
  Object.defineProperties(parts, Object.getOwnPropertyDescriptors(marks)) as Parts & Marks

export const alias = (type: Codec, marks: AliasMarks): AliasCodec =>
  define('Alias', marks.names?.[0] ?? type.name, (value) => type.is(value), withMarks({ type }, marks))

/** A part that is left out, with a note, if nothing generates it. */
export const lenient = (type: Codec): LenientCodec => define('Lenient', type.name, (value) => type.is(value), { type })

/** A type that only a user's entry can generate. An essential one may not be left out, even where it is optional. */
export const ungenerated = (
  name: string,
  reason: string,
  marks: AliasMarks & Remedy = {},
  essential = false,
): UnknownCodec => define('Ungenerated', name, () => true, { names: [name], ...marks, reason, essential })

/** Values that only a function can make, such as those of a library that is never imported. `type` describes its argument. */
export type ConvertedCodec = Own<'Converted', { type: Codec; convert: (from: never) => unknown }>

/** A result can't be told by its looks, so the schema that it belongs to has to check it. */
export const converted = (type: Codec, convert: (from: never) => unknown, name = type.name): ConvertedCodec =>
  define('Converted', name, () => true, { type, convert })

export type Parsing = { readonly value: unknown; readonly issue?: undefined } | { readonly issue: string }

/** A whole schema of another library: `type` describes its input, and `parse` has the last word. */
export type ParsedCodec = Own<'Parsed', { type: Codec; parse: (input: unknown) => Parsing }>

export const parsedBy = (type: Codec, parse: (input: unknown) => Parsing): ParsedCodec =>
  define('Parsed', type.name, (input) => parse(input).issue === undefined, { type, parse })
