import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as fc from 'fast-check'
import { isObject } from '../generate/descriptors/codec.js'
import { linesIn, readUtf8 } from './decode.js'
import { UsageError } from './usage-error.js'
import { messageOf } from '../generate/shapes/errors.js'
import { showable } from '../generate/shapes/print.js'
import { contentKey } from '../generate/shapes/stored.js'
import { someLeaf } from '../generate/shapes/walk.js'
import { warnOfUnknown } from '../generate/text/option-names.js'
import { FENCE, findName, folded, readColumn } from './csv.js'

export interface PoolOptions {
  /** A column of a table, or a field of JSON objects, in any letter case. A number is a column's position, from 0. */
  readonly column?: string | number
  /** `false` reads a table whose first row is values too. */
  readonly header?: boolean
}

type Reader = (bytes: Buffer, options: PoolOptions, file: string) => unknown[]

/** Takes the place of a whole number that JavaScript would round. */
const INEXACT = '\u0000inexact '

function parseJson(text: string, where: string): unknown {
  const marked = (token: string): string =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? JSON.stringify(INEXACT + token) : token
  try {
    return JSON.parse(/\d{16}/.test(text) ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?[\d.][\d.eE+-]*/g, marked) : text)
  } catch (error) {
    throw new UsageError(`${where} is not valid JSON: ${showable(messageOf(error)).replace(/\s+/g, ' ')}`)
  }
}

function exact(value: unknown, file: string): unknown {
  let found = ''
  if (!someLeaf(value, (leaf) => typeof leaf === 'string' && (found = leaf).startsWith(INEXACT))) return value
  throw new UsageError(
    `${file} holds ${found.slice(INEXACT.length)}, which is beyond 2^53 and would be rounded. Put it in quotes, so that it is read as text.`,
  )
}

/** Keeps only the chosen field of each item. */
function fieldOf(items: Iterable<unknown>, { column }: PoolOptions, file: string): unknown[] {
  if (column === undefined) return Array.from(items, (item) => exact(item, file))
  const wanted = String(column)
  const byName = new Map<string, unknown[]>()
  let isEmpty = true
  for (const item of items) {
    isEmpty = false
    for (const [name, value] of isObject(item) ? Object.entries(item) : []) {
      if (!byName.has(name)) byName.set(name, [])
      if (folded(name) === folded(wanted)) byName.get(name)!.push(exact(value, file))
    }
  }
  return isEmpty ? [] : [...byName.values()][findName([...byName.keys()], wanted, file)]
}

function* parsedLines(bytes: Buffer, file: string): Iterable<unknown> {
  let number = 0
  for (const line of linesIn(bytes)) if (++number && line.trim()) yield parseJson(line, `Line ${number} of ${file}`)
}

const jsonLines: Reader = (bytes, options, file) => fieldOf(parsedLines(bytes, file), options, file)

const json: Reader = (bytes, options, file) => {
  if (/^\s*(\{.*\}\s*[\r\n]\s*\{|$)/.test(bytes.toString('utf8', 0, 2 ** 20))) return jsonLines(bytes, options, file)
  const items = parseJson(bytes.toString(), file)
  if (!Array.isArray(items)) throw new UsageError(`${file} must hold an array of values, such as ["Oslo", "Lima"].`)
  return fieldOf(items, options, file)
}

const lines: Reader = (bytes, options, file) =>
  options.column === undefined
    ? Array.from(linesIn(bytes), (line) => line.trim()).filter((line) => line && !FENCE.test(line))
    : readColumn(bytes, options, file)

const readers: Record<string, Reader | undefined> = {
  '.csv': readColumn,
  '.tsv': readColumn,
  '.json': json,
  '.jsonl': jsonLines,
  '.ndjson': jsonLines,
}

/**
 * An arbitrary over the values in a file: a column of a CSV or TSV file, a JSON array, JSON Lines, or one value a line.
 * It shrinks towards the first. Cells are text, and empty ones are left out.
 *
 * @example
 * registry.add('City', pool('cities.csv', { column: 'city' }))
 */
export function pool<T = string>(file: string | URL, options: PoolOptions = {}): fc.Arbitrary<T> {
  warnOfUnknown('pool()', options, ['column', 'header'])
  const { column } = options
  const path = typeof file === 'string' ? file : fileURLToPath(file)
  const values = (readers[extname(path).toLowerCase()] ?? lines)(readUtf8(path), options, path)
  if (values.length === 0)
    throw new UsageError(`${path} holds no value${column === undefined ? '' : ` in the column ${column}`}.`)
  const indexOf = (value: unknown): number => values.findIndex((each) => contentKey(each) === contentKey(value))
  return fc
    .noBias(fc.nat(values.length - 1))
    .map((index) => (isObject(values[index]) ? structuredClone(values[index]) : values[index]) as T, indexOf)
}
