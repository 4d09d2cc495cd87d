import * as t from 'io-ts'
import { ANY_JSON, ANY_OBJECT, ANY_VALUE, calledOnly, dictionaryOf } from '../../generate/descriptors/anything.js'
import { type Codec, define } from '../../generate/descriptors/codec.js'
import { either } from '../../generate/descriptors/combinators.js'
import { listOf } from '../../generate/descriptors/containers.js'
import { globalOf } from '../../generate/descriptors/objects.js'
import { never, textOf } from '../../generate/descriptors/scalars.js'
import type { Primitive, WayIn } from './graph.js'

export const primitives: Record<Primitive, Codec> = {
  string: t.string,
  number: t.number,
  bigint: t.bigint,
  boolean: t.boolean,
  symbol: globalOf('Symbol'),
  any: define('Any', 'any', () => true, { type: ANY_VALUE.type, isUntyped: true, ...calledOnly('any') }),
  unknown: ANY_VALUE,
  void: define('Any', 'void', () => true, { type: t.undefined }),
  undefined: t.undefined,
  null: t.null,
  never: never('the type is never'),
  object: ANY_OBJECT,
}

const FIELD = either([t.string, t.undefined, listOf({ rest: t.string, min: 1 })])

/** What a parameter of an open type gets from outside. */
export const SENT: Record<WayIn['holds'], Codec> = {
  json: ANY_JSON,
  object: dictionaryOf(textOf({}), ANY_JSON),
  fields: dictionaryOf(textOf({}), FIELD),
  field: FIELD,
}
