import { arbitrary, registry, sample } from 'arbitype'
import * as fc from 'fast-check'
import * as N from 'fp-ts/lib/number.js'
import * as S from 'fp-ts/lib/string.js'
import * as t from 'io-ts'
import * as tt from 'io-ts-types'
import { describe, expect, test } from 'vitest'
import { many, smallest } from '../support/values.js'

const Tree: t.Mixed = t.recursion('Tree', () => t.type({ value: t.number, children: t.array(Tree) }))
const Ping: t.Mixed = t.recursion('Ping', () => t.type({ pong: t.union([Pong, t.null]) }))
const Pong: t.Mixed = t.recursion('Pong', () => t.type({ ping: Ping }))
const Point = t.type({ x: t.Int, y: t.Int })

const codecs: Record<string, t.Mixed> = {
  ...Object.fromEntries(
    [t.string, t.number, t.bigint, t.boolean, t.Int, t.unknown, t.UnknownArray, t.UnknownRecord].map((each) => [
      each.name,
      each,
    ]),
  ),
  nothing: t.union([t.null, t.undefined, t.void, t.literal('a'), t.literal(1)]),
  keyof: t.keyof({ a: null, b: null }),
  tuple: t.tuple([t.string, t.readonlyArray(t.boolean)]),
  partial: t.partial({ a: t.string, b: Point }),
  strict: t.strict({ a: t.string }),
  exact: t.exact(t.intersection([Point, t.partial({ z: t.Int })])),
  readonly: t.readonly(Point),
  record: t.record(t.string, Point),
  'record of listed keys': t.record(t.keyof({ a: null, b: null }), t.Int),
  'record of branded keys': t.record(tt.UUID, t.Int),
  'record of mixed keys': t.record(t.union([t.literal('a'), tt.NonEmptyString]), t.Int),
  positive: t.refinement(t.number, (n) => n > 0),
  percentage: t.refinement(t.number, (n) => n >= 0 && n <= 100),
  port: t.refinement(t.Int, (n) => n >= 1024 && n <= 65_535),
  'dead branch': t.union([t.refinement(t.string, () => false), t.number]),
  overlap: t.intersection([t.type({ a: t.union([t.string, t.number]) }), t.type({ a: t.number, b: t.string })]),
  'field beside an index': t.intersection([t.type({ a: t.union([t.string, t.Int]) }), t.record(t.string, t.number)]),
  Tree,
  Ping,
  ...Object.fromEntries(
    [
      tt.UUID,
      tt.date,
      tt.DateFromISOString,
      tt.DateFromNumber,
      tt.DateFromUnixTime,
      tt.NonEmptyString,
      tt.regexp,
      tt.NumberFromString,
      tt.IntFromString,
      tt.BigIntFromString,
      tt.BooleanFromString,
      tt.BooleanFromNumber,
      tt.JsonFromString,
      tt.Json,
      tt.JsonArray,
      tt.JsonRecord,
      tt.option(Point),
      tt.either(t.string, Point),
      ...[t.number, Point, t.array(Point), tt.DateFromISOString, t.keyof({ a: null, b: null })].map((each) =>
        tt.optionFromNullable(each as t.Mixed),
      ),
      tt.nonEmptyArray(Point),
      tt.readonlyNonEmptyArray(t.string),
      tt.setFromArray(t.number, N.Ord),
      tt.readonlySetFromArray(t.string, S.Ord),
      tt.mapFromEntries(t.string, S.Ord, Point),
      tt.readonlyMapFromEntries(t.number, N.Ord, t.string),
    ].map((each) => [`io-ts-types ${each.name}`, each]),
  ),
  withFallback: tt.withFallback(Point, { x: 0, y: 0 } as never),
  withMessage: tt.withMessage(t.Int, () => 'no'),
  withValidate: tt.withValidate(t.string, t.string.validate),
  withEncode: tt.withEncode(t.Int, (n) => n),
  mapOutput: tt.mapOutput(Point, (point) => point),
  fromNullable: tt.fromNullable(t.number, 1),
  fromNewtype: tt.fromNewtype<never>(t.string as never),
  piped: t.string.pipe(tt.NumberFromString as never),
}

describe.each(Object.entries(codecs))('%s', (_, codec) => {
  test('gives varied values of its type, on both sides', () => {
    const values = many(codec)
    expect(values.filter((value) => !codec.is(value))).toEqual([])
    expect(new Set(values.map((value) => fc.stringify(value))).size).toBeGreaterThan(1)
    expect(many(codec, { side: 'encoded' }).filter((value) => codec.decode(value)._tag === 'Left')).toEqual([])
  })

  test('shrinks within its type', () => {
    let seen = 0
    const outside: unknown[] = []
    smallest(
      arbitrary(codec),
      (value) => (codec.is(value) || outside.push(value), ++seen > 5 && seen % 3 === 0 && seen < 200),
    )
    expect(outside).toEqual([])
  })
})

test('a custom codec is an error that names its place, and works with an entry', () => {
  class Money {}
  const MoneyFromText = new t.Type(
    'MoneyFromText',
    (value) => value instanceof Money,
    t.failure,
    () => '',
  )
  const Item = t.type({ price: MoneyFromText })
  expect(() => sample(Item)).toThrow(/MoneyFromText at price[^]*registry\.add\(MoneyFromText, /)
  const [{ price }] = sample(Item, { registry: registry.add(MoneyFromText, fc.constant(new Money())) })
  expect(price).toBeInstanceOf(Money)
})

test('a type that nothing satisfies is an error', () => {
  const Loop: t.Mixed = t.recursion('Loop', () => t.type({ next: Loop }))
  expect(() => sample(t.type({ a: t.refinement(t.number, () => false, 'Dead') }))).toThrow(/Dead at a/)
  expect(() => sample(t.intersection([t.string, t.number]))).toThrow(/no value is both/)
  expect(() => sample(Loop)).toThrow(/contains itself/)
})

test('values are mostly everyday ones, with edges', () => {
  const numbers = many(t.number, { count: 1000 })
  expect(numbers.filter((n) => Math.abs(n) >= 0.001 && Math.abs(n) <= 1e6).length).toBeGreaterThan(800)
  expect(numbers).toEqual(expect.arrayContaining([0, -1, 0.5, NaN]))
  expect(many(t.string)).toEqual(expect.arrayContaining(['', expect.stringMatching(/[^ -~\s]/)]))
  expect(new Set(many(t.partial({ a: t.number })).map((each) => 'a' in each)).size).toBe(2)
})

test('recursive values vary in depth, within maxDepth', () => {
  const depthOf = (tree): number => 1 + Math.max(0, ...tree.children.map(depthOf))
  expect(Math.max(...many(Tree).map(depthOf))).toBeGreaterThanOrEqual(4)
  expect(Math.max(...many(Tree, { maxDepth: 1 }).map(depthOf))).toBe(2)
})

test('values shrink inside plain fast-check', () => {
  expect(smallest(arbitrary(t.array(Point)), (points) => points.some(({ y }) => y > 40))).toEqual([{ x: 0, y: 41 }])
})

test('a custom codec that throws on a strange input is named as missing', () => {
  const decode = (input, context) => (isNaN(Number(input)) ? t.failure(input, context) : t.success(Number(input)))
  expect(() => sample(new t.Type('Stamp', t.number.is, decode, String))).toThrow(/No generator for Stamp/)
})
