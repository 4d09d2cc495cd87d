import { cached, memoized } from '../shapes/maps.js'
import * as scalars from './scalars.js'
import type { NumberRules } from '../shapes/number.js'
import { ANY_JSON } from './anything.js'
import { type Codec, define, entryOf, passes } from './codec.js'
import { combined, MAX_BRANCHES } from './combinations.js'
import { type IntersectionCodec, refined, type UnionCodec, unionOf } from './combinators.js'
import { type Index, type ListCodec, listOf, type Member, type StructCodec, structOf } from './containers.js'
import { type ByKind, type CodecOf, isKind, type Kind } from './kinds.js'
import { plain } from './plain.js'

let nextId = 0
const idOf = memoized<Codec, number>(() => nextId++)

/** By the ids of their members. They are kept with the newest member, and go when it does. */
const intersectionsWith = memoized<Codec, Map<string, Codec>>(() => new Map())
const merges = new WeakMap<Codec, Codec>()

const membersOf = (codec: Codec): readonly Codec[] =>
  codec.own && isKind(codec, 'IntersectionType') ? codec.types : [codec]

const SCALAR = /^(Text|Number|BigInt|Date|StringType|NumberType|BigIntType)$/

/** The members of a type, through the wrappers that give it no name. */
const bareMembersOf = (codec: Codec): readonly Codec[] =>
  membersOf(codec).flatMap((each) => (isKind(each, 'Alias') && !each.names?.length ? bareMembersOf(each.type) : each))

/** The rules of one scalar read best as one. */
function nameOf(types: readonly Codec[]): string {
  const bare = types.flatMap(bareMembersOf)
  if (bare.every(({ _tag = '' }) => SCALAR.test(_tag))) return bare.reduce(merge).name
  const names = types.slice(0, 3).map(({ name }) => name)
  return [...new Set(names)].join(' & ').slice(0, 160)
}

/** The values of all the codecs. The same members always give the same codec, so recursive types meet themselves again. */
export function intersect(all: readonly Codec[]): Codec {
  const types = [...new Set(all.flatMap(membersOf))].filter((type) => type._tag !== 'Any')
  if (types.length <= 1) return types[0] ?? all[0]
  const key = types
    .map(idOf)
    .toSorted((a, b) => a - b)
    .join()
  const newest = types.reduce((a, b) => (idOf(a) > idOf(b) ? a : b))
  const is = (value: unknown): boolean => types.every((type) => type.is(value))
  const make = (): Codec => define('IntersectionType', nameOf(types), is, { types })
  return cached(intersectionsWith(newest), key, make)
}

/** An intersection as one codec that can be generated directly. */
export function merged(codec: IntersectionCodec): Codec {
  if (merges.has(codec)) return merges.get(codec)!
  // A type that is among its own members adds nothing to itself.
  merges.set(codec, ANY_JSON)
  try {
    return merges.set(codec, combined(codec, { intersect, merge, narrowed }) ?? codec.types.reduce(merge)).get(codec)!
  } catch (error) {
    merges.delete(codec)
    throw error
  }
}

/** Like `plain`, and through intersections too. */
export function flattened(codec: Codec): Codec {
  const found = plain(codec)
  return isKind(found, 'IntersectionType') ? flattened(merged(found)) : found
}

/** The members of a union, at any depth. Anything else is its own only branch. */
export function branchesOf(codec: Codec): Codec[] {
  const found = flattened(codec)
  return isKind(found, 'UnionType') ? found.types.flatMap(branchesOf) : [codec]
}

const tighter = <T extends number | bigint>(a: T | undefined, b: T | undefined, upper: boolean): T | undefined =>
  a === undefined || (b !== undefined && b < a === upper) ? b : a

function commonStep(a: number | undefined, b: number | undefined): number | undefined {
  if (a === undefined || b === undefined) return a ?? b
  for (let times = 1; times <= 10_000; times++) {
    const step = Number((Math.max(a, b) * times).toPrecision(15))
    if (scalars.numberIn({ step: Math.min(a, b) }).is(step)) return step
  }
  return a * b
}

const mergeRanges = (a: NumberRules, b: NumberRules): NumberRules => ({
  ...a,
  ...b,
  min: tighter(a.min, b.min, false),
  max: tighter(a.max, b.max, true),
  integer: a.integer || b.integer,
  nonFinite: a.nonFinite && b.nonFinite,
  step: commonStep(a.step, b.step),
})

const NO_ITEM = scalars.never('the list allows no such item')

function mergeLists(a: ListCodec, b: ListCodec): Codec {
  const bounds = { min: Math.max(a.min, b.min), max: Math.min(a.max, b.max) }
  if (a.tail.length + b.tail.length > 0)
    return refined(listOf({ ...(a.tail.length > 0 ? a : b), ...bounds }), (value) => a.is(value) && b.is(value))
  const at = (_: unknown, index: number): Codec =>
    intersect([a, b].map((side) => side.head[index] ?? side.rest ?? NO_ITEM))
  return listOf({
    ...bounds,
    head: Array.from({ length: Math.max(a.head.length, b.head.length) }, at),
    rest: a.rest && b.rest && intersect([a.rest, b.rest]),
    unique: a.unique || b.unique,
    contains: [...a.contains, ...b.contains],
  })
}

