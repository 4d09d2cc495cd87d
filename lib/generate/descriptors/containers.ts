import { clip, printKey } from '../shapes/print.js'
import { contentKey } from '../shapes/stored.js'
import { type Codec, define, isObject, type Own } from './codec.js'
import { never } from './scalars.js'

interface ListParts {
  readonly head: readonly Codec[]
  /** For the arguments of a call: the name of each parameter, which its path then starts with. */
  readonly labels: readonly string[]
  readonly rest: Codec | undefined
  readonly tail: readonly Codec[]
  readonly min: number
  readonly max: number
  readonly unique: boolean
  /** Each of these must describe between `min` and `max` of the items. */
  readonly contains: readonly { readonly type: Codec; readonly min: number; readonly max: number }[]
}

export interface Member {
  readonly key: string
  readonly type: Codec
  readonly optional: boolean
}

/** A rule for the values of every key that it applies to. */
export interface Index {
  readonly applies: (key: string) => boolean
  /** Where further keys come from. Without it the rule only restricts. */
  readonly keys?: Codec
  /** Further keys are drawn only for an object that has no members, or must have a number of keys. */
  readonly filler?: boolean
  readonly type: Codec
}

interface StructParts {
  readonly members: readonly Member[]
  readonly indexes: readonly Index[]
  /** Bounds on the number of keys. */
  readonly min: number
  readonly max: number
  /** As in TypeScript: arrays, functions, strings and inherited members count too. */
  readonly structural: boolean
}

export type ListCodec = Own<'List', ListParts>
export type StructCodec = Own<'Struct', StructParts>

const NAME_LENGTH = 80

export const itemType = ({ head, rest, tail }: ListParts, index: number, length: number): Codec | undefined =>
  index >= length - tail.length ? tail[index - length + tail.length] : index < head.length ? head[index] : rest

let partsLeft = Infinity

/** Runs a guard that takes on trust whatever lies past a number of parts. A result can be huge, and still be made quickly. */
export function checkedUpTo(parts: number, guard: () => boolean): boolean {
  partsLeft = parts
  try {
    return guard()
  } finally {
    partsLeft = Infinity
  }
}

function isList(parts: ListParts, value: unknown): boolean {
  if (!Array.isArray(value) || value.length < parts.min || value.length > parts.max) return false
  for (let index = 0; index < value.length; index++) {
    if (partsLeft-- <= 0) return true
    // A hole is not an item that the code put there.
    if (index in value && !itemType(parts, index, value.length)?.is(value[index])) return false
  }
  if (parts.unique && new Set(value.map(contentKey)).size < value.length) return false
  return parts.contains.every(({ type, min, max }) => {
    const count = value.filter((item) => type.is(item)).length
    return count >= min && count <= max
  })
}

export function listOf(given: Partial<ListParts>): ListCodec {
  const { head = [], labels = [], rest, tail = [], min = 0, max = Infinity, unique = false, contains = [] } = given
  const parts = { head, labels, rest, tail, min, max, unique, contains }
  const items = [
    ...head.map(({ name }) => name),
    ...(rest ? [`...${rest.name}[]`] : []),
    ...tail.map(({ name }) => name),
  ]
  const kind = rest && items.length === 1 ? `Array<${rest.name}>` : `[${items.join(', ')}]`
  const bounds =
    rest && (min > 0 || max < Infinity) ? ` of ${min} ${max < Infinity ? `to ${max}` : 'or more'} items` : ''
  return define('List', clip(kind, NAME_LENGTH) + bounds, (value) => isList(parts, value), parts)
}

export const tupleOf = (head: readonly Codec[]): ListCodec => listOf({ head, min: head.length })

const hasMember = ({ structural }: StructParts, value: object, key: string): boolean =>
  structural ? key in value : Object.hasOwn(value, key)

function isStruct(parts: StructParts, given: unknown): boolean {
  const value: unknown = parts.structural && given !== null && given !== undefined ? Object(given) : given
  if (!isObject(value) || (!parts.structural && (Array.isArray(value) || typeof value === 'function'))) return false
  if (partsLeft-- <= 0) return true
  for (const { key, type, optional } of parts.members) {
    if (!hasMember(parts, value, key)) {
      // A proxy may give a member that it does not list.
      if (!optional && !(parts.structural && (type.is(undefined) || type.is(value[key])))) return false
    } else if (!type.is(value[key]) && !(optional && value[key] === undefined)) return false
  }
  if (parts.indexes.length === 0 && parts.min === 0 && parts.max === Infinity) return true
  const keys = Object.keys(value)
  partsLeft -= keys.length
  return (
    keys.length >= parts.min && keys.length <= parts.max && keys.every((key) => fitsIndexes(parts, key, value[key]))
  )
}

export const fitsIndexes = ({ indexes }: StructParts, key: string, value: unknown): boolean =>
  indexes.every(({ applies, type }) => !applies(key) || type.is(value))

export function structOf(given: Partial<StructParts>): StructCodec {
  const { members = [], indexes = [], min = 0, max = Infinity, structural = false } = given
  const parts = { members, indexes, min, max, structural }
  const named = members
    .slice(0, 12)
    .map(({ key, type, optional }) => `${printKey(key)}${optional ? '?' : ''}: ${type.name}`)
  const keyed = indexes.flatMap(({ keys, type }) => (keys ? [`[key: ${keys.name}]: ${type.name}`] : []))
  const name = clip(`{ ${[...named, ...keyed].join(', ')} }`, NAME_LENGTH)
  return define('Struct', name, (value) => isStruct(parts, value), parts)
}

export const membersFrom = (types: Readonly<Record<string, Codec>>, optional: boolean): Member[] =>
  Object.entries(types).map(([key, type]) => ({ key, type, optional }))

/** The rule for keys that are not among the members. Without a type, there may be no such keys. */
export function otherKeys(members: readonly Member[], type?: Codec, keys?: Codec): Index {
  const declared = new Set(members.map(({ key }) => key))
  return { applies: (key) => !declared.has(key), keys, type: type ?? never('the object allows no such key') }
}
