import { realistic } from '../../arbitraries/realistic/index.js'
import { sqlTypes } from '../../arbitraries/sql.js'
import { checkSeed } from '../generate/options.js'
import { type Registry, withEntriesBeneath } from '../generate/registry/registry.js'
import { randomSeed } from '../generate/shapes/random.js'
import type { Client } from './clients/session.js'
import { Database } from './database.js'
import { DIALECTS } from './dialects/index.js'

export async function openDatabase(
  client: Client,
  options: { readonly seed?: number; readonly registry?: Registry },
): Promise<Database> {
  const seed = checkSeed(options.seed ?? randomSeed())
  const registry = withEntriesBeneath(options.registry ?? realistic(), sqlTypes)
  const dialect = DIALECTS[client.dialect]
  return new Database(dialect, await client.withSession(dialect.readTables), registry, seed)
}
