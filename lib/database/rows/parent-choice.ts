import { cached } from '../../generate/shapes/maps.js'
import type { Random } from '../../generate/shapes/random.js'
import type { ForeignKey, Row } from '../catalogue.js'
import type { Key } from '../constraints.js'
import { everyChoice, type Link } from './parents.js'
import type { TakenKeys } from './taken-keys.js'

/** How often parents are picked by luck, before the choices are gone through in order. */
const LUCKY_TRIES = 12

export type Choice = { readonly row: Row; readonly obstacle?: undefined } | { readonly obstacle: ForeignKey | Key }

/** Picks the parents of a table's rows, so that a one-to-one key or a join table is used up to the last. */
export class ParentChoice {
  /** For each unique key whose choices are being gone through: those that are left. */
  private readonly walks = new Map<Key | ForeignKey, Iterator<Row>>()
  private readonly links: readonly Link[]

  constructor(
    links: readonly Link[],
    private readonly taken: TakenKeys,
    private readonly random: Random,
  ) {
    // A parent that is needed comes first, and of those the one that settles the most columns.
    this.links = links.toSorted(
      (a, b) => Number(a.isOptional) - Number(b.isOptional) || b.pool.key.columns.length - a.pool.key.columns.length,
    )
  }

  /** A choice that was passed over may be free again. */
  rewind(): void {
    this.walks.clear()
    for (const { pool } of this.links) pool.restore()
  }

  private linksIn({ columns }: Key | ForeignKey): Link[] {
    return this.links.filter(({ pool }) => pool.key.columns.some((name) => columns.includes(name)))
  }

  private completed(start: Row, links: readonly Link[]): Choice {
    let row = start
    for (const { pool, isOptional, oneToOne } of links) {
      const parent = pool.pick(row, this.random, oneToOne && ((own) => this.taken.clash(own)))
      if (parent) row = pool.with(row, parent)
      else if (!isOptional) return { obstacle: (pool.hasSpent && oneToOne) || pool.key }
    }
    const obstacle = this.taken.clash(row)
    return obstacle ? { obstacle } : { row }
  }

  private walked(start: Row, key: Key | ForeignKey, links: readonly Link[]): Row | undefined {
    const own = this.linksIn(key).filter((link) => links.includes(link))
    const isShared =
      'parts' in key && !Object.keys(start).some((name) => own.some(({ pool }) => pool.key.columns.includes(name)))
    const walk = isShared ? cached(this.walks, key, () => everyChoice({}, own)) : everyChoice(start, own)
    for (let step = walk.next(); !step.done; step = walk.next()) {
      const chosen = { ...start, ...step.value }
      for (let tries = 0; tries < LUCKY_TRIES && !this.taken.clash(chosen); tries++) {
        const choice = this.completed(chosen, links)
        if (!choice.obstacle) return choice.row
      }
    }
    return undefined
  }

  /** `start` has the columns that are settled already. */
  next(start: Row, links = this.links): Choice {
    let choice = this.completed(start, links)
    for (let tries = 0; choice.obstacle && tries < LUCKY_TRIES; tries++) choice = this.completed(start, links)
    const { obstacle } = choice
    if (!obstacle) return choice
    const row = this.walked(start, obstacle, links)
    if (row) return { row }
    const spare = this.linksIn(obstacle).find((link) => link.isOptional && links.includes(link))
    return spare && 'parts' in obstacle
      ? this.next(
          start,
          links.filter((link) => link !== spare),
        )
      : choice
  }
}
