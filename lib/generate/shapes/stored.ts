import { isPlainObject, tagOf } from './print.js'

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json }

/** What JSON can't hold is stored as `{ "$": label, "of": content }`. */
export const labelled = (label: string, of: Json): Json => ({ $: label, of })

const isJsonObject = (json: Json | undefined): json is Record<string, Json> =>
  typeof json === 'object' && json !== null && !Array.isArray(json)

export const contentOf = (json: Json, label: string): Json | undefined =>
  isJsonObject(json) && json.$ === label ? json.of : undefined

/** Whether a stored value can have parts. */
export const isStoredObject = (json: Json): boolean =>
  Array.isArray(json) || (isJsonObject(json) && !['undefined', 'number', 'bigint', 'Date'].includes(json.$ as string))

export type JsonEntry = readonly [string, Json]

export function saveEntries(entries: readonly JsonEntry[]): Json {
  const object: Record<string, Json> = {}
  for (const [key, value] of entries) {
    if (key === '$' || key === '__proto__') return labelled('object', entries)
    object[key] = value
  }
  return object
}

export function loadEntries(json: Json): readonly JsonEntry[] | undefined {
  if (!isJsonObject(json)) return undefined
  if (!('$' in json)) return Object.entries(json)
  const entries = contentOf(json, 'object')
  const isEntry = (entry: Json): boolean => Array.isArray(entry) && entry.length === 2 && typeof entry[0] === 'string'
  return Array.isArray(entries) && entries.every(isEntry) ? (entries as JsonEntry[]) : undefined
}

export const saveNumber = (value: number): Json =>
  Number.isFinite(value) && !Object.is(value, -0) ? value : labelled('number', value === 0 ? '-0' : String(value))

export function loadNumber(json: Json): number | undefined {
  if (typeof json === 'number') return json
  const text = contentOf(json, 'number')
  return typeof text === 'string' && /^(NaN|-?Infinity|-0)$/.test(text) ? Number(text) : undefined
}

interface Form {
  save(value: never): Json
  load(content: never): unknown
}

const sequence = (make: (items: never) => unknown): Form => ({
  save: (value: Iterable<unknown>) => Array.from(value, saveValue),
  load: (items: Json[]) => make(items.map(loadValue) as never),
})

const forms = new Map<unknown, Form>([
  ['undefined', { save: () => null, load: () => undefined }],
  ['bigint', { save: String, load: BigInt }],
  ['Date', { save: (date: Date) => saveNumber(date.getTime()), load: (time) => new Date(loadNumber(time) ?? NaN) }],
  ['RegExp', { save: ({ source, flags }: RegExp) => [source, flags], load: ([a, b]: string[]) => new RegExp(a, b) }],
  ['URL', { save: String, load: (href: string) => new URL(href) }],
  ['Map', sequence((entries) => new Map(entries))],
  ['Set', sequence((items) => new Set(items))],
  ['Uint8Array', sequence((bytes: number[]) => new Uint8Array(bytes))],
])

/** Throws for a value that can't be rebuilt from data, such as a function or an instance of an unknown class. */
export function saveValue(value: unknown): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
  if (typeof value === 'number') return saveNumber(value)
  if (Array.isArray(value)) return Array.from(value, saveValue)
  if (isPlainObject(value)) return saveEntries(Object.entries(value).map(([key, field]) => [key, saveValue(field)]))
  const label = typeof value === 'object' ? value.constructor.name : typeof value
  const form = forms.get(label)
  if (!form) throw new TypeError(`A ${tagOf(value)} can't be stored`)
  return labelled(label, form.save(value as never))
}

/** Throws for data that `saveValue` did not write. */
export function loadValue(json: Json): unknown {
  if (Array.isArray(json)) return json.map(loadValue)
  if (!isJsonObject(json)) return json
  const entries = loadEntries(json)
  if (entries) return Object.fromEntries(entries.map(([key, field]) => [key, loadValue(field)]))
  const form = forms.get(json.$)
  const number = loadNumber(json)
  if (!form && number === undefined) throw new TypeError('Unknown label')
  return form ? form.load(json.of as never) : number
}

/** Equal for values with the same content, whatever the order of their keys. Its length grows with the value's size alone. */
export const contentKey = (value: unknown): string => keyWithin(value, [])

/** A value that holds itself is known by how far out it lies. */
function keyWithin(value: unknown, outer: readonly unknown[]): string {
  if (typeof value === 'string') return `${value.length}"${value}`
  if (typeof value !== 'object' || value === null) return `${typeof value}:${String(value)}`
  const tag = tagOf(value)
  if (tag === 'Date') return `Date:${Number(value)}`
  if (outer.includes(value)) return `outer ${outer.length - outer.indexOf(value)}`
  const around = [...outer, value]
  const keyOf = (part: unknown): string => keyWithin(part, around)
  const content = Symbol.iterator in value ? Array.from(value as Iterable<unknown>, keyOf) : undefined
  return `${tag}(${(content ?? Object.entries(value).map(keyOf).toSorted()).join()})`
}
