import * as t from 'io-ts'
import { type Codec, define, type Own } from './codec.js'
import { lazy, unionOf } from './combinators.js'
import { listOf, type StructCodec, structOf } from './containers.js'
import { constantOf, dateIn, numberIn, textOf } from './scalars.js'

/** Accepts every value, and generates those of `type`. */
export type AnyCodec = Own<'Any', { type: Codec; isUntyped?: boolean }>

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

export const ANYTHING = everything('unknown', [...JSON_LEAVES, t.number, t.string, constantOf(undefined), dateIn({})])
