import { GenerationError, messageOf } from '../generate/shapes/errors.js'
import { clip, printKey, printText } from '../generate/shapes/print.js'
import type { ForeignKey, Table } from './catalogue.js'
import type { Constraint } from './constraints.js'
import { causesOf } from './dialects/dialect.js'
import { ownerOf } from './left-out.js'
import type { Obstacle } from './rows/row-maker.js'

/** Why a table takes no more rows. */
export interface Shortage {
  readonly cause: string
  readonly advice: string
  /** Its keys are used up, which is no fault. */
  readonly isFull: boolean
  /** A value of the user's is at fault, so fewer rows would hide a mistake. */
  readonly isOverridden?: boolean
  /** The parent that it lacks, if that is the cause. */
  readonly key?: ForeignKey
  readonly culprit?: Constraint
  readonly error?: unknown
}

const MAX_ADVISED = 4

function overridesOf({ name }: Table, columns: readonly string[]): string {
  const entries = columns
    .slice(0, MAX_ADVISED)
    .map((column) => `${printText(`${name}.${column}`).replaceAll('"', "'")}: …`)
  return `overrides: { ${entries.join(', ')} }`
}

/** An ORM wraps the database's own words in its own. */
export function databaseMessage(error: unknown): string {
  const original = causesOf(error).find(({ originalMessage }) => typeof originalMessage === 'string')?.originalMessage
  return ((original as string | undefined) ?? messageOf(error)).trim()
}

export function refused(
  table: Table,
  error: unknown,
  culprit: Constraint | undefined,
  suspects: readonly string[],
): Shortage {
  const triggers = table.triggers.length > 0 ? ` Its triggers: ${table.triggers.join(', ')}.` : ''
  const named = culprit ? `${clip(culprit.name, 120)} refuses` : 'the database refuses'
  return {
    cause: `${named} every row that was tried (${clip(databaseMessage(error), 300)}).${culprit ? '' : triggers}`,
    advice: `Give values that pass, with ${overridesOf(table, culprit?.columns.length ? culprit.columns : suspects)}`,
    isFull: false,
    culprit,
    error,
  }
}

export function obstructed(table: Table, obstacle: Obstacle, parentOf: (key: ForeignKey) => Table): Shortage {
  const advice = overridesOf(table, obstacle.columns)
  if ('parts' in obstacle)
    return {
      cause: `no further distinct ${obstacle.columns.join(' and ')} could be found for ${obstacle.name}.`,
      advice: `Give others, with ${advice}`,
      isFull: true,
    }
  const owner = ownerOf(parentOf(obstacle))
  return {
    cause: `${obstacle.name} needs a row of ${obstacle.parent}, which has none that fits${owner ? ` and belongs to ${owner}` : ''}.`,
    advice: `Add some, with counts: { ${printKey(obstacle.parent).replaceAll('"', "'")}: 10 } or --count ${obstacle.parent}=10. Or write ${advice}`,
    isFull: false,
    key: obstacle,
  }
}

export const noRow = ({ name }: Table, { cause, advice, error }: Shortage, mayLeaveOut: boolean): GenerationError =>
  new GenerationError(
    `No row for ${name}: ${cause}\n${advice}${mayLeaveOut ? `, or leave the table out with counts: { ${printKey(name).replaceAll('"', "'")}: 0 }` : ''}.`,
    { cause: error },
  )

export const fewRows = ({ name }: Table, made: number, wanted: number, { cause }: Shortage): string =>
  `${name} got ${made} of ${wanted} rows: ${cause}`

export const cantRollBack = ({ name, engineWithoutRollback }: Table): Error =>
  new Error(
    `${name} uses the engine ${engineWithoutRollback}, which can't roll back, so a failure would leave rows behind. Change it to InnoDB, or leave it out with counts: { ${printKey(name).replaceAll('"', "'")}: 0 }.`,
  )
