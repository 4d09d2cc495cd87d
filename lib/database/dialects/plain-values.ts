import { isObject } from '../../generate/descriptors/codec.js'
import type { Column } from '../catalogue.js'
import { hexOf, isBytes, jsonTextOf, objectText } from '../values.js'
import { NEEDS_ESCAPE, type Sent } from './dialect.js'

/** For the dialects whose drivers take numbers and bytes as they are. */
export const encodedWith =
  (spell: (iso: string) => string) =>
  ({ type }: Column, value: unknown): Sent => {
    if (value === null || value === undefined) return null
    if (type.kind === 'json') return jsonTextOf(value)
    if (typeof value === 'boolean') return Number(value)
    // mysql2 takes bytes only as a Buffer.
    if (isBytes(value)) return globalThis.Buffer?.from(value) ?? value
    if (!isObject(value)) return value as Sent
    if (Array.isArray(value) && type.item) return value.join()
    if (!(value instanceof Date)) return objectText(value)
    if (type.kind === 'number') return value.getTime()
    return type.kind === 'date' ? value.toISOString().slice(0, 10) : spell(value.toISOString())
  }

/** Text that would need an escape is written as bytes, whose meaning no setting changes. */
export const literalWith =
  (asText: (bytes: string) => string) =>
  (value: Sent): string => {
    if (isBytes(value)) return `X'${hexOf(value)}'`
    if (typeof value !== 'string') return value === null ? 'NULL' : String(value)
    return NEEDS_ESCAPE.test(value)
      ? asText(`X'${hexOf(new TextEncoder().encode(value))}'`)
      : `'${value.replaceAll("'", "''")}'`
  }
