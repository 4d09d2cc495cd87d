import type { Column, Row, Table } from './catalogue.js'
import type { Session } from './clients/session.js'
import type { Dialect } from './dialects/dialect.js'
import type { Insert } from './statements.js'
import { comparable, isBytes } from './values.js'

/** Where the rows of a fill go: into the database, or into a script. */
export interface Store {
  /** It refuses a row that breaks a rule. */
  readonly isJudge: boolean
  /** The most rows for one insert. */
  readonly batchSize: (columns: number) => number
  /** Up to `limit` rows' values in some columns, in the order of those. Rows that were added count too. */
  readonly values: (table: Table, columns: readonly Column[], limit: number) => Promise<unknown[][]>
  readonly count: (table: Table) => Promise<number>
  /** Numbers for new rows, which nobody else will get. */
  readonly numbers: (table: Table, column: Column, count: number) => Promise<bigint[]>
  /**
   * All or none of the rows. Several inserts may refer to each other. It rejects with the database's own error.
   * `meanwhile` may be run while the database works, and must not throw.
   */
  readonly insert: (inserts: readonly Insert[], meanwhile?: () => void) => Promise<void>
  /** Leaves a table's counters ahead of its rows. */
  readonly catchUp: (table: Table) => Promise<void>
}

export const numberFrom = (number: bigint): number | bigint =>
  Number.isSafeInteger(Number(number)) ? Number(number) : number

/** A key stays the text that the database gave, which loses nothing. Only whole numbers and booleans are what users expect. */
function revived({ type }: Column, value: unknown): unknown {
  if (value instanceof ArrayBuffer) return new Uint8Array(value)
  if (typeof value !== 'string' || isBytes(value)) return value
  if (type.kind === 'boolean') return comparable(type, value)
  return type.kind === 'number' && /^-?\d+$/.test(value) ? numberFrom(BigInt(value)) : value
}

/** Reads what a database holds. */
export class Reading {
  /** The next number of each counter that we count on from. */
  private readonly counters = new Map<Column, readonly [bigint, bigint]>()

  constructor(
    protected readonly session: Session,
    protected readonly dialect: Dialect,
  ) {}

  protected exactly(columns: readonly Column[]): string {
    return columns.map((column, at) => `${this.dialect.exact(column)} AS arbitype${at}`).join(', ')
  }

  protected exactIn(row: Row, columns: readonly Column[]): unknown[] {
    return columns.map((column, at) => revived(column, row[`arbitype${at}`]))
  }

  async values(table: Table, columns: readonly Column[], limit: number): Promise<unknown[][]> {
    // Not every type has an order of its own.
    const order = columns.map(({ name, type }, at) =>
      type.kind === 'json' ? `arbitype${at}` : this.dialect.quote(name),
    )
    const rows = await this.session.all(
      `SELECT ${this.exactly(columns)} FROM ${table.sql} ORDER BY ${order.join(', ')} LIMIT ${limit}`,
    )
    return rows.map((row) => this.exactIn(row, columns))
  }

  async count({ sql }: Table): Promise<number> {
    const [{ count }] = await this.session.all(`SELECT count(*) AS count FROM ${sql}`)
    return Number(count)
  }

  /** Counts on from the counter as it is now, or from where we got to if that is further. */
  async numbers(table: Table, column: Column, count: number): Promise<bigint[]> {
    const [now, step] = await this.dialect.peek(this.session, table, column)
    const [reached = now] = this.counters.get(column) ?? []
    const first = (reached - now) * step > 0n ? reached : now
    this.counters.set(column, [first + BigInt(count) * step, step])
    return Array.from({ length: count }, (_, at) => first + BigInt(at) * step)
  }
}
