import type { Column, Row, Table } from './catalogue.js'
import type { Dialect, Sent, Statement } from './dialects/dialect.js'

/** Rows for one table. All have values in the same columns as the first. */
export interface Insert {
  readonly table: Table
  readonly rows: readonly Row[]
}

export const columnsOf = ({ table, rows }: Insert): Column[] =>
  table.columns.filter(({ name }) => rows[0][name] !== undefined)

/** `write` gives the text that stands for a value. */
export function valuesInsert(dialect: Dialect, insert: Insert, write: (value: Sent, column: Column) => string): string {
  const columns = columnsOf(insert)
  if (columns.length === 0)
    return `${dialect.insertInto(insert.table, columns).replace(/ \(\)$/, '')} ${dialect.noValues}`
  const { encode, converted = (_, sql): string => sql } = dialect
  const valuesOf = (row: Row): string[] =>
    columns.map((column) => converted(column, write(encode(column, row[column.name]), column)))
  const tuples = insert.rows.map((row) => `(${valuesOf(row).join(', ')})`)
  return `${dialect.insertInto(insert.table, columns)} VALUES\n  ${tuples.join(',\n  ')}`
}

/** Collects the parameters of one statement. */
export function parameters(dialect: Dialect): { params: Sent[]; write: (value: Sent, column: Column) => string } {
  const params: Sent[] = []
  return { params, write: (value, column) => dialect.placeholder(column, params.push(value)) }
}

export function insertOf(dialect: Dialect, insert: Insert): Statement {
  const columns = columnsOf(insert)
  if (dialect.bulk && columns.length > 0) return dialect.bulk(insert.table, columns, insert.rows)
  const { params, write } = parameters(dialect)
  return { sql: valuesInsert(dialect, insert, write), params }
}

/** Finds rows by their values in some columns. */
export function whereOf(dialect: Dialect, columns: readonly Column[], rows: readonly Row[]): Statement {
  const { params, write } = parameters(dialect)
  const listed = (parts: readonly string[]): string => `(${parts.join(', ')})`
  const tuples = rows.map((row) =>
    listed(columns.map((column) => write(dialect.encode(column, row[column.name]), column))),
  )
  const names = listed(columns.map(({ name }) => dialect.quote(name)))
  return { sql: tuples.length === 1 ? `WHERE ${names} = ${tuples[0]}` : `WHERE ${names} IN ${listed(tuples)}`, params }
}
