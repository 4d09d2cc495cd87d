import type { Registry } from '../generate/registry/registry.js'
import { memoized } from '../generate/shapes/maps.js'
import { didYouMean } from '../generate/text/nearest.js'
import type { Column, ForeignKey, Table } from './catalogue.js'
import { Constraints } from './constraints.js'
import type { Dialect } from './dialects/dialect.js'
import { impliedKeysOf } from './implied-keys.js'

/** The tables of a database, and how their values are drawn. */
export class Database {
  private readonly byName: ReadonlyMap<string, Table>
  readonly constraintsOf = memoized((table: Table) => new Constraints(table, this.dialect.spelling))
  readonly impliedKeysOf = memoized((table: Table) => impliedKeysOf(table, this.constraintsOf(table), this.tables))
  readonly parentsOf = (table: Table): Table[] =>
    [...table.foreignKeys, ...this.impliedKeysOf(table)].map(this.parentOf)
  /** The columns that other rows refer to. */
  readonly keysOf = memoized((table: Table): Column[] => {
    const keys = this.tables
      .flatMap((each) => [...each.foreignKeys, ...this.impliedKeysOf(each)])
      .filter(({ parent }) => parent === table.name)
    return table.columns.filter(({ name }) => keys.some(({ parentColumns }) => parentColumns.includes(name)))
  })

  constructor(
    readonly dialect: Dialect,
    readonly tables: readonly Table[],
    readonly registry: Registry,
    readonly seed: number,
  ) {
    const qualified = tables.map((table) => [`${table.schema}.${table.bareName}`, table] as const)
    this.byName = new Map([...qualified, ...tables.map((table) => [table.name, table] as const)])
  }

  table(name: string): Table {
    const table = this.byName.get(name)
    if (table) return table
    const advice =
      this.tables.length === 0
        ? ' It has no tables: run the migrations first.'
        : didYouMean(
            String(name),
            this.tables.map((each) => each.name),
          )
    throw new RangeError(`The database has no table ${name}.${advice}`)
  }

  readonly parentOf = ({ parent }: ForeignKey): Table => this.table(parent)

  /** Checks that a column can be given a value. */
  settable(table: Table, name: string): string {
    const column = table.columns.find((each) => each.name === name)
    if (!column)
      throw new RangeError(
        `${table.name} has no column ${name}.${didYouMean(
          name,
          table.columns.map((each) => each.name),
        )}`,
      )
    if (column.generated !== undefined)
      throw new RangeError(`${table.name}.${name} is computed by the database, and can't be given a value.`)
    return name
  }

  /** Splits `table.column`. Either name may hold a dot. */
  columnAt(path: string): [Table, string] {
    const splits = Array.from(path.matchAll(/\./g), ({ index }) => [path.slice(0, index), path.slice(index + 1)])
    if (splits.length === 0) throw new RangeError(`An override's path is table.column, and ${path} has no table.`)
    const [name, column] = splits.findLast(([start]) => this.byName.has(start)) ?? splits.at(-1)!
    return [this.table(name), this.settable(this.table(name), column)]
  }
}
