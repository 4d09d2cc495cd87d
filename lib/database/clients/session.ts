import type { Row } from '../catalogue.js'

export type DialectName = 'postgres' | 'sqlite' | 'mysql'

/** One connection. */
export interface Session {
  /** For a statement that gives rows. */
  readonly all: (sql: string, params?: readonly unknown[]) => Promise<Row[]>
  readonly run: (sql: string, params?: readonly unknown[]) => Promise<unknown>
}

/** What the user has, as a way to a connection. */
export interface Client {
  readonly dialect: DialectName
  readonly withSession: <T>(work: (session: Session) => Promise<T>) => Promise<T>
  /** The types whose values it can't read, which then come back as text. */
  readonly unreadable?: RegExp
}

/** None of the drivers is a dependency, so each is known by its members. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Foreign = Record<string, any>

export interface Driver {
  readonly owns: (given: Foreign) => boolean
  /** `clientOf` is for a library that wraps another. */
  readonly open: (given: Foreign, clientOf: (inner: unknown) => Client) => Client
}

export const hasMethods = (given: Foreign, ...names: string[]): boolean =>
  names.every((name) => typeof given[name] === 'function')

export const sessionOf = (all: Session['all'], run: Session['run'] = all): Session => ({ all, run })

export const single = (dialect: DialectName, session: Session): Client => ({
  dialect,
  withSession: (work) => work(session),
})

/** A client that borrows a connection for each piece of work. */
export function pooled(
  dialect: DialectName,
  borrow: () => Promise<Foreign>,
  toClient: (connection: Foreign) => Client,
  giveBack = (connection: Foreign): unknown => connection.release(),
): Client {
  return {
    dialect,
    withSession: async (work) => {
      const connection = await borrow()
      try {
        return await toClient(connection).withSession(work)
      } finally {
        await giveBack(connection)
      }
    },
  }
}
