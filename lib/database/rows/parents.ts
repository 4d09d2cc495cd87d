import { cached, groupBy } from '../../generate/shapes/maps.js'
import type { Random } from '../../generate/shapes/random.js'
import { contentKey } from '../../generate/shapes/stored.js'
import type { ForeignKey, Row } from '../catalogue.js'

/** The values of one parent in the columns that a key refers to. */
export type Parent = readonly unknown[]

const textOf = (value: unknown): string => (typeof value === 'object' ? contentKey(value) : String(value as string))

/** The rows that one foreign key may refer to. */
export class Pool {
  /** By the positions of the columns that are settled. */
  private readonly indexes = new Map<string, Map<string, Parent[]>>()

  constructor(
    readonly key: ForeignKey,
    readonly parents: readonly Parent[],
  ) {}

  /** Those that agree with a row in the columns that it has already, as where two keys share a tenant. */
  fitting(row: Row): readonly Parent[] {
    const { columns } = this.key
    if (!columns.some((name) => name in row)) return this.parents
    const settled = [...columns.keys()].filter((at) => columns[at] in row)
    const keyOf = (valueAt: (at: number) => unknown): string => settled.map((at) => textOf(valueAt(at))).join('\0')
    const index = cached(this.indexes, settled.join(), () =>
      groupBy(this.parents, (parent) => keyOf((at) => parent[at])),
    )
    return index.get(keyOf((at) => row[columns[at]])) ?? []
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
}

/** Gives a row one parent for each link. It returns the key that no parent fits, if there is one that it needs. */
export function withParents(start: Row, links: readonly Link[], random: Random): { row: Row; unmet?: ForeignKey } {
  let row = start
  for (const { pool, isOptional } of links) {
    const parent = random.pick(pool.fitting(row)) as Parent | undefined
    if (parent) row = pool.with(row, parent)
    else if (!isOptional) return { row, unmet: pool.key }
  }
  return { row }
}

/** Each way to give a row parents, once. */
export function* everyChoice(row: Row, [link, ...rest]: readonly Link[]): Generator<Row> {
  if (!link) return yield row
  for (const parent of link.pool.fitting(row)) yield* everyChoice(link.pool.with(row, parent), rest)
}
