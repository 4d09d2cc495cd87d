import { codesOf, type Dialect, quotedWith } from './dialect.js'
import { encodedWith, literalWith } from './plain-values.js'
import { readSqlite, SPELLING } from './sqlite-catalogue.js'

const quote = quotedWith('"')
const encode = encodedWith((iso) => iso)
const literal = literalWith((bytes) => `CAST(${bytes} AS TEXT)`)

/** The codes of a broken constraint and of a wrong type, without their details. */
const REFUSALS = [19, 20]

export const sqlite: Dialect = {
  spelling: SPELLING,
  readTables: (session) => readSqlite(session, quote),
  quote,
  // Drivers bind every number as a double, which a column of text or of no type would keep as 1.0.
  encode: (column, value) => {
    const sent = encode(column, value)
    return Number.isSafeInteger(sent) ? BigInt(sent as number) : sent
  },
  placeholder: () => '?',
  literal,
  maxParams: 999,
  insertInto: ({ sql, hasConflictClause }, columns) =>
    `INSERT${hasConflictClause ? ' OR ABORT' : ''} INTO ${sql}${columns.length > 0 ? ` (${columns.map(({ name }) => quote(name)).join(', ')})` : ''}`,
  noValues: 'DEFAULT VALUES',
  hasReturning: true,
  // It ends with the transaction.
  together: (inserts) => ({ steps: ['PRAGMA defer_foreign_keys = ON', ...inserts] }),
  exact: ({ name }) => {
    const own = quote(name)
    return `CASE WHEN typeof(${own}) = 'blob' THEN ${own} ELSE CAST(${own} AS TEXT) END`
  },
  preamble: [],
  begin: 'BEGIN',
  readOnly: 'BEGIN',
  // A savepoint starts a transaction where there is none.
  isInTransaction: async () => true,
  peek: async (session, table, column) => {
    const home = quote(table.schema)
    const hasCounters =
      (await session.all(`SELECT 1 FROM ${home}.sqlite_master WHERE name = 'sqlite_sequence'`)).length > 0
    const counted = hasCounters
      ? `(SELECT seq FROM ${home}.sqlite_sequence WHERE name = ${literal(table.bareName)})`
      : '0'
    const highest = `(SELECT max(${quote(column.name)}) FROM ${table.sql})`
    const [{ top }] = await session.all(
      `SELECT CAST(max(coalesce(${highest}, 0), coalesce(${counted}, 0)) AS TEXT) AS top`,
    )
    return [BigInt(top as string) + 1n, 1n]
  },
  isRefusal: (error) =>
    codesOf(error).some((code) => /^SQLITE_(CONSTRAINT|MISMATCH)/.test(code) || REFUSALS.includes(Number(code) & 255)),
}
