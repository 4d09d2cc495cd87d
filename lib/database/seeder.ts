import { isObject } from '../generate/descriptors/codec.js'
import type { Overrides } from '../generate/options.js'
import type { Registry } from '../generate/registry/registry.js'
import { printValue, showable } from '../generate/shapes/print.js'
import { warnOfUnknown } from '../generate/text/option-names.js'
import { warnOnce, warnOnConsole } from '../generate/text/warnings.js'
import type { Table } from './catalogue.js'
import { clientOf } from './clients/index.js'
import type { Client } from './clients/session.js'
import { Creation } from './create.js'
import { fill, planOf } from './fill.js'
import { LiveStore } from './live-store.js'
import { openDatabase } from './open.js'
import { atomically } from './transaction.js'

/** A row as your client gives it. The compiler can't know its columns. */
// oxlint-disable-next-line typescript/no-explicit-any
export type StoredRow = Record<string, any>

export interface SeederOptions {
  /** The same seed gives the same rows, in a database that holds the same. Without one, each seeder differs. */
  readonly seed?: number
  /** The entries to use, found by a SQL type's name or by the path `table.column`. The default is `realistic()`. */
  readonly registry?: Registry
}

export interface FillOptions {
  /** The rows to add to each table. The default is 10. */
  readonly count?: number
  /** The rows to add to some tables. 0 leaves one out. */
  readonly counts?: Readonly<Record<string, number>>
  /** As for `factory`, by `table.column`. */
  readonly overrides?: Overrides<unknown>
}

export interface Seeder {
  /**
   * Adds rows to every table, in one transaction, and gives the new rows by table.
   *
   * @example
   * await db.fill({ count: 50, counts: { orders: 400 }, overrides: { 'users.role': 'member' } })
   */
  fill(options?: FillOptions): Promise<Record<string, StoredRow[]>>
  /**
   * Inserts one row, and the parents that it needs and `values` does not give. It gives the row as it was stored.
   *
   * @example
   * const order = await db.create('orders', { status: 'paid' })
   */
  create(table: string, values?: Overrides<unknown>): Promise<StoredRow>
}

/** The last piece of work for each of the user's clients. Two at once would share a connection's transaction. */
const queues = new WeakMap<object, Promise<unknown>>()

function inTurn(given: object, client: Client): Client {
  const withSession: Client['withSession'] = (work) => {
    const result = (queues.get(given) ?? Promise.resolve()).then(() => client.withSession(work))
    queues.set(
      given,
      result.catch(() => undefined),
    )
    return result
  }
  return { ...client, withSession }
}

/**
 * Reads a database's catalogue, to fill its tables with rows that it accepts.
 *
 * @param client A client of pg, postgres.js, PGlite, better-sqlite3, node:sqlite, libsql or mysql2, or a Drizzle, Prisma or Knex instance over one.
 * @example
 * const db = await seeder(client, { seed: 1 })
 * await db.fill({ count: 50 })
 */
export async function seeder(client: object, options: SeederOptions = {}): Promise<Seeder> {
  warnOfUnknown('seeder()', options, ['seed', 'registry'])
  const { withSession, unreadable, ...opened } = inTurn(client, clientOf(client))
  const database = await openDatabase({ ...opened, withSession }, options)
  const { dialect, keysOf } = database
  const indexes = new Map<Table, number>()
  const writing = <T>(keeps: typeof keysOf, work: (store: LiveStore) => Promise<T>): Promise<T> =>
    withSession((session) =>
      atomically(session, dialect, () => work(new LiveStore(session, dialect, { keysOf: keeps, unreadable }))),
    )
  return {
    fill: async (given = {}) => {
      if (!isObject(given)) throw new TypeError(`fill() takes options, such as { count: ${printValue(given)} }.`)
      warnOfUnknown('fill()', given, ['count', 'counts', 'overrides'])
      const plan = planOf(database, given)
      return writing(
        () => [],
        async (store) => {
          const made = await fill(database, plan, store, (message) => warnOnConsole(showable(message)))
          return Object.fromEntries(
            Array.from(made.keys(), (table) => [table.name, (store.kept.get(table) ?? []).map(({ row }) => row)]),
          )
        },
      )
    },
    create: async (name, values = {}) => {
      const table = database.table(name)
      if (!isObject(values))
        throw new TypeError(
          `create() takes the row's values second, such as { name: 'Ada' }, and got ${printValue(values)}.`,
        )
      const given = new Map(Object.entries(values).map(([column, value]) => [database.settable(table, column), value]))
      return writing(keysOf, (store) =>
        new Creation(database, store, indexes, (message) => warnOnce(showable(message))).row(table, given),
      )
    },
  }
}
