import * as t from 'io-ts'
import { ANYTHING, anythingCalled } from '../descriptors/anything.js'
import { type Codec, entryOf } from '../descriptors/codec.js'
import { alias, unionOf } from '../descriptors/combinators.js'
import { listOf, structOf } from '../descriptors/containers.js'
import { flattened, intersect } from '../descriptors/intersect.js'
import { isKind } from '../descriptors/kinds.js'
import { type GlobalCodec, globalOf } from '../descriptors/objects.js'
import { beyond, bigintIn, constantOf, dateIn, never, numberIn, textOf } from '../descriptors/scalars.js'
import { formatPattern } from '../text/formats.js'
import { escapePattern } from '../text/pattern.js'

/** One check of a schema library, as a narrowing of the codec that it applies to. */
export type Rule = (base: Codec) => Codec

export const also =
  (codec: Codec): Rule =>
  (base) =>
    intersect([base, codec])

export const unchanged: Rule = (base) => base

export const applyRules = (base: Codec, rules: readonly (Rule | undefined)[]): Codec =>
  rules.reduce<Codec>((codec, rule) => rule?.(codec) ?? codec, base)

/** Bounds on the length of text or a list, the size of a collection, or the keys of an object. */
export const sized =
  (min = 0, max = Infinity): Rule =>
  (base) => {
    const found = flattened(base)
    const { global, min: least = 0, max: most = Infinity } = found as Partial<GlobalCodec>
    const bounds = { min: Math.max(min, least), max: Math.min(max, most) }
    if (global) return globalOf(global, found.args, bounds.min, bounds.max)
    if (isKind(found, 'List')) return listOf({ ...found, ...bounds })
    if (isKind(found, 'Struct')) return structOf({ ...found, ...bounds })
    if (isKind(found, 'Text')) return intersect([base, textOf({ min, max })])
    return intersect([base, unionOf([textOf({ min, max }), listOf({ rest: ANYTHING, min, max })])])
  }

/** A bound on a number, a bigint or a date. */
export function bound(side: 'min' | 'max', value: unknown, inclusive = true): Rule {
  const direction = side === 'min' ? 1 : -1
  const shift = inclusive ? 0 : direction
  return (base) => {
    if (flattened(base)._tag === 'Date') return intersect([base, dateIn({ [side]: Number(value) + shift })])
    if (typeof value === 'bigint') return intersect([base, bigintIn({ [side]: value + BigInt(shift) })])
    return typeof value === 'number'
      ? intersect([base, numberIn({ [side]: inclusive ? value : beyond(value, direction) })])
      : base
  }
}

export const multipleOf = (step: number | bigint): Rule =>
  also(typeof step === 'bigint' ? bigintIn({ step }) : numberIn({ step: Math.abs(step) }))

export const matching = (pattern: RegExp): Rule => also(textOf({ patterns: [pattern] }))

/** Generated text follows the model. Validity is left to the schema. */
export const like = (model: RegExp | undefined): Rule => (model ? also(textOf({ models: [model] })) : unchanged)

/** JSON Schema's names for the formats that the libraries call something else. */
const FORMATS: Record<string, string> = {
  url: 'uri',
  guid: 'uuid',
  datetime: 'date-time',
  'iso-date-time': 'date-time',
  iso_date: 'date',
  iso_timestamp: 'date-time',
}

/** Only says which format text has, for an entry to read. */
export const called =
  (format: string): Rule =>
  (base) =>
    flattened(base)._tag === 'Text' ? also(textOf({ format: entryOf(FORMATS, format) ?? format }))(base) : base

export function formatted(format: string): Rule {
  const model = formatPattern(format)
  return model ? also(textOf({ models: [model], format: entryOf(FORMATS, format) ?? format })) : unchanged
}

export const startingWith = (text: string): Rule => matching(new RegExp(`^${escapePattern(text)}`))
export const endingWith = (text: string): Rule => matching(new RegExp(`${escapePattern(text)}$`))
export const including = (text: string): Rule => matching(new RegExp(escapePattern(text)))

export const oneOfValues = (values: Iterable<unknown>): Codec =>
  unionOf(Array.from(values, (value) => constantOf(value)))

export const orElse = (codec: Codec, ...values: unknown[]): Codec =>
  unionOf([codec, ...values.map((value) => constantOf(value))], [3, ...values.map(() => 1)])

const CONVERTIBLE = [/^-?[1-9]\d{0,3}$/, /^[1-9]\d?(\.\d{1,2})?$/, /^(true|false|yes|no|on|off|1|0)$/]
CONVERTIBLE.push(...['json', 'date', 'iso-date-time', 'url', 'hex'].map((format) => formatPattern(format)!))

/** For text that is converted and then checked again: besides any text, the kinds that conversions take. */
export const convertible: Rule = (base) =>
  base.is('') || flattened(base)._tag === 'Text'
    ? unionOf([base, ...CONVERTIBLE.map((model) => like(model)(base))])
    : base

/** Schemas without a type of their own, such as `custom`, may still accept some everyday value. */
export const UNTYPED = alias(
  unionOf([
    t.string,
    t.number,
    ANYTHING,
    dateIn({}),
    ...['URL', 'RegExp', 'Error', 'Uint8Array', 'Map', 'Set'].map((name) => globalOf(name)),
  ]),
  { isGuess: true },
)

/** The media types of a `Blob` or `File`. */
export const mediaTypes =
  (types: readonly string[]): Rule =>
  (base) => {
    const { global, min, max } = flattened(base) as GlobalCodec
    return global ? globalOf(global, [oneOfValues(types)], min, max) : base
  }

const ANY = anythingCalled('any')
const UNKNOWN = anythingCalled('unknown')

/** The kinds of schema that have no parts, by the names that the libraries share. */
export const LEAVES: Record<string, () => Codec> = {
  string: () => t.string,
  number: () => numberIn({}),
  bigint: () => t.bigint,
  boolean: () => t.boolean,
  date: () => dateIn({}),
  symbol: () => globalOf('Symbol'),
  file: () => globalOf('File'),
  function: () => globalOf('Function'),
  undefined: () => t.undefined,
  void: () => t.undefined,
  null: () => t.null,
  nan: () => constantOf(NaN),
  any: () => ANY,
  unknown: () => UNKNOWN,
  never: () => never('the schema is never'),
}
