import { isLeft, isRight } from 'fp-ts/lib/Either.js'
import { none, some } from 'fp-ts/lib/Option.js'
import * as t from 'io-ts'
import { ANY_JSON } from '../lib/generate/descriptors/anything.js'
import { type Codec, entryOf } from '../lib/generate/descriptors/codec.js'
import { unionOf } from '../lib/generate/descriptors/combinators.js'
import { listOf } from '../lib/generate/descriptors/containers.js'
import { intersect } from '../lib/generate/descriptors/intersect.js'
import { codecOfName } from '../lib/generate/descriptors/names.js'
import { globalOf } from '../lib/generate/descriptors/objects.js'
import { dateIn, numberIn, textOf } from '../lib/generate/descriptors/scalars.js'
import type { ShapeRequest } from '../lib/generate/registry/entry.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { constant } from '../lib/generate/shapes/constant.js'
import { tryOr } from '../lib/generate/shapes/errors.js'
import { list } from '../lib/generate/shapes/list.js'
import { measureShapes } from '../lib/generate/shapes/settle.js'
import { MISFIT, type Shape } from '../lib/generate/shapes/shape.js'
import { contentKey } from '../lib/generate/shapes/stored.js'
import { sieved } from './sieves.js'

// The package is known by its codecs' names and behaviour, so that nobody needs to have it installed.

const decodedValues: Record<string, Codec> = {
  UUID: codecOfName('uuid'),
  NonEmptyString: textOf({ min: 1 }),
  Date: dateIn({}),
  DateFromISOString: dateIn({}),
  DateFromNumber: dateIn({}),
  DateFromUnixTime: dateIn({ step: 1000 }),
  NumberFromString: numberIn({}),
  IntFromString: t.Int,
  BigIntFromString: t.bigint,
  BooleanFromString: t.boolean,
  BooleanFromNumber: t.boolean,
  JsonFromString: ANY_JSON,
  Json: ANY_JSON,
  RegExp: globalOf('RegExp'),
}

const leaves: Record<string, Codec> = {
  ...decodedValues,
  string: t.string,
  number: t.number,
  boolean: t.boolean,
  Int: t.Int,
}
for (const leaf of [t.bigint, t.null, t.undefined, t.unknown, t.UnknownArray, t.UnknownRecord]) leaves[leaf.name] = leaf

const PROBE = Symbol('probe')

/** The codecs that decoding a probe passed through, outermost first. Wrappers hide their inner codec from all else. */
function contextsOf(codec: Codec, probe: unknown): t.Context[] {
  const result = tryOr(() => codec.decode(probe))
  return result && isLeft(result) ? result.left.map(({ context }) => context) : []
}

/** The codec of the items, if a codec reads a list. One that wraps a union has a part too, but not for the item. */
function itemOf(codec: Codec): Codec | undefined {
  const [, item] = contextsOf(codec, [PROBE])[0] ?? []
  return item?.actual === PROBE ? (item.type as Codec) : undefined
}

const PROBE_OBJECT = new Proxy({}, { get: () => PROBE })

/** A wrapper that passes its context straight on shows only the parts of its inner codec, or just its name. */
function innerOf(codec: Codec, name: string): Codec | undefined {
  const [, wrapper, item] = /^(Array|ReadonlyArray)<(.*)>$/.exec(name) ?? []
  const rest = wrapper ? (itemOf(codec) ?? entryOf(leaves, item)) : undefined
  if (rest) return listOf({ rest })
  const literals = /^\(?("[^"\\]*"( \| )?)+\)?$/.test(name) ? name.match(/"[^"]*"/g)! : []
  if (literals.length > 0) return t.keyof(Object.fromEntries(literals.map((text) => [text.slice(1, -1), null])))
  const branches = [...new Set(contextsOf(codec, PROBE).map((chain) => chain[1]?.type as Codec))].filter(Boolean)
  if (branches.length > 0) return name.includes(' & ') ? intersect(branches) : unionOf(branches)
  return entryOf(leaves, name) ?? propsOf(codec)
}

function propsOf(codec: Codec): Codec | undefined {
  const props = contextsOf(codec, Object.create(PROBE_OBJECT)).flatMap((context) => context.slice(1, 2))
  return props.length > 0 ? t.type(Object.fromEntries(props.map(({ key, type }) => [key, type as Codec]))) : undefined
}

const decodeOr = (codec: Codec, input: unknown): unknown => {
  const result = tryOr(() => codec.decode(input))
  return result && isRight(result) ? result.right : MISFIT
}

/** `nonEmptyArray`, `setFromArray`, `mapFromEntries` and their readonly forms, under whatever name. */
function fromArray(request: ShapeRequest): Shape | undefined {
  const { codec, part } = request
  const item = itemOf(codec) ?? entryOf(leaves, /<(\w+)>$/.exec(codec.name)?.[1])
  if (!item || (!codec.is(new Set()) && !codec.is(new Map()) && isRight(codec.decode([])))) return undefined
  const keyOfEntry = ([key]: unknown[]): string => contentKey(key)
  const distinct = codec.is(new Map()) ? keyOfEntry : codec.is(new Set()) ? contentKey : undefined
  const items = list({ rest: part(item, '[]'), min: distinct ? 0 : 1, distinct })
  if (!distinct) return sieved(request, items)
  // Decoding applies the wrapper's own idea of equal keys.
  const encode = (value: unknown): unknown => item.encode(value)
  const make = (values: unknown[]): unknown => decodeOr(codec, values.map(encode))
  return sieved(request, built(items, { label: 'decoded', make }))
}

function optionFromNullable(request: ShapeRequest): Shape | undefined {
  const { codec, part } = request
  if (!codec.is(none) || contentKey(decodeOr(codec, null)) !== contentKey(none)) return undefined
  const name = /^Option<(.*)>$/.exec(codec.name)?.[1] ?? ''
  const isSome = (value: unknown): boolean => codec.is(some(value)) && isRight(codec.decode(codec.encode(some(value))))
  // Of a leaf only the name is left. It may have an entry; if not, plain values are tried against the guard.
  const named = codecOfName(name)
  const known = request.hasUserEntry(named) ? named : innerOf(codec, name)
  const values = sieved(request, part(known ?? t.union([t.string, t.number, t.boolean])), { accepts: isSome })
  if (!known) measureShapes(values)
  if (values.height === Infinity) return undefined
  return choice([constant(none), built(values, { label: 'some', make: (value) => some(value) })], [1, 3])
}

/** `fromNewtype`, `withEncode`, `mapOutput` and `pipe` keep the name of the codec that gives their values. */
function renamed(request: ShapeRequest): Shape | undefined {
  const { codec, part } = request
  const piped = /^pipe\(.*, (\w+)\)$/.exec(codec.name)?.[1]
  const inner = innerOf(codec, piped ?? /^fromNewtype\((.*)\)$/.exec(codec.name)?.[1] ?? codec.name)
  const accepts = (value: unknown): boolean => codec.is(value) && (!piped || isRight(codec.decode(codec.encode(value))))
  return inner && sieved(request, part(inner), { accepts })
}

/** Asked for a codec that has no `_tag`. */
export const untagged = (request: ShapeRequest): Shape | undefined =>
  optionFromNullable(request) ?? fromArray(request) ?? renamed(request)

export const ioTsTypes = Object.fromEntries(
  Object.entries(decodedValues).map(([name, values]) => [
    name,
    (request: ShapeRequest) => (request.codec.own ? undefined : sieved(request, request.part(values))),
  ]),
)
