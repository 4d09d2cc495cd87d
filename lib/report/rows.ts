import { isObject } from '../generate/descriptors/codec.js'
import { UsageError } from '../files/usage-error.js'
import { joinPath } from '../generate/registry/paths.js'
import { clip, isPlainObject, printText, printValue, tagOf } from '../generate/shapes/print.js'

/** Turns values into the pieces of a file. The values can be gone through more than once. */
type Format = (values: () => Iterable<unknown>) => Iterable<string>

const SCOUTED_ROWS = 2000
const MAX_COLUMNS = 500

/** Unlike `JSON.stringify`, it writes bigints, maps and sets in full, and never writes null for something else. */
function toJson(value: unknown, path = ''): string {
  if (typeof value === 'string') return printText(value)
  if (value === null || typeof value === 'boolean' || typeof value === 'bigint' || Number.isFinite(value))
    return `${value as number}`
  const plain: unknown =
    isObject(value) && typeof value.toJSON === 'function' && !ArrayBuffer.isView(value)
      ? (value.toJSON as () => unknown)()
      : value
  if (plain !== value && plain !== null) return toJson(plain, path)
  if (isObject(plain) && Symbol.iterator in plain)
    return `[${Array.from(plain as Iterable<unknown>, (item) => toJson(item, `${path}[]`)).join(',')}]`
  if (tagOf(plain) === 'Object' && path.length < 2000) {
    const fields = Object.entries(plain as object).filter(([, field]) => field !== undefined)
    return `{${fields.map(([key, field]) => `${printText(key)}:${toJson(field, joinPath(path, `.${key}`))}`).join(',')}}`
  }
  throw new UsageError(
    `JSON can't hold ${clip(printValue(value), 60)}${path ? `, which was generated at ${clip(path, 80)}` : ''}. Narrow the type there, or add a registry entry for it.`,
  )
}

function cell(value: unknown, path: string): string {
  const json = value === undefined ? '' : typeof value === 'string' ? undefined : toJson(value, path)
  const text = json === undefined ? (value as string) : json.startsWith('"') ? (JSON.parse(json) as string) : json
  // A spreadsheet would run such text as a formula. The apostrophe is its own mark for plain text.
  const safe = text !== json && /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text
  return /[",;\s]/.test(safe) || value === '' ? `"${safe.replaceAll('"', '""')}"` : safe
}

const recordOf = (value: unknown): Record<string, unknown> => (isPlainObject(value) ? value : { value })

const tooVaried = (): UsageError =>
  new UsageError('These values have no fixed set of fields, so they make no table. Use --format jsonl.')

function* csv(values: () => Iterable<unknown>): Iterable<string> {
  const columns = new Set<string>()
  let scouted = 0
  for (const value of values()) {
    for (const key of Object.keys(recordOf(value))) columns.add(key)
    if (columns.size > MAX_COLUMNS) throw tooVaried()
    if (++scouted === SCOUTED_ROWS) break
  }
  const names = [...columns]
  if (names.length > 0) yield `${names.map((name) => cell(name, '')).join(',')}\n`
  for (const value of values()) {
    const record = recordOf(value)
    if (Object.keys(record).some((key) => !columns.has(key))) throw tooVaried()
    yield `${names.map((name) => cell(Object.hasOwn(record, name) ? record[name] : undefined, name)).join(',') || '""'}\n`
  }
}

export const formats = {
  *json(values) {
    let opening = '[\n'
    for (const value of values()) {
      yield `${opening}  ${toJson(value)}`
      opening = ',\n'
    }
    yield opening === '[\n' ? '[]\n' : '\n]\n'
  },
  *jsonl(values) {
    for (const value of values()) yield `${toJson(value)}\n`
  },
  csv,
} satisfies Record<string, Format>
