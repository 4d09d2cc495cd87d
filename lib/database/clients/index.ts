import { isObject } from '../../generate/descriptors/codec.js'
import { DRIVERS } from './drivers.js'
import { ORMS } from './orms.js'
import type { Client, Driver } from './session.js'

const ALL: readonly Driver[] = Object.values({ ...ORMS, ...DRIVERS })

export function clientOf(given: unknown): Client {
  const driver = isObject(given) ? ALL.find(({ owns }) => owns(given)) : undefined
  if (driver) return driver.open(given as object, clientOf)
  // It may be a URL, and so is never printed.
  const got =
    given instanceof Promise
      ? 'a promise. Await it first'
      : `${isObject(given) ? 'an object that is none of these' : `a value of the type ${typeof given}`}`
  throw new TypeError(
    `seeder() needs a client of pg, postgres.js, PGlite, better-sqlite3, node:sqlite, libsql or mysql2, or a Drizzle, Prisma or Knex instance over one. It got ${got}.`,
  )
}
