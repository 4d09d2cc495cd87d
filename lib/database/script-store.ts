import { cached } from '../generate/shapes/maps.js'
import type { Column, Row, Table } from './catalogue.js'
import type { Session } from './clients/session.js'
import type { Dialect } from './dialects/dialect.js'
import { type Insert, valuesInsert } from './statements.js'
import { Reading, type Store } from './store.js'

const ROWS_PER_STATEMENT = 200

/** Writes the statements of a fill, and only reads the database. */
export class ScriptStore extends Reading implements Store {
  readonly isJudge = false
  /** The keys of the rows that were written, as parents for later ones. */
  private readonly added = new Map<Table, Row[]>()

  constructor(
    session: Session,
    dialect: Dialect,
    private readonly keysOf: (table: Table) => readonly Column[],
    private readonly write: (statement: string) => Promise<void>,
  ) {
    super(session, dialect)
  }

  batchSize(columns: number): number {
    return columns === 0 ? 1 : ROWS_PER_STATEMENT
  }

  override async values(table: Table, columns: readonly Column[], limit: number): Promise<unknown[][]> {
    const added = (this.added.get(table) ?? []).map((row) => columns.map(({ name }) => row[name] ?? null))
    return [...(await super.values(table, columns, limit)), ...added].slice(0, limit)
  }

  async insert(inserts: readonly Insert[]): Promise<void> {
    const statements = inserts.map((insert) => valuesInsert(this.dialect, insert, this.dialect.literal))
    const { steps, always } =
      inserts.length > 1 ? this.dialect.together(statements) : { steps: statements, always: undefined }
    for (const statement of always ? [...steps, always] : steps) await this.write(statement)
    for (const { table, rows } of inserts) {
      const keys = this.keysOf(table)
      const all = cached(this.added, table, () => [])
      if (keys.length > 0)
        for (const row of rows) all.push(Object.fromEntries(keys.map(({ name }) => [name, row[name]])))
    }
  }

  async catchUp(table: Table): Promise<void> {
    const { catchUp } = this.dialect
    if (catchUp) for (const column of table.columns) if (column.counter) await this.write(catchUp(table, column))
  }
}
