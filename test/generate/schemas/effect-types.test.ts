import { arbitrary, registry } from 'arbitype'
import * as E4 from 'effect'
import * as E3 from 'effect3'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { many, smallest } from '../../support/values.js'

const S3 = E3.Schema
const S4 = E4.Schema

const kindsOf = (values: unknown[]) => new Set(values.map((value) => fc.stringify(value))).size

describe('Effect 3', () => {
  const Count = S3.NumberFromString.pipe(S3.int())
  class Person extends S3.Class<Person>('Person')({ name: S3.NonEmptyString }) {}
  const isHost = (value: unknown): value is string => typeof value === 'string' && value.includes('.')

  test.each(
    Object.entries({
      Option: S3.OptionFromSelf(Count),
      Either: S3.EitherFromSelf({ left: S3.UUID, right: Count }),
      Chunk: S3.ChunkFromSelf(Count),
      NonEmptyChunk: S3.NonEmptyChunkFromSelf(Count),
      List: S3.ListFromSelf(Count),
      HashMap: S3.HashMapFromSelf({ key: S3.String, value: Count }),
      HashSet: S3.HashSetFromSelf(Count),
      SortedSet: S3.SortedSetFromSelf(S3.Int, E3.Order.number, E3.Order.number),
      Duration: S3.DurationFromSelf,
      'a bounded Duration': S3.DurationFromSelf.pipe(S3.betweenDuration(10, 5000)),
      BigDecimal: S3.BigDecimalFromSelf,
      'a positive BigDecimal': S3.PositiveBigDecimalFromSelf,
      Redacted: S3.RedactedFromSelf(Count).pipe(S3.filter((secret) => E3.Redacted.value(secret) !== 0)),
      Exit: S3.ExitFromSelf({ success: Count, failure: S3.String, defect: S3.String }),
      Cause: S3.CauseFromSelf({ error: Count, defect: S3.String }),
      FiberId: S3.FiberIdFromSelf,
      Data: S3.DataFromSelf(S3.Struct({ count: Count })),
      DateTimeUtc: S3.DateTimeUtcFromSelf,
      DateTimeZoned: S3.DateTimeZonedFromSelf,
      TimeZone: S3.TimeZoneFromSelf,
      'the type of a class': S3.typeSchema(Person),
      'a declared type with an arbitrary': S3.declare(isHost, { arbitrary: () => (own) => own.domain() }),
    }),
  )('%s gives what the library decodes', (name, given) => {
    const schema = given as E3.Schema.Schema<unknown>
    const values = many(schema, { count: 100 })
    const decoded = many(schema, { count: 100, side: 'encoded' }).map((input) => S3.decodeUnknownSync(schema)(input))
    expect(values.every((value, index) => S3.equivalence(schema)(value, decoded[index]))).toBe(true)
    expect(kindsOf(name === 'Redacted' ? values.map(E3.Redacted.value) : values)).toBeGreaterThan(15)
  })

  test('the parts go through the registry, shrink and may recur', () => {
    const Code = S3.String.pipe(S3.brand('Code'))
    const codes = many(S3.ChunkFromSelf(Code), { registry: registry.add(Code, fc.constant('A')) })
    expect(new Set(codes.flatMap((chunk) => [...chunk]))).toEqual(new Set(['A']))
    const isLarge = E3.Option.exists((n: number) => n > 6)
    expect(smallest(arbitrary(S3.OptionFromSelf(S3.Int)), isLarge)).toEqual(E3.Option.some(7))
    const Tree: E3.Schema.Schema<unknown> = S3.Struct({ kids: S3.ChunkFromSelf(S3.suspend(() => Tree)) }) as never
    expect(many(Tree).every((tree) => S3.is(Tree)(tree))).toBe(true)
  })

  test('a declared type without an arbitrary is named', () => {
    expect(() => many(S3.declare(isHost, { identifier: 'Host' }))).toThrow('No generator for Host')
  })
})

describe('Effect 4', () => {
  const Count = S4.FiniteFromString.check(S4.isInt())
  class Person extends S4.Class<Person>('Person')({ name: S4.NonEmptyString }) {}
  const [zero, one] = ['0', '1'].map((text) => E4.BigDecimal.fromStringUnsafe(text))

  test.each(
    Object.entries({
      Option: S4.Option(Count),
      Result: S4.Result(Count, S4.String),
      Chunk: S4.Chunk(Count),
      'a long Chunk': S4.Chunk(S4.Int).check(S4.isMinLength(50)),
      HashMap: S4.HashMap(S4.String, Count),
      HashSet: S4.HashSet(Count),
      Duration: S4.Duration,
      BigDecimal: S4.BigDecimal,
      'a bounded BigDecimal': S4.BigDecimal.check(S4.isBetweenBigDecimal({ minimum: zero, maximum: one })),
      Redacted: S4.Redacted(Count),
      Exit: S4.Exit(Count, S4.String, S4.String),
      Cause: S4.Cause(Count, S4.String),
      DateTimeUtc: S4.DateTimeUtc,
      DateTimeZoned: S4.DateTimeZoned,
      TimeZone: S4.TimeZone,
      ByteSize: S4.ByteSize,
      Rational: S4.Rational,
      SemVer: S4.SemVer,
      Json: S4.Json,
      'the type of a class': S4.toType(Person),
    }),
  )('%s gives what the library decodes', (name, given) => {
    const schema = given as E4.Schema.Codec<unknown>
    const values = many(schema, { count: 100 })
    const decoded = many(schema, { count: 100, side: 'encoded' }).map((input) => S4.decodeUnknownSync(schema)(input))
    expect(values.every((value, index) => S4.toEquivalence(schema)(value, decoded[index]))).toBe(true)
    expect(kindsOf(name === 'Redacted' ? values.map(E4.Redacted.value) : values)).toBeGreaterThan(15)
  })

  test('the parts go through the registry, shrink and may recur', () => {
    const Code = S4.String.pipe(S4.brand('Code'))
    const codes = many(S4.Chunk(Code), { registry: registry.add(Code, fc.constant('A')) })
    expect(new Set(codes.flatMap((chunk) => [...chunk]))).toEqual(new Set(['A']))
    const isLarge = E4.Option.exists((n: number) => n > 6)
    expect(smallest(arbitrary(S4.Option(S4.Int)), isLarge)).toEqual(E4.Option.some(7))
    const Tree: E4.Schema.Codec<unknown> = S4.Struct({ kids: S4.Chunk(S4.suspend(() => Tree)) }) as never
    expect(many(Tree).every((tree) => S4.is(Tree)(tree))).toBe(true)
  })
})
