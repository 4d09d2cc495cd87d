import { isLeft, tryCatch } from 'fp-ts/lib/Either.js'
import { once } from '../generate/descriptors/codec.js'
import { columnOf, type ForeignKey, type Row, type Table } from './catalogue.js'
import type { Key } from './constraints.js'
import type { Database } from './database.js'
import { databaseMessage, obstructed, refused, type Shortage } from './messages.js'
import { isOptional } from './order.js'
import { type Parent, Pool } from './rows/parents.js'
import { type Attempt, RowMaker } from './rows/row-maker.js'
import type { RowOptions } from './rows/row-shape.js'
import { numberFrom, type Store } from './store.js'

/** The most keys of rows already there that are read. The database still refuses a repeat of any other. */
const MAX_KNOWN = 200_000
/** The parents that a table's rows are spread over, unless each needs its own. */
const MAX_PARENTS = 50_000
/** How often the database may refuse one row. */
const MAX_REFUSALS = 200
/** The same for a row that we could not make meet a check ourselves. */
const MAX_DOUBTED = 3
/** The first rows go in small batches, so that a table that refuses them all fails at once. */
const FIRST_BATCH = 64

export interface Filling extends Omit<RowOptions, 'registry' | 'seed' | 'referred'> {
  /** Keys that the database does not declare, whose parents have rows. */
  readonly implied?: readonly ForeignKey[]
  readonly database: Database
  readonly store: Store
  /** The first `index` that an override's function sees. */
  readonly firstIndex?: number
}

/** Adds rows to one table, and makes each anew that the database refuses. */
export class TableFiller {
  made = 0
  /** Why the last `add` made fewer than it was asked for. */
  shortage: Shortage | undefined
  private index: number
  private size = FIRST_BATCH

  private constructor(
    readonly table: Table,
    readonly maker: RowMaker,
    private readonly filling: Filling,
    private readonly before: number,
  ) {
    this.index = filling.firstIndex ?? 0
  }

  /** `readsKeys` is false for a single row, where a refusal costs less than reading the table. */
  static async open(table: Table, filling: Filling, readsKeys: boolean): Promise<TableFiller> {
    const { database, store, firstIndex = 0 } = filling
    const before = await store.count(table)
    const constraints = database.constraintsOf(table)
    const maker = new RowMaker(
      table,
      constraints,
      { ...filling, registry: database.registry, seed: database.seed, referred: database.keysOf(table) },
      before - firstIndex,
      [...constraints.foreignKeys, ...(filling.implied ?? [])],
    )
    const columns = table.columns.filter(({ name }) => maker.taken.columns.includes(name))
    if (before > 0 && columns.length > 0 && (readsKeys || before <= FIRST_BATCH))
      for (const values of await store.values(table, columns, MAX_KNOWN))
        maker.taken.add(Object.fromEntries(columns.map(({ name }, at) => [name, values[at]])))
    return new TableFiller(table, maker, filling, before)
  }

  /** The keys whose parents we choose, and not the user. */
  get openKeys(): ForeignKey[] {
    return this.maker.foreignKeys.filter(({ columns }) => !columns.every((name) => this.maker.isDecided(name)))
  }

  private oneToOneOf({ columns }: ForeignKey): Key | undefined {
    return this.maker.constraints.keys.find((key) => key.columns.every((name) => columns.includes(name)))
  }

  async parentsIn(key: ForeignKey, wanted = 0): Promise<Parent[]> {
    const { database, store } = this.filling
    const parent = database.parentOf(key)
    const limit = Math.max(MAX_PARENTS, this.oneToOneOf(key) ? this.before + this.made + wanted : 0)
    const all = await store.values(
      parent,
      key.parentColumns.map((name) => columnOf(parent, name)),
      limit,
    )
    return all.filter((values) => !values.includes(null))
  }

  /** Takes the parents of its next rows from `parentsOf`. */
  async link(parentsOf: (key: ForeignKey) => Promise<readonly Parent[]>): Promise<void> {
    const links = []
    for (const key of this.openKeys)
      links.push({
        pool: new Pool(key, await parentsOf(key)),
        isOptional: isOptional(this.table, key),
        oneToOne: this.oneToOneOf(key),
      })
    this.maker.useParents(links)
  }

  private async startsOf(count: number): Promise<Row[]> {
    const starts = Array.from({ length: count }, (): Row => ({}))
    for (const column of count > 0 ? this.maker.counters : []) {
      const numbers = await this.filling.store.numbers(this.table, column, count)
      for (const [at, start] of starts.entries()) start[column.name] = numberFrom(numbers[at])
    }
    return starts
  }

