import type { Row } from '../catalogue.js'
import { type Client, type Driver, type Foreign, hasMethods, pooled, sessionOf, single } from './session.js'

const byQuery = (client: Foreign): Client =>
  single(
    'postgres',
    sessionOf(async (sql, params) => (await client.query(sql, params)).rows as Row[]),
  )

function pgClient(client: Foreign): Client {
  // Its queries would wait for ever.
  if (client._connected === false && client._connecting === false)
    throw new TypeError('The pg client is not connected. Call await client.connect() before seeder(client).')
  return byQuery(client)
}

const postgresJs = (sql: Foreign): Client =>
  single(
    'postgres',
    sessionOf(async (text, params = []) => Array.from<Row>(await sql.unsafe(text, params))),
  )

function mysqlConnection(connection: Foreign): Client {
  const all = async (sql: string, params: readonly unknown[] = []): Promise<Row[]> => {
    if (params.length === 0) return (await connection.query({ sql, rowsAsArray: false }))[0] as Row[]
    // `query` would write the values into the text.
    const statement = { sql, rowsAsArray: false }
    try {
      return (await connection.execute(statement, params))[0] as Row[]
    } finally {
      connection.unprepare(statement)
    }
  }
  return single('mysql', sessionOf(all))
}

const byPrepare = (database: Foreign): Client =>
  single(
    'sqlite',
    sessionOf(
      async (sql, params = []) => database.prepare(sql).all(...spread(database, params)) as Row[],
      async (sql, params = []) =>
        params.length > 0 ? database.prepare(sql).run(...spread(database, params)) : database.exec(sql),
    ),
  )

/** libsql takes a lone object for named parameters, and node:sqlite takes no list. */
const spread = (database: Foreign, params: readonly unknown[]): readonly unknown[] =>
  hasMethods(database, 'pragma') ? [params] : params

const byExecute = (client: Foreign): Client =>
  single(
    'sqlite',
    sessionOf(async (sql, args = []) =>
      ((await client.execute({ sql, args })).rows as Row[]).map((row) => ({ ...row })),
    ),
  )

/** A server's connections don't last, so its statements share one through a transaction. */
const libsqlServer = (client: Foreign): Client => ({
  dialect: 'sqlite',
  withSession: async (work) => {
    const transaction = await client.transaction('deferred')
    try {
      const result = await byExecute(transaction).withSession(work)
      await transaction.commit()
      return result
    } finally {
      transaction.close()
    }
  },
})

/** The first that owns a client opens it. */
export const DRIVERS = {
  'postgres.js': {
    owns: (given) => hasMethods(given, 'unsafe'),
    open: (sql) =>
      sql.reserve && !sql.savepoint ? pooled('postgres', () => sql.reserve(), postgresJs) : postgresJs(sql),
  },
  'mysql2 with callbacks': {
    owns: (given) => hasMethods(given, 'promise', 'query'),
    open: (given, clientOf) => clientOf(given.promise()),
  },
  'mysql2 pool': {
    owns: (given) => hasMethods(given, 'getConnection', 'execute'),
    open: (pool) => pooled('mysql', () => pool.getConnection(), mysqlConnection),
  },
  mysql2: { owns: (given) => hasMethods(given, 'execute', 'unprepare'), open: mysqlConnection },
  'pg pool': {
    owns: (given) => hasMethods(given, 'connect', 'query') && 'totalCount' in given,
    open: (pool) => pooled('postgres', () => pool.connect(), byQuery),
  },
  pg: { owns: (given) => hasMethods(given, 'connect', 'query', 'escapeLiteral'), open: pgClient },
  PGlite: { owns: (given) => hasMethods(given, 'query', 'exec', 'sql'), open: byQuery },
  'better-sqlite3, node:sqlite and libsql': { owns: (given) => hasMethods(given, 'prepare', 'exec'), open: byPrepare },
  '@libsql/client': {
    owns: (given) => hasMethods(given, 'execute', 'executeMultiple'),
    open: (client) => (hasMethods(client, 'transaction') ? libsqlServer(client) : byExecute(client)),
  },
} satisfies Record<string, Driver>
