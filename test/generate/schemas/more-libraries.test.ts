import { FormatRegistry, Type } from '@sinclair/typebox'
import { Value } from '@sinclair/typebox/value'
import { registry, sample } from 'arbitype'
import * as S4 from 'effect/Schema'
import * as S3 from 'effect3/Schema'
import * as fc from 'fast-check'
import Type1 from 'typebox'
import Value1 from 'typebox/value'
import { expect, test } from 'vitest'
import * as yup from 'yup'
import { many } from '../../support/values.js'

const inputs = (schema: unknown) => many(schema, { side: 'encoded', count: 100 })
const isVaried = (values: unknown[]) => new Set(values.map((value) => fc.stringify(value))).size > 50

test('Effect 3', () => {
  class Person extends S3.Class<Person>('Person')({ name: S3.NonEmptyTrimmedString }) {}
  const Code = S3.String.pipe(S3.pattern(/^[A-Z]{3}$/), S3.brand('Code'))
  const Tree: S3.Schema<unknown> = S3.Struct({ kids: S3.Array(S3.suspend(() => Tree)) }) as never
  const schema = S3.Struct({
    id: S3.UUID,
    code: Code,
    age: S3.Int.pipe(S3.between(18, 65)),
    at: S3.Date,
    big: S3.BigIntFromSelf.pipe(S3.greaterThanBigInt(5n)),
    who: Person,
    tree: Tree,
    note: S3.optionalWith(S3.NumberFromString, { default: () => 1 }),
    maybe: S3.OptionFromNullOr(S3.Boolean),
    tags: S3.NonEmptyArray(S3.Literal('a', 'b')),
    path: S3.TemplateLiteral('/', S3.Number),
    sizes: S3.ReadonlyMapFromSelf({ key: S3.String, value: S3.Positive }),
    more: S3.Record({ key: S3.String, value: S3.Uint8ArrayFromSelf }),
  })
  expect(many(schema, { count: 100 })).toEqual(inputs(schema).map((input) => S3.decodeUnknownSync(schema)(input)))
  expect(isVaried(inputs(schema))).toBe(true)
  expect(sample(schema, { registry: registry.add(Code, fc.constant('ABC')) })[0].code).toBe('ABC')
})

test('Effect 4', () => {
  class Person extends S4.Class<Person>('Person')({ name: S4.NonEmptyString }) {}
  const Tree: S4.Codec<unknown> = S4.Struct({ kids: S4.Array(S4.suspend(() => Tree)) }) as never
  const schema = S4.Struct({
    id: S4.String.check(S4.isUUID()),
    age: S4.Int.check(S4.isBetween({ minimum: 18, maximum: 65 }), S4.isMultipleOf(5)),
    at: S4.DateFromString,
    day: S4.Date,
    who: Person,
    tree: Tree,
    note: S4.optionalKey(S4.FiniteFromString),
    maybe: S4.OptionFromNullOr(S4.Boolean),
    tags: S4.NonEmptyArray(S4.Literals(['a', 'b'])),
    code: S4.String.check(S4.isStartingWith('X-'), S4.isMaxLength(5)),
    path: S4.TemplateLiteral(['/', S4.Number]),
    sizes: S4.ReadonlyMap(S4.String, S4.BigInt),
    more: S4.Record(S4.String, S4.Uint8Array),
  })
  expect(many(schema, { count: 100 })).toEqual(inputs(schema).map((input) => S4.decodeUnknownSync(schema)(input)))
  expect(isVaried(inputs(schema))).toBe(true)
})

test('TypeBox 0.34', () => {
  FormatRegistry.Set('email', (text) => text.includes('@'))
  const schema = Type.Object({
    mail: Type.String({ format: 'email' }),
    at: Type.Date({ minimumTimestamp: 0 }),
    big: Type.Optional(Type.BigInt({ minimum: 5n })),
    bytes: Type.Uint8Array({ minByteLength: 2 }),
    tree: Type.Recursive((self) => Type.Array(self)),
    pair: Type.Tuple([Type.Integer({ multipleOf: 3 }), Type.Union([Type.Literal('a'), Type.Null()])]),
    more: Type.Record(Type.String(), Type.RegExp(/^a+$/)),
    both: Type.Intersect([Type.Object({ a: Type.Number() }), Type.Object({ b: Type.Undefined() })]),
    size: Type.Transform(Type.String())
      .Decode((text) => text.length)
      .Encode(String),
  })
  expect(many(schema, { count: 100 })).toEqual(inputs(schema).map((input) => Value.Decode(schema, input)))
  expect(isVaried(inputs(schema))).toBe(true)
})

test('TypeBox 1', () => {
  const schema = Type1.Object({
    mail: Type1.String({ format: 'email' }),
    big: Type1.Optional(Type1.BigInt({ minimum: 5n })),
    tree: Type1.Cyclic({ Node: Type1.Array(Type1.Ref('Node')) }, 'Node'),
    even: Type1.Refine(Type1.Integer(), (n) => n % 2 === 0),
    at: Type1.Refine(Type1.Unsafe({}), (value) => value instanceof Date),
    kind: Type1.Enum(['a', 'b']),
  })
  expect(many(schema).filter((value) => !Value1.Check(schema, value))).toEqual([])
  expect(isVaried(inputs(schema))).toBe(true)
})

test('Yup', () => {
  const schema = yup.object({
    mail: yup.string().email().required(),
    age: yup.number().integer().moreThan(17).max(65).required(),
    kind: yup.string().oneOf(['a', 'b']).required(),
    code: yup
      .string()
      .matches(/^[A-Z]{3}$/)
      .nullable(),
    at: yup.date().min('2020-01-01'),
    tags: yup.array(yup.string().required()).min(1),
    pair: yup.tuple([yup.boolean(), yup.string().uuid()]),
    address: yup.object({ town: yup.string().required() }),
    // oxlint-disable-next-line unicorn/no-thenable -- Yup's own option
    vat: yup.string().when('kind', { is: 'b', then: (own) => own.required() }),
    again: yup.string().oneOf([yup.ref('kind')]),
    size: yup.number().default(3),
  })
  expect(many(schema, { count: 100 })).toEqual(inputs(schema).map((input) => schema.validateSync(input)))
  expect(isVaried(inputs(schema))).toBe(true)
})

test('a schema of another library is refused by name, with the way round', () => {
  expect(() => many({ $_root: {}, $_terms: {} })).toThrow(/Joi.*jsonSchema\(\)/)
  expect(() => many({ '~standard': { vendor: 'sury', validate: () => ({}) } })).toThrow(/sury.*jsonSchema\(\)/)
})
