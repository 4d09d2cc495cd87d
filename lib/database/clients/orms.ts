import { entryOf } from '../../generate/descriptors/codec.js'
import type { Row } from '../catalogue.js'
import {
  type Client,
  type DialectName,
  type Driver,
  type Foreign,
  hasMethods,
  pooled,
  type Session,
  sessionOf,
} from './session.js'

const DIALECTS: Record<string, DialectName> = {
  postgresql: 'postgres',
  postgres: 'postgres',
  sqlite: 'sqlite',
  sqlite3: 'sqlite',
  mysql: 'mysql',
}

function dialectCalled(name: string, library: string): DialectName {
  const dialect = entryOf(DIALECTS, name)
  if (dialect) return dialect
  throw new TypeError(`This ${library} instance is for ${name}. seeder() fills PostgreSQL, SQLite, MySQL and MariaDB.`)
}

/** Prisma ends a transaction after five seconds, unless it is told otherwise. */
const PATIENCE = { maxWait: 60_000, timeout: 24 * 3_600_000 }

const prismaSession = (prisma: Foreign): Session =>
  sessionOf(
    async (sql, params = []) => (await prisma.$queryRawUnsafe(sql, ...params)) as Row[],
    async (sql, params = []) => prisma.$executeRawUnsafe(sql, ...params),
  )

const prismaClient = (prisma: Foreign): Client => ({
  dialect: dialectCalled(String(prisma._activeProvider), 'Prisma'),
  // The client within a transaction has no `$connect`.
  withSession: (work) =>
    hasMethods(prisma, '$connect')
      ? prisma.$transaction((within: Foreign) => work(prismaSession(within)), PATIENCE)
      : work(prismaSession(prisma)),
  unreadable: /^(ts(vector|query)|interval|point|line|lseg|box|path|polygon|circle|macaddr8?|name|char|\w+range)$/,
})

/** These wrap a driver. They come before the drivers, some of whose members they have. */
export const ORMS = {
  Prisma: { owns: (given) => hasMethods(given, '$queryRawUnsafe'), open: prismaClient },
  Drizzle: {
    owns: (given) => hasMethods(given, 'select', 'insert') && 'session' in given,
    open: ({ session, $client }, clientOf) => clientOf(session.tx ?? session.client ?? $client),
  },
  Knex: {
    owns: (given) => hasMethods(given, 'raw') && hasMethods(Object(given.client) as Foreign, 'acquireConnection'),
    open: ({ client }, clientOf) =>
      pooled(
        dialectCalled(String(client.dialect), 'Knex'),
        () => client.acquireConnection(),
        clientOf,
        (connection) => client.releaseConnection(connection),
      ),
  },
} satisfies Record<string, Driver>
