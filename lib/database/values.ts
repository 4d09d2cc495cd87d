import { isObject } from '../generate/descriptors/codec.js'
import { isPlainObject } from '../generate/shapes/print.js'
import type { SqlType } from './catalogue.js'
import { DAY, numberOf } from './expressions/evaluate.js'
import type { Value } from './expressions/expression.js'

export const isBytes = (value: unknown): value is Uint8Array => ArrayBuffer.isView(value)
export const hexOf = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')

/** Text in a JSON column is taken for JSON if it reads as an object or a list, as the drivers' users write it. */
export const jsonTextOf = (value: unknown): string =>
  typeof value === 'string' && /^\s*(\{[^]*\}|\[[^]*\])\s*$/.test(value)
    ? value
    : JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? Number(part) : part))

/** A class such as Decimal writes itself. A list in a type such as `vector` is written as JSON is. */
export const objectText = (value: { toString(): string }): string =>
  Array.isArray(value) || isPlainObject(value) ? jsonTextOf(value) : value.toString()

/** A value as the column will hold it: rounded to its scale. */
export const stored = ({ scale }: SqlType, value: unknown): unknown =>
  scale !== undefined && typeof value === 'number' && scale >= 0 ? Number(value.toFixed(Math.min(scale, 100))) : value

/** A value of ours, or one that the database gave as text, in the form that expressions compute with. */
export function comparable({ kind, item }: SqlType, value: unknown): Value {
  if (value === null || value === undefined) return value
  if (kind === 'json') return { json: value }
  if (isBytes(value)) return String.fromCharCode(...value.subarray(0, 4096))
  if (Array.isArray(value)) return item ? value.map((each) => comparable(item, each)) : value.join()
  const plain = (value instanceof Date ? value.getTime() : typeof value === 'bigint' ? String(value) : value) as Value
  if (kind === 'boolean') return typeof plain === 'string' ? /^[t1]/.test(plain) : Boolean(plain)
  if (kind === 'date') return Math.floor(numberOf(plain)! / DAY) * DAY
  if (kind !== 'number' && kind !== 'moment') return isObject(plain) ? undefined : plain
  // The last digits of a large integer tell it from its neighbours.
  return typeof plain === 'string' && /^\d{16,}$/.test(plain) ? plain : numberOf(plain)
}

/** The way back. */
export function fromComparable(type: SqlType, value: Value): unknown {
  const { kind, rules, item } = type
  if (value === null || value === undefined) return value
  if (Array.isArray(value)) return value.map((each: Value) => (item ? fromComparable(item, each) : each))
  if (typeof value === 'object') return (value as { readonly json: unknown }).json
  if (kind === 'json') return typeof value === 'string' && /^\s*[[{]/.test(value) ? JSON.parse(value) : value
  if (kind === 'boolean') return comparable(type, value)
  if (kind === 'text') return String(value)
  const number = numberOf(value)
  if (number === undefined) return value
  if (kind === 'date') return new Date(number).toISOString().slice(0, 10)
  if (kind === 'moment') return new Date(number)
  return kind === 'number' ? stored(type, rules.type === 'integer' ? Math.round(number) : number) : value
}
