import { inSingular, wordsOf } from '../../arbitraries/realistic/words.js'
import { columnOf, type ForeignKey, type Table } from './catalogue.js'
import type { Constraints } from './constraints.js'

const nameOf = ({ bareName }: Table): string => inSingular(wordsOf(bareName))

/**
 * Many schemas declare no foreign keys, and `orders.user_id` means a row of `users` all the same. A column that any
 * constraint is about is left alone, so that a wrong guess can't cost a row.
 */
export function impliedKeysOf(table: Table, constraints: Constraints, tables: readonly Table[]): ForeignKey[] {
  const bound = new Set(
    [...constraints.conditions, ...constraints.keys, ...table.foreignKeys].flatMap(({ columns }) => columns),
  )
  const parents = tables.filter(
    (other) => other !== table && other.schema === table.schema && other.primaryKey.length === 1,
  )
  const longestFirst = parents
    .map((parent) => [` ${nameOf(parent)} id`, parent] as const)
    .toSorted(([a], [b]) => b.length - a.length)
  return table.columns.flatMap(({ name, type, counter, generated }) => {
    if (bound.has(name) || counter || generated !== undefined) return []
    const words = ` ${wordsOf(name)}`
    // `stripe_customer_id` is some other system's.
    const [, parent] =
      longestFirst.find(
        ([ending]) => words.endsWith(ending) && /^(| parent| owner| .* by)$/.test(words.slice(0, -ending.length)),
      ) ?? []
    const isAlike = parent && columnOf(parent, parent.primaryKey[0]).type.names[0] === type.names[0]
    return isAlike
      ? { name: `${table.name}.${name}`, columns: [name], parent: parent.name, parentColumns: parent.primaryKey }
      : []
  })
}
