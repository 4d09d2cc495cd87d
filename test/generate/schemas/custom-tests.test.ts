// Schemas whose rules lie in a function of the user's.
import { invalid, sample } from 'arbitype'
import { Effect, Either, Option, ParseResult, Schema } from 'effect3'
import * as fc from 'fast-check'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import * as z from 'zod'
import * as z3 from 'zod/v3'

const OPTIONS = { count: 300, seed: 1 }

test.each([Blob, File, Headers, FormData, Response, Float32Array, ArrayBuffer, TypeError, URLSearchParams, WeakMap])(
  'a test for an instance of %o gets one',
  (type) => {
    for (const schema of [z3.instanceof(type), v.custom((value) => value instanceof type)])
      expect(sample(schema, { count: 5, seed: 1 }).every((value) => value instanceof type)).toBe(true)
  },
)

test('a class is kept through a refinement', () => {
  const Filled = z.instanceof(Blob).refine(({ size }) => size > 0)
  expect(sample(Filled, OPTIONS).every((blob) => blob instanceof Blob && blob.size > 0)).toBe(true)
})

const decodedBy = (decode: (n: number) => Effect.Effect<number, ParseResult.ParseIssue>) =>
  Schema.transformOrFail(Schema.Int.pipe(Schema.between(0, 9)), Schema.Number, { decode, encode: Effect.succeed })

const refuse = (n: number) => new ParseResult.Type(Schema.Number.ast, n)

test.each<[string, Parameters<typeof decodedBy>[0]]>([
  [
    'a generator',
    (n) =>
      Effect.gen(function* () {
        if (n % 2 === 1) return yield* ParseResult.fail(refuse(n))
        yield* Effect.logDebug('even')
        return (yield* Effect.sync(() => n * 2)) + (yield* Either.right(1))
      }),
  ],
  ['recovery', (n) => Effect.fail(refuse(n)).pipe(Effect.catchTag('Type', () => Effect.succeed(-n)))],
  ['a missing option', (n) => Effect.orElseSucceed(Option.none(), () => n + 1)],
  ['a loop', (n) => Effect.forEach([n, n], (each) => Effect.sync(() => each)).pipe(Effect.map(([a, b]) => a * b))],
  ['a throw', (n) => Effect.try({ try: () => Number(10n / BigInt(n)), catch: () => refuse(n) })],
])('a synchronous effect with %s decodes as Effect does', (_, decode) => {
  const schema = decodedBy(decode)
  const synchronous = Array.from({ length: 10 }, (_each, n) => Effect.runSync(Effect.option(decode(n))))
  expect(new Set(sample(schema, OPTIONS))).toEqual(new Set(synchronous.flatMap(Option.toArray)))
})

test('an effect that waits is refused', () => {
  expect(() => sample(decodedBy((n) => Effect.promise(async () => n)))).toThrow('asynchronous')
})

const isDigits = (bytes: Uint8Array) => bytes.length > 0 && bytes.length <= 40 && bytes.every((b) => b >= 48 && b <= 57)
const Digits = z.instanceof(Uint8Array).refine(isDigits)

test('a test of every item gives long lists too', () => {
  const values = sample(Digits, OPTIONS)
  expect(values.every(isDigits)).toBe(true)
  expect(new Set(values.filter(({ length }) => length > 8).map(String)).size).toBeGreaterThan(20)
})

test('invalid() breaks each rule of a test of bytes, and keeps their type', () => {
  const found = fc.sample(invalid(Digits), { numRuns: 300, seed: 1 }).map(({ value }) => value)
  const bytes = found.filter((value) => value instanceof Uint8Array)
  expect(bytes.some(isDigits)).toBe(false)
  expect(bytes.some(({ length }) => length === 0)).toBe(true)
  expect(bytes.some(({ length }) => length > 40)).toBe(true)
  expect(bytes.some(({ length }) => length > 0 && length <= 40)).toBe(true)
})
