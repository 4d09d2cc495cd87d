/* oxlint-disable typescript/no-explicit-any */
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { PGlite } from '@electric-sql/pglite'
import { createClient } from '@libsql/client'
import Libsql from 'libsql'
import mysql from 'mysql2/promise'
import pg from 'pg'
import { onTestFinished } from 'vitest'
import { temporaryFolder } from '../support/folders.js'
import { programIn, serverIn } from '../support/programs.js'

export const POSTGRES = serverIn('TEST_POSTGRES_URL', 'a PostgreSQL server')
export const MYSQL = serverIn('TEST_MYSQL_URL', 'a MySQL or MariaDB server')
export const BUILT = programIn('TEST_BUILT_CLIENTS', 'better-sqlite3 and Prisma')
export const built = (name: string) => createRequire(join(BUILT!, 'index.js'))(name)

export interface TestDatabase {
  client: any
  /** Its URL, or its file. */
  address: string
  query: (sql: string) => Promise<any[]>
}

let made = 0
const freshName = () => `test_${process.pid}_${Date.now()}_${made++}`
const withDatabase = (url: string, name: string) => Object.assign(new URL(url), { pathname: name }).href

let embedded: PGlite | undefined

/** PGlite takes seconds to start, so the tests share one, and each drops what the last has left. */
async function pglite(schema: string): Promise<TestDatabase> {
  const client = (embedded ??= new PGlite())
  const { rows } = await client.query<any>("SELECT nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information)'")
  await client.exec(
    `ROLLBACK; DROP SCHEMA ${rows.map(({ nspname }) => `"${nspname}"`).join()} CASCADE; CREATE SCHEMA public`,
  )
  await client.exec(schema)
  return { client, address: '', query: async (sql) => (await client.query(sql)).rows }
}

export async function postgres(schema: string): Promise<TestDatabase> {
  const [server, name] = [new pg.Client(POSTGRES), freshName()]
  await server.connect()
  await server.query(`CREATE DATABASE ${name}`)
  const address = withDatabase(POSTGRES!, name)
  const client = new pg.Client(address)
  await client.connect()
  onTestFinished(async () => {
    await client.end()
    await server.query(`DROP DATABASE ${name} WITH (FORCE)`)
    await server.end()
  })
  await client.query(schema)
  return { client, address, query: async (sql) => (await client.query(sql)).rows }
}

export async function mariadb(schema: string): Promise<TestDatabase> {
  const [client, name] = [await mysql.createConnection({ uri: MYSQL, multipleStatements: true }), freshName()]
  await client.query(`CREATE DATABASE ${name}; USE ${name}; ${schema}`)
  onTestFinished(async () => {
    await client.query(`ROLLBACK; DROP DATABASE ${name}`)
    await client.end()
  })
  return { client, address: withDatabase(MYSQL!, name), query: async (sql) => (await client.query(sql))[0] as any[] }
}

export async function sqlite(schema: string): Promise<TestDatabase> {
  const address = join(temporaryFolder(), 'test.db')
  const client = new Libsql(address)
  client.exec(`PRAGMA foreign_keys = ON; PRAGMA synchronous = OFF; ${schema}`)
  onTestFinished(() => void client.close())
  const query = async (sql) => (/^\s*(select|pragma)/i.test(sql) ? client.prepare(sql).all() : (client.exec(sql), []))
  return { client, address, query }
}

export const libsqlClient = (file: string) => createClient({ url: pathToFileURL(file).href })

type Opener = (schema: string) => Promise<TestDatabase>

export const POSTGRESES: [string, Opener][] = [
  ['PGlite', pglite],
  ...(POSTGRES ? [['PostgreSQL', postgres] as [string, Opener]] : []),
]

/** With the words that differ between them. */
export const DATABASES = [
  ...POSTGRESES.map(([name, open]) => ({
    name,
    open,
    id: 'integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY',
    moment: 'timestamptz',
  })),
  { name: 'SQLite', open: sqlite, id: 'INTEGER PRIMARY KEY AUTOINCREMENT', moment: 'datetime' },
  ...(MYSQL ? [{ name: 'MariaDB', open: mariadb, id: 'integer AUTO_INCREMENT PRIMARY KEY', moment: 'datetime' }] : []),
]

export const countIn = async ({ query }: TestDatabase, from: string) =>
  Number((await query(`SELECT count(*) AS n FROM ${from}`))[0].n)

export const shop = (id: string, moment: string) => `
  CREATE TABLE users (id ${id}, email varchar(60) NOT NULL UNIQUE, first_name varchar(30) NOT NULL, last_name varchar(30) NOT NULL,
    role varchar(10) NOT NULL DEFAULT 'member' CHECK (role IN ('admin', 'member')), age smallint CHECK (age BETWEEN 21 AND 30),
    manager_id integer, created_at ${moment} NOT NULL DEFAULT CURRENT_TIMESTAMP, deleted_at ${moment},
    FOREIGN KEY (manager_id) REFERENCES users (id));
  CREATE TABLE profiles (user_id integer PRIMARY KEY, city varchar(40) NOT NULL, bio text, FOREIGN KEY (user_id) REFERENCES users (id));
  CREATE TABLE products (sku varchar(12) PRIMARY KEY, name varchar(80) NOT NULL UNIQUE, price decimal(6, 2) NOT NULL CHECK (price > 0));
  CREATE TABLE orders (id ${id}, user_id integer NOT NULL, status varchar(12) NOT NULL DEFAULT 'new', note text, is_gift boolean NOT NULL,
    starts_on date NOT NULL, ends_on date NOT NULL, CONSTRAINT in_order CHECK (ends_on > starts_on), FOREIGN KEY (user_id) REFERENCES users (id));
  CREATE TABLE items (order_id integer NOT NULL, sku varchar(12) NOT NULL, quantity integer NOT NULL, unit_price decimal(6, 2) NOT NULL,
    total decimal(9, 2) GENERATED ALWAYS AS (quantity * unit_price) STORED, PRIMARY KEY (order_id, sku),
    FOREIGN KEY (order_id) REFERENCES orders (id), FOREIGN KEY (sku) REFERENCES products (sku));`
