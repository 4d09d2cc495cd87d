import { existsSync } from 'node:fs'
import { createServer } from 'node:net'
import { describe, expect, onTestFinished, test } from 'vitest'
import { countIn, DATABASES, shop } from '../database/clients.js'
import { CLI, project } from '../support/project.js'

const user = project(
  {
    'own.config.ts':
      "import { registry } from 'arbitype'\nimport * as fc from 'fast-check'\nconsole.log('hello')\nexport default { registry: registry.add('orders.note', fc.constant('a\\\\\\'\\n\\u001b;')) }",
  },
  ['pg', 'mysql2', 'libsql'],
)

describe.each(DATABASES.filter(({ name }) => name !== 'PGlite'))('$name', ({ open, id, moment }) => {
  const SHOP = `${shop(id, moment)} CREATE TABLE knex_migrations (id ${id});`

  test('it says what it will write, and writes that', async () => {
    const database = await open(SHOP)
    const { status, stdout } = await user.run(
      'seed',
      database.address,
      ...'--count 5 --count orders=12 --seed 1 --locale de'.split(' '),
    )
    expect(stdout).toMatch(
      /^Rows for the [^]*orders: 12[^]*migration tool: knex_migrations\nAdded 32 rows to 5 tables \(seed 1\)\n$/,
    )
    expect([status, await countIn(database, 'orders'), await countIn(database, 'knex_migrations')]).toEqual([0, 12, 0])
    expect(
      await countIn(database, "profiles WHERE city IN ('Berlin', 'Hamburg', 'München', 'Köln', 'Frankfurt am Main')"),
    ).toBe(5)
    const failed = await user.run('seed', database.address, '--count', 'oders=1')
    expect(failed).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean orders?') })
  })

  test('--sql prints no row that it knows to break a check', async () => {
    const { address } = await open('CREATE TABLE odd (n integer NOT NULL, CONSTRAINT never CHECK (n > n))')
    const { status, stdout, stderr } = await user.run('seed', address, '--sql')
    expect([status, /INSERT|COMMIT/.test(stdout), stderr.includes('No row for odd: never')]).toEqual([2, false, true])
  })

  test('--sql writes nothing, and prints a script that works', async () => {
    const database = await open(`${SHOP} CREATE TABLE odd (n integer, CONSTRAINT unknown_to_us CHECK (sign(n) < 2));
      CREATE TABLE nodes (id ${id}, root_id integer NOT NULL, FOREIGN KEY (root_id) REFERENCES nodes (id))`)
    await database.query("INSERT INTO users (email, first_name, last_name) VALUES ('a@b.test', 'A', 'B')")
    const { status, stdout, stderr } = await user.run('seed', database.address, '--sql', '--config', 'own.config.ts')
    expect([status, await countIn(database, 'users'), stdout.includes('\u001b')]).toEqual([0, 1, false])
    expect(stderr).toMatch(/could not be tried[^]*odd: unknown_to_us/)
    await database.query(stdout)
    await database.query("INSERT INTO users (email, first_name, last_name) VALUES ('c@d.test', 'C', 'D')")
    expect([await countIn(database, 'users WHERE id <= 12'), await countIn(database, 'items')]).toEqual([12, 10])
    expect((await database.query('SELECT note FROM orders WHERE note IS NOT NULL'))[0].note).toBe("a\\'\n\u001b;")
  })
})

/** A server on this machine that hangs up on everyone, and counts them. */
async function listener() {
  const seen = { connections: 0, port: 0 }
  const server = createServer((socket) => (seen.connections++, socket.destroy())).listen(0, '127.0.0.1')
  await new Promise((resolve) => server.on('listening', resolve))
  onTestFinished(() => void server.close())
  return Object.assign(seen, { port: (server.address() as { port: number }).port })
}

test('a host that is not loopback needs --remote, wherever the URL names it', async () => {
  const server = await listener()
  // The address 0.0.0.0 is no loopback address, and yet a connection to it could only reach the test's own server.
  for (const url of [
    `postgres://a@0.0.0.0:${server.port}/b`,
    `postgres://a@localhost:${server.port}/b?host=0.0.0.0`,
    `mysql://a@0.0.0.0:${server.port}/b`,
  ])
    expect(await user.run('seed', url)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/0\.0\.0\.0 is not this machine[^]*--remote/),
    })
  expect(server.connections).toBe(0)
  await user.run('seed', `postgres://a@0.0.0.0:${server.port}/b`, '--remote')
  expect(server.connections).toBe(1)
})

test('the target never comes from the environment', async () => {
  const server = await listener()
  const env = {
    DATABASE_URL: `postgres://a@127.0.0.1:${server.port}/b`,
    PGHOST: '127.0.0.1',
    PGPORT: String(server.port),
  }
  for (const args of [[], [''], ['postgres:///b'], ['missing.db']])
    expect((await user.node([CLI, 'seed', ...args], env)).status).toBe(2)
  expect([server.connections, existsSync(user.path('missing.db'))]).toEqual([0, false])
})

test('a password is never printed', async () => {
  const at = `127.0.0.1:${(await listener()).port}/b`
  const uses = [
    [`postgres://a:hunter2@${at}`],
    [`mysql://a:hunter2@${at}`],
    [`postgres://a:hun#ter2@${at}`],
    [`oracle://a:hunter2@${at}`],
    ['host=x password=hunter2'],
    ['a.db', `--url=postgres://a:hunter2@${at}`],
  ]
  for (const args of uses) {
    const { status, stdout, stderr } = await user.run('seed', ...args)
    expect([status, /ter2/.test(stdout + stderr), stderr.length > 20]).toEqual([2, false, true])
  }
})

test('a project without the driver is told which to install', async () => {
  const { stderr } = await project().run('seed', `postgres://a@127.0.0.1:${(await listener()).port}/b`)
  expect(stderr).toContain('npm install --save-dev pg')
})
