import { isObject } from '../../generate/descriptors/codec.js'
import { clip, isPlainObject, printAccess, printValue, tagOf } from '../../generate/shapes/print.js'

export interface Difference {
  readonly path: string
  readonly left: unknown
  readonly right: unknown
}

export interface Manner {
  /** Values of different kinds, and a missing field, are taken to lie outside the matter, and so count as equal. */
  readonly skipsOtherKinds?: boolean
  readonly tellsZeros?: boolean
  /** Has the first say about two parts, and returns whether they are equal if it knows. */
  readonly decide?: (left: unknown, right: unknown) => boolean | undefined
  /** The parts of an object that count, in place of its own public fields. */
  readonly partsOf?: (object: object, other: object) => Map<string, unknown> | undefined
}

const MAX_PARTS = 20_000
const MAX_DEPTH = 200

/** Objects that are known by one value. */
const ESSENCES: Record<string, ((value: never) => unknown) | undefined> = {
  Date: Number,
  RegExp: String,
  URL: String,
  URLSearchParams: String,
  Number: Number,
  String: String,
  Boolean: String,
  Error: ({ name }: Error) => name,
}

const listed = (items: Iterable<unknown>): Map<string, unknown> => {
  const parts = new Map<string, unknown>()
  for (const item of items) if (parts.set(`[${parts.size}]`, item).size > MAX_PARTS) break
  return parts.set('.length', parts.size)
}

/** By value, and through what is public: a field that starts with `_` is an instance's own business. */
function partsOf(object: object): Map<string, unknown> {
  if (object instanceof ArrayBuffer) return listed(new Uint8Array(object))
  if (object instanceof DataView) return listed(new Uint8Array(object.buffer, object.byteOffset, object.byteLength))
  if (Array.isArray(object) && object.length > MAX_PARTS) return new Map([['.length', object.length]])
  // Going through an iterator would use it up.
  if (Symbol.iterator in object && !('next' in object)) return listed(object as Iterable<unknown>)
  const isInstance = !isPlainObject(object)
  const keys = Object.keys(object).filter((key) => !isInstance || !/^_(?!_proto__)/.test(key))
  return new Map(keys.map((key) => [printAccess(key), Reflect.get(object, key)]))
}

const kindOf = (value: unknown): string =>
  typeof value === 'object'
    ? tagOf(value)
    : typeof value === 'number' && !Number.isFinite(value)
      ? 'not finite'
      : typeof value

/** The first place where two values differ. Functions and symbols are all alike, and the order of keys does not count. */
export function differenceOf(first: unknown, second: unknown, manner: Manner = {}): Difference | undefined {
  const met = new Map<unknown, unknown>()
  let room = MAX_PARTS
  const compare = (left: unknown, right: unknown, path: string, depth: number): Difference | undefined => {
    const here = { path, left, right }
    const decided = manner.decide?.(left, right)
    if (decided !== undefined) return decided ? undefined : here
    if (Object.is(left, right) || room-- < 0 || depth > MAX_DEPTH) return undefined
    if (kindOf(left) !== kindOf(right)) return manner.skipsOtherKinds ? undefined : here
    if (typeof left === 'function' || typeof left === 'symbol' || (left === right && !manner.tellsZeros))
      return undefined
    if (!isObject(left) || !isObject(right)) return here
    const essence = ESSENCES[tagOf(left)]
    if (essence) return Object.is(essence(left as never), essence(right as never)) ? undefined : here
    if (met.get(left) === right) return undefined
    met.set(left, right)
    const [lefts, rights] = [
      manner.partsOf?.(left, right) ?? partsOf(left),
      manner.partsOf?.(right, left) ?? partsOf(right),
    ]
    const lengths = [lefts.get('.length'), rights.get('.length')]
    if (lengths.every(Number.isInteger) && lengths[0] !== lengths[1]) return here
    for (const key of new Set([...lefts.keys(), ...rights.keys()])) {
      const found = compare(lefts.get(key), rights.get(key), path + key, depth + 1)
      if (found) return found
    }
    return undefined
  }
  return compare(first, second, '', 0)
}

export const shown = (value: unknown): string =>
  typeof value === 'function' ? 'a function' : clip(printValue(value, 60), 100)

export const placeOf = ({ path }: Pick<Difference, 'path'>): string => (path ? ` at ${path.replace(/^\./, '')}` : '')

/** Each object within a value, as far as `limit` of them, with its path. No getter runs. */
export function objectsIn(root: unknown, limit = 200): Map<object, string> {
  const found = new Map<object, string>(isObject(root) && typeof root === 'object' ? [[root, '']] : [])
  for (const [object, path] of found) {
    if (ArrayBuffer.isView(object) || (Array.isArray(object) && object.length > MAX_PARTS)) continue
    const fields = Object.keys(object).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)?.value] as const)
    const items = object instanceof Map || object instanceof Set ? [...object.values()].entries() : []
    for (const [key, part] of [...fields, ...items]) {
      if (typeof part === 'object' && part !== null && found.size < limit && !found.has(part as object))
        found.set(part as object, path + (/^\d+$/.test(String(key)) ? `[${key}]` : printAccess(String(key))))
    }
  }
  return found
}
