import type { BigIntRules } from '../shapes/bigint.js'
import type { NumberRules } from '../shapes/number.js'
import { clip, printValue, tagOf } from '../shapes/print.js'
import { contentKey } from '../shapes/stored.js'
import { countCodePoints } from '../shapes/text.js'
import { formatOf } from '../text/formats.js'
import { matches } from '../text/matcher.js'
import { define, isObject, type Own } from './codec.js'

export type NumberCodec = Own<'Number', { rules: NumberRules }>
export type BigIntCodec = Own<'BigInt', { rules: BigIntRules }>
export type DateCodec = Own<'Date', { rules: NumberRules }>
export type TextCodec = Own<'Text', { rules: TextRules }>
export type ConstantCodec = Own<'Constant', { value: unknown; printed: string | undefined }>
export type NeverCodec = Own<'Never', { reason: string }>

interface TextRules {
  readonly min?: number
  readonly max?: number
  readonly patterns?: readonly RegExp[]
  /** Patterns that generated text follows, though other text is valid too. */
  readonly models?: readonly RegExp[]
  /** The format that was declared, under JSON Schema's name for it. The patterns and models say what it means. */
  readonly format?: string
}

/** The nearest number above (1) or below (-1), which turns an exclusive bound into an inclusive one. */
export function beyond(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE
  if (!Number.isFinite(value)) return value === direction * Infinity ? value : -direction * Number.MAX_VALUE
  const view = new DataView(new Float64Array(1).buffer)
  view.setFloat64(0, value)
  view.setBigInt64(0, view.getBigInt64(0) + (Math.sign(value) === direction ? 1n : -1n))
  return view.getFloat64(0)
}

const isUnbounded = (bound: unknown): boolean => bound === undefined || bound === Infinity || bound === -Infinity

function boundsName(kind: string, min: unknown, max: unknown, step?: unknown): string {
  const rules = Object.entries({ minimum: min, maximum: max, 'multiple of': step }).filter(
    ([, bound]) => !isUnbounded(bound),
  )
  return rules.length === 0 ? kind : `${kind} (${rules.map(([word, bound]) => `${word} ${String(bound)}`).join(', ')})`
}

const isMultiple = (value: number, step: number): boolean => Math.abs(value / step - Math.round(value / step)) < 1e-9

export function numberIn(given: NumberRules): NumberCodec {
  const { integer, step, nonFinite } = given
  const [low, high] = [given.min ?? -Infinity, given.max ?? Infinity]
  const [min, max] = integer ? [Math.ceil(low) + 0, Math.floor(high) + 0] : [low, high]
  const isWithin = (value: number): boolean =>
    value >= min && value <= max && (!integer || Number.isInteger(value)) && (!step || isMultiple(value, step))
  const is = (value: unknown): boolean =>
    typeof value === 'number' && (Number.isFinite(value) ? isWithin(value) : !!nonFinite)
  return define('Number', boundsName(integer ? 'integer' : 'number', min, max, step), is, {
    rules: { ...given, min, max },
  })
}

export function bigintIn(rules: BigIntRules): BigIntCodec {
  const { min, max, step = 1n } = rules
  const is = (value: unknown): boolean =>
    typeof value === 'bigint' && value >= (min ?? value) && value <= (max ?? value) && value % step === 0n
  return define('BigInt', boundsName('bigint', min, max, rules.step), is, { rules })
}

/** The bounds are in milliseconds. With `nonFinite`, the invalid date is a value. */
export function dateIn(rules: NumberRules): DateCodec {
  const time = numberIn(rules)
  const [min, max] = [rules.min, rules.max].map((bound) => (isUnbounded(bound) ? undefined : new Date(bound!).toJSON()))
  const is = (value: unknown): boolean => tagOf(value) === 'Date' && time.is(Number(value))
  return define('Date', boundsName('Date', min, max), is, { rules, class: Date, names: ['Date'] })
}

export function textOf(rules: TextRules): TextCodec {
  const { min = 0, max = Infinity, patterns = [], models = [] } = rules
  const is = (value: unknown): boolean =>
    typeof value === 'string' &&
    value.length >= min &&
    (value.length <= max || countCodePoints(value) <= max) &&
    patterns.every((pattern) => matches(pattern, value))
  const lengths = boundsName('string', min || undefined, max).replace(/imum/g, 'imum length')
  const formats = models.flatMap((model) => formatOf(model) ?? []).map((format) => `of the format ${format}`)
  const matching = patterns.map((pattern) => `matching ${clip(String(pattern), 60)}`)
  const name = [lengths, ...(formats.length > 0 && patterns.length <= 1 ? formats : [...formats, ...matching])].join(
    ' ',
  )
  return define('Text', name, is, { rules })
}

export function constantOf(value: unknown, printed?: string): ConstantCodec {
  const key = typeof value === 'object' ? contentKey(value) : undefined
  const is = (other: unknown): boolean =>
    other === value || Object.is(other, value) || (isObject(other) && key !== undefined && contentKey(other) === key)
  return define('Constant', printed ?? clip(printValue(value), 60), is, { value, printed })
}

export const never = (reason: string): NeverCodec => define('Never', 'never', () => false, { reason })
