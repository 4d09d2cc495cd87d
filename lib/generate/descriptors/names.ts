import * as t from 'io-ts'
import { formatPattern } from '../text/formats.js'
import { type Codec, type Constructor, entryOf } from './codec.js'
import { alias, refined, ungenerated } from './combinators.js'
import { listOf } from './containers.js'
import { globalOf } from './objects.js'
import { bigintIn, dateIn, numberIn, textOf } from './scalars.js'

export const FLOAT32_MAX = 3.4028234663852886e38

const whole = (min: number, max: number): Codec => numberIn({ min, max, integer: true })
const signed = (bits: number): Codec => whole(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
const unsigned = (bits: number): Codec => whole(0, 2 ** bits - 1)

const builtInNames = {
  int8: signed(8),
  int16: signed(16),
  int32: signed(32),
  int64: bigintIn({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  uint8: unsigned(8),
  uint16: unsigned(16),
  uint32: unsigned(32),
  uint64: bigintIn({ min: 0n, max: 2n ** 64n - 1n }),
  float32: numberIn({ min: -FLOAT32_MAX, max: FLOAT32_MAX, single: true }),
  float64: numberIn({ min: -Number.MAX_VALUE, max: Number.MAX_VALUE }),
  char: refined(textOf({ min: 1, max: 1 }), (text: string) => text.isWellFormed(), 'char'),
  string: t.string,
  number: t.number,
  bigint: t.bigint,
  boolean: t.boolean,
  date: dateIn({}),
  uuid: textOf({
    patterns: [/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i],
    models: [formatPattern('uuid')!],
    format: 'uuid',
  }),
} satisfies Record<string, Codec>

const dotNetSpellings = {
  sbyte: 'int8',
  byte: 'uint8',
  single: 'float32',
  double: 'float64',
  guid: 'uuid',
  datetime: 'date',
} as const

export const BUILT_IN_NAMES = Object.keys({ ...builtInNames, ...dotNetSpellings })

export function codecOfName(name: string): Codec {
  if (name.endsWith('[]'))
    return alias(listOf({ rest: codecOfName(name.slice(0, -2)) }), { names: [name], source: name })
  const canonical = entryOf<string>(dotNetSpellings, name.toLowerCase()) ?? name.toLowerCase()
  const type = entryOf<Codec>(builtInNames, canonical)
  if (type) return alias(type, { names: [name, canonical], source: name })
  return ungenerated(name, 'no entry has that name', { source: name })
}

const primitiveClasses: Record<string, Codec> = {
  String: t.string,
  Number: t.number,
  Boolean: t.boolean,
  BigInt: t.bigint,
  Date: builtInNames.date,
  Array: t.UnknownArray,
  Object: t.UnknownRecord,
}

export function codecOfClass(type: Constructor): Codec {
  const marks = { names: [type.name], source: type, class: type }
  // Looked up each time, because fake timers replace `Date`.
  const name = Object.keys(primitiveClasses).find((each) => Reflect.get(globalThis, each) === type)
  if (name) return alias(primitiveClasses[name], { ...marks, class: name === 'Date' ? undefined : type, names: [] })
  const global = globalOf(type.name)
  if (global.class === type) return global
  return ungenerated(type.name || 'the class', "it is a class, and its constructor's arguments can't be guessed", marks)
}
