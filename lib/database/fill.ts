import { isObject } from '../generate/descriptors/codec.js'
import { MAX_COUNT, wholeNumber } from '../generate/options.js'
import { cached } from '../generate/shapes/maps.js'
import { printValue } from '../generate/shapes/print.js'
import type { ForeignKey, Table } from './catalogue.js'
import { closeCycle } from './cycles.js'
import type { Database } from './database.js'
import { ownerOf } from './left-out.js'
import { cantRollBack, fewRows, noRow } from './messages.js'
import { groupsOf, isOptional } from './order.js'
import type { Store } from './store.js'
import { TableFiller } from './table-filler.js'

/** What a fill is to do, with all of its options checked. */
export interface Plan {
  /** Only the tables that get rows. */
  readonly counts: ReadonlyMap<Table, number>
  readonly overrides: ReadonlyMap<Table, ReadonlyMap<string, unknown>>
  /** The tables that are not the application's, with whose they are. */
  readonly leftOut: ReadonlyMap<Table, string>
}

const DEFAULT_COUNT = 10
/** Tables that refer to each other take turns, so that later rows find parents. These are the shares after each turn. */
const TURNS = [0.1, 0.3, 0.6, 1]

function entriesIn(name: string, given: unknown, example: string): [string, unknown][] {
  if (isObject(given) && !Array.isArray(given)) return Object.entries(given)
  throw new TypeError(`${name} must be an object such as ${example}, and is ${printValue(given)}.`)
}

export function planOf(database: Database, options: { count?: unknown; counts?: unknown; overrides?: unknown }): Plan {
  const usual = wholeNumber('count', options.count ?? DEFAULT_COUNT, 0, MAX_COUNT)
  const named = new Map(
    entriesIn('counts', options.counts ?? {}, '{ orders: 400 }').map(([name, count]) => [
      database.table(name),
      wholeNumber(`The count of ${name}`, count, 0, MAX_COUNT),
    ]),
  )
  const overrides = new Map<Table, Map<string, unknown>>()
  for (const [path, source] of entriesIn('overrides', options.overrides ?? {}, "{ 'users.role': 'member' }")) {
    const [table, column] = database.columnAt(path)
    cached(overrides, table, () => new Map()).set(column, source)
  }
  const leftOut = new Map(
    database.tables.filter((table) => !named.has(table) && ownerOf(table)).map((table) => [table, ownerOf(table)!]),
  )
  const counts = new Map(
    database.tables
      .map((table) => [table, named.get(table) ?? (leftOut.has(table) ? 0 : usual)] as const)
      .filter(([, count]) => count > 0),
  )
  for (const table of counts.keys()) if (table.engineWithoutRollback) throw cantRollBack(table)
  return { counts, overrides, leftOut }
}

const hasFailed = ({ made, shortage }: TableFiller): boolean =>
  shortage !== undefined && !shortage.isFull && (made === 0 || shortage.isOverridden === true)

/** Tables that refer to each other. */
class Group {
  constructor(
    private readonly fillers: ReadonlyMap<Table, TableFiller>,
    private readonly counts: Plan['counts'],
    private readonly database: Database,
    private readonly store: Store,
  ) {}

  private neededBy(table: Table): ForeignKey[] {
    return this.fillers.get(table)!.openKeys.filter((key) => !isOptional(table, key))
  }

  private async add(filler: TableFiller, total: number): Promise<void> {
    if (filler.made >= total) return
    await filler.link((key) => filler.parentsIn(key, total - filler.made))
    await filler.fillTo(total)
  }

  /** Where no table can go on without another's row, they get one each at once. */
  private async addTogether(cycle: readonly TableFiller[], totalOf: (filler: TableFiller) => number): Promise<void> {
    const isShort = (filler: TableFiller): boolean => filler.made < totalOf(filler)
    const madeSoFar = (): number => cycle.reduce((sum, { made }) => sum + made, 0)
    for (let before = -1; before < madeSoFar() && cycle.some(isShort);) {
      before = madeSoFar()
      for (const filler of cycle) await this.add(filler, totalOf(filler))
      while (cycle.every(isShort) && cycle.every(({ shortage }) => shortage?.key ?? shortage?.isFull)) {
        const isFirst = cycle.some(({ shortage }) => shortage?.key)
        if (!(await closeCycle(cycle, this.database, this.store))) return
        if (isFirst) break
      }
    }
  }

  async fill(): Promise<void> {
    const tables = [...this.fillers.keys()]
    const refersWithin = [...this.fillers.values()].some(({ openKeys }) =>
      openKeys.some((key) => this.fillers.has(this.database.parentOf(key))),
    )
    const steps = groupsOf(tables, (table) => this.neededBy(table).map(this.database.parentOf))
    for (const share of refersWithin ? TURNS : [1]) {
      const totalOf = ({ table }: TableFiller): number => Math.ceil(this.counts.get(table)! * share)
      for (const step of steps) {
        const fillers = step.map((table) => this.fillers.get(table)!)
        const isCycle = step.length > 1 || this.neededBy(step[0]).some(({ parent }) => parent === step[0].name)
        await (isCycle ? this.addTogether(fillers, totalOf) : this.add(fillers[0], totalOf(fillers[0])))
        // A later turn may bring the parent that a check asks for.
        const failed = share < 1 ? undefined : fillers.find(hasFailed)
        if (failed) throw noRow(failed.table, failed.shortage!, true)
      }
    }
  }
}

/** Adds the rows of a plan. It gives the number that each table got. */
export async function fill(
  database: Database,
  plan: Plan,
  store: Store,
  note: (message: string) => void,
): Promise<Map<Table, number>> {
  const { counts, overrides } = plan
  const made = new Map<Table, number>()
  const open = [...counts.keys()].filter(({ hasNoPartitions }) => !hasNoPartitions)
  for (const { name, hasNoPartitions } of counts.keys())
    if (hasNoPartitions) note(`${name} got no rows: it has no partitions yet.`)
  for (const tables of groupsOf(open, database.parentsOf)) {
    const fillers = new Map<Table, TableFiller>()
    for (const table of tables) {
      const implied = []
      for (const key of database.impliedKeysOf(table))
        if ((made.get(database.parentOf(key)) ?? 0) > 0 || (await store.count(database.parentOf(key))) > 0)
          implied.push(key)
      const filling = {
        database,
        store,
        note,
        implied,
        overrides: overrides.get(table) ?? new Map(),
        keepsDefaults: false,
      }
      fillers.set(table, await TableFiller.open(table, filling, true))
    }
    await new Group(fillers, counts, database, store).fill()
    for (const [table, { made: count, shortage }] of fillers) {
      if (count < counts.get(table)! && shortage) note(fewRows(table, count, counts.get(table)!, shortage))
      made.set(table, count)
    }
  }
  for (const table of made.keys()) await store.catchUp(table)
  return made
}
