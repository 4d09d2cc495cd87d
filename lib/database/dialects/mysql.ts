import { causesOf, codesOf, type Dialect, keepsSavepoint, quotedWith } from './dialect.js'
import { readMysql, SPELLING } from './mysql-catalogue.js'
import { encodedWith, literalWith } from './plain-values.js'

const quote = quotedWith('`')

/** Besides those of data and constraints: a cut value, a missing partition, a trigger's own error, and a check. */
const REFUSALS = ['1048', '1062', '1264', '1265', '1292', '1366', '1406', '1452', '1526', '1644', '3819', '4025']

export const mysql: Dialect = {
  spelling: SPELLING,
  readTables: (session) => readMysql(session, quote),
  quote,
  encode: encodedWith((iso) => iso.replace('T', ' ').replace(/(\.000)?Z$/, '')),
  placeholder: () => '?',
  literal: literalWith((bytes) => `CONVERT(${bytes} USING utf8mb4)`),
  converted: ({ type }, sql) => (type.names.includes('geometry') ? `ST_GeomFromText(${sql})` : sql),
  maxParams: 10_000,
  insertInto: ({ sql }, columns) => `INSERT INTO ${sql} (${columns.map(({ name }) => quote(name)).join(', ')})`,
  noValues: 'VALUES ()',
  hasReturning: false,
  together: (inserts) => ({
    steps: ['SET @arbitype_checks = @@foreign_key_checks, foreign_key_checks = 0', ...inserts],
    always: 'SET foreign_key_checks = @arbitype_checks',
  }),
  exact: ({ name, type }) => (type.kind === 'bytes' ? quote(name) : `CAST(${quote(name)} AS CHAR)`),
  preamble: ['SET NAMES utf8mb4'],
  begin: 'START TRANSACTION',
  readOnly: 'START TRANSACTION READ ONLY',
  isInTransaction: keepsSavepoint,
  peek: async (session, table, column) => {
    const counted = 'SELECT auto_increment FROM information_schema.tables WHERE table_schema = ? AND table_name = ?'
    const sql = `SELECT CAST(greatest(coalesce(max(${quote(column.name)}), 0) + 1, coalesce((${counted}), 1)) AS CHAR) AS next FROM ${table.sql}`
    const [{ next }] = await session.all(sql, [table.schema, table.bareName])
    return [BigInt(next as string), 1n]
  },
  isRefusal: (error) =>
    codesOf(error).some((code) => REFUSALS.includes(code)) ||
    causesOf(error).some(({ sqlState }) => /^(22|23|45)/.test(String(sqlState))),
}
