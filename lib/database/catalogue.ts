import type { Rules } from '../generate/registry/rules.js'

/** How a type's values are compared and sent. */
export type Kind = 'text' | 'number' | 'boolean' | 'date' | 'moment' | 'json' | 'bytes' | 'array' | 'record'

export interface SqlType {
  /** The names by which an entry is found: `varchar`, `character varying`. */
  readonly names: readonly string[]
  /** The names of the domains around it, which also say what it holds. */
  readonly domains?: readonly string[]
  /** The checks of those domains, as SQL about `VALUE`. */
  readonly checks?: readonly string[]
  readonly kind: Kind
  /** What its length or precision allows. */
  readonly rules: Rules
  /** The decimals that are stored. */
  readonly scale?: number
  /** Of an enum. */
  readonly labels?: readonly string[]
  /** Of an array. */
  readonly item?: SqlType
  /** Of a composite type. */
  readonly fields?: readonly { readonly name: string; readonly type: SqlType }[]
  /** The type as a cast names it. It has no length, since a cast would cut text short in silence. */
  readonly cast?: string
}

export interface Column {
  readonly name: string
  readonly type: SqlType
  readonly isNullable: boolean
  /** As SQL. */
  readonly default?: string
  /** The database computes it, from this SQL. That is empty if we can't read it. */
  readonly generated?: string
  /** The database numbers its rows: with this sequence, or with a counter of the table's own. */
  readonly counter?: { readonly sequence?: string }
  /** Its collation takes `a` and `A` for the same. */
  readonly isCaseBlind?: boolean
}

export interface Check {
  readonly name: string
  readonly sql: string
  /** For a domain's check: the column that `VALUE` stands for. */
  readonly subject?: string
}

export interface Unique {
  readonly name: string
  /** Quoted columns or expressions, as SQL. */
  readonly parts: readonly string[]
  /** The condition of a partial index. */
  readonly where?: string
  readonly hasEqualNulls?: boolean
}

export interface ForeignKey {
  readonly name: string
  readonly columns: readonly string[]
  /** The `name` of the table that it refers to. */
  readonly parent: string
  readonly parentColumns: readonly string[]
}

export interface Table {
  /** As users write it: with its schema, outside the default one. */
  readonly name: string
  readonly schema: string
  readonly bareName: string
  /** Quoted, for a statement. */
  readonly sql: string
  readonly columns: readonly Column[]
  readonly primaryKey: readonly string[]
  /** The primary key is among them. */
  readonly uniques: readonly Unique[]
  readonly foreignKeys: readonly ForeignKey[]
  readonly checks: readonly Check[]
  readonly triggers: readonly string[]
  /** Whose table it is, if the catalogue shows that it is not the application's. */
  readonly owner?: string
  /** Its storage engine, if that can't roll back. */
  readonly engineWithoutRollback?: string
  /** It is partitioned, and its application has yet to make a partition. */
  readonly hasNoPartitions?: boolean
  /** It resolves a conflict by itself, which may delete a row. */
  readonly hasConflictClause?: boolean
}

export type Row = Record<string, unknown>

export const columnOf = ({ columns }: Table, name: string): Column => columns.find((column) => column.name === name)!

export const nameIn = (home: string, schema: string, name: string): string =>
  schema === home ? name : `${schema}.${name}`

export const lengthRules = (maxLength: number | undefined): Rules => (maxLength === undefined ? {} : { maxLength })

/** A double holds this many digits exactly. */
const MAX_DIGITS = 15

export function decimalRules(precision: number, scale: number): Rules {
  const shown = Math.min(scale, MAX_DIGITS - Math.max(0, Math.min(precision - scale, MAX_DIGITS - 4)))
  const whole = Math.min(precision - scale, MAX_DIGITS - shown)
  const maximum = Number((10 ** whole - 10 ** -shown).toPrecision(MAX_DIGITS))
  return { minimum: -maximum, maximum, ...(scale === 0 ? { type: 'integer' } : { multipleOf: Number(`1e${-scale}`) }) }
}
