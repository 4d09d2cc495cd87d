import { type Column, columnOf, type ForeignKey, type Table } from './catalogue.js'
import { isUnderstood } from './expressions/evaluate.js'
import { call, columnsIn, type Expression } from './expressions/expression.js'
import { parse, type Scope } from './expressions/parse.js'
import type { Spelling } from './expressions/tokens.js'

export interface Constraint {
  readonly name: string
  readonly columns: readonly string[]
  /** We can try all of it ourselves. Otherwise the database has to. */
  readonly isUnderstood: boolean
}

export interface Condition extends Constraint {
  readonly expression: Expression
}

export interface Key extends Constraint {
  readonly parts: readonly Expression[]
  readonly where: Expression | undefined
  readonly hasEqualNulls: boolean
}

/** A table's checks and unique keys, as expressions over the columns that we give values. */
export class Constraints {
  readonly conditions: readonly Condition[]
  readonly keys: readonly Key[]
  /** Those whose columns we may set. */
  readonly foreignKeys: readonly ForeignKey[]

  constructor(
    private readonly table: Table,
    private readonly spelling: Spelling,
  ) {
    this.conditions = table.checks.map(({ name, sql, subject }) => {
      const expression = this.parse(sql, subject)
      return { name, expression, columns: columnsIn(expression), isUnderstood: isUnderstood(expression) }
    })
    this.keys = table.uniques.map(({ name, hasEqualNulls = false, ...unique }) => {
      const parts = unique.parts.map((sql) => this.caseAsCollated(this.parse(sql)))
      const where = unique.where === undefined ? undefined : this.parse(unique.where)
      const all = where ? [...parts, where] : parts
      return { name, parts, where, hasEqualNulls, columns: columnsIn(...all), isUnderstood: all.every(isUnderstood) }
    })
    this.foreignKeys = table.foreignKeys.filter(({ columns }) =>
      columns.every((name) => columnOf(table, name).generated === undefined),
    )
  }

  private caseAsCollated(part: Expression): Expression {
    const column = 'column' in part ? columnOf(this.table, part.column) : undefined
    return column?.isCaseBlind && column.type.kind === 'text' ? call('lower', part) : part
  }

  private parse(sql: string, subject?: string): Expression {
    const { columns } = this.table
    const scope: Scope = (name) => {
      const wanted = subject ?? name
      if (subject !== undefined && name !== 'VALUE') return undefined
      const column =
        columns.find((each) => each.name === wanted) ??
        columns.find((each) => each.name.toLowerCase() === wanted.toLowerCase())
      if (column?.generated === undefined) return column && { column: column.name }
      return this.parse(column.generated)
    }
    return parse(sql, this.spelling, scope)
  }

  /** A default that is the same for every row. */
  constantDefault({ default: sql }: Column): Expression | undefined {
    const parsed = sql === undefined ? undefined : parse(sql, this.spelling, () => undefined)
    return parsed && 'value' in parsed && parsed.value !== null ? parsed : undefined
  }

  /** The one that a database's message is about. SQLite names a key by its columns. */
  namedIn(message: string): Constraint | undefined {
    const foreign = this.foreignKeys.map((key) => ({ ...key, isUnderstood: true }))
    const isListed = ({ columns }: Key): boolean =>
      message.endsWith(`: ${columns.map((name) => `${this.table.bareName}.${name}`).join(', ')}`)
    const named = [...this.conditions, ...this.keys, ...foreign].filter(({ name }) => message.includes(name))
    return this.keys.find(isListed) ?? named.toSorted((a, b) => b.name.length - a.name.length)[0]
  }

  /** Those that only the database can try. */
  get untried(): Constraint[] {
    return [...this.conditions, ...this.keys].filter((each) => !each.isUnderstood)
  }
}
