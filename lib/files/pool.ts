import { extname } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as fc from 'fast-check'
import { isObject } from '../generate/descriptors/codec.js'
import { readText } from './decode.js'
import { UsageError } from './usage-error.js'
import { messageOf } from '../generate/shapes/errors.js'
import { showable } from '../generate/shapes/print.js'
import { contentKey } from '../generate/shapes/stored.js'
import { findName, readColumn } from './csv.js'

export interface PoolOptions {
  /** A column of a table, or a field of JSON objects, in any letter case. */
  readonly column?: string
}

type Reader = (text: string, column: string | undefined, file: string) => unknown[]

function parseJson(text: string, where: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new UsageError(`${where} is not valid JSON: ${showable(messageOf(error)).replace(/\s+/g, ' ')}`)
  }
}

function fieldOf(items: unknown[], column: string | undefined, file: string): unknown[] {
  if (column === undefined || items.length === 0) return items
  const records = items.filter(isObject)
  const names = [...new Set(records.flatMap((record) => Object.keys(record)))]
  const name = names[findName(names, column, file)]
  return records.filter((record) => Object.hasOwn(record, name)).map((record) => record[name])
}

const jsonLines: Reader = (text, column, file) =>
  fieldOf(
    text.split('\n').flatMap((line, index) => (line.trim() ? [parseJson(line, `Line ${index + 1} of ${file}`)] : [])),
    column,
    file,
  )

const json: Reader = (text, column, file) => {
  if (/^\s*\{.*\}\s*\n\s*\{/.test(text) || text.trim() === '') return jsonLines(text, column, file)
  const items = parseJson(text, file)
  if (!Array.isArray(items)) throw new UsageError(`${file} must hold an array of values, such as ["Oslo", "Lima"].`)
  return fieldOf(items, column, file)
}

const lines: Reader = (text, column, file) =>
  column === undefined
    ? text
        .split('\n')
        .map((line) => line.trim())
        .filter(Boolean)
    : readColumn(text, column, file)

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
export function pool<T = string>(file: string | URL, { column }: PoolOptions = {}): fc.Arbitrary<T> {
  const path = typeof file === 'string' ? file : fileURLToPath(file)
  const values = (readers[extname(path).toLowerCase()] ?? lines)(readText(path), column, path)
  if (values.length === 0)
    throw new UsageError(`${path} holds no value${column === undefined ? '' : ` in the column ${column}`}.`)
  const indexOf = (value: unknown): number => values.findIndex((each) => contentKey(each) === contentKey(value))
  return fc
    .noBias(fc.nat(values.length - 1))
    .map((index) => (isObject(values[index]) ? structuredClone(values[index]) : values[index]) as T, indexOf)
}
