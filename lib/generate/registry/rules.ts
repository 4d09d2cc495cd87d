import type { BackedCodec } from '../descriptors/backed.js'
import type { Codec } from '../descriptors/codec.js'
import { branchesOf, flattened } from '../descriptors/intersect.js'
import { type ByKind, byKind } from '../descriptors/kinds.js'
import type { GlobalCodec } from '../descriptors/objects.js'
import { beyond, type NumberCodec } from '../descriptors/scalars.js'

/**
 * The constraints of a type, under JSON Schema's names. The bounds of a bigint are rounded to numbers, and those of a
 * date are in milliseconds.
 */
export interface Rules {
  readonly minimum?: number
  readonly maximum?: number
  readonly exclusiveMinimum?: number
  readonly exclusiveMaximum?: number
  readonly multipleOf?: number
  /** Only for whole numbers. */
  readonly type?: 'integer'
  readonly minLength?: number
  readonly maxLength?: number
  /** The source of a regular expression. Of several, one that matches where all do. */
  readonly pattern?: string
  readonly format?: string
  /** These count the items of a set or a map too. */
  readonly minItems?: number
  readonly maxItems?: number
  readonly uniqueItems?: boolean
  readonly minProperties?: number
  readonly maxProperties?: number
}

const ifFinite = (bound: number | bigint | undefined): number | undefined =>
  Number.isFinite(Number(bound)) ? Number(bound) : undefined

/** An exclusive bound is kept as the nearest number inside it, which has many more digits. */
function bound(name: 'Minimum' | 'Maximum', value: number | undefined): Rules {
  if (value === undefined || !Number.isFinite(value)) return {}
  const outside = beyond(value, name === 'Minimum' ? -1 : 1)
  const isExclusive = String(outside).length < String(value).length && !Number.isSafeInteger(value)
  return isExclusive ? { [`exclusive${name}`]: outside + 0 } : { [name.toLowerCase()]: value }
}

const range = ({ min, max }: NumberCodec['rules']): Rules => ({ ...bound('Minimum', min), ...bound('Maximum', max) })

const counts = (unit: string, { min, max }: { min?: number; max?: number }): Rules => ({
  [`min${unit}`]: min || undefined,
  [`max${unit}`]: ifFinite(max),
})

function patternOf(patterns: readonly RegExp[] = []): string | undefined {
  const sources = [...new Set(patterns.map(({ source }) => source))]
  return sources.length > 1 ? `^${sources.map((source) => `(?=[^]*?(?:${source}))`).join('')}` : sources[0]
}

const readers: ByKind<Rules> = {
  Number: ({ rules }) => ({ ...range(rules), multipleOf: rules.step, type: rules.integer ? 'integer' : undefined }),
  BigInt: ({ rules }) => ({
    minimum: ifFinite(rules.min),
    maximum: ifFinite(rules.max),
    multipleOf: ifFinite(rules.step),
  }),
  Date: ({ rules }) => range(rules),
  Text: ({ rules }) => ({ ...counts('Length', rules), pattern: patternOf(rules.patterns), format: rules.format }),
  List: (codec) => ({ ...counts('Items', codec), uniqueItems: codec.unique || undefined }),
  Struct: (codec) => counts('Properties', codec),
  Ungenerated: (codec) => (codec as { declared?: Rules }).declared ?? {},
}

const WRAPS = /^(RefinementType|Parsed)$/

/** What a codec describes, apart from its checks and from null and undefined. Undefined for a choice of several. */
function coreOf(codec: Codec): Codec | undefined {
  const cores = branchesOf(codec)
    .map(flattened)
    .filter((each) => each._tag !== 'Constant' || !(each.is(null) || each.is(undefined)))
  if (cores.length !== 1) return undefined
  const { _tag, type, schema = type } = cores[0] as BackedCodec
  return WRAPS.test(_tag) ? coreOf(schema) : cores[0]
}

/** A field may narrow its type further, so the outermost codec of the same kind at this place has all the rules. */
export function rulesOf(codec: Codec, outer: readonly Codec[]): Rules {
  const own = coreOf(codec)
  const core = outer.map(coreOf).find((each) => each?._tag === own?._tag) ?? own
  const rules = core?.own && ('global' in core ? counts('Items', core as GlobalCodec) : byKind(readers, core))
  return Object.fromEntries(Object.entries(rules ?? {}).filter(([, value]) => value !== undefined))
}
