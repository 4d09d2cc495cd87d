import * as t from 'io-ts'
import { type Codec, define, isObject, type Own } from './codec.js'
import { lazy, unionOf } from './combinators.js'
import { listOf, type StructCodec, structOf } from './containers.js'
import { constantOf, dateIn, numberIn, textOf } from './scalars.js'

/** Accepts every value, and generates those of `type`. */
export type AnyCodec = Own<'Any', { type: Codec; isUntyped?: boolean; isOpen?: boolean }>

/** The objects that JSON has no form for, with parts of `type`. */
export type ExoticCodec = Own<'Exotic', { type: Codec }>

/** A name that finds entries, and says nothing of what the values mean. */
export const calledOnly = (name: string): { names: string[]; meanings: string[] } => ({ names: [name], meanings: [] })

export const dictionaryOf = (keys: Codec, type: Codec): StructCodec =>
  structOf({ indexes: [{ applies: () => true, keys, type }] })

function everything(name: string, leaves: readonly Codec[]): AnyCodec {
  const inner: Codec = lazy(name, () => values)
  const values = unionOf([
    ...leaves,
    listOf({ rest: inner, max: 4 }),
    structOf({ ...dictionaryOf(textOf({}), inner), max: 4 }),
  ])
  return define('Any', name, () => true, { type: values })
}

const JSON_LEAVES = [numberIn({}), textOf({}), t.boolean, t.null]

export const ANY_JSON = everything('JSON', JSON_LEAVES)

const LEAVES = [...JSON_LEAVES, t.number, t.string, constantOf(undefined), dateIn({})]

export const ANYTHING = everything('unknown', LEAVES)

/** The `any` or `unknown` of a schema library. */
export const anythingCalled = (name: string): AnyCodec =>
  define('Any', name, () => true, { type: ANYTHING.type, ...calledOnly(name) })

const part: Codec = lazy('unknown', () => ANY_VALUE.type)
const containers = [
  listOf({ rest: part, max: 4 }),
  structOf({ ...dictionaryOf(textOf({}), part), max: 4, structural: true }),
]
const exotic: ExoticCodec = define('Exotic', 'object', isObject, { type: part })

/** What TypeScript's `unknown` and `object` stand for. */
export const ANY_VALUE: AnyCodec = define('Any', 'unknown', () => true, {
  type: unionOf(
    [...LEAVES, ...containers, exotic, define('ExoticPrimitive', 'unknown', () => true, {})],
    [...LEAVES.map(() => 2), 3, 4, 3, 1],
  ),
  ...calledOnly('unknown'),
  isOpen: true,
})

export const ANY_OBJECT: AnyCodec = define('Any', 'object', isObject, {
  type: unionOf(
    [structOf({ ...dictionaryOf(textOf({}), part), structural: true }), listOf({ rest: part }), exotic],
    [6, 2, 1],
  ),
  ...calledOnly('object'),
  isOpen: true,
})
