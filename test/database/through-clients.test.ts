import { seeder } from 'arbitype/db'
import { drizzle as overLibsql } from 'drizzle-orm/libsql'
import { drizzle as overMysql } from 'drizzle-orm/mysql2'
import { drizzle as overPg } from 'drizzle-orm/node-postgres'
import { drizzle as overPglite } from 'drizzle-orm/pglite'
import { drizzle as overPostgresJs } from 'drizzle-orm/postgres-js'
import knex from 'knex'
import callbacks from 'mysql2'
import mysql from 'mysql2/promise'
import pg from 'pg'
import postgresJs from 'postgres'
import { createClient } from '@libsql/client'
import { describe, expect, test } from 'vitest'
import { programIn } from '../support/programs.js'
import { project } from '../support/project.js'
import { BUILT, built, countIn, DATABASES, libsqlClient, MYSQL, POSTGRES, shop } from './clients.js'

const NEWEST_NODE = programIn('TEST_NEWEST_NODE', 'a Node that has node:sqlite')
const prisma = (provider, adapter) => new (built(`.generated/${provider}`).PrismaClient)({ adapter })
const betterSqlite = (file) => new (built('better-sqlite3'))(file)

class KnexOverBuilt extends knex({ client: 'better-sqlite3', useNullAsDefault: true }).client.constructor {
  _driver() {
    return built('better-sqlite3')
  }
}

const CLIENTS = [
  ['PGlite', 'Drizzle', true, ({ client }) => overPglite(client)],
  ['PostgreSQL', 'a pg pool', POSTGRES, ({ address }) => new pg.Pool({ connectionString: address, max: 1 })],
  ['PostgreSQL', 'postgres.js', POSTGRES, ({ address }) => postgresJs(address, { onnotice: () => undefined })],
  ['PostgreSQL', 'Drizzle over pg', POSTGRES, ({ address }) => overPg(address)],
  ['PostgreSQL', 'Drizzle over postgres.js', POSTGRES, ({ address }) => overPostgresJs(address)],
  ['PostgreSQL', 'Knex', POSTGRES, ({ address }) => knex({ client: 'pg', connection: address })],
  [
    'PostgreSQL',
    'Prisma',
    POSTGRES && BUILT,
    ({ address }) => prisma('postgresql', new (built('@prisma/adapter-pg').PrismaPg)({ connectionString: address })),
  ],
  ['SQLite', '@libsql/client', true, ({ address }) => libsqlClient(address)],
  ['SQLite', 'Drizzle', true, ({ address }) => overLibsql(libsqlClient(address))],
  ['SQLite', 'better-sqlite3', BUILT, ({ address }) => betterSqlite(address)],
  [
    'SQLite',
    'Knex',
    BUILT,
    ({ address }) =>
      knex({ client: KnexOverBuilt as never, connection: { filename: address }, useNullAsDefault: true }),
  ],
  [
    'SQLite',
    'Prisma',
    BUILT,
    ({ address }) => prisma('sqlite', new (built('@prisma/adapter-libsql').PrismaLibSql)({ url: `file:${address}` })),
  ],
  ['MariaDB', 'a mysql2 pool', MYSQL, ({ address }) => mysql.createPool(address)],
  ['MariaDB', 'mysql2 with callbacks', MYSQL, ({ address }) => callbacks.createConnection(address)],
  ['MariaDB', 'Drizzle', MYSQL, ({ address }) => overMysql(address)],
  ['MariaDB', 'Knex', MYSQL, ({ address }) => knex({ client: 'mysql2', connection: address })],
  [
    'MariaDB',
    'Prisma',
    MYSQL && BUILT,
    ({ address }) =>
      prisma('mysql', new (built('@prisma/adapter-mariadb').PrismaMariaDb)(address.replace('mysql:', 'mariadb:'))),
  ],
] as const

