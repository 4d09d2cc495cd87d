import { jsonSchema, sample } from 'arbitype'
import * as t from 'io-ts'
import { withValidate } from 'io-ts-types'
import { afterEach, expect, test, vi } from 'vitest'
import * as z from 'zod'
import { many } from '../../support/values.js'

afterEach(() => vi.restoreAllMocks())

test.each([
  [z.string().max(500), 500],
  [
    z
      .string()
      .regex(/^[a-z]+$/)
      .max(2000),
    2000,
  ],
  [z.array(z.int()).max(256), 256],
  [z.array(z.object({ a: z.string() })).max(5000), 5000],
  [jsonSchema({ type: 'string', maxLength: 65_535 }), 65_535],
])('a declared bound is drawn now and then: %#', (descriptor, bound) => {
  const atBound = many(descriptor, { count: 500 }).filter(({ length }) => length === bound)
  expect(atBound.length).toBeGreaterThan(0)
  expect(atBound.length).toBeLessThan(50)
})

test('a bound past the limits costs nothing', () => {
  expect(Math.max(...many(z.string().max(2 ** 31)).map(({ length }) => length))).toBeLessThan(100)
})

test.each([
  t.refinement(t.Int, (n) => n >= 0 && n <= 1e6 && n % 997 === 13),
  z
    .int()
    .min(0)
    .max(1e6)
    .refine((n) => n % 997 === 13),
  t.refinement(t.string, (text) => URL.canParse(text)),
  t.refinement(t.array(t.string), (all) => all.every((text) => new RegExp('^x\\d{4}$').test(text))),
  t.refinement(t.string, (text) => text === 'none' || /^\d{3}x$/.test(text)),
  z.object({ a: z.int().min(0).max(999), b: z.int().min(0).max(999) }).refine(({ a, b }) => a + b === 777),
])('a narrow refinement gives varied values: %#', (descriptor) => {
  const warn = vi.spyOn(console, 'warn')
  const keys = many(descriptor).map((value) => JSON.stringify(value))
  const commonest = Math.max(...keys.map((key) => keys.filter((other) => other === key).length))
  expect([new Set(keys).size > 50, commonest < 100, warn.mock.calls]).toEqual([true, true, []])
})

test('or a warning that it could not', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined)
  sample(t.type({ code: t.refinement(t.string, (text) => text === 'open' || btoa(text) === 'c2VzYW1l', 'Code') }))
  sample(
    z
      .int()
      .min(0)
      .max(500)
      .refine((n) => n === 7),
  )
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/Only one value .* Code at code.*registry\.add\(Code/)]])
})

const isEven = (n: unknown): n is number => typeof n === 'number' && n % 2 === 0
const Pair = t.type({ a: t.number, b: t.number })
const isOrdered = (pair: unknown): pair is t.TypeOf<typeof Pair> => Pair.is(pair) && pair.a < pair.b
const Ordered = new t.InterfaceType('Ordered', isOrdered, Pair.validate, Pair.encode, Pair.props)
const Level = t.union([t.literal('low'), t.literal('high'), t.number])

test.each([
  new t.RefinementType('Even', isEven, t.number.validate, t.identity, t.number, () => true),
  Ordered,
  new t.RefinementType(
    'Kinded',
    (pair): pair is t.TypeOf<typeof Pair> => Pair.is(pair) && 'kind' in pair,
    (pair, context) => (Pair.is(pair) ? t.success({ ...pair, kind: 'pair' }) : t.failure(pair, context)),
    t.identity,
    Pair,
    () => true,
  ),
  t.intersection([Ordered, t.partial({ c: t.string })]),
  withValidate(t.number, (n, context) => (isEven(n) ? t.success(n) : t.failure(n, context))),
  new t.Type(Level.name, Level.is, (value, context) => Level.validate(value ?? 'low', context), Level.encode),
] as t.Mixed[])('a hand-built codec has the last word: $name', (codec) => {
  const values = many(codec)
  expect(values.filter((value) => !codec.is(value) || codec.decode(value)._tag === 'Left')).toEqual([])
  expect(new Set(values.map((value) => JSON.stringify(value))).size).toBeGreaterThan(10)
})
