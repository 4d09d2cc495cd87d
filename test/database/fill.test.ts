import { registry } from 'arbitype'
import { seeder } from 'arbitype/db'
import { realistic } from 'arbitype/realistic'
import * as fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { countIn, DATABASES, shop } from './clients.js'

const sizeOf = (rows, key) => new Set(rows.map((row) => row[key])).size
const notes = () => vi.spyOn(console, 'warn').mockImplementation(() => undefined).mock.calls
afterEach(() => vi.restoreAllMocks())

describe.each(DATABASES)('$name', ({ name, open, id, moment }) => {
  const SHOP = shop(id, moment)
  const opened = async (schema, options = {}) => {
    const database = await open(schema)
    return { ...database, database, db: await seeder(database.client, { seed: 1, ...options }) }
  }

  test('every table gets its rows, and they read well', async () => {
    const { db, database } = await opened(SHOP)
    const rows = await db.fill({ count: 30, counts: { orders: 200 }, overrides: { 'users.role': 'member' } })
    const counts = { users: 30, profiles: 30, products: 30, orders: 200, items: 30 }
    for (const [table, count] of Object.entries(counts))
      expect([rows[table].length, await countIn(database, table)]).toEqual([count, count])
    for (const user of rows.users)
      expect([user.role, user.email.slice(0, 2)]).toEqual(['member', user.first_name.slice(0, 2).toLowerCase()])
    for (const item of rows.items) expect(Number(item.total)).toBeCloseTo(item.quantity * item.unit_price)
    expect(rows.users.filter(({ manager_id }) => manager_id !== null).length).toBeGreaterThan(10)
    expect(rows.users.filter(({ deleted_at }) => deleted_at === null).length).toBeGreaterThan(23)
    expect(sizeOf(rows.orders, 'user_id')).toBeGreaterThan(25)
  })

  test('a seed gives the same rows, and plain values pass too', async () => {
    const fill = async (options) => (await opened(SHOP, options)).db.fill()
    const first = await fill({})
    expect(await fill({})).toEqual(first)
    expect(await fill({ seed: 2 })).not.toEqual(first)
    expect((await fill({ registry })).users[0].email).not.toContain('@example')
  })

  test("rows already there stay and serve as parents, and the application's next insert works", async () => {
    const { db, query, database } = await opened(SHOP)
    const forced = name.startsWith('P') ? 'OVERRIDING SYSTEM VALUE' : ''
    await query(`INSERT INTO users (id, email, first_name, last_name) ${forced} VALUES (2, 'a@b.test', 'A', 'B')`)
    const before = await query('SELECT * FROM users')
    const { orders } = await db.fill({ count: 0, counts: { orders: 3 } })
    expect(orders.map(({ user_id }) => user_id)).toEqual([2, 2, 2])
    await db.fill()
    await db.fill({ overrides: { 'orders.id': ({ index }) => 500 + index } })
    expect(await query('SELECT * FROM users WHERE id = 2')).toEqual(before)
    await query("INSERT INTO users (email, first_name, last_name) VALUES ('c@d.test', 'C', 'D')")
    await query(
      "INSERT INTO orders (user_id, is_gift, starts_on, ends_on) VALUES (2, true, '2020-01-01', '2020-01-02')",
    )
    expect([await countIn(database, 'users'), await countIn(database, 'orders WHERE id = 510')]).toEqual([22, 1])
  })

  test('keys that run out are used to the last, with a note', async () => {
    const said = notes()
    const { db } = await opened(`${SHOP} CREATE TABLE ranks (level integer PRIMARY KEY CHECK (level BETWEEN 1 AND 300));
      CREATE TABLE votes (user_id integer NOT NULL, up boolean NOT NULL, UNIQUE (user_id, up), FOREIGN KEY (user_id) REFERENCES users (id))`)
    const rows = await db.fill({ counts: { profiles: 99, items: 999, ranks: 999, votes: 99 } })
    expect([rows.profiles, rows.items, rows.ranks, rows.votes].map(({ length }) => length)).toEqual([10, 100, 300, 20])
    expect(said.join('\n')).toMatch(/items got 100 of 999 rows: no further distinct order_id and sku/)
  })

  test('several one-to-one keys each use all their parents, also of a nullable column', async () => {
    const { db } =
      await opened(`CREATE TABLE a (id ${id}); CREATE TABLE b (id ${id}); CREATE TABLE c (code char(3) UNIQUE);
      CREATE TABLE links (a_id integer NOT NULL UNIQUE, b_id integer NOT NULL UNIQUE, code char(3) NOT NULL UNIQUE,
        FOREIGN KEY (a_id) REFERENCES a (id), FOREIGN KEY (b_id) REFERENCES b (id), FOREIGN KEY (code) REFERENCES c (code))`)
    const { links } = await db.fill({ count: 150 })
    expect(links.filter(({ code }) => /^[A-Z]{3}$/.test(code))).toHaveLength(150)
  })

  test('a column that is named after a table points at its rows, if it has any', async () => {
    const { db, database } = await opened(
      `CREATE TABLE zones (id ${id}); CREATE TABLE alerts (zone_id integer NOT NULL, vendor_zone_id integer NOT NULL)`,
    )
    expect((await db.fill({ counts: { zones: 0 } })).alerts).toHaveLength(10)
    await db.fill()
    const joined = (column) => countIn(database, `alerts JOIN zones ON zones.id = alerts.${column}`)
    expect([await joined('zone_id'), await joined('vendor_zone_id')]).toEqual([10, 0])
  })

  test('keys of several columns share their tenant', async () => {
    const { db, database } = await opened(`CREATE TABLE tenants (id ${id});
      CREATE TABLE people (tenant_id integer NOT NULL, id integer NOT NULL, PRIMARY KEY (tenant_id, id), FOREIGN KEY (tenant_id) REFERENCES tenants (id));
      CREATE TABLE boards (tenant_id integer NOT NULL, id integer NOT NULL, PRIMARY KEY (tenant_id, id), FOREIGN KEY (tenant_id) REFERENCES tenants (id));
      CREATE TABLE cards (tenant_id integer NOT NULL, board_id integer NOT NULL, author_id integer NOT NULL, helper_id integer,
        FOREIGN KEY (tenant_id, board_id) REFERENCES boards (tenant_id, id), FOREIGN KEY (tenant_id, author_id) REFERENCES people (tenant_id, id),
        FOREIGN KEY (tenant_id, helper_id) REFERENCES people (tenant_id, id))`)
    const card = await db.create('cards')
    expect([await countIn(database, 'tenants'), card.helper_id]).toEqual([1, null])
    expect((await db.fill({ counts: { cards: 60 } })).cards).toHaveLength(60)
    const { cards } = await db.fill({
      count: 0,
      counts: { cards: 5 },
      overrides: { 'cards.tenant_id': card.tenant_id },
    })
    expect(cards.map(({ tenant_id }) => tenant_id)).toEqual(Array(5).fill(card.tenant_id))
  })

  const cycle = (rule) => {
    const key = 'FOREIGN KEY (lead_id) REFERENCES staff (id)'
    return `CREATE TABLE teams (id ${id}, lead_id integer ${rule}${name === 'SQLite' ? `, ${key}` : ''});
      CREATE TABLE staff (id ${id}, team_id integer NOT NULL ${rule.includes('UNIQUE') ? 'UNIQUE' : ''}, FOREIGN KEY (team_id) REFERENCES teams (id));
      CREATE TABLE nodes (id integer PRIMARY KEY, root_id integer NOT NULL, FOREIGN KEY (root_id) REFERENCES nodes (id));
      ${name === 'SQLite' ? '' : `ALTER TABLE teams ADD ${key}`}`
  }

  test.each(['', 'NOT NULL', 'NOT NULL UNIQUE'])(
    'tables that refer to each other, by a key that is %j',
    async (rule) => {
      const { db, database } = await opened(cycle(rule))
      expect(Object.values(await db.fill({ count: 20 })).map(({ length }) => length)).toEqual([20, 20, 20])
      expect(await countIn(database, 'teams t JOIN staff s ON s.id = t.lead_id')).toBeGreaterThan(rule ? 19 : 8)
      const [member, node] = [await db.create('staff'), await db.create('nodes')]
      expect([await countIn(database, `teams WHERE id = ${member.team_id}`), node.root_id]).toEqual([1, node.id])
    },
  )

  test('checks over several columns are met', async () => {
    const { db } = await opened(`CREATE TABLE accounts (id ${id});
      CREATE TABLE moves (payer_id integer NOT NULL, payee_id integer NOT NULL, card_id integer, bank_id integer,
        kind varchar(9) NOT NULL, iban varchar(40), cheque integer, a integer NOT NULL, b integer NOT NULL, c integer NOT NULL,
        code varchar(20) NOT NULL, cents integer NOT NULL, due date NOT NULL,
        x decimal(8, 2) NOT NULL, y decimal(8, 2) NOT NULL, side varchar(9) NOT NULL,
        FOREIGN KEY (payer_id) REFERENCES accounts (id), FOREIGN KEY (payee_id) REFERENCES accounts (id),
        FOREIGN KEY (card_id) REFERENCES accounts (id), FOREIGN KEY (bank_id) REFERENCES accounts (id),
        CHECK (payer_id <> payee_id), CHECK ((card_id IS NULL) <> (bank_id IS NULL)), CHECK (c = a + b AND a > b), CHECK (cents % 2500 = 0),
        CHECK (x + y = 1000.5), CHECK (lower(side) IN ('buy', 'sell')),
        CHECK ((kind = 'wire' AND iban IS NOT NULL AND cheque IS NULL) OR (kind = 'cheque' AND cheque IS NOT NULL AND iban IS NULL)),
        CHECK (code LIKE 'MV-%' AND length(code) = 8), CHECK (due >= '2090-01-01'))`)
    const { moves } = await db.fill({ counts: { moves: 100 } })
    expect([moves.length, sizeOf(moves, 'kind')]).toEqual([100, 2])
    expect(await db.create('moves')).toMatchObject({ code: expect.stringMatching(/^MV-/) })
  })

  test('a table that takes no row is named, and nothing stays', async () => {
    const { db, database } = await opened(`${SHOP} CREATE TABLE zed (user_id integer NOT NULL, n integer NOT NULL,
      CONSTRAINT never CHECK (n > 5 AND n < 3), FOREIGN KEY (user_id) REFERENCES users (id))`)
    await expect(db.fill()).rejects.toThrow(/No row for zed: never refuses[^]*'zed\.n'/)
    await expect(db.create('zed')).rejects.toThrow('never')
    await expect(db.fill({ counts: { users: 0 } })).rejects.toThrow(/needs a row of users[^]*counts: { users: 10 }/)
    await expect(db.fill({ overrides: { 'users.age': 5 } })).rejects.toThrow(/No row for users[^]*'users\.age'/)
    const late = { 'users.age': ({ index }) => 25 + index }
    await expect(db.fill({ counts: { zed: 0 }, overrides: late })).rejects.toThrow("'users.age'")
    expect([await countIn(database, 'users'), await countIn(database, 'products')]).toEqual([0, 0])
  })

  test('create makes the parents that it lacks, and keeps defaults', async () => {
    const { db, database } = await opened(SHOP)
    const item = await db.create('items', { quantity: 3, unit_price: 2 })
    expect([Number(item.total), await countIn(database, 'users'), await countIn(database, 'profiles')]).toEqual([
      6, 1, 0,
    ])
    const user = await db.create('users', { first_name: 'Ada' })
    expect(user).toMatchObject({ role: 'member', manager_id: null, email: expect.stringMatching(/^ada\./) })
    const orders = await Promise.all([1, 2, 3].map(() => db.create('orders', { user_id: user.id, note: null })))
    expect(orders).toMatchObject(Array(3).fill({ user_id: user.id, status: 'new', note: null }))
    expect(await countIn(database, 'users')).toBe(2)
    await expect(db.create('users', { email: user.email })).rejects.toThrow('email')
    await expect(db.create('orders', { user_id: 999 })).rejects.toThrow('No row for orders')
  })

  test("a transaction of the caller's stays theirs", async () => {
    const { db, query, database } = await opened(SHOP)
    await query('BEGIN')
    await db.fill()
    await expect(db.create('users', { age: 1 })).rejects.toThrow('age')
    expect(await countIn(database, 'users')).toBe(10)
    await query('ROLLBACK')
    expect(await countIn(database, 'users')).toBe(0)
  })

  test('overrides and entries reach their columns', async () => {
    const own = realistic()
      .add('profiles.city', fc.constant('Ayr'))
      .add('text', fc.constant('by type'))
      .add({ match: ({ path }) => path === 'users.age' }, ({ rules }) => fc.constant(rules.maximum))
    const { db } = await opened(SHOP, { registry: own })
    const overrides = {
      'orders.status': ({ index, siblings }) => `${index}:${siblings.user_id}`,
      'products.price': fc.constantFrom(1, 2),
      'users.created_at': new Date('2031-01-01T00:00:00Z'),
    }
    const { profiles, orders, products, users } = await db.fill({ overrides })
    expect([sizeOf(profiles, 'city'), profiles.find(({ bio }) => bio)]).toMatchObject([
      1,
      { city: 'Ayr', bio: 'by type' },
    ])
    expect(orders.map(({ status }) => status)).toEqual(orders.map(({ user_id }, index) => `${index}:${user_id}`))
    expect([sizeOf(products, 'price'), users.find(({ age }) => age)!.age]).toEqual([2, 30])
  })

  test('a misspelt name is an error before anything is written', async () => {
    const { db } = await opened(SHOP)
    await expect(db.fill({ counts: { odrers: 1 } })).rejects.toThrow('Did you mean orders?')
    await expect(db.fill({ overrides: { 'users.rol': 1 } })).rejects.toThrow('Did you mean role?')
    await expect(db.fill({ count: -1 })).rejects.toThrow('count must be')
    await expect(db.create('items', { total: 1 })).rejects.toThrow('computed by the database')
  })

  test('names and values stay text', async () => {
    const quote = (text) =>
      name === 'MariaDB' ? `\`${text.replaceAll('`', '``')}\`` : `"${text.replaceAll('"', '""')}"`
    const [table, column, value] = ['a"b`; DROP x.y', "order ? $1's", '\'); -- \\ " {a,b} $1 ?\n']
    const { db } = await opened(
      `CREATE TABLE ${quote(table)} (id ${id}, ${quote(column)} text NOT NULL); CREATE TABLE bare (id ${id})`,
    )
    expect((await db.fill({ count: 2, overrides: { [`${table}.${column}`]: value } }))[table][1][column]).toBe(value)
  })

  test("a tool's tables are left out, unless they are named", async () => {
    const { db } = await opened(
      `CREATE TABLE _prisma_migrations (id ${id}); CREATE TABLE knex_migrations (id ${id}); CREATE TABLE own (id ${id})`,
    )
    expect(Object.keys(await db.fill())).toEqual(['own'])
    expect((await db.fill({ counts: { knex_migrations: 1 } })).knex_migrations).toHaveLength(1)
  })

  test("a name that a tool shares with applications is the tool's only with its columns", async () => {
    const { db } = await opened(
      `CREATE TABLE jobs (id ${id}, reserved_at integer); CREATE TABLE messenger_messages (id ${id}, content text)`,
    )
    expect(Object.keys(await db.fill())).toEqual(['messenger_messages'])
  })
})