async function close(client) {
  const own = client.$client ?? client
  if (!own.waitReady) await own[['$disconnect', 'end', 'destroy', 'close'].find((name) => own[name])!]()
}

const opened = async (name, more = '') => {
  const { open, id, moment } = DATABASES.find((each) => each.name === name)!
  return open(shop(id, moment) + more)
}

test.each(CLIENTS.filter(([, , isThere]) => isThere))('%s, through %s', async (name, _, _isThere, make) => {
  const odd = name.startsWith('P')
    ? ', words tsvector, took interval, data jsonb, tags text[], raw bytea'
    : ', data json, raw blob'
  const database = await opened(
    name,
    `CREATE TABLE odd (n integer NOT NULL${odd}, CONSTRAINT by_database CHECK (sign(n - 50) = 1))`,
  )
  const client = make(database)
  try {
    const db = await seeder(client, { seed: 1 })
    await expect(db.fill({ overrides: { 'items.quantity': null } })).rejects.toThrow('No row for items')
    expect(await countIn(database, 'users')).toBe(0)
    expect(Object.values(await db.fill({ count: 25 })).map(({ length }) => length)).toEqual(Array(6).fill(25))
    const orders = await Promise.all([db.create('orders', { note: "it's" }), db.create('orders')])
    expect(orders[0]).toMatchObject({ note: "it's", status: 'new' })
    expect(Object.keys(orders[1])).toEqual(['id', 'user_id', 'status', 'note', 'is_gift', 'starts_on', 'ends_on'])
    expect(await countIn(database, 'orders')).toBe(27)
  } finally {
    await close(client)
  }
})

describe.runIf(POSTGRES)("within a library's transaction", () => {
  test.each([
    ['Drizzle', (address) => overPg(address), 'transaction'],
    ['Knex', (address) => knex({ client: 'pg', connection: address }), 'transaction'],
    ['postgres.js', (address) => postgresJs(address), 'begin'],
    ...(BUILT
      ? [
          [
            'Prisma',
            (address) =>
              prisma('postgresql', new (built('@prisma/adapter-pg').PrismaPg)({ connectionString: address })),
            '$transaction',
          ],
        ]
      : []),
  ] as never as [string, (address: string) => never, string][])(
    'of %s, the rows go when that rolls back',
    async (_, make, method) => {
      const database = await opened('PostgreSQL')
      const client = make(database.address)
      const work = async (within) => {
        throw new Error(`user ${(await (await seeder(within)).create('users')).id}`)
      }
      const patience = method === '$transaction' ? [{ timeout: 170_000 }] : []
      await expect((client[method] as (...args: unknown[]) => unknown)(work, ...patience)).rejects.toThrow('user 1')
      expect(await countIn(database, 'users')).toBe(0)
      await close(client)
    },
  )
})

test('a libsql database in memory keeps its tables', async () => {
  const client = createClient({ url: ':memory:' })
  await client.execute('CREATE TABLE a (n INTEGER)')
  await (await seeder(client)).fill()
  expect((await client.execute('SELECT * FROM a')).rows).toHaveLength(10)
})

test.runIf(NEWEST_NODE)('node:sqlite', async () => {
  const { address } = await opened('SQLite')
  const user = project({
    'a.cjs': `const client = new (require('node:sqlite').DatabaseSync)(${JSON.stringify(address)})
      require('arbitype/db').seeder(client).then(async (db) => console.log((await db.fill()).items.length, (await db.create('orders')).status))`,
  })
  expect((await user.node(['a.cjs'], {}, NEWEST_NODE)).stdout).toBe('10 new\n')
})

test('what is no client is refused, and not repeated', async () => {
  await expect(seeder('postgres://a:secret@localhost/b' as never)).rejects.toThrow(
    /needs a client of pg[^]*type string\.$/,
  )
  await expect(seeder(Promise.resolve())).rejects.toThrow('Await it')
  await expect(seeder(new pg.Client())).rejects.toThrow('not connected')
})
