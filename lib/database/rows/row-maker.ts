import { Random, streamOf } from '../../generate/shapes/random.js'
import { type Column, columnOf, type ForeignKey, type Row, type Table } from '../catalogue.js'
import type { Condition, Constraint, Constraints, Key } from '../constraints.js'
import { DAY, evaluate, truthOf } from '../expressions/evaluate.js'
import { type Draft, meet } from '../expressions/solve.js'
import { fromComparable } from '../values.js'
import { ParentChoice } from './parent-choice.js'
import type { Link } from './parents.js'
import { isDrawn, type RowOptions, RowShape } from './row-shape.js'
import { readerFor, TakenKeys } from './taken-keys.js'

/** A row on its way into the database. */
export interface Attempt {
  readonly index: number
  /** The columns that are settled from outside: its number, or a parent that the caller chose. */
  readonly start: Row
  /** How often each column was turned down. */
  readonly refusals: Map<string, number>
  /** Keys that the caller will see to. */
  readonly pending?: readonly ForeignKey[]
  row: Row
  /** We think that it breaks this check, and leave the last word to the database. */
  doubt?: Condition
}

/** Why no further row can be made. */
export type Obstacle = Key | ForeignKey

const TRIES = { check: 300, solver: 6, key: 200, perTaken: 10, most: 20_000 }
const STEPS = { moment: [60_000, 3_600_000, DAY], date: [DAY, DAY, 10 * DAY], other: [0.01, 0.1, 1, 1, 10] }
const NONE: ReadonlyMap<string, number> = new Map()

/** Makes rows of one table that meet its constraints, as far as we understand them. */
export class RowMaker {
  readonly taken: TakenKeys
  /** The column that the database would number. */
  readonly counters: readonly Column[]
  private readonly shape: RowShape
  private readonly random = new Random()
  private readonly read: ReturnType<typeof readerFor>
  private readonly linked: ReadonlySet<string>
  private conditions: readonly Condition[]
  private parents: ParentChoice
  private links: readonly Link[] = []
  /** The columns of those links that the user decides. */
  private decidedLinks: readonly string[] = []
  /** Where the last row had to go to find free values, so that the next need not try all the taken ones again. */
  private head = NONE

  /** `offset` is the number of rows that the table has, so that a second fill with one seed gives new ones. */
  constructor(
    readonly table: Table,
    readonly constraints: Constraints,
    private readonly options: RowOptions,
    private readonly offset: number,
    readonly foreignKeys: readonly ForeignKey[],
  ) {
    this.linked = new Set(foreignKeys.flatMap(({ columns }) => columns))
    this.shape = new RowShape(
      table,
      constraints,
      options,
      ({ name, counter }) => this.linked.has(name) || counter !== undefined,
    )
    this.counters = table.columns.filter(
      ({ name, counter }) => counter && !this.linked.has(name) && !this.shape.decided.has(name),
    )
    const isCounted = ({ parts }: Key): boolean =>
      parts.some((part) => 'column' in part && this.counters.some(({ name }) => name === part.column))
    this.taken = new TakenKeys(
      table,
      constraints.keys.filter((key) => !isCounted(key)),
    )
    this.conditions = constraints.conditions
    this.read = readerFor(table)
    this.random.reseed(options.seed, streamOf(`${table.name} ${offset}`))
    this.parents = new ParentChoice([], this.taken, this.random)
  }

  get columns(): readonly Column[] {
    return this.shape.columns
  }

  isDecided(column: string): boolean {
    return this.shape.decided.has(column)
  }

  /** Whether the user has given every row the same value. */
  isConstant(column: string): boolean {
    return this.options.overrides.has(column) && !isDrawn(this.options.overrides.get(column))
  }

  useParents(links: readonly Link[]): void {
    this.links = links
    this.decidedLinks = links.flatMap(({ pool }) => pool.key.columns).filter((name) => this.isDecided(name))
    this.parents = new ParentChoice(links, this.taken, this.random)
  }

  private draw({ index, refusals }: Attempt, given: Row): Row {
    return this.shape.draw(index, this.offset + index, refusals, given)
  }

  /** A key is null in all the columns that are its own, or in none. */
  private clearLoose(row: Row, given: Row): void {
    for (const { pool, isOptional } of this.links) {
      const { columns } = pool.key
      if (!isOptional || columns.length === 1 || !columns.some((name) => row[name] === null)) continue
      const isOwn = (name: string): boolean =>
        this.links.every((other) => other.pool === pool || !other.pool.key.columns.includes(name))
      const own = columns.filter(
        (name) => isOwn(name) && columnOf(this.table, name).isNullable && !this.isDecided(name),
      )
      for (const name of own) row[name] = null
      for (const name of columns) if (own.length > 0 && !isOwn(name)) row[name] ??= given[name] ?? null
    }
  }