/** A member that also keeps each rule that applies to its key. */
export function narrowed(member: Member, indexes: readonly Index[]): Member {
  const rules = indexes.filter(({ applies }) => applies(member.key)).map(({ type }) => type)
  return { ...member, type: intersect([member.type, ...rules]) }
}

function mergeStructs(a: StructCodec, b: StructCodec): Codec {
  const indexes = [...new Set([...a.indexes, ...b.indexes])]
  const members = new Map(a.members.map((member) => [member.key, member]))
  for (const member of b.members) {
    const { type = member.type, optional = true } = members.get(member.key) ?? {}
    members.set(member.key, { ...member, type: intersect([type, member.type]), optional: optional && member.optional })
  }
  const all = Array.from(members.values(), (member) => narrowed(member, indexes))
  return structOf({ ...a, members: all, indexes, min: Math.max(a.min, b.min), max: Math.min(a.max, b.max) })
}

/** How two codecs of one kind narrow each other. Two of different kinds in this table share no value. */
const mergers: { [K in Kind]?: (a: CodecOf<K>, b: CodecOf<K>) => Codec } = {
  Number: (a, b) => scalars.numberIn(mergeRanges(a.rules, b.rules)),
  Date: (a, b) => scalars.dateIn(mergeRanges(a.rules, b.rules)),
  BigInt: ({ rules: a }, { rules: b }) =>
    scalars.bigintIn({
      min: tighter(a.min, b.min, false),
      max: tighter(a.max, b.max, true),
      step: a.step && b.step && a.step !== b.step ? a.step * b.step : (a.step ?? b.step),
    }),
  Text: ({ rules: a }, { rules: b }) =>
    scalars.textOf({
      min: tighter(a.min, b.min, false),
      max: tighter(a.max, b.max, true),
      patterns: [...(a.patterns ?? []), ...(b.patterns ?? [])],
      models: [...(a.models ?? []), ...(b.models ?? [])],
      format: b.format ?? a.format,
    }),
  List: mergeLists,
  Struct: mergeStructs,
}

const disjoint = (a: Codec, b: Codec): Codec => scalars.never(`no value is both ${a.name} and ${b.name}`)

const weighted = (branches: readonly (readonly [Codec, number])[]): Codec =>
  unionOf(
    branches.map(([type]) => type),
    branches.map(([, weight]) => weight),
  )

function distribute({ types, weights }: UnionCodec, other: Codec): Codec {
  // A last resort stays one.
  if (weights?.includes(0)) {
    const kept = types
      .map((type, index) => [merge(type, other), weights[index]] as const)
      .filter(([both]) => both._tag !== 'Never')
    return kept.length > 0 ? weighted(kept) : disjoint(unionOf(types), other)
  }
  const branches = types.flatMap((type, index): (readonly [Codec, number])[] => {
    const both = merge(type, other)
    const weight = weights?.[index] ?? 1
    if (both._tag === 'Never') return []
    // A branch that entries can name stays recognisable.
    if (type._tag === 'Alias') return [[intersect([type, other]), weight]]
    if (!isKind(both, 'UnionType') || both.weights?.includes(0)) return [[both, weight]]
    return both.types.map((each, place) => [each, Math.max(weight, both.weights?.[place] ?? 1)])
  })
  if (branches.length > MAX_BRANCHES) return refined(unionOf(types, weights), (value) => other.is(value))
  return branches.length > 0 ? weighted(branches) : disjoint(unionOf(types), other)
}

function constantsOf(codec: Codec): readonly scalars.ConstantCodec[] | undefined {
  const branches = isKind(codec, 'UnionType') ? codec.types : [codec]
  return branches.every((branch) => isKind(branch, 'Constant')) ? branches : undefined
}

/** Kinds that decide an intersection whatever the other side is, in order of precedence. */
const absorbers: ByKind<Codec, [other: Codec]> = {
  Never: (codec) => codec,
  Any: (_, other) => other,
  Constant: (codec, other) => (other.is(codec.value) ? codec : disjoint(codec, other)),
  RefinementType: ({ type, predicate, name }, other) => {
    const both = merge(type, other)
    const constants = constantsOf(both)
    if (!constants) return both._tag === 'Never' ? both : refined(both, predicate, name)
    const kept = constants.filter(({ value }) => passes(predicate, value as never))
    return kept.length > 0 ? unionOf(kept) : disjoint(type, other)
  },
  UnionType: distribute,
}

function merge(first: Codec, second: Codec): Codec {
  const [a, b] = [flattened(first), flattened(second)]
  if (a === b) return a
  for (const [tag, absorb] of Object.entries(absorbers)) {
    if (a._tag === tag) return absorb(a as never, b)
    if (b._tag === tag) return absorb(b as never, a)
  }
  const [mergeA, mergeB] = [a, b].map((side) => (side.own ? entryOf(mergers, side._tag) : undefined))
  if (mergeA && mergeB) return mergeA === mergeB ? mergeA(a as never, b as never) : disjoint(a, b)
  // A custom codec has an entry of its own, and knows more than the plain kind does.
  return mergeA ? refined(b, (value) => a.is(value)) : refined(a, (value) => b.is(value))
}
