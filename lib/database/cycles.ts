import type { ForeignKey, Row } from './catalogue.js'
import type { Database } from './database.js'
import { databaseMessage } from './messages.js'
import { isOptional } from './order.js'
import type { Attempt } from './rows/row-maker.js'
import type { Store } from './store.js'
import type { TableFiller } from './table-filler.js'

const MAX_TRIES = 50

/** A key's columns, as they must be to refer to a row. */
const pointingAt = (row: Row, { columns, parentColumns }: ForeignKey): Row =>
  Object.fromEntries(
    columns.map((name, at) => [name, row[parentColumns[at]]]).filter(([, value]) => value !== undefined),
  )

/**
 * Adds one row to each of some tables that can't have a row without each other's, or without their own. The rows refer
 * to each other, and go in together. False if that can't be done, and then a filler has the reason.
 */
export async function closeCycle(fillers: readonly TableFiller[], database: Database, store: Store): Promise<boolean> {
  const fillerOf = (key: ForeignKey): TableFiller | undefined => fillers.find(({ table }) => table.name === key.parent)
  const keysOf = (filler: TableFiller): ForeignKey[] =>
    filler.openKeys.filter((key) => fillerOf(key) && !isOptional(filler.table, key))
  const made = new Map<TableFiller, Attempt>()
  const givenTo = (filler: TableFiller): Row =>
    Object.assign({}, ...keysOf(filler).map((key) => pointingAt(made.get(fillerOf(key)!)?.row ?? {}, key))) as Row
  for (const filler of fillers) {
    const attempt = await filler.attempt(givenTo(filler), keysOf(filler))
    if (!attempt) return false
    made.set(filler, attempt)
  }
  for (let count = 1; ; count++) {
    // A key's value may itself come from a parent, so the values go round once for each table.
    for (const [filler, { row }] of [...made].flatMap(() => [...made])) Object.assign(row, givenTo(filler))
    try {
      await store.insert(Array.from(made, ([{ table }, { row }]) => ({ table, rows: [row] })))
      break
    } catch (error) {
      if (!database.dialect.isRefusal(error)) throw error
      const named = fillers.filter(({ maker }) => maker.constraints.namedIn(databaseMessage(error)))
      for (const filler of named.length > 0 ? named : fillers)
        if (!(await filler.remake(made.get(filler)!, error, count < MAX_TRIES ? count : Infinity))) return false
    }
  }
  for (const [filler, { row }] of made) {
    filler.made++
    filler.maker.taken.add(row)
  }
  return true
}
