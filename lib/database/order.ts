import { memoized, reachable } from '../generate/shapes/maps.js'
import { columnOf, type ForeignKey, type Table } from './catalogue.js'

/** A row may go without this key's parent. */
export const isOptional = (table: Table, { columns }: ForeignKey): boolean =>
  columns.some((name) => columnOf(table, name).isNullable)

/**
 * Sorts tables so that parents come first. Those that refer to each other, by way of any others, share a group.
 * `parentsOf` need give only the parents that count.
 */
export function groupsOf(tables: readonly Table[], parentsOf: (table: Table) => readonly Table[]): Table[][] {
  const among = new Set(tables)
  const parents = memoized((table: Table) => parentsOf(table).filter((parent) => among.has(parent)))
  const above = memoized((table: Table) => reachable([table], parents))
  const groups: Table[][] = []
  // A parent has no more tables above it than its child has.
  for (const table of tables.toSorted((a, b) => above(a).size - above(b).size)) {
    const group = groups.find(([first]) => above(first).has(table) && above(table).has(first))
    if (group) group.push(table)
    else groups.push([table])
  }
  return groups
}
