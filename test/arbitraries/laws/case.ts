/** Says whether a value is valid, by what the language, the platform or a schema's library knows. Never by our guards. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Oracle = (value: any) => boolean | Promise<boolean>

/** A descriptor that an entry serves, and how to judge its values. */
export interface Case {
  readonly descriptor: unknown
  /** What the compiler must take its printed values for. */
  readonly type: string
  readonly is: Oracle
  /** Makes a value that comes close, which the oracle must refuse. The default is `{}`. */
  readonly nearMiss?: () => unknown
  /** How many values to draw, for an entry with many branches. */
  readonly draws?: number
}

/** By the key of the entry, as its table has it. */
export type Cases = Record<string, Case | Case[]>

export const given = (descriptor: unknown, type: string, is: Oracle, nearMiss?: () => unknown): Case => ({
  descriptor,
  type,
  is,
  nearMiss,
})

export const isText = (value: unknown) => typeof value === 'string'
export const isNumber = (value: unknown) => typeof value === 'number'
export const isBoolean = (value: unknown) => typeof value === 'boolean'
export const isBigInt = (value: unknown) => typeof value === 'bigint'
export const isDate = (value: unknown) => value instanceof Date && !Number.isNaN(value.getTime())
export const isRecord = (value: unknown) =>
  Object(value) === value && [Object.prototype, null].includes(Object.getPrototypeOf(value))

export const isBetween = (min: number, max: number) => (value: unknown) =>
  Number.isInteger(value) && Number(value) >= min && Number(value) <= max

export const isListOf = (isItem: Oracle) => (value: unknown) => Array.isArray(value) && value.every(isItem)

/** Whether a value is a tree of arrays and records, with such leaves. */
export const isTreeOf =
  (isLeaf: Oracle) =>
  (value: unknown): boolean =>
    Array.isArray(value) || isRecord(value) ? Object.values(value!).every(isTreeOf(isLeaf)) : isLeaf(value) === true

export const isJson = isTreeOf((leaf) => leaf === null || isText(leaf) || isBoolean(leaf) || Number.isFinite(leaf))

export async function drained(items: Iterable<unknown> | AsyncIterable<unknown>): Promise<unknown[]> {
  const all: unknown[] = []
  for await (const item of items) all.push(item)
  return all
}
