import * as t from 'io-ts'
import { ANYTHING } from '../descriptors/anything.js'
import type { Codec } from '../descriptors/codec.js'
import { globalOf } from '../descriptors/objects.js'
import { constantOf, dateIn, never, numberIn } from '../descriptors/scalars.js'

/** The kinds of schema that have no parts, by the names that the libraries share. */
export const LEAVES: Record<string, () => Codec> = {
  string: () => t.string,
  number: () => numberIn({}),
  bigint: () => t.bigint,
  boolean: () => t.boolean,
  date: () => dateIn({}),
  symbol: () => globalOf('Symbol'),
  file: () => globalOf('File'),
  function: () => globalOf('Function'),
  undefined: () => t.undefined,
  void: () => t.undefined,
  null: () => t.null,
  nan: () => constantOf(NaN),
  any: () => ANYTHING,
  unknown: () => ANYTHING,
  never: () => never('the schema is never'),
}
