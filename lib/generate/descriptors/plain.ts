import type * as t from 'io-ts'
import { memoized } from '../shapes/maps.js'
import { ANYTHING, dictionaryOf } from './anything.js'
import type { BackedCodec } from './backed.js'
import { type Codec, entryOf } from './codec.js'
import { refined, unionOf } from './combinators.js'
import { type Index, listOf, membersFrom, type StructCodec, structOf, tupleOf } from './containers.js'
import { isKind } from './kinds.js'
import { bigintIn, constantOf, never, numberIn, textOf } from './scalars.js'

type Wrapping = Codec & { readonly type: Codec }
type WithProps = Codec & { readonly props: Record<string, Codec> }

/** The keys of a domain that lists them all, or undefined for an open one. */
function finiteKeys(domain: Codec): string[] | undefined {
  const codec = plain(domain)
  if (isKind(codec, 'Constant')) return [String(codec.value)]
  const lists = isKind(codec, 'UnionType') ? codec.types.map(finiteKeys) : [undefined]
  return lists.includes(undefined) ? undefined : [...new Set(lists.flat() as string[])]
}

/** A rule for the keys of a domain, which may be one of numbers. */
export const indexOf = (domain: Codec, type: Codec): Index => ({
  applies: (key) => (key.trim() !== '' && domain.is(Number(key))) || domain.is(key),
  keys: domain,
  type,
})

/** A record needs each key of a domain that lists them. An open domain gives any number of its keys, and no others. */
export function recordOf(domain: Codec, type: Codec, optional = false): StructCodec {
  const keys = finiteKeys(domain)
  const open = indexOf(domain, type)
  const closed: Index = { applies: (key) => !open.applies(key), type: never(`the key is not a ${domain.name}`) }
  return structOf(keys ? { members: keys.map((key) => ({ key, type, optional })) } : { indexes: [open, closed] })
}

const TRUE_OR_FALSE = unionOf([constantOf(false), constantOf(true)])
const inner = (codec: Wrapping): Codec => codec.type

/** What each codec of io-ts means, in terms of the few kinds that entries, intersections and faults work on. */
export const meanings = {
  StringType: () => textOf({}),
  NumberType: () => numberIn({ nonFinite: true }),
  BigIntType: () => bigintIn({}),
  BooleanType: () => TRUE_OR_FALSE,
  NullType: () => constantOf(null),
  UndefinedType: () => constantOf(undefined),
  VoidType: () => constantOf(undefined),
  NeverType: () => never('the type is never'),
  UnknownType: () => ANYTHING,
  AnyType: () => ANYTHING,
  AnyArrayType: () => listOf({ rest: ANYTHING }),
  AnyDictionaryType: () => dictionaryOf(textOf({}), ANYTHING),
  ObjectType: () => dictionaryOf(textOf({}), ANYTHING),
  LiteralType: ({ value }: t.LiteralType<string>) => constantOf(value),
  KeyofType: ({ keys }: t.KeyofType<Record<string, unknown>>) =>
    unionOf(Object.keys(keys).map((key) => constantOf(key))),
  ArrayType: ({ type }: Wrapping) => listOf({ rest: type }),
  ReadonlyArrayType: ({ type }: Wrapping) => listOf({ rest: type }),
  TupleType: ({ types }: t.TupleType<t.Mixed[]>) => tupleOf(types),
  InterfaceType: ({ props }: WithProps) => structOf({ members: membersFrom(props, false) }),
  StrictType: ({ props }: WithProps) => structOf({ members: membersFrom(props, false) }),
  PartialType: ({ props }: WithProps) => structOf({ members: membersFrom(props, true) }),
  DictionaryType: ({ domain, codomain }: t.DictionaryType<t.Mixed, t.Mixed>) => recordOf(domain, codomain),
  ReadonlyType: inner,
  ExactType: inner,
  RecursiveType: inner,
  Alias: inner,
  Lenient: inner,
  // A schema of another library describes its input, and the type its output.
  Backed: ({ type, schema, is }: BackedCodec) =>
    schema && !schema.own ? schema : Object.assign(refined(type, is), { schema }),
} satisfies Record<string, (codec: never) => Codec>

const INTEGER = numberIn({ integer: true })

/** One step towards `plain`. The same codec always gives the same result, which is what ends recursion. */
export const meaning = memoized((codec: Codec): Codec => {
  const { predicate, type } = codec as Partial<t.RefinementType<t.Mixed>>
  // t.Int and t.Integer are refinements, but whole numbers are better drawn than sieved.
  const isInteger = /^Int(eger)?$/.test(codec.name) && (type as Codec | undefined)?._tag === 'NumberType'
  if (isInteger && predicate && !codec.own) return refined(INTEGER, predicate, codec.name)
  return entryOf<(codec: never) => Codec>(meanings, codec._tag)?.(codec as never) ?? codec
})

/** A codec without its wrappers, as one of the plain kinds if it is one. */
export function plain(codec: Codec): Codec {
  const seen = new Set<Codec>()
  while (!seen.has(codec)) {
    seen.add(codec)
    codec = meaning(codec)
  }
  return meaning(codec) === codec ? codec : never('the type is defined only in terms of itself')
}

/** Like `plain`, and without the refinements too. */
export function unrefined(codec: Codec): Codec {
  const found = plain(codec)
  return isKind(found, 'RefinementType') ? unrefined(found.type) : found
}
