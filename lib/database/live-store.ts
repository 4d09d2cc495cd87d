import { cached } from '../generate/shapes/maps.js'
import { type Column, columnOf, type Row, type Table } from './catalogue.js'
import type { Client, Session } from './clients/session.js'
import type { Dialect } from './dialects/dialect.js'
import { columnsOf, type Insert, insertOf, parameters, valuesInsert, whereOf } from './statements.js'
import { Reading, type Store } from './store.js'
import { within } from './transaction.js'

const MAX_BATCH = 2000

/** A row as the database stored it, and its values in the columns that others refer to, as exact as they were read. */
export interface Kept {
  readonly row: Row
  readonly keys: Row
}

interface Keeping {
  /** The columns to read exactly. Without it, nothing is read back. */
  readonly keysOf?: (table: Table) => readonly Column[]
  readonly unreadable?: Client['unreadable']
}

/** Inserts rows into the database. */
export class LiveStore extends Reading implements Store {
  readonly isJudge = true
  readonly kept = new Map<Table, Kept[]>()
  private readonly caughtUp = new Set<Table>()

  constructor(
    session: Session,
    dialect: Dialect,
    private readonly keeping: Keeping = {},
  ) {
    super(session, dialect)
  }

  batchSize(columns: number): number {
    if (columns === 0) return 1
    return this.dialect.bulk
      ? MAX_BATCH
      : Math.max(1, Math.min(MAX_BATCH, Math.floor(this.dialect.maxParams / columns)))
  }

  override async numbers(table: Table, column: Column, count: number): Promise<bigint[]> {
    if (!this.dialect.reserve) return super.numbers(table, column, count)
    // Rows that were inserted with numbers of their own may lie ahead of the sequence.
    if (this.caughtUp.size < this.caughtUp.add(table).size) await this.catchUp(table)
    return this.dialect.reserve(this.session, column, count)
  }

  async catchUp(table: Table): Promise<void> {
    const { catchUp } = this.dialect
    if (catchUp) for (const column of table.columns) if (column.counter) await this.session.all(catchUp(table, column))
  }

  private outputOf(table: Table, keys: readonly Column[]): string {
    const { quote, exact } = this.dialect
    const isReadable = ({ type }: Column): boolean =>
      !this.keeping.unreadable || !(type.fields || this.keeping.unreadable.test(type.names[0]))
    const all = table.columns.map((column) =>
      isReadable(column) ? quote(column.name) : `${exact(column)} AS ${quote(column.name)}`,
    )
    return [...all, ...(keys.length > 0 ? [this.exactly(keys)] : [])].join(', ')
  }

  private keep(table: Table, keys: readonly Column[], rows: readonly Row[]): void {
    const all = cached(this.kept, table, () => [])
    const withKeys = (given: Row): Kept => {
      const exact = this.exactIn(given, keys)
      const row = Object.fromEntries(Object.entries(given).filter(([name]) => !/^arbitype\d+$/.test(name)))
      return { row, keys: Object.fromEntries(keys.map(({ name }, at) => [name, exact[at]])) }
    }
    // The rows of node:sqlite have no prototype.
    for (const row of rows) all.push(keys.length > 0 || !(row instanceof Object) ? withKeys(row) : { row, keys: row })
  }

  /** By a key of theirs. In a table without one, they are taken as they were sent. */
  private async readBack(insert: Insert, keys: readonly Column[]): Promise<void> {
    const { table, rows } = insert
    const sent = columnsOf(insert)
    const candidates = [
      table.primaryKey.map((name) => columnOf(table, name)),
      ...sent.filter((column) => isUnique(table, column, this.dialect)).map((column) => [column]),
    ]
    const key = candidates.find(
      (columns) => columns.length > 0 && columns.every((column) => sent.includes(column) && !column.isNullable),
    )
    const where = key && whereOf(this.dialect, key, rows)
    const found = where
      ? await this.session.all(`SELECT ${this.outputOf(table, keys)} FROM ${table.sql} ${where.sql}`, where.params)
      : []
    if (found.length === rows.length) return this.keep(table, keys, found)
    cached(this.kept, table, () => []).push(...rows.map((row) => ({ row, keys: row })))
  }

  private async together(inserts: readonly Insert[]): Promise<void> {
    const isOneStatement = this.dialect.bulk !== undefined
    const shared = parameters(this.dialect)
    const statements = inserts.map((insert) => {
      const { params, write } = isOneStatement ? shared : parameters(this.dialect)
      return { sql: valuesInsert(this.dialect, insert, write), params }
    })
    const { steps, always } = this.dialect.together(statements.map(({ sql }) => sql))
    try {
      for (const sql of steps)
        await this.session.run(
          sql,
          isOneStatement ? shared.params : statements.find((each) => each.sql === sql)?.params,
        )
    } finally {
      if (always) await this.session.run(always)
    }
  }

  async insert(inserts: readonly Insert[], meanwhile?: () => void): Promise<void> {
    const { keysOf } = this.keeping
    const returns = keysOf && inserts.length === 1 && this.dialect.hasReturning
    await within(this.session, 'arbitype_rows', async () => {
      if (inserts.length > 1) return this.together(inserts)
      const [{ table }] = inserts
      const { sql, params } = insertOf(this.dialect, inserts[0])
      const sent = returns
        ? this.session.all(`${sql} RETURNING ${this.outputOf(table, keysOf(table))}`, params)
        : this.session.run(sql, params)
      meanwhile?.()
      const stored = await sent
      if (returns) this.keep(table, keysOf(table), stored as Row[])
    })
    if (keysOf && !returns) for (const insert of inserts) await this.readBack(insert, keysOf(insert.table))
  }
}

const isUnique = ({ uniques }: Table, { name }: Column, { quote }: Dialect): boolean =>
  uniques.some(
    ({ parts, where }) =>
      !where && parts.length === 1 && [name, quote(name)].includes(parts[0].replace(/ COLLATE \w+$/, '')),
  )
