import * as t from 'io-ts'
import { ANY_JSON } from '../../descriptors/anything.js'
import { type Codec, entryOf } from '../../descriptors/codec.js'
import { alias, unionOf } from '../../descriptors/combinators.js'
import { type Index, listOf, structOf } from '../../descriptors/containers.js'
import { intersect, narrowed } from '../../descriptors/intersect.js'
import { FLOAT32_MAX } from '../../descriptors/names.js'
import { beyond, never, numberIn, textOf } from '../../descriptors/scalars.js'
import { formatPattern } from '../../text/formats.js'
import { matches } from '../../text/matcher.js'
import { parsePattern } from '../../text/pattern.js'
import type { Keywords, Schema } from './documents.js'

/** Translates a schema that describes a value of its own, such as an item or a field. */
export type Inner = (schema: Schema) => Codec

type Count = `${'min' | 'max'}${'Length' | 'Items' | 'Contains' | 'Properties'}`
type Sub = `${'additional' | 'unevaluated'}${'Items' | 'Properties'}` | 'contains' | 'propertyNames'

interface Typed
  extends Partial<Record<Count | 'minimum' | 'maximum' | 'multipleOf', number>>, Partial<Record<Sub, Schema>> {
  readonly exclusiveMinimum?: number | boolean
  readonly exclusiveMaximum?: number | boolean
  readonly pattern?: string
  readonly format?: string
  readonly contentEncoding?: string
  readonly items?: Schema | Schema[]
  readonly prefixItems?: Schema[]
  readonly uniqueItems?: boolean
  readonly properties?: Record<string, Schema>
  readonly patternProperties?: Record<string, Schema>
  readonly required?: string[] | boolean
}

const ENCODINGS: Record<string, RegExp | undefined> = {
  base64: formatPattern('base64'),
  base64url: formatPattern('base64url'),
  base32: /^([A-Z2-7]{8})*$/,
  base16: /^([0-9A-F]{2})*$/,
}

/** JSON can't hold every 64-bit number, so APIs write them as text. */
const WRITTEN_NUMBERS: Record<string, RegExp> = {
  int32: /^(0|-?[1-9]\d{0,8})$/,
  uint32: /^(0|[1-9]\d{0,8})$/,
  int64: /^(0|-?[1-9]\d{0,17})$/,
  uint64: /^(0|[1-9]\d{0,18})$/,
}

function limit(inclusive: number | undefined, exclusive: number | boolean | undefined, direction: 1 | -1): number {
  const strict = exclusive === true ? inclusive : typeof exclusive === 'number' ? exclusive : undefined
  const bounds = [inclusive ?? -direction * Infinity, ...(strict === undefined ? [] : [beyond(strict, direction)])]
  return direction === 1 ? Math.max(...bounds) : Math.min(...bounds)
}

function widthOf(format = ''): { min: number; max: number; isWhole: boolean } {
  const [, unsigned, bits] = /^(u?)int(8|16|32|64)$/.exec(format) ?? []
  const largest = format === 'float' ? FLOAT32_MAX : Infinity
  if (bits === undefined) return { min: -largest, max: largest, isWhole: false }
  // A larger whole number would not survive being read.
  const count = 2 ** Math.min(53, Number(bits) - (unsigned ? 0 : 1))
  return { min: unsigned ? 0 : bits === '64' ? 1 - count : -count, max: count - 1, isWhole: true }
}

function numbers(schema: Typed, integer: boolean): Codec {
  const width = widthOf(schema.format === 'byte' ? 'uint8' : schema.format)
  const min = limit(schema.minimum, schema.exclusiveMinimum, 1)
  const max = limit(schema.maximum, schema.exclusiveMaximum, -1)
  const isWithin = min <= width.max && max >= width.min
  const range = numberIn({
    min: isWithin ? Math.max(width.min, min) : min,
    max: isWithin ? Math.min(width.max, max) : max,
    integer: integer || width.isWhole,
    step: schema.multipleOf,
  })
  // Whole multiples of a fraction may lie far apart, so the two steps are joined into one.
  return integer && schema.multipleOf ? intersect([range, numberIn({ step: 1 })]) : range
}

function strings({ minLength: min, maxLength: max, pattern, format, contentEncoding = '' }: Typed): Codec {
  const model =
    entryOf(ENCODINGS, contentEncoding.toLowerCase()) ?? entryOf(WRITTEN_NUMBERS, format) ?? formatPattern(format ?? '')
  const patterns = pattern === undefined ? [] : [parsePattern(pattern)]
  const text = textOf({ min, max, patterns, models: model ? [model] : [], format })
  return format === undefined ? text : alias(text, { names: [format], source: format })
}