  private draftOf(row: Row, redrawn: Set<string>): Draft {
    const { random, table } = this
    return {
      random,
      valueOf: this.read(row),
      redraw: (name) => redrawn.add(name),
      set: (name, value) => {
        const column = table.columns.find((each) => each.name === name)
        if (!column || value === undefined || this.isDecided(name) || column.counter) return false
        if (value === null ? !column.isNullable : this.linked.has(name)) return false
        row[name] = fromComparable(column.type, value)
        return true
      },
      stepOf: (name) => {
        const { kind, rules } = columnOf(table, name).type
        const step =
          random.pick(kind === 'moment' || kind === 'date' ? STEPS[kind] : STEPS.other) * (1 + random.below(20))
        return rules.type === 'integer' ? Math.ceil(step) : step
      },
    }
  }

  /** Changes a row until it meets the checks. It returns one that it still breaks. */
  private repair(row: Row, given: Row, redrawn: Set<string>): Condition | undefined {
    const isBroken = ({ expression }: Condition): boolean => truthOf(evaluate(expression, this.read(row))) === false
    for (let round = 0; ; round++) {
      this.clearLoose(row, given)
      const broken = this.conditions.find(isBroken)
      if (!broken || round === TRIES.solver + this.conditions.length || redrawn.size > 0) return broken
      meet(broken.expression, true, this.draftOf(row, redrawn))
    }
  }

  private refuse({ refusals }: Attempt, columns: Iterable<string>): void {
    for (const name of columns) refusals.set(name, (refusals.get(name) ?? 0) + 1)
  }

  /** The user's own values for a key's columns must be known before its parents are picked. */
  private startOf(attempt: Attempt): Row {
    const decided = this.decidedLinks
    if (decided.length === 0) return attempt.start
    const row = this.draw(attempt, attempt.start)
    return {
      ...attempt.start,
      ...Object.fromEntries(decided.filter((name) => name in row).map((name) => [name, row[name]])),
    }
  }

  /** Gives an attempt its row, and takes its keys. */
  make(attempt: Attempt): Obstacle | undefined {
    const { pending = [] } = attempt
    const links = pending.length > 0 ? this.links.filter(({ pool }) => !pending.includes(pool.key)) : undefined
    for (let [broken, clashes] = [0, 0]; ;) {
      const choice = this.parents.next(this.startOf(attempt), links)
      if (choice.obstacle) return choice.obstacle
      const row = this.draw(attempt, choice.row)
      for (const key of pending)
        for (const name of key.columns) if (!(name in choice.row) && !this.isDecided(name)) row[name] = undefined
      const redrawn = new Set<string>()
      attempt.doubt = this.repair(row, choice.row, redrawn)
      if (attempt.doubt && ++broken < TRIES.check) {
        this.refuse(attempt, redrawn.size > 0 && broken % 8 > 0 ? redrawn : attempt.doubt.columns)
        continue
      }
      const clash = this.taken.clash(row)
      if (!clash) return this.accept(attempt, row)
      if (++clashes > Math.min(TRIES.most, TRIES.key + TRIES.perTaken * this.taken.sizeOf(clash))) return clash
      this.refuse(attempt, clash.columns)
    }
  }

  private accept(attempt: Attempt, row: Row): undefined {
    attempt.row = row
    this.taken.add(row)
    if (attempt.refusals.size + this.head.size === 0) return
    const unique = [...attempt.refusals].filter(
      ([name, count]) => count > 2 && this.constraints.keys.some(({ columns }) => columns.includes(name)),
    )
    this.head = new Map(unique.map(([name, count]) => [name, Math.min(count, 10) - 1]))
  }

  attempt(index: number, start: Row, pending?: readonly ForeignKey[]): Attempt {
    return { index, start, pending, refusals: new Map(this.head), row: {} }
  }

  /** The database took a row that we doubted, so we misread that check. */
  distrust(condition: Condition): void {
    this.conditions = this.conditions.filter((each) => each !== condition)
  }

  /** The database has refused a row, `count` times by now. Its culprit's columns come out anew, or else more and more of all. */
  remake(attempt: Attempt, culprit: Constraint | undefined, count: number): Obstacle | undefined {
    this.release(attempt)
    const suspects = culprit?.columns.length ? culprit.columns : this.columns.map(({ name }) => name)
    this.refuse(attempt, suspects)
    const obstacle = this.make(attempt)
    if (obstacle || count < 4 || count % 2 === 1) return obstacle
    // A null or a default passes most checks and triggers.
    this.taken.delete(attempt.row)
    for (const name of suspects) {
      const { isNullable, default: usual } = columnOf(this.table, name)
      const isFree =
        !this.isDecided(name) &&
        (isNullable || (usual !== undefined && !this.constraints.keys.some(({ columns }) => columns.includes(name))))
      if (isFree && this.random.chance(0.7))
        attempt.row[name] = usual === undefined || this.linked.has(name) ? null : undefined
    }
    this.taken.add(attempt.row)
    return undefined
  }

  release(attempt: Attempt): void {
    this.taken.delete(attempt.row)
    this.parents.rewind()
  }
}
