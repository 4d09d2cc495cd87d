import type { Codec } from '../lib/generate/descriptors/codec.js'
import { fitsIndexes, type Index, type StructCodec } from '../lib/generate/descriptors/containers.js'
import { intersect } from '../lib/generate/descriptors/intersect.js'
import { isKind } from '../lib/generate/descriptors/kinds.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { constant } from '../lib/generate/shapes/constant.js'
import { type Field, fields } from '../lib/generate/shapes/fields.js'
import { list, type ListShape, tuple } from '../lib/generate/shapes/list.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { withInheritedKeys } from '../lib/generate/shapes/suggested.js'
import { INHERITED_KEYS } from '../lib/generate/shapes/text.js'
import { BuiltInKey, Untyped } from '../lib/generate/shapes/untyped.js'
import { impossible, sieved } from './sieves.js'

const MAX_KEYS = 100_000

type Asked = ShapeRequest<StructCodec>

/** The value's own type, and its overlap with each other rule, since which rules apply depends on the key drawn. */
function valueTypes({ indexes }: StructCodec, index: Index): Codec[] {
  const others = indexes.filter((other) => other !== index && other.type._tag !== 'Never').slice(0, 3)
  return [...new Set([index.type, ...others.map((other) => intersect([index.type, other.type]))])]
}

function entriesOf(request: Asked, index: Index): Shape[] {
  const { codec, part } = request
  const declared = new Set(codec.members.map(({ key }) => key))
  const isFree = (key: unknown): boolean =>
    // A key that objects inherit would shadow a method that the declared type promises.
    typeof key !== 'symbol' &&
    !declared.has(String(key)) &&
    !(String(key) in Object.prototype) &&
    index.applies(String(key))
  const free = sieved(request, part(index.keys!, '{key}'), { accepts: isFree })
  // Data from outside may have such a key, so the fuzzer gives one to a table that declares no member.
  const inherited = [...new Set(INHERITED_KEYS)].filter(index.applies).map((key) => constant(key))
  const isTable = codec.structural && declared.size === 0 && inherited.length > 0
  const keys = isTable ? withInheritedKeys(choice([free, new BuiltInKey(choice(inherited))], [1, 0]), 0.04) : free
  return valueTypes(codec, index).map((type) => {
    const pair = tuple([keys, part(type, '.*')])
    const others = { ...codec, indexes: codec.indexes.filter((other) => other !== index) }
    const accepts = ([key, value]: unknown[]): boolean => fitsIndexes(others, String(key), value)
    return others.indexes.length > 0 ? sieved(request, pair, { accepts }) : pair
  })
}

function furtherEntries(request: Asked): ListShape | undefined {
  const { members, indexes, min, max } = request.codec
  const declared = indexes.filter(({ keys, filler }) => keys && !filler)
  const isBare = min > 0 || members.length + declared.length === 0
  const keyed = [...declared, ...indexes.filter(({ filler }) => filler && isBare).slice(0, 1)]
  const pairs = keyed.flatMap((index) => entriesOf(request, index))
  if (pairs.length === 0) return undefined
  const room = max - members.filter((member) => !member.optional).length
  return list({
    rest: pairs.length === 1 ? pairs[0] : choice(pairs),
    min: Math.max(0, min - members.length),
    max: members.length > 0 ? Math.min(room, Math.max(3, min + 2)) : room,
    isExtra: members.length > 0 || declared.length === 0,
    distinct: ([key]: unknown[]) => String(key),
  })
}

/** `arrange` may change how the fields are drawn. */
export function struct(request: Asked, arrange = (named: readonly Field[]): readonly Field[] => named): Shape {
  const { members, min, max } = request.codec
  if (min > max) return impossible(request, `it needs at least ${min} keys and at most ${max}`)
  if (min > MAX_KEYS) return impossible(request, `objects are generated up to ${MAX_KEYS} keys`)
  const named = members.map(({ key, type, optional }) => ({
    key,
    optional,
    shape: request.part(type, `.${key}`, optional),
  }))
  const made = fields(arrange(named), furtherEntries(request))
  // `Record<string, any>` says no more about its keys than `any` does.
  const isUntyped =
    members.length === 0 && request.codec.indexes.some(({ type }) => isKind(type, 'Any') && type.isUntyped)
  const shape = isUntyped ? new Untyped(made) : made
  const accepts = (value: object): boolean => Object.keys(value).length >= min && Object.keys(value).length <= max
  return min > 0 || (max < Infinity && members.length > 0) ? sieved(request, shape, { accepts }) : shape
}

export const structs = { Struct: (request: Asked) => struct(request) } satisfies KindEntries
