import type { ForeignKey, Row, Table } from './catalogue.js'
import { closeCycle } from './cycles.js'
import type { Database } from './database.js'
import { ownerOf } from './left-out.js'
import type { Kept, LiveStore } from './live-store.js'
import { cantRollBack, noRow } from './messages.js'
import { groupsOf, isOptional } from './order.js'
import type { Parent } from './rows/parents.js'
import { isDrawn } from './rows/row-shape.js'
import { TableFiller } from './table-filler.js'

type Values = ReadonlyMap<string, unknown>

const isSettled = (value: unknown): boolean => value !== undefined && !isDrawn(value)
const isSame = (a: unknown, b: unknown): boolean => String(a) === String(b)

/** One call of `create`: a row, and the parents that it needs. */
export class Creation {
  /** The tables whose rows wait for their parents. */
  private readonly open = new Set<Table>()

  constructor(
    private readonly database: Database,
    private readonly store: LiveStore,
    /** How many rows each table has got from earlier calls. */
    private readonly indexes: Map<Table, number>,
    private readonly note: (message: string) => void,
  ) {}

  private neededBy(table: Table, values: Values = new Map()): ForeignKey[] {
    const { foreignKeys } = this.database.constraintsOf(table)
    const all = foreignKeys.filter((key) => !isOptional(table, key) && !key.columns.every((name) => values.has(name)))
    return all.toSorted((a, b) => b.columns.length - a.columns.length)
  }

  private async fillerOf(table: Table, overrides: Values): Promise<TableFiller> {
    if (table.engineWithoutRollback) throw cantRollBack(table)
    const { database, store, note } = this
    const firstIndex = this.indexes.get(table) ?? 0
    this.indexes.set(table, firstIndex + 1)
    return TableFiller.open(table, { database, store, note, overrides, firstIndex, keepsDefaults: true }, false)
  }

  /** A parent that this call has made serves again, so that an order's customer and product share their shop. */
  private async parentFor(key: ForeignKey, known: Values, used: Set<Kept>): Promise<Kept | undefined> {
    const table = this.database.parentOf(key)
    const wanted = key.columns.flatMap((name, at) =>
      isSettled(known.get(name)) ? [[key.parentColumns[at], known.get(name)] as const] : [],
    )
    const fits = (kept: Kept): boolean =>
      !used.has(kept) && wanted.every(([name, value]) => isSame(kept.keys[name], value))
    const earlier = this.store.kept.get(table)?.find(fits)
    if (earlier || ownerOf(table) || this.open.has(table)) return earlier
    const filler = await this.add(table, new Map(wanted))
    if (filler.made === 0 && !filler.shortage!.isFull) throw noRow(table, filler.shortage!, false)
    return filler.made > 0 ? this.store.kept.get(table)?.at(-1) : undefined
  }

  /** Where no new parent can be made, one that is there serves. */
  private async link(
    filler: TableFiller,
    values: Values,
    keys: readonly ForeignKey[],
    pending: readonly Table[] = [],
  ): Promise<void> {
    const known = new Map(values)
    const [chosen, used] = [new Map<ForeignKey, readonly Parent[]>(), new Set<Kept>()]
    for (const key of keys.filter((each) => !pending.includes(this.database.parentOf(each)))) {
      const isImplied = key.columns.every((name) => isSettled(known.get(name)))
      const kept = isImplied ? undefined : await this.parentFor(key, known, used)
      if (kept) used.add(kept)
      if (kept) for (const [at, name] of key.columns.entries()) known.set(name, kept.keys[key.parentColumns[at]])
      chosen.set(key, kept || isImplied ? [key.columns.map((name) => known.get(name))] : await filler.parentsIn(key))
    }
    await filler.link(async (key) => chosen.get(key) ?? [])
  }

  /** The tables that need this one's rows as it needs theirs. */
  private cycleOf(table: Table, values: Values): Table[] {
    const parentsOf = (each: Table): Table[] =>
      this.neededBy(each, each === table ? values : undefined).map(this.database.parentOf)
    const cycle = groupsOf([table, ...this.database.tables.filter((each) => each !== table)], parentsOf).find((group) =>
      group.includes(table),
    )!
    return cycle.length > 1 || parentsOf(table).includes(table) ? cycle : []
  }

  private async add(table: Table, values: Values): Promise<TableFiller> {
    const filler = await this.fillerOf(table, values)
    const [needed, cycle] = [this.neededBy(table, values), this.cycleOf(table, values)]
    this.open.add(table)
    await this.link(filler, values, needed, cycle)
    if (cycle.length > 0) {
      const others: TableFiller[] = []
      for (const other of cycle.filter((each) => each !== table)) {
        others.push(await this.fillerOf(other, new Map()))
        await this.link(others.at(-1)!, new Map(), this.neededBy(other), cycle)
      }
      if (!(await closeCycle([filler, ...others], this.database, this.store)))
        filler.shortage ??= others.find(({ shortage }) => shortage)?.shortage
    } else await filler.fillTo(1)
    // A check may ask for one of the parents that are optional.
    const asked =
      filler.made > 0
        ? []
        : filler.openKeys.filter(
            (key) =>
              !needed.includes(key) && key.columns.some((name) => filler.shortage?.culprit?.columns.includes(name)),
          )
    for (let count = 1; count <= asked.length && filler.made === 0; count++) {
      await this.link(filler, values, [...needed, ...asked.slice(0, count)])
      await filler.fillTo(1)
    }
    this.open.delete(table)
    if (table.columns.some(({ name, counter }) => counter && values.has(name))) await this.store.catchUp(table)
    return filler
  }

  async row(table: Table, values: Values): Promise<Row> {
    const filler = await this.add(table, values)
    if (filler.made === 0) throw noRow(table, filler.shortage!, false)
    const kept = this.store.kept.get(table)?.at(-1)
    if (!kept)
      throw new Error(`${table.name} took the row and did not keep it. See its triggers: ${table.triggers.join(', ')}.`)
    return kept.row
  }
}