function arrays(schema: Typed, inner: Inner): Codec {
  const { items, prefixItems = [], additionalItems, unevaluatedItems } = schema
  const { contains, minContains = 1, maxContains = Infinity } = schema
  const [head, others] = Array.isArray(items) ? [items, additionalItems] : [prefixItems, items]
  const isAlone = !['allOf', 'anyOf', 'oneOf', 'if', '$ref', '$dynamicRef', 'contains'].some(
    (keyword) => keyword in schema,
  )
  const rest = others ?? (isAlone ? unevaluatedItems : undefined) ?? true
  return listOf({
    head: head.map(inner),
    rest: rest === false ? undefined : inner(rest),
    min: schema.minItems,
    max: schema.maxItems,
    unique: schema.uniqueItems,
    contains: contains === undefined ? [] : [{ type: inner(contains), min: minContains, max: maxContains }],
  })
}

function objects(schema: Typed, inner: Inner): Codec {
  const { properties = {}, additionalProperties: others, propertyNames = true, unevaluatedProperties = true } = schema
  const required = new Set(Array.isArray(schema.required) ? schema.required : [])
  const names = intersect([t.string, inner(propertyNames)])
  const patterned = Object.entries(schema.patternProperties ?? {}).map(([source, value]): Index => {
    const pattern = parsePattern(source)
    return {
      applies: (key) => matches(pattern, key),
      keys: intersect([names, textOf({ patterns: [pattern] })]),
      type: inner(value),
    }
  })
  const isOther = (key: string): boolean =>
    !Object.hasOwn(properties, key) && !patterned.some(({ applies }) => applies(key))
  const indexes: Index[] = [
    ...patterned,
    {
      applies: isOther,
      keys: others === false ? undefined : names,
      type: inner(others ?? true),
      filler: others === undefined,
    },
  ]
  if (others === undefined && unevaluatedProperties === false) indexes.pop()
  if (propertyNames !== true)
    indexes.push({ applies: (key) => !names.is(key), type: never('propertyNames rules the key out') })
  const members = [...new Set([...Object.keys(properties), ...required])].map((key) =>
    narrowed({ key, optional: !required.has(key), type: inner(entryOf(properties, key) ?? true) }, indexes),
  )
  return structOf({ members, indexes, min: schema.minProperties, max: schema.maxProperties })
}

interface JsonType {
  readonly keywords: RegExp
  readonly translate: (schema: Typed, inner: Inner) => Codec
  readonly hasFewValues?: true
}

const NO_KEYWORD = /^$/
/** Among several types, one with many values is drawn this much more often than one with a few. */
const WEIGHT_OF_MANY = 5

const jsonTypes: Record<string, JsonType> = {
  null: { keywords: NO_KEYWORD, translate: () => t.null, hasFewValues: true },
  boolean: { keywords: NO_KEYWORD, translate: () => t.boolean, hasFewValues: true },
  integer: { keywords: NO_KEYWORD, translate: (schema) => numbers(schema, true) },
  number: { keywords: /^(multipleOf|(exclusiveM|m)(in|ax)imum)$/, translate: (schema) => numbers(schema, false) },
  string: { keywords: /^(pattern|format|m(in|ax)Length)$/, translate: strings },
  array: { keywords: /^(items|contains|\w+(Items|Contains))$/, translate: arrays },
  object: { keywords: /^(properties|required|propertyNames|\w+Properties|dependen\w+)$/, translate: objects },
}

const EVERY_TYPE = Object.keys(jsonTypes).filter((name) => name !== 'integer')

/** The types that a schema has keywords for. */
export const impliedTypes = (schema: Keywords): string[] =>
  EVERY_TYPE.filter((name) => Object.keys(schema).some((keyword) => jsonTypes[name].keywords.test(keyword)))

/** The values that a schema's `type`, and its keywords for each type, allow. */
export function typed(schema: Keywords, inner: Inner): Codec {
  if (schema.type === undefined && impliedTypes(schema).length === 0) return ANY_JSON
  const names = [schema.type ?? EVERY_TYPE, schema.nullable === true && schema.type ? 'null' : []].flat() as string[]
  return unionOf(
    names.map((name) => entryOf(jsonTypes, name)?.translate(schema, inner) ?? never(`${name} is not a JSON type`)),
    names.map((name) => (entryOf(jsonTypes, name)?.hasFewValues ? 1 : WEIGHT_OF_MANY)),
  )
}
