import { seeder } from 'arbitype/db'
import { realistic } from 'arbitype/realistic'
import { registry } from 'arbitype'
import * as fc from 'fast-check'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { countIn, mariadb, MYSQL, POSTGRESES, sqlite } from './clients.js'

const lengthsOf = (rows) =>
  Object.fromEntries(Object.entries(rows).map(([table, { length }]: [string, never]) => [table, length]))
const filled = async ({ client }, options = {}, entries = realistic()) =>
  (await seeder(client, { seed: 1, registry: entries })).fill(options)
const columnsOf = (types: string) =>
  types
    .split(/,\s+/)
    .map((type, at) => `c${at} ${type} NOT NULL`)
    .join()
const REGISTRIES = [
  ['realistic', realistic()],
  ['plain', registry],
] as const
afterEach(() => vi.restoreAllMocks())

describe.each(POSTGRESES)('%s', (_, open) => {
  test.each(REGISTRIES)('every type gets %s values', async (_name, entries) => {
    const types = `smallint, integer, bigint, numeric, numeric(4,2), numeric(2,2), numeric(38,18), numeric(3,-2), real, double precision, money, oid,
      text, varchar(1), char(3), "char", name, boolean, uuid, date, timestamp(0), timestamptz, time, timetz, interval, json, jsonb, bytea, bit(3),
      varbit(5), inet, cidr, macaddr, macaddr8, tsvector, tsquery, xml, jsonpath, pg_lsn, int4range, numrange, daterange, tstzrange, int8multirange,
      point, line, lseg, box, path, polygon, circle, mood, mood[], text[], varchar(2)[], integer[][], jsonb[], uuid[], bytea[], short, short[], pair, pair[]`
    const database =
      await open(`CREATE TYPE mood AS ENUM ('a b', 'c"d,'); CREATE DOMAIN code AS varchar(4) CHECK (VALUE ~ '^[[:upper:]]+$');
      CREATE DOMAIN short AS code NOT NULL CHECK (length(VALUE) > 2); CREATE TYPE pair AS (name text, size smallint);
      CREATE TABLE everything (${columnsOf(types)})`)
    expect(lengthsOf(await filled(database, { count: 60 }, entries))).toEqual({ everything: 60 })
  })

  test('indexes that are partial or on expressions, exclusions, and nulls that count', async () => {
    const database =
      await open(`CREATE TABLE users (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), email text NOT NULL, nick text, tags text[] NOT NULL CHECK (cardinality(tags) > 3));
      CREATE UNIQUE INDEX ON users (lower(email)); CREATE UNIQUE INDEX ON users (md5(nick)) NULLS NOT DISTINCT;
      CREATE TABLE addresses (user_id uuid NOT NULL REFERENCES users, is_main boolean NOT NULL, data jsonb NOT NULL CHECK (jsonb_typeof(data) = 'array'));
      CREATE UNIQUE INDEX ON addresses (user_id) WHERE is_main;
      CREATE TABLE stays (during daterange NOT NULL, EXCLUDE USING gist (during WITH &&), a integer, b integer, c integer, CHECK (num_nonnulls(a, b, c) = 1))`)
    expect(lengthsOf(await filled(database, { count: 40, counts: { addresses: 300 } }))).toEqual({
      users: 40,
      addresses: 300,
      stays: 40,
    })
  })

  test('partitions, several schemas, and those of a platform', async () => {
    const database =
      await open(`CREATE SCHEMA audit; CREATE SCHEMA auth; CREATE SCHEMA pgboss; CREATE TABLE auth.users (id uuid PRIMARY KEY);
      CREATE TABLE pgboss.job (id serial); CREATE VIEW seen AS SELECT 1;
      CREATE TABLE audit.events (id bigserial, at timestamptz NOT NULL, zone text NOT NULL, PRIMARY KEY (id, at, zone)) PARTITION BY RANGE (at);
      CREATE TABLE audit.old PARTITION OF audit.events FOR VALUES FROM ('2011-01-01') TO ('2011-02-01') PARTITION BY LIST (zone);
      CREATE TABLE audit.old_eu PARTITION OF audit.old FOR VALUES IN ('de', 'fr');
      CREATE TABLE audit.new PARTITION OF audit.events FOR VALUES FROM ('2044-01-01') TO ('2044-01-03');
      CREATE TABLE events (id bigint NOT NULL, at timestamptz NOT NULL, zone text NOT NULL, owner uuid REFERENCES auth.users, FOREIGN KEY (id, at, zone) REFERENCES audit.events);
      CREATE TABLE spread (n integer) PARTITION BY HASH (n); CREATE TABLE spread0 PARTITION OF spread FOR VALUES WITH (MODULUS 3, REMAINDER 0)`)
    expect(lengthsOf(await filled(database, { count: 30 }))).toEqual({ 'audit.events': 30, events: 30, spread: 30 })
    expect(await countIn(database, 'audit.old_eu')).toBeGreaterThan(0)
    expect(await countIn(database, 'audit.new')).toBeGreaterThan(0)
    const rows = await filled(database, { counts: { 'auth.users': 2 }, overrides: { 'audit.events.zone': 'de' } })
    expect([rows['auth.users'].length, rows['audit.events'][0].zone]).toEqual([2, 'de'])
  })

  test('a table without partitions gets a note', async () => {
    const said = vi.spyOn(console, 'warn').mockImplementation(() => undefined).mock.calls
    const database = await open('CREATE TABLE a (n integer); CREATE TABLE logs (n integer) PARTITION BY RANGE (n)')
    expect([lengthsOf(await filled(database)), said.join()]).toEqual([
      { a: 10 },
      expect.stringContaining('logs got no rows'),
    ])
  })

  test('triggers judge rows, and add some of their own', async () => {
    const said = vi.spyOn(console, 'warn').mockImplementation(() => undefined).mock.calls
    const trigger = (
      name,
      table,
      when,
      body,
    ) => `CREATE FUNCTION ${name}() RETURNS trigger AS $$ BEGIN ${body}; RETURN NEW; END $$ LANGUAGE plpgsql;
      CREATE TRIGGER ${name} ${when} INSERT ON ${table} FOR EACH ROW EXECUTE FUNCTION ${name}();`
    const database =
      await open(`CREATE TABLE users (id serial PRIMARY KEY, quantity integer NOT NULL); CREATE TABLE profiles (id integer PRIMARY KEY REFERENCES users);
      CREATE TABLE closed (n integer NOT NULL);
      ${trigger('few', 'users', 'BEFORE', "IF NEW.quantity > 3 THEN RAISE 'too many'; END IF")}
      ${trigger('more', 'users', 'AFTER', 'INSERT INTO profiles VALUES (NEW.id)')} ${trigger('shut', 'closed', 'BEFORE', "RAISE 'we are closed'")}`)
    await expect(filled(database)).rejects.toThrow(/No row for closed[^]*we are closed[^]*shut[^]*'closed\.n'/)
    expect(lengthsOf(await filled(database, { count: 40, counts: { closed: 0 } }))).toEqual({ users: 40, profiles: 0 })
    expect(said.join()).toContain('profiles got 0 of 40 rows')
  })

  test('a sequence only moves forward', async () => {
    const database =
      await open(`CREATE SEQUENCE codes; CREATE TABLE ahead (id serial PRIMARY KEY, code text UNIQUE DEFAULT 'A-' || nextval('codes'));
      SELECT setval('ahead_id_seq', 5000); CREATE TABLE big (id bigserial PRIMARY KEY); INSERT INTO big VALUES (9007199254740993);
      CREATE TABLE child (big_id bigint UNIQUE NOT NULL REFERENCES big)`)
    const rows = await filled(database, { counts: { child: 11 }, overrides: { 'ahead.id': ({ index }) => index + 1 } })
    expect([rows.ahead[9].code, rows.child.length]).toEqual(['A-10', 11])
    expect(await database.query('INSERT INTO ahead DEFAULT VALUES RETURNING id')).toEqual([{ id: 5001 }])
  })

  test('a type without an entry is left to its default, or named with the entry to add', async () => {
    vi.spyOn(console, 'warn').mockImplementation(() => undefined)
    const database = await open(
      'CREATE DOMAIN sku AS text; CREATE TABLE things (a regclass, b regtype NOT NULL, c sku NOT NULL)',
    )
    await expect(filled(database)).rejects.toThrow(/No generator for regtype at things\.b[^]*registry\.add\("regtype"/)
    const own = realistic().add('regtype', fc.constant('integer')).add('sku', fc.constant('mine'))
    expect((await filled(database, {}, own)).things[0]).toEqual({ a: null, b: 'integer', c: 'mine' })
  })
})

describe('SQLite', () => {
  test.each(REGISTRIES)('any name of a type gets %s values', async (_, entries) => {
    const types =
      'INT, UNSIGNED BIG INT, VARCHAR(3), NVARCHAR(9), CLOB, BLOB, REAL, DOUBLE PRECISION, DECIMAL(4,2), BOOLEAN, DATE, DATETIME, JSON, whatever, '
    const database = await sqlite(`CREATE TABLE loose (${columnsOf(types)});
      CREATE TABLE [strict one] (a TEXT PRIMARY KEY COLLATE NOCASE, b INTEGER NOT NULL CHECK (b IN (0, 1)), c ANY, d BLOB, e TEXT CHECK (json_valid(e)),
        f TEXT CHECK (f GLOB '[A-Z][0-9]')) STRICT, WITHOUT ROWID;
      CREATE TABLE child (a REFERENCES "STRICT ONE", kind TEXT, gone INTEGER); CREATE UNIQUE INDEX one ON child (a, lower(kind) DESC) WHERE gone IS NULL;
      CREATE VIRTUAL TABLE words USING fts5(body)`)
    expect(lengthsOf(await filled(database, { count: 80 }, entries))).toEqual({
      loose: 80,
      'strict one': 80,
      child: 80,
    })
    expect(await database.query('PRAGMA foreign_key_check')).toEqual([])
  })

  test('a table that replaces on a conflict loses no row', async () => {
    const database = await sqlite(
      "CREATE TABLE tags (name TEXT UNIQUE ON CONFLICT REPLACE, n INTEGER); WITH RECURSIVE c(n) AS (SELECT 1 UNION SELECT n + 1 FROM c LIMIT 99) INSERT INTO tags SELECT 'a' || n, -1 FROM c",
    )
    await expect((await seeder(database.client)).create('tags', { name: 'a1' })).rejects.toThrow('UNIQUE')
    expect(await countIn(database, 'tags WHERE n = -1')).toBe(99)
  })

  test('a trigger that rolls back ends the fill', async () => {
    const database = await sqlite(
      "CREATE TABLE a (n INTEGER); CREATE TABLE b (n INTEGER); CREATE TABLE c (n INTEGER); CREATE TRIGGER no BEFORE INSERT ON b BEGIN SELECT RAISE(ROLLBACK, 'not now'); END",
    )
    await expect(filled(database)).rejects.toThrow('not now')
    expect([await countIn(database, 'a'), await countIn(database, 'c')]).toEqual([0, 0])
  })
})

describe.runIf(MYSQL)('MariaDB', () => {
  test.each(REGISTRIES)('every type gets %s values', async (_, entries) => {
    const types = `tinyint, tinyint unsigned, tinyint(1), smallint, mediumint unsigned, int, bigint unsigned, decimal(3,2) unsigned, float, double, bit(1), bit(4),
      year, date, datetime(3), timestamp, time, char(2), varchar(5), tinytext, text, longtext, binary(16), varbinary(4), blob, json, enum('a','it''s'), set('x','y'),
      uuid, inet6, point, geometry`
    const database =
      await mariadb(`CREATE TABLE everything (id binary(16) PRIMARY KEY, ${columnsOf(types)}, UNIQUE (c20(4)));
      CREATE TABLE child (id binary(16) NOT NULL, FOREIGN KEY (id) REFERENCES everything (id));
      CREATE TABLE parts (n int NOT NULL) PARTITION BY LIST (n) (PARTITION a VALUES IN (700, 800))`)
    expect(lengthsOf(await filled(database, { count: 60 }, entries))).toEqual({ everything: 60, child: 60, parts: 60 })
  })

  test("a table that can't roll back is refused", async () => {
    const database = await mariadb('CREATE TABLE a (n int); CREATE TABLE logs (n int) ENGINE = MyISAM')
    await expect(filled(database)).rejects.toThrow(/logs uses the engine MyISAM[^]*counts: { logs: 0 }/)
    await expect((await seeder(database.client)).create('logs')).rejects.toThrow('MyISAM')
    expect([await countIn(database, 'a'), lengthsOf(await filled(database, { counts: { logs: 0 } }))]).toEqual([
      0,
      { a: 10 },
    ])
  })
})
