import type { Column, Row, Table } from '../catalogue.js'
import type { Session } from '../clients/session.js'
import type { Spelling } from '../expressions/tokens.js'

export interface Statement {
  readonly sql: string
  readonly params?: readonly unknown[]
}

/** What a value of a column is sent as. */
export type Sent = string | number | bigint | Uint8Array | null

/** What differs between databases. */
export interface Dialect {
  readonly spelling: Spelling
  readonly readTables: (session: Session) => Promise<Table[]>
  readonly quote: (name: string) => string
  readonly encode: (column: Column, value: unknown) => Sent
  /** `position` counts from one. */
  readonly placeholder: (column: Column, position: number) => string
  readonly literal: (value: Sent) => string
  /** Wraps a placeholder or a literal, for a type that is not read from text unasked. */
  readonly converted?: (column: Column, sql: string) => string
  readonly maxParams: number
  /** The start of an insert, up to its rows. It never replaces a row. */
  readonly insertInto: (table: Table, columns: readonly Column[]) => string
  /** For a row that has only defaults. */
  readonly noValues: string
  /** A quicker way to insert many rows than a list of values. */
  readonly bulk?: (table: Table, columns: readonly Column[], rows: readonly Row[]) => Statement
  readonly hasReturning: boolean
  /** Inserts that refer to each other, as statements that don't check them one by one. `always` runs even after a failure. */
  readonly together: (inserts: readonly string[]) => { readonly steps: readonly string[]; readonly always?: string }
  /** Reads a column so that no driver rounds it. */
  readonly exact: (column: Column) => string
  /** The statements that a script starts with, and the one that starts a transaction. */
  readonly preamble: readonly string[]
  readonly begin: string
  readonly readOnly: string
  readonly isInTransaction: (session: Session) => Promise<boolean>
  /** The next number of a counter, which moves nothing, and the distance to the one after. */
  readonly peek: (session: Session, table: Table, column: Column) => Promise<readonly [next: bigint, step: bigint]>
  /** For counters that others draw from outside our transaction: takes numbers for good. */
  readonly reserve?: (session: Session, column: Column, count: number) => Promise<bigint[]>
  /** For counters that don't follow inserted numbers: moves one forward to the highest in its column. */
  readonly catchUp?: (table: Table, column: Column) => string
  /** Whether an error is about a row's values, so that another row may pass. */
  readonly isRefusal: (error: unknown) => boolean
}

export const quotedWith =
  (mark: string) =>
  (name: string): string =>
    mark + name.replaceAll(mark, mark + mark) + mark

/** Such text can't stand in a script as it is: a terminal or a shell of the database would act on it. */
export const NEEDS_ESCAPE = /[\\\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/u

/** An error and those that it wraps, since an ORM puts the driver's inside its own. */
export function causesOf(error: unknown, depth = 0): Row[] {
  if (typeof error !== 'object' || error === null || depth > 4) return []
  const { cause, meta, driverAdapterError } = error as Row
  return [error as Row, ...[cause, meta, driverAdapterError].flatMap((inner) => causesOf(inner, depth + 1))]
}

export const codesOf = (error: unknown): string[] =>
  causesOf(error).flatMap(({ code, originalCode, errno, errcode }) =>
    [code, originalCode, errno, errcode].filter(Boolean).map(String),
  )

/** A savepoint outside a transaction is an error, or is gone by the next statement. */
export async function keepsSavepoint(session: Session): Promise<boolean> {
  try {
    await session.run('SAVEPOINT arbitype')
    await session.run('RELEASE SAVEPOINT arbitype')
    return true
  } catch {
    return false
  }
}
