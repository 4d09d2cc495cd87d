// It needs a PostgreSQL server on this machine, named by TEST_POSTGRES_URL. It makes a database there, and drops it.
import { seeder } from 'arbitype/db'
import { drizzle } from 'drizzle-orm/node-postgres'
import { boolean, integer, numeric, pgTable, serial, text, timestamp, varchar } from 'drizzle-orm/pg-core'
import { seed } from 'drizzle-seed'
import pg from 'pg'
import { CLI, node, pairedRatio, printRatio, ROOT } from './measure.js'

const TABLES = `
  DROP TABLE IF EXISTS users, products, orders;
  CREATE TABLE users (id serial PRIMARY KEY, name text NOT NULL, email varchar(100) NOT NULL UNIQUE, city text, age integer,
    created_at timestamp NOT NULL);
  CREATE TABLE products (id serial PRIMARY KEY, name text NOT NULL, description text, price numeric(8, 2) NOT NULL,
    in_stock boolean NOT NULL);
  CREATE TABLE orders (id serial PRIMARY KEY, user_id integer NOT NULL REFERENCES users,
    product_id integer NOT NULL REFERENCES products, quantity integer NOT NULL, note text, created_at timestamp NOT NULL)`

const users = pgTable('users', {
  id: serial().primaryKey(),
  name: text().notNull(),
  email: varchar({ length: 100 }).notNull().unique(),
  city: text(),
  age: integer(),
  created_at: timestamp().notNull(),
})
const products = pgTable('products', {
  id: serial().primaryKey(),
  name: text().notNull(),
  description: text(),
  price: numeric({ precision: 8, scale: 2 }).notNull(),
  in_stock: boolean().notNull(),
})
const orders = pgTable('orders', {
  id: serial().primaryKey(),
  user_id: integer()
    .notNull()
    .references(() => users.id),
  product_id: integer()
    .notNull()
    .references(() => products.id),
  quantity: integer().notNull(),
  note: text(),
  created_at: timestamp().notNull(),
})

const ROWS_PER_TABLE = 20_000

async function measure(address: string): Promise<void> {
  const client = new pg.Client(address)
  await client.connect()
  const timed = (fill: () => Promise<unknown>) => async (): Promise<number> => {
    await client.query(TABLES)
    const start = performance.now()
    await fill()
    return performance.now() - start
  }
  const ours = (count: number): (() => Promise<number>) =>
    timed(async () => (await seeder(client, { seed: 1 })).fill({ count }))
  const peer = timed(() => seed(drizzle(client), { users, products, orders }, { count: ROWS_PER_TABLE, seed: 1 }))
  printRatio('rows a second, beside drizzle-seed', await pairedRatio(peer, ours(ROWS_PER_TABLE)))
  printRatio('time for ten times the rows', await pairedRatio(ours(100_000), ours(10_000), 3))
  await client.query(TABLES)
  const { peakKilobytes } = await node([CLI, 'seed', address, '--count', '333334', '--seed', '1'], ROOT, true)
  console.log(`${(peakKilobytes / 1024).toFixed(0).padStart(6)} MB  peak memory of the command for a million rows`)
  await client.end()
}

export async function seeding(): Promise<void> {
  const url = process.env.TEST_POSTGRES_URL
  if (!url || new URL(url).hostname !== '127.0.0.1') throw new Error('Set TEST_POSTGRES_URL to a server on 127.0.0.1.')
  const [server, name] = [new pg.Client(url), `bench_${process.pid}`]
  await server.connect()
  await server.query(`CREATE DATABASE ${name}`)
  try {
    await measure(Object.assign(new URL(url), { pathname: name }).href)
  } finally {
    await server.query(`DROP DATABASE ${name} WITH (FORCE)`)
    await server.end()
  }
}
