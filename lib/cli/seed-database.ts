import { Console } from 'node:console'
import { once } from 'node:events'
import type { Table } from '../database/catalogue.js'
import { clientOf } from '../database/clients/index.js'
import type { Session } from '../database/clients/session.js'
import type { Database } from '../database/database.js'
import { fill, type Plan, planOf } from '../database/fill.js'
import { LiveStore } from '../database/live-store.js'
import { openDatabase } from '../database/open.js'
import { ScriptStore } from '../database/script-store.js'
import { atomically } from '../database/transaction.js'
import { UsageError } from '../files/usage-error.js'
import { messageOf } from '../generate/shapes/errors.js'
import { grouped, sumOf } from '../generate/shapes/maps.js'
import { showable } from '../generate/shapes/print.js'
import { type RegistryFlags, registryFor } from './sampled-registry.js'
import { ProgressLine } from './screen.js'
import { isLocal, targetOf } from './seed-target.js'

export interface SeedRequest extends RegistryFlags {
  readonly count?: number
  readonly counts: Readonly<Record<string, number>>
  readonly seed?: number
  readonly sql?: boolean
  readonly remote?: boolean
}

const { warn } = new ProgressLine()
const oneLine = (text: string): string => showable(text).replaceAll('\n', '\\n')
const namesOf = (tables: readonly Table[]): string => tables.map(({ name }) => name).join(', ')

async function print(text: string): Promise<void> {
  if (!process.stdout.write(`${text}\n`)) await once(process.stdout, 'drain')
}

function summaryOf({ counts, leftOut }: Plan): string[] {
  const triggered = [...counts.keys()].filter(({ triggers }) => triggers.length > 0)
  return [
    ...Array.from(counts, ([{ name }, count]) => `  ${name}: ${count}`),
    ...grouped(leftOut.keys(), (table) => leftOut.get(table)).map(
      (tables) => `Left out, as those of ${leftOut.get(tables[0])}: ${namesOf(tables)}`,
    ),
    ...(triggered.length > 0 ? [`These have triggers, which will run: ${namesOf(triggered)}`] : []),
  ]
}

function untriedIn(database: Database, { counts }: Plan): string[] {
  const untried = [...counts.keys()].flatMap((table) => {
    const names = [
      ...database.constraintsOf(table).untried.map(({ name }) => name),
      ...table.triggers.map((name) => `the trigger ${name}`),
    ]
    return names.length > 0 ? `  ${table.name}: ${names.join(', ')}` : []
  })
  return untried.length > 0
    ? ['These constraints could not be tried without writing, so the database may refuse a row:', ...untried]
    : []
}

async function printScript(
  session: Session,
  database: Database,
  plan: Plan,
  heading: readonly string[],
): Promise<void> {
  const { dialect } = database
  const lines = [...heading, ...untriedIn(database, plan)].map(oneLine)
  process.stderr.write(`${lines.join('\n')}\n`)
  await print(
    [...lines.map((line) => `-- ${line}`), ...[...dialect.preamble, dialect.begin].map((sql) => `${sql};`)].join('\n'),
  )
  await fill(database, plan, new ScriptStore(session, dialect, database.keysOf, (sql) => print(`${sql};`)), warn)
  await print('COMMIT;')
}

async function insertRows(session: Session, database: Database, plan: Plan, heading: readonly string[]): Promise<void> {
  await print(heading.map(oneLine).join('\n'))
  const store = new LiveStore(session, database.dialect)
  const made = await atomically(session, database.dialect, () => fill(database, plan, store, warn)).catch(
    (error: unknown) => {
      throw new Error(`${messageOf(error)}\nNothing was added.`)
    },
  )
  const rows = sumOf([...made.values()], Number)
  await print(
    `Added ${rows.toLocaleString('en')} ${rows === 1 ? 'row' : 'rows'} to ${made.size} ${made.size === 1 ? 'table' : 'tables'} (seed ${database.seed})`,
  )
}

export async function seedDatabase(given: string, request: SeedRequest): Promise<void> {
  const { sql: isScript = false } = request
  // What the config logs must not end up among the statements.
  globalThis.console = new Console(process.stderr)
  const target = targetOf(given, isScript)
  const remote = target.hosts.find((host) => !isLocal(host))
  if (remote !== undefined && !request.remote)
    throw new UsageError(
      `${remote} is not this machine. To ${isScript ? 'read' : 'write to'} its database, add --remote.`,
    )
  const registry = await registryFor({ ...request, realistic: true })
  const connection = await target.connect().catch((error: { code?: string }) => {
    throw new UsageError(`Could not open ${target.description}: ${messageOf(error) || error.code}`)
  })
  try {
    const client = clientOf(connection.client)
    const database = await openDatabase(client, { seed: request.seed, registry })
    if (database.tables.length === 0)
      throw new UsageError(`There are no tables in ${target.description}. Run the migrations first.`)
    const plan = planOf(database, request)
    const heading = [`Rows for ${target.description}:`, ...summaryOf(plan)]
    await client.withSession(async (session) => {
      if (!isScript) return insertRows(session, database, plan, heading)
      await session.run(database.dialect.readOnly)
      await printScript(session, database, plan, heading).finally(() => session.run('ROLLBACK'))
    })
  } finally {
    await connection.close()
  }
}
