import * as t from 'io-ts'
import { ANYTHING } from '../descriptors/anything.js'
import { type Codec, isObject } from '../descriptors/codec.js'
import { unionOf } from '../descriptors/combinators.js'
import { listOf, structOf } from '../descriptors/containers.js'
import { globalOf } from '../descriptors/objects.js'
import { indexOf } from '../descriptors/plain.js'
import { constantOf, dateIn, numberIn, textOf } from '../descriptors/scalars.js'
import { formatPattern } from '../text/formats.js'
import { escapePattern } from '../text/pattern.js'
import type { Translation, Translator } from './library.js'
import * as rules from './rules.js'

// What the syntax trees of Effect Schema 3 and 4 have in common.

export interface Ast<Node> {
  readonly _tag: string
  readonly literal?: unknown
  readonly symbol?: symbol
  readonly enums: readonly (readonly [string, unknown])[]
  readonly types: readonly Node[]
  readonly typeParameters: readonly Node[]
  readonly propertySignatures: readonly {
    readonly name: string | symbol
    readonly type: Node
    readonly isOptional?: boolean
  }[]
  readonly indexSignatures: readonly { readonly parameter: Node; readonly type: Node }[]
}

/** An `Option`, an `Either` or an effect. */
export interface Result {
  readonly _tag: string
  readonly value?: unknown
  readonly right?: unknown
}

/** The tree of a schema. An entry that is added for the schema is found by this. */
export const astOf = (schema: unknown): object | undefined =>
  isObject(schema) && isObject(schema.ast) && typeof schema.ast._tag === 'string' && typeof schema.pipe === 'function'
    ? schema.ast
    : undefined

/** The kinds that both versions read alike. Version 3 ends the names of those without parts in `Keyword`. */
export const commonKinds = <Node extends Ast<Node>>(suffix: string): Record<string, Translator<Node>> => ({
  ...Object.fromEntries(
    ['String', 'Number', 'BigInt', 'Boolean', 'Symbol', 'Undefined', 'Void', 'Null', 'Any', 'Unknown', 'Never'].map(
      (name) => [name + suffix, rules.LEAVES[name.toLowerCase()]],
    ),
  ),
  Union: ({ types }, { of }) => unionOf(types.map(of)),
  ObjectKeyword: () => t.UnknownRecord,
  Literal: ({ literal }) => constantOf(literal),
  UniqueSymbol: ({ symbol }) => constantOf(symbol),
  [suffix ? 'Enums' : 'Enum']: ({ enums }) => rules.oneOfValues(enums.map(([, value]) => value)),
})

export function struct<Node extends Ast<Node>>(
  node: Node,
  { of, member }: Translation<Node>,
  isOptional: (field: Node['propertySignatures'][number]) => boolean,
): Codec {
  const fields = node.propertySignatures.filter(({ name }) => typeof name !== 'symbol')
  return structOf({
    members: fields.map((field) => member(String(field.name), field.type, isOptional(field))),
    indexes: node.indexSignatures.map(({ parameter, type }) => indexOf(of(parameter), of(type))),
  })
}

export const list = (head: readonly Codec[], required: number, [rest, ...tail]: readonly Codec[]): Codec =>
  listOf({ head, rest, tail, min: tail.length > 0 ? head.length + tail.length : required })

export function template<Node extends Ast<Node>>(parts: readonly (Node | string)[]): Codec {
  const sourceOf = (part: Node | string): string => {
    if (typeof part === 'string' || part._tag === 'Literal')
      return escapePattern(typeof part === 'string' ? part : String(part.literal))
    if (part._tag === 'Union') return `(${part.types.map(sourceOf).join('|')})`
    return /^(Number|BigInt)/.test(part._tag) ? '(0|[1-9]\\d{0,3})' : '[a-z]{1,8}'
  }
  return textOf({ models: [new RegExp(`^${parts.map(sourceOf).join('')}$`)] })
}

/** A declared type, by the name that Effect gives it. Undefined for one that is not the platform's. */
export function declared(name: string, args: readonly Codec[]): Codec | undefined {
  const global = name.replace(/^Readonly|FromSelf$/g, '')
  if (global === 'Date') return dateIn({})
  return /^(Map|Set|Uint8Array|URL|RegExp|URLSearchParams|Error|File|FormData)$/.test(global)
    ? globalOf(global, args)
    : undefined
}

type Limits = Partial<Record<string, unknown>>

const sizes = (limits: Limits, side: string): number | undefined =>
  ['Length', 'Items', 'Properties', 'Size', 'CodePoints']
    .map((unit) => limits[side + unit])
    .find((value) => typeof value === 'number')

/** The rules of a filter, from the keywords that it gives JSON Schema and generators. */
export function rulesOf(limits: Limits): (rules.Rule | undefined)[] {
  const [min, max] = [sizes(limits, 'min'), sizes(limits, 'max')]
  const bound = (side: 'min' | 'max', inclusive: unknown, exclusive: unknown): rules.Rule | undefined =>
    (inclusive ?? exclusive) === undefined
      ? undefined
      : rules.bound(side, inclusive ?? exclusive, inclusive !== undefined && exclusive !== true)
  const patterns = [limits.pattern ?? [], limits.patterns ?? []].flat() as (string | RegExp)[]
  const model = formatPattern(String(limits.format))
  return [
    (min ?? max) === undefined ? undefined : rules.sized(min, max),
    bound('min', limits.minimum, limits.exclusiveMinimum),
    bound('max', limits.maximum, limits.exclusiveMaximum),
    limits.type === 'integer' || limits.number === 'integer' ? rules.also(numberIn({ integer: true })) : undefined,
    typeof limits.multipleOf === 'number' ? rules.multipleOf(limits.multipleOf) : undefined,
    (limits.uniqueBy ?? limits.uniqueItems) ? rules.also(listOf({ rest: ANYTHING, unique: true })) : undefined,
    ...patterns.map((pattern) =>
      rules.matching(typeof pattern === 'string' ? new RegExp(pattern) : new RegExp(pattern.source, pattern.flags)),
    ),
    rules.like(model),
  ]
}
