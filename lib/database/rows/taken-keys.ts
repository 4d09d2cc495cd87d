import type { Row, SqlType, Table } from '../catalogue.js'
import type { Key } from '../constraints.js'
import { evaluate } from '../expressions/evaluate.js'
import type { Value } from '../expressions/expression.js'
import { comparable } from '../values.js'

/** Reads a row for an expression. */
export function readerFor({ columns }: Table): (row: Row) => (column: string) => Value {
  const types = new Map<string, SqlType>(columns.map(({ name, type }) => [name, type]))
  return (row) => (column) => comparable(types.get(column)!, row[column])
}

/** 52 bits of a text. A million keys then take a few tens of megabytes, and a collision costs only another draw. */
function hashOf(text: string): number {
  let [low, high] = [0x811c9dc5, 0x2545f491]
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    low = Math.imul(low ^ code, 0x01000193)
    high = Math.imul(high ^ code, 0x5bd1e995) ^ (high >>> 15)
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0)
}

/** The values that the rows of a table have in its unique keys. */
export class TakenKeys {
  /** The columns that its keys are made of. */
  readonly columns: readonly string[]
  private readonly taken: Map<Key, Set<number>>
  private readonly read: ReturnType<typeof readerFor>

  constructor(table: Table, keys: readonly Key[]) {
    this.taken = new Map(keys.map((key) => [key, new Set()]))
    this.columns = keys.flatMap(({ columns }) => columns)
    this.read = readerFor(table)
  }

  /** Undefined if the key does not hold for the row, or if we can't tell. */
  private hashIn(row: Row, { parts, where, hasEqualNulls }: Key): number | undefined {
    const valueOf = this.read(row)
    if (where && !evaluate(where, valueOf)) return undefined
    let text = ''
    for (const part of parts) {
      const value = evaluate(part, valueOf)
      if (value === undefined || (value === null && !hasEqualNulls)) return undefined
      // A column of fixed width pads its text.
      text += `${typeof value === 'object' ? JSON.stringify(value) : String(value).trimEnd()}\0`
    }
    return hashOf(text)
  }

  /** The first key in which a row repeats another. Columns that it lacks count as different. */
  clash(row: Row): Key | undefined {
    for (const [key, hashes] of this.taken) if (hashes.has(this.hashIn(row, key)!)) return key
    return undefined
  }

  sizeOf(key: Key): number {
    return this.taken.get(key)?.size ?? 0
  }

  add(row: Row): void {
    for (const [key, hashes] of this.taken) {
      const hash = this.hashIn(row, key)
      if (hash !== undefined) hashes.add(hash)
    }
  }

  delete(row: Row): void {
    for (const [key, hashes] of this.taken) hashes.delete(this.hashIn(row, key)!)
  }
}
