import { statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { BlockList, isIP } from 'node:net'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Foreign } from '../database/clients/session.js'
import { UsageError } from '../files/usage-error.js'
import { tryOr } from '../generate/shapes/errors.js'

/** A database as the project's own driver sees it, before anything connects. */
export interface Target {
  /** Hosts or the paths of sockets. A file has none. */
  readonly hosts: readonly string[]
  readonly description: string
  readonly connect: () => Promise<{ readonly client: object; readonly close: () => unknown }>
}

type Opener = (driver: Foreign, address: string, isReadOnly: boolean) => Target

const served = (hosts: readonly string[], port: unknown, database: unknown, connect: Target['connect']): Target => ({
  hosts,
  connect,
  description: `the database ${String(database)} on ${hosts.join(', ')}${hosts[0].startsWith('/') ? '' : `, port ${String(port)}`}`,
})

const CONNECT_SECONDS = 20

const POSTGRES: Record<string, Opener> = {
  pg: ({ Client }, connectionString) => {
    const client = new Client({ connectionString, connectionTimeoutMillis: CONNECT_SECONDS * 1000 }) as Foreign
    // A lost connection also fails the query that waits on it.
    client.on('error', () => undefined)
    return served([client.host], client.port, client.database, async () => {
      await client.connect()
      return { client, close: () => client.end() }
    })
  },
  postgres: (postgres, address) => {
    const sql = (postgres.default ?? postgres)(address, {
      max: 1,
      onnotice: () => undefined,
      connect_timeout: CONNECT_SECONDS,
    }) as Foreign
    const { host, port, path, database } = sql.options as Foreign
    return served(path ? [path] : host, port, database, async () => ({
      client: sql,
      close: () => sql.end({ timeout: 1 }),
    }))
  },
}

const MYSQL: Record<string, Opener> = {
  mysql2: (mysql, address) => {
    const { socketPath, host, port, database } = new mysql.ConnectionConfig(address) as Foreign
    return served([socketPath ?? host], port, database, async () => {
      const client = mysql
        .createConnection(address)
        .on('error', () => undefined)
        .promise() as Foreign
      await client.connect()
      return { client, close: () => client.end() }
    })
  },
}

const inFile =
  (open: (driver: Foreign, path: string, isReadOnly: boolean) => Foreign): Opener =>
  (driver, path, isReadOnly) => ({
    hosts: [],
    description: `the SQLite file ${path}`,
    connect: async () => {
      const client = open(driver, path, isReadOnly)
      return { client, close: () => client.close() }
    },
  })

const byClass = inFile(
  (Database, path, readonly) => new (Database as never as new (...args: unknown[]) => Foreign)(path, { readonly }),
)

const SQLITE: Record<string, Opener> = {
  'better-sqlite3': byClass,
  libsql: byClass,
  '@libsql/client': inFile(({ createClient }, path) => createClient({ url: pathToFileURL(path).href })),
  'node:sqlite': inFile(({ DatabaseSync }, path, readOnly) => new DatabaseSync(path, { readOnly })),
}

const SCHEMES: Record<string, Record<string, Opener>> = {
  postgres: POSTGRES,
  postgresql: POSTGRES,
  mysql: MYSQL,
  mariadb: MYSQL,
}

/** Drivers fill the gaps of a URL from these, which could lead to another database. */
const STEERING = ['PGHOST', 'PGHOSTADDR', 'PGPORT', 'PGDATABASE', 'PGSERVICE', 'PGOPTIONS']

function opened(openers: Record<string, Opener>, address: string, isReadOnly: boolean): Target {
  const require = createRequire(join(process.cwd(), 'index.js'))
  const name = Object.keys(openers).find((each) => tryOr(() => require.resolve(each)))
  if (name) return openers[name](require(name) as Foreign, address, isReadOnly)
  const names = Object.keys(openers).filter((each) => !each.startsWith('node:'))
  throw new UsageError(
    `This project has no driver for that database (${names.join(', ')}). Run: npm install --save-dev ${names[0]}`,
  )
}

const NEEDED = 'Give a URL with a host, such as postgres://app@localhost/shop, or a SQLite file that exists.'

/** A target that can't be read may hold a password anywhere, so no message repeats it. */
export function targetOf(given: string, isReadOnly: boolean): Target {
  const path = given.replace(/^(file|sqlite3?):(\/\/)?/, '')
  if (statSync(path || '/', { throwIfNoEntry: false })?.isFile()) return opened(SQLITE, resolve(path), isReadOnly)
  if (!/[@=]|:\/\//.test(path))
    throw new UsageError(`${given === '' ? 'The target is empty' : `The file ${path} does not exist`}. ${NEEDED}`)
  const url = tryOr(() => new URL(given))
  if (!url)
    throw new UsageError(`The target is no valid URL. In a password, write #, / and ? as %23, %2F and %3F. ${NEEDED}`)
  const scheme = url.protocol.slice(0, -1)
  if (!Object.hasOwn(SCHEMES, scheme))
    throw new UsageError(`The URL must start with postgres://, mysql:// or mariadb://. ${NEEDED}`)
  if (!url.hostname && !url.searchParams.get('host'))
    throw new UsageError(`The URL has no host, and none is taken from the environment. ${NEEDED}`)
  for (const name of STEERING) delete process.env[name]
  return opened(SCHEMES[scheme], given, isReadOnly)
}

const LOOPBACK = new BlockList()
LOOPBACK.addSubnet('127.0.0.0', 8)
LOOPBACK.addAddress('::1', 'ipv6')

export function isLocal(given: string): boolean {
  const host = given.replace(/^\[|\]$/g, '').toLowerCase()
  if (isIP(host)) return LOOPBACK.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4')
  return host === 'localhost' || host.startsWith('/') || host.startsWith('\\\\.\\pipe\\')
}
