import * as t from 'io-ts'
import { clip } from '../shapes/print.js'
import { type Codec, type Constructor, define, isObject, once, type Own, passes } from './codec.js'

interface AliasMarks {
  readonly names?: readonly string[]
  readonly source?: unknown
  readonly class?: Constructor
  readonly isClass?: boolean
  readonly args?: readonly Codec[]
  /** It is a brand whose rules are not known, so its values may lie outside it. */
  readonly isBareBrand?: boolean
  /** Its schema has no type, so these are only values to try. */
  readonly isGuess?: boolean
  /** For a part of a schema: that part as a schema of its own, which gives its output. */
  readonly whole?: () => Codec
  /** Values that its author wrote down. They need not be valid. */
  readonly examples?: readonly unknown[]
  /** The type that a printed value is cast to. */
  readonly cast?: string
  /** The source schema turns its input into something else. */
  readonly transforms?: boolean
}

export type UnionCodec = Own<'UnionType', { types: readonly Codec[]; weights: readonly number[] | undefined }>
type LazyCodec = Own<'RecursiveType', { type: Codec }>
export type RefinedCodec = Own<
  'RefinementType',
  { type: Codec; predicate: (value: never) => boolean; excluded?: readonly Codec[] }
>
export type AliasCodec = Own<'Alias', AliasMarks & { type: Codec }>
export type LenientCodec = Own<'Lenient', { type: Codec }>
export type UnknownCodec = Own<'Ungenerated', Lack & { reason: string; essential: boolean }>

interface Lack {
  /** What to do, if that is not to add an entry. */
  readonly advice?: string
  /** It is no known descriptor. Unless an entry takes it, this is the error. */
  readonly refusal?: string
}

/** A branch of weight zero is generated only if no other can be. */
export function unionOf(types: readonly Codec[], weights?: readonly number[]): Codec {
  if (types.length === 1) return types[0]
  const name =
    clip(
      types
        .slice(0, 20)
        .map((type) => type.name)
        .join(' | '),
      80,
    ) || 'never'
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
export const excluding = (type: Codec, excluded: readonly Codec[], name = `not ${excluded[0]?.name}`): Codec =>
  excluded.length === 0
    ? type
    : Object.assign(
        refined(type, (value) => !excluded.some((other) => other.is(value)), name),
        { excluded },
      )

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
  marks: AliasMarks & Lack = {},
  essential = false,
): UnknownCodec => define('Ungenerated', name, () => true, { names: [name], ...marks, reason, essential })
