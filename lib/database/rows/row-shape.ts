import type { Codec } from '../../generate/descriptors/codec.js'
import { alias } from '../../generate/descriptors/combinators.js'
import { structOf } from '../../generate/descriptors/containers.js'
import { isArbitrary } from '../../generate/registry/handle.js'
import { lookupOf } from '../../generate/registry/lookup.js'
import { isMissing } from '../../generate/registry/messages.js'
import { entriesOf, type Registry } from '../../generate/registry/registry.js'
import { shapeOf } from '../../generate/shape-of.js'
import { Draw } from '../../generate/shapes/draw.js'
import { isGenerationError } from '../../generate/shapes/errors.js'
import { streamOf } from '../../generate/shapes/random.js'
import type { Shape } from '../../generate/shapes/shape.js'
import type { Column, Row, Table } from '../catalogue.js'
import type { Constraints } from '../constraints.js'
import { boundsOf } from '../expressions/bounds.js'
import type { Constant } from '../expressions/expression.js'
import { fromComparable, stored } from '../values.js'
import { drawnColumn, givenColumn, OVERRIDDEN } from './descriptors.js'

export interface RowOptions {
  readonly registry: Registry
  readonly seed: number
  /** The columns that other rows refer to, which a null would make useless. */
  readonly referred: readonly Column[]
  /** By column. */
  readonly overrides: ReadonlyMap<string, unknown>
  /** Every constant default stands, as in an application's own insert. Otherwise only those of free text and JSON do. */
  readonly keepsDefaults: boolean
  readonly note: (message: string) => void
}

/** So that the last columns of a wide table are as rich as the first. */
const PARTS_PER_COLUMN = 10

/** Whether an override may give each row another value. */
export const isDrawn = (source: unknown): boolean => typeof source === 'function' || isArbitrary(source)

/** Draws the rows of one table, as a record of the registry's. It knows nothing of other rows. */
export class RowShape {
  /** The columns that an insert names. */
  readonly columns: readonly Column[]
  /** Those that the user decides: by an override, or by an entry for their path. */
  readonly decided: ReadonlySet<string>
  private readonly shape: Shape
  private readonly scaled: readonly Column[]
  private readonly stream: number
  private given: Row = {}

  /** `isGiven` says of a column that `draw` is handed its value. */
  constructor(
    private readonly table: Table,
    private readonly constraints: Constraints,
    private readonly options: RowOptions,
    private readonly isGiven: (column: Column) => boolean,
  ) {
    const { overrides, registry } = options
    const { names } = lookupOf(entriesOf(registry))
    const isLeftOut = ({ name, generated }: Column): boolean =>
      generated !== undefined || (overrides.has(name) && overrides.get(name) === undefined)
    const wanted = table.columns.filter((column) => !isLeftOut(column))
    this.decided = new Set(
      table.columns.map(({ name }) => name).filter((name) => overrides.has(name) || names.includes(this.pathOf(name))),
    )
    ;[this.columns, this.shape] = this.resolved(wanted)
    this.scaled = this.columns.filter(({ name, type }) => type.scale !== undefined && !this.decided.has(name))
    this.stream = streamOf(table.name)
  }

  private pathOf(column: string): string {
    return `${this.table.name}.${column}`
  }

  private usualOf(column: Column, hasValues: boolean): { value: unknown } | undefined {
    const { type, name } = column
    const constant = this.constraints.constantDefault(column) as Constant | undefined
    if (!constant || this.constraints.keys.some(({ columns }) => columns.includes(name))) return undefined
    // An interval, which is read as a number.
    if (type.kind === 'text' && typeof constant.value !== 'string') return undefined
    // Such a column often holds one of a few words, of which we know only this one.
    const isOpaque =
      type.kind === 'json' || (type.kind === 'text' && !type.labels && !hasValues && constant.value !== '')
    const isTaken = this.decided.has(name) || this.hasUsersEntry(column)
    return (isOpaque || this.options.keepsDefaults) && !isTaken
      ? { value: fromComparable(type, constant.value) }
      : undefined
  }

  private hasUsersEntry({ type }: Column): boolean {
    const entries = entriesOf(this.options.registry)
    return type.names.some((name) => entries.filter(({ key }) => key === name).length > 1)
  }

  private codecOf(column: Column, hasBounds: boolean): Codec {
    const { name, isNullable } = column
    if (this.options.overrides.has(name)) return OVERRIDDEN
    const conditions = hasBounds ? this.constraints.conditions.map(({ expression }) => expression) : []
    const bounds = {
      ...boundsOf(conditions, column),
      ...(this.options.referred.includes(column) && { isRequired: true }),
    }
    if (this.isGiven(column) && !this.decided.has(name))
      return givenColumn(() => this.given[name] ?? null, isNullable && !bounds.isRequired)
    return drawnColumn(
      this.pathOf(name),
      column,
      bounds,
      hasBounds ? this.usualOf(column, bounds.values !== undefined) : undefined,
    )
  }

  private shapeOf(codecs: ReadonlyMap<Column, Codec>): Shape {
    const { table, options } = this
    const members = Array.from(codecs, ([{ name }, type]) => ({ key: name, type, optional: false }))
    const own = members.filter(({ key }) => options.overrides.has(key))
    const overrides = Object.fromEntries(
      [...options.overrides]
        .filter(([name]) => own.some(({ key }) => key === name))
        .map(([name, source]) => [this.pathOf(name), source]),
    )
    const descriptor = alias(structOf({ members }), { meanings: [table.bareName] })
    return shapeOf(descriptor, {
      registry: options.registry,
      overrides,
      path: table.name,
      characters: 'printable',
      finite: true,
    })
  }

  private errorOf(column: Column, codec: Codec): Error | undefined {
    try {
      return void this.shapeOf(new Map([[column, codec]]))
    } catch (error) {
      if (isGenerationError(error)) return error
      throw error
    }
  }

  /** A column without values is left to the database if it can be. Bounds that no value meets are left to it too, to name. */
  private resolved(wanted: readonly Column[]): [readonly Column[], Shape] {
    const codecs = new Map(wanted.map((column) => [column, this.codecOf(column, true)]))
    try {
      return [wanted, this.shapeOf(codecs)]
    } catch (error) {
      if (!isGenerationError(error)) throw error
    }
    for (const [column, codec] of codecs) {
      const error = this.options.overrides.has(column.name) ? undefined : this.errorOf(column, codec)
      if (error && !isMissing(error)) codecs.set(column, this.codecOf(column, false))
      else if (error && (column.isNullable || column.default !== undefined)) {
        this.options.note(error.message.replace('\n', ' It is left to its default. '))
        codecs.delete(column)
      }
    }
    return [[...codecs.keys()], this.shapeOf(codecs)]
  }

  /**
   * The same arguments give the same row, and a column comes out anew only if its count in `refusals` changes.
   * `index` is what an override's function sees, and `place` counts the rows that were there before too.
   */
  draw(index: number, place: number, refusals: ReadonlyMap<string, number>, given: Row): Row {
    const draw = new Draw(this.options.seed, this.stream + place)
    draw.partsLeft += this.columns.length * PARTS_PER_COLUMN
    Object.assign(draw.position, { index, refusals, isInSample: true })
    this.given = given
    const row = this.shape.build(this.shape.draw(draw)) as Row
    for (const { name, type } of this.scaled) row[name] = stored(type, row[name])
    return row
  }
}
