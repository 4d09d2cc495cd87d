import { cached, groupBy } from '../../generate/shapes/maps.js'
import type { Random } from '../../generate/shapes/random.js'
import { contentKey } from '../../generate/shapes/stored.js'
import type { ForeignKey, Row } from '../catalogue.js'
import type { Key } from '../constraints.js'

/** The values of one parent in the columns that a key refers to. */
export type Parent = readonly unknown[]

const textOf = (value: unknown): string => (typeof value === 'object' ? contentKey(value) : String(value as string))

/** The rows that one foreign key may refer to. */
export class Pool {
  /** By the positions of the columns that are settled. */
  private readonly indexes = new Map<string, Map<string, Parent[]>>()

  private readonly parents: Parent[]
  /** Those that have their one child, with the list that each was in. */
  private spent: (readonly [Parent[], Parent])[] = []

  constructor(
    readonly key: ForeignKey,
    parents: readonly Parent[],
  ) {
    this.parents = [...parents]
  }

  /** Those that agree with a row in the columns that it has already, as where two keys share a tenant. */
  fitting(row: Row): Parent[] {
    const { columns } = this.key
    if (!columns.some((name) => name in row)) return this.parents
    const settled = [...columns.keys()].filter((at) => columns[at] in row)
    const keyOf = (valueAt: (at: number) => unknown): string => settled.map((at) => textOf(valueAt(at))).join('\0')
    const index = cached(this.indexes, settled.join(), () =>
      groupBy(this.parents, (parent) => keyOf((at) => parent[at])),
    )
    return index.get(keyOf((at) => row[columns[at]])) ?? []
  }

  /** A fitting parent by luck. One that `isSpent` is not offered again, until `restore`. */
  pick(row: Row, random: Random, isSpent?: (own: Row) => unknown): Parent | undefined {
    const all = this.fitting(row)
    while (all.length > 0) {
      const at = random.below(all.length)
      if (!isSpent?.(this.with({}, all[at]))) return all[at]
      this.spent.push([all, all[at]])
      all[at] = all.at(-1)!
      all.pop()
    }
    return undefined
  }

  get hasSpent(): boolean {
    return this.spent.length > 0
  }

  restore(): void {
    for (const [all, parent] of this.spent) all.push(parent)
    this.spent = []
  }

  with(row: Row, parent: Parent): Row {
    const joined = { ...row }
    for (const [at, name] of this.key.columns.entries()) joined[name] = parent[at]
    return joined
  }
}

/** A key, and whether a row may go without its parent. */
export interface Link {
  readonly pool: Pool
  readonly isOptional: boolean
  /** The unique key that gives each parent at most one child. */
  readonly oneToOne?: Key
}

/** Each way to give a row parents, once. */
export function* everyChoice(row: Row, [link, ...rest]: readonly Link[]): Generator<Row> {
  if (!link) return yield row
  for (const parent of link.pool.fitting(row)) yield* everyChoice(link.pool.with(row, parent), rest)
}
