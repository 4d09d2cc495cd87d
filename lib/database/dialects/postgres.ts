import { isObject } from '../../generate/descriptors/codec.js'
import type { Column, Row, SqlType, Table } from '../catalogue.js'
import { hexOf, isBytes, jsonTextOf, objectText } from '../values.js'
import { codesOf, type Dialect, keepsSavepoint, NEEDS_ESCAPE, quotedWith, type Sent } from './dialect.js'
import { readPostgres } from './postgres-catalogue.js'

const quote = quotedWith('"')

const element = (text: string | null, missing: string): string =>
  text === null ? missing : `"${/["\\]/.test(text) ? text.replace(/["\\]/g, '\\$&') : text}"`

/** Every value goes as text, which all drivers send alike. */
function textOf(type: SqlType, value: unknown): string | null {
  if (value === null || value === undefined) return null
  if (type.kind === 'json') return jsonTextOf(value)
  if (!isObject(value)) return String(value as string)
  if (value instanceof Date) return value.toISOString()
  if (isBytes(value)) return `\\x${hexOf(value)}`
  const { item, fields } = type
  if (Array.isArray(value) && item) {
    const isNested = (each: unknown): boolean => Array.isArray(each) && item.kind !== 'json'
    return `{${value.map((each) => (isNested(each) ? textOf(type, each) : element(textOf(item, each), 'NULL'))).join()}}`
  }
  if (fields) return `(${fields.map((field) => element(textOf(field.type, value[field.name]), '')).join()})`
  return objectText(value)
}

function literal(value: Sent): string {
  if (value === null) return 'NULL'
  const text = String(value).replaceAll("'", "''")
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`
  return NEEDS_ESCAPE.test(text) ? `E'${text.replace(new RegExp(NEEDS_ESCAPE, 'gu'), escape)}'` : `'${text}'`
}

const insertInto = (table: Table, columns: readonly Column[]): string =>
  columns.length === 0
    ? `INSERT INTO ${table.sql}`
    : `INSERT INTO ${table.sql} (${columns.map(({ name }) => quote(name)).join(', ')})${columns.some(({ counter }) => counter) ? ' OVERRIDING SYSTEM VALUE' : ''}`

const sequenceOf = ({ counter }: Column): string => `${literal(counter!.sequence!)}::regclass`
const NEXT = 'CASE WHEN s.is_called THEN s.last_value + p.seqincrement ELSE s.last_value END'
const stateOf = (table: Table, column: Column): string =>
  `(SELECT max(${quote(column.name)})::bigint AS top FROM ${table.sql}) t, ${column.counter!.sequence} s, pg_catalog.pg_sequence p WHERE p.seqrelid = ${sequenceOf(column)}`

export const postgres: Dialect = {
  spelling: {},
  readTables: (session) => readPostgres(session, quote),
  quote,
  encode: ({ type }, value) => textOf(type, value),
  placeholder: ({ type }, position) => `$${position}::text::${type.cast}`,
  literal,
  maxParams: 30_000,
  insertInto,
  noValues: 'DEFAULT VALUES',
  bulk: (table, columns, rows) => {
    const values = columns.map(({ type }, at) => `c${at}::${type.cast}`)
    const lists = columns.map((_, at) => `unnest($${at + 1}::text::text[]) AS c${at}`)
    const listOf = ({ name, type }: Column): string =>
      `{${rows.map((row) => element(textOf(type, row[name]), 'NULL')).join()}}`
    return {
      sql: `${insertInto(table, columns)} SELECT ${values.join(', ')} FROM (SELECT ${lists.join(', ')}) AS given`,
      params: columns.map(listOf),
    }
  },
  hasReturning: true,
  // Foreign keys are checked at the end of a statement.
  together: (inserts) => ({
    steps: [
      `WITH ${inserts
        .slice(0, -1)
        .map((sql, at) => `step${at} AS (${sql})`)
        .join(',\n')}\n${inserts.at(-1)}`,
    ],
  }),
  exact: ({ name }) => `${quote(name)}::text`,
  preamble: ["SET client_encoding = 'UTF8'"],
  begin: 'BEGIN',
  readOnly: 'BEGIN READ ONLY',
  isInTransaction: keepsSavepoint,
  peek: async (session, table, column) => {
    const first = `CASE WHEN p.seqincrement > 0 THEN greatest(${NEXT}, t.top + p.seqincrement) ELSE ${NEXT} END`
    const [{ next, step }] = await session.all(
      `SELECT (${first})::text AS next, p.seqincrement::text AS step FROM ${stateOf(table, column)}`,
    )
    return [BigInt(next as string), BigInt(step as string)]
  },
  reserve: async (session, column, count) => {
    const sql = `SELECT string_agg(nextval(${sequenceOf(column)})::text, ',') AS numbers FROM generate_series(1, ${count})`
    const [{ numbers }]: Row[] = await session.all(sql)
    return (numbers as string).split(',').map(BigInt)
  },
  catchUp: (table, column) =>
    `SELECT setval(p.seqrelid, t.top)::text FROM ${stateOf(table, column)} AND p.seqincrement > 0 AND t.top >= ${NEXT} AND t.top <= p.seqmax`,
  // Data, constraints, a trigger's own error, and a view's check option.
  isRefusal: (error) => codesOf(error).some((code) => /^(22|23|27|P0|44|54)[\dA-Z]{3}$/.test(code)),
}