  private attemptsFrom(starts: readonly Row[], pending?: readonly ForeignKey[]): Attempt[] {
    const attempts: Attempt[] = []
    for (const start of starts) {
      const attempt = this.maker.attempt(this.index, start, pending)
      const obstacle = this.maker.make(attempt)
      if (obstacle) this.shortage = obstructed(this.table, obstacle, this.filling.database.parentOf)
      if (obstacle) break
      this.index++
      attempts.push(attempt)
      if (attempt.doubt) break
    }
    return attempts
  }

  /** One row that is yet to be inserted, and whose `pending` keys the caller will see to. */
  async attempt(given: Row, pending: readonly ForeignKey[]): Promise<Attempt | undefined> {
    const [start] = await this.startsOf(1)
    return this.attemptsFrom([{ ...start, ...given }], pending)[0]
  }

  /** The database's error, if it refuses the rows. */
  private async refusalOf(
    attempts: readonly Attempt[],
    meanwhile?: () => void,
  ): Promise<{ error: unknown } | undefined> {
    const { table, filling } = this
    const doubted = filling.store.isJudge ? undefined : attempts.find(({ doubt }) => doubt)?.doubt
    if (doubted) return { error: new Error(`we could not meet ${doubted.name}`) }
    try {
      await filling.store.insert([{ table, rows: attempts.map(({ row }) => row) }], meanwhile)
    } catch (error) {
      if (filling.database.dialect.isRefusal(error)) return { error }
      throw new Error(`The insert into ${table.name} failed: ${databaseMessage(error)}`, { cause: error })
    }
    this.made += attempts.length
    for (const { doubt } of attempts) if (doubt) this.maker.distrust(doubt)
    return undefined
  }

  /** Notes why a row was refused, and makes it anew. False if there is no hope of another. */
  async remake(attempt: Attempt, error: unknown, count: number): Promise<boolean> {
    const { maker, table, filling } = this
    const culprit = maker.constraints.namedIn(databaseMessage(error)) ?? attempt.doubt
    const free = maker.columns
      .filter(({ name }) => !maker.isDecided(name) && !(name in attempt.start))
      .map(({ name }) => name)
    const isUsers =
      culprit !== undefined && culprit.columns.length > 0 && culprit.columns.every((name) => maker.isConstant(name))
    const isKey = culprit !== undefined && 'parts' in culprit
    this.shortage = {
      ...refused(table, error, culprit, free),
      isFull: isKey && this.before + this.made > 0,
      isOverridden: !isKey && (culprit?.columns ?? [...filling.overrides.keys()]).some((name) => maker.isDecided(name)),
    }
    // Another connection may have taken its number.
    if (isKey && maker.counters.some(({ name }) => culprit.columns.includes(name)))
      Object.assign(attempt.start, ...(await this.startsOf(1)))
    if (isUsers || count >= (attempt.doubt ? MAX_DOUBTED : MAX_REFUSALS)) {
      maker.release(attempt)
      return false
    }
    const obstacle = maker.remake(attempt, culprit, count)
    this.shortage = obstacle && obstructed(table, obstacle, filling.database.parentOf)
    return !obstacle
  }

  /** Halves a batch until the rows that were refused stand alone. False if one could not be mended. */
  private async insert(attempts: readonly Attempt[], meanwhile?: () => void): Promise<boolean> {
    let refusal = await this.refusalOf(attempts, meanwhile)
    if (refusal && attempts.length > 1) {
      this.size = Math.max(1, Math.min(this.size, attempts.length) >> 1)
      const half = attempts.length >> 1
      if (await this.insert(attempts.slice(0, half))) return this.insert(attempts.slice(half))
      for (const attempt of attempts.slice(half)) this.maker.release(attempt)
      return false
    }
    const { shortage } = this
    for (let count = 1; refusal; count++) {
      if (!(await this.remake(attempts[0], refusal.error, count))) return false
      refusal = await this.refusalOf(attempts)
    }
    this.shortage = shortage
    return true
  }

  /** Adds rows until it has made `total`, or can make no more. It draws each batch while the database takes the last. */
  async fillTo(total: number): Promise<void> {
    const most = this.filling.store.batchSize(this.maker.columns.length)
    const startsAfter = (sent: number): Promise<Row[]> =>
      this.startsOf(this.shortage ? 0 : Math.min(total - this.made - sent, this.size, most))
    this.shortage = undefined
    for (let batch = this.attemptsFrom(await startsAfter(0)); batch.length > 0;) {
      this.size = Math.min(most, this.size * 4)
      const starts = await startsAfter(batch.length)
      const next = once(() =>
        tryCatch(
          () => this.attemptsFrom(starts),
          (error) => error,
        ),
      )
      const isInserted = await this.insert(batch, next)
      const { shortage } = this
      const drawn = next()
      if (isLeft(drawn)) throw drawn.left as Error
      batch = drawn.right
      if (isInserted) continue
      for (const attempt of batch) this.maker.release(attempt)
      this.shortage = shortage
      return
    }
  }
}
