import * as fc from 'fast-check'
import * as N from 'fp-ts/lib/number.js'
import * as t from 'io-ts'
import * as tt from 'io-ts-types'
import * as z from 'zod'
import { ANY_OBJECT, ANY_VALUE } from '../../../lib/generate/descriptors/anything.js'
import { backed } from '../../../lib/generate/descriptors/backed.js'
import { converted, lenient } from '../../../lib/generate/descriptors/combinators.js'
import { callbackOf, globalOf, instanceOf, standInOf } from '../../../lib/generate/descriptors/objects.js'
import { never } from '../../../lib/generate/descriptors/scalars.js'
import { jsonSchema } from '../../../lib/generate/schemas/json/json-schema.js'
import { toCodec } from '../../../lib/generate/schemas/translate.js'
import {
  type Cases,
  given,
  isBetween,
  isBigInt,
  isBoolean,
  isDate,
  isJson,
  isNumber,
  isRecord,
  isText,
  isTreeOf,
} from './case.js'
import { isRow, Row, ROW } from './platform-cases.js'

// The entries that are keyed by a codec's tag or name.

const symbol = () => Symbol('near miss')

/** io-ts judges its own codecs, and what it encodes it must decode again. */
const codec = (type, declared: string, nearMiss: () => unknown = symbol) =>
  given(type, declared, (value) => type.is(value) && type.decode(type.encode(value))._tag === 'Right', nearMiss)

const zod = (schema: z.ZodType, declared: string, nearMiss?: () => unknown) =>
  given(schema, declared, (value) => schema.safeParse(value).success, nearMiss)

const isData = isTreeOf((leaf) => leaf instanceof Date || (Object(leaf) !== leaf && typeof leaf !== 'symbol'))
const isUuid = (value) => z.guid().safeParse(value).success

const names = (list: string, type: string, is, nearMiss?: () => unknown) =>
  list.split(' ').map((name) => given(name, type, is, nearMiss))

export const nameCases = [
  ...[8, 16, 32].flatMap((bits) => [
    given(`int${bits}`, 'number', isBetween(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1), () => 2 ** (bits - 1)),
    given(`uint${bits}`, 'number', isBetween(0, 2 ** bits - 1), () => -1),
  ]),
  given('sbyte', 'number', isBetween(-128, 127), () => 128),
  given('byte', 'number', isBetween(0, 255), () => 256),
  given(
    'int64',
    'bigint',
    (n) => isBigInt(n) && BigInt.asIntN(64, n) === n,
    () => 2n ** 63n,
  ),
  given(
    'uint64',
    'bigint',
    (n) => isBigInt(n) && BigInt.asUintN(64, n) === n,
    () => -1n,
  ),
  ...names(
    'float32 single',
    'number',
    (n) => Number.isFinite(n) && Math.fround(n) === n,
    () => 0.1,
  ),
  ...names('float64 double', 'number', Number.isFinite, () => NaN),
  ...names('date datetime', 'Date', isDate, () => new Date(NaN)),
  ...names('uuid guid', 'string', isUuid, () => 'a-b'),
  given(
    'char',
    'string',
    (text) => isText(text) && /^\P{Cs}$/u.test(text),
    () => '\ud800',
  ),
  given('string', 'string', isText),
  given('number', 'number', isNumber),
  given('bigint', 'bigint', isBigInt),
  given('boolean', 'boolean', isBoolean),
]

const Tree = t.recursion('Tree', () => t.type({ children: t.array(Tree) }))
const Even = t.refinement(t.Int, (n) => n % 2 === 0)

const ioTs = {
  StringType: codec(t.string, 'string'),
  NumberType: codec(t.number, 'number'),
  BigIntType: codec(t.bigint, 'bigint'),
  BooleanType: codec(t.boolean, 'boolean'),
  NullType: codec(t.null, 'null'),
  UndefinedType: codec(t.undefined, 'undefined'),
  VoidType: codec(t.void, 'void'),
  NeverType: codec(t.union([t.never, t.string]), 'string'),
  UnknownType: given(t.unknown, 'unknown', isData, symbol),
  AnyType: given(t.any, 'unknown', isData, symbol),
  AnyArrayType: codec(t.UnknownArray, 'unknown[]'),
  AnyDictionaryType: codec(t.UnknownRecord, 'Record<string, unknown>'),
  ObjectType: codec(t.object, 'object'),
  FunctionType: codec(t.Function, 'Function'),
  LiteralType: codec(t.literal('a'), "'a'", () => 'b'),
  KeyofType: codec(t.keyof({ a: null, b: null }), "'a' | 'b'", () => 'c'),
  ArrayType: codec(t.array(Row), `${ROW}[]`),
  ReadonlyArrayType: codec(t.readonlyArray(t.string), 'readonly string[]'),
  TupleType: codec(t.tuple([t.string, t.number]), '[string, number]'),
  InterfaceType: codec(Row, ROW),
  StrictType: codec(new t.StrictType('Strict', Row.is, Row.validate, Row.encode, Row.props), ROW),
  PartialType: codec(t.partial(Row.props), `Partial<${ROW}>`),
  DictionaryType: codec(t.record(t.string, t.union([Row, t.bigint])), `Record<string, ${ROW} | bigint>`),
  ReadonlyType: codec(t.readonly(Row), `Readonly<${ROW}>`),
  ExactType: codec(t.exact(Row), ROW),
  RecursiveType: codec(Tree, 'Tree'),
  UnionType: codec(t.union([Row, t.string, t.null]), `${ROW} | string | null`),
  IntersectionType: codec(t.intersection([Row, t.partial({ note: t.string })]), `${ROW} & { note?: string }`),
  RefinementType: codec(Even, 'number', () => 1),
}

const ioTsTypes = {
  UUID: codec(tt.UUID, 'string', () => 'a-b'),
  NonEmptyString: codec(tt.NonEmptyString, 'string', () => ''),
  Date: codec(tt.date, 'Date'),
  DateFromISOString: codec(tt.DateFromISOString, 'Date'),
  DateFromNumber: codec(tt.DateFromNumber, 'Date', () => new Date(NaN)),
  DateFromUnixTime: codec(tt.DateFromUnixTime, 'Date', () => new Date(NaN)),
  NumberFromString: codec(tt.NumberFromString, 'number', () => NaN),
  IntFromString: codec(tt.IntFromString, 'number', () => 0.5),
  BigIntFromString: codec(tt.BigIntFromString, 'bigint'),
  BooleanFromString: codec(tt.BooleanFromString, 'boolean'),
  BooleanFromNumber: codec(tt.BooleanFromNumber, 'boolean'),
  JsonFromString: given(tt.JsonFromString, 'Json', isJson, () => [NaN]),
  Json: given(tt.Json, 'Json', isJson, () => [undefined]),
  RegExp: codec(tt.regexp, 'RegExp'),
}

const untagged = [
  codec(tt.optionFromNullable(Row), `Option<${ROW}>`),
  codec(tt.nonEmptyArray(t.string), '[string, ...string[]]', () => []),
  codec(tt.setFromArray(t.Int, N.Ord), 'Set<number>'),
  codec(tt.mapFromEntries(t.Int, N.Ord, t.string), 'Map<number, string>'),
  codec(tt.fromNewtype(t.string), 'string'),
]

const schemas = {
  Number: zod(z.number().gt(0).lte(2.5), 'number', () => 0),
  BigInt: zod(
    z
      .bigint()
      .min(-5n)
      .max(10n ** 20n),
    'bigint',
    () => -6n,
  ),
  Date: zod(z.date().min(new Date(0)), 'Date', () => new Date(-1)),
  Text: [zod(z.email().max(30), 'string', () => 'a@'), zod(z.string().regex(/^[A-Z]{2}\d+$/), 'string', () => 'AB')],
  Constant: zod(z.literal(7), '7'),
  Never: given(t.union([never('it has none'), t.string]), 'string', isText),
  List: zod(z.array(z.int()).min(2).max(4), 'number[]', () => [1]),
  Struct: zod(z.strictObject({ a: z.int(), b: z.string().optional() }), '{ a: number; b?: string }'),
  Parsed: [
    zod(
      z.tuple([z.int(), z.int()]).refine(([a, b]) => a < b),
      '[number, number]',
      () => [1, 1],
    ),
    given(
      z
        .string()
        .max(5)
        .transform((text) => text.length),
      'number',
      isBetween(0, 10),
      () => 'a',
    ),
  ],
  Alias: given(
    jsonSchema({ type: 'integer', minimum: 1, maximum: 99, examples: [42, 100] }),
    'number',
    isBetween(1, 99),
    () => 100,
  ),
  Lenient: given(lenient(Row), ROW, isRow),
  Any: given(
    ANY_OBJECT,
    'object',
    (value) => Object(value) === value,
    () => null,
  ),
  Arbitrary: given(
    fc.record({ a: fc.nat(), b: fc.date() }, { noNullPrototype: true }),
    '{ a: number; b: Date }',
    ({ a, b }) => a >= 0 && b instanceof Date,
  ),
  Converted: given(
    converted(t.string, (text: string) => new URL(`https://example.com/${text}`)),
    'URL',
    (url) => url instanceof URL,
  ),
  Backed: [
    given(
      backed(t.number, { by: 'Seat', schema: toCodec(z.int().min(1).max(40)) }),
      'number',
      isBetween(1, 40),
      () => 0,
    ),
    given(
      backed(t.string, { by: 'isId', judge: { accepts: (text) => String(text).startsWith('id_') } }),
      'string',
      (text) => text.startsWith('id_'),
      () => 'id',
    ),
  ],
}

/** They are branches of `unknown`, and have no descriptor of their own. */
const branchOfUnknown = (tag: string) => ANY_VALUE.type['types'].find(({ _tag }) => _tag === tag)

const exotic = {
  Exotic: {
    ...given(
      branchOfUnknown('Exotic'),
      'object',
      (value) => typeof value === 'object' && value !== null,
      () => null,
    ),
    draws: 400,
  },
  ExoticPrimitive: given(
    branchOfUnknown('ExoticPrimitive'),
    'number | bigint | symbol',
    (value) => Object.is(value, -0) || isBigInt(value) || typeof value === 'symbol',
    () => 0,
  ),
}

const callback = (params, returns, more = {}) =>
  callbackOf({ params, returns, echoes: [], returnsThis: false, ...more })

/** Whether a function gives a valid result for every pair of some arguments. */
const returns = (isResult, args: unknown[]) => (made) =>
  typeof made === 'function' && args.every((a) => args.every((b) => isResult(made(a, b))))

const NUMBERS = [0, -1.5, 1e9, NaN]
const ROWS = NUMBERS.map((id) => ({ id, tags: [] }))
const silent = () => () => undefined

const callbacks = [
  given(
    callback([t.number, t.number], t.number, { echoes: [0, 1] }),
    '(a: number, b: number) => number',
    returns(isNumber, NUMBERS),
    silent,
  ),
  given(
    callback([t.string, t.string], t.Int),
    '(a: string, b: string) => number',
    returns(Number.isInteger, ['', 'a']),
    silent,
  ),
  given(callback([Row, Row], t.boolean), `(a: ${ROW}, b: ${ROW}) => boolean`, returns(isBoolean, ROWS), silent),
  given(callback([t.string], Row), `(a: string) => ${ROW}`, returns(isRow, ['', 'a']), silent),
  given(
    callback([], t.unknown, { returnsThis: true }),
    '(this: Date) => Date',
    (made) => made.call(Row) === Row,
    silent,
  ),
  given(
    callback([], Row, { constructs: true }),
    `new () => ${ROW}`,
    (made) => isRow(new made()),
    () => Object,
  ),
  given(
    callback([], t.string, { members: t.type({ id: t.number }) }),
    '{ (): string; id: number }',
    (made) => isText(made()) && isNumber(made.id),
    () => String,
  ),
  given(
    callback([], t.string, { members: t.type({ name: t.string, length: t.Int }) }),
    '{ (): string; name: string; length: number }',
    (made) => isText(made()) && isText(made.name),
    silent,
  ),
]

export class Span {
  label?: string
  constructor(
    readonly from: number,
    readonly to: number,
  ) {
    if (!(from <= to)) throw new RangeError('It ends before it starts')
  }
  static at = (point: number) => new Span(point, point)
}

const spans = instanceOf({
  names: ['Span'],
  class: Span,
  contain: (make) => make(),
  makers: [
    {
      callee: 'new Span',
      params: t.tuple([t.number, t.number]),
      fields: t.partial({ label: t.string }),
      make: ([from, to]) => new Span(Number(from), Number(to)),
    },
    { callee: 'Span.at', params: t.tuple([t.number]), make: ([point]) => Span.at(Number(point)) },
  ],
})

const standIn = (tag, props: t.Props, base?) =>
  standInOf(tag, {
    names: ['Service'],
    declared: Object.keys(props),
    members: Object.entries(props).map(([key, type]) => ({ key, type, optional: false })),
    base,
  })

/** A stand-in may lack a member, and then refuses to read it. */
const hasIfAny = (value: object, key: string, is) => !Object.hasOwn(value, key) || is(value[key])

function answers(lookup, key: string, is): boolean {
  try {
    return is(lookup(key))
  } catch (error) {
    return String(error).includes(`has no ${key}`)
  }
}

const standIns = {
  StandIn: [
    given(
      standIn('StandIn', { port: t.number, find: callback([], Row) }),
      `{ port: number; find(): ${ROW} }`,
      (service) => hasIfAny(service, 'port', isNumber) && hasIfAny(service, 'find', returns(isRow, [0])),
      () => ({ port: '80' }),
    ),
    given(
      standIn('StandIn', { port: t.number }, globalOf('Promise', [Row])),
      `Promise<${ROW}> & { port: number }`,
      async (query) => hasIfAny(query, 'port', isNumber) && isRow(await query),
    ),
    given(
      standIn('StandIn', { port: t.number }, callback([], t.string)),
      '{ (): string; port: number }',
      (client) => hasIfAny(client, 'port', isNumber) && isText(client()),
      silent,
    ),
    given(
      standIn('StandIn', { name: t.string }, callback([], t.string)),
      '{ (): string; name: string }',
      (client) => isText(client()),
      silent,
    ),
  ],
  Lookup: given(
    standIn('Lookup', { port: t.number, host: t.string }),
    '(key: string) => number | string',
    (lookup) => answers(lookup, 'port', isNumber) && answers(lookup, 'host', isText),
    silent,
  ),
}

export const tagCases: Cases = {
  ...ioTs,
  ...schemas,
  ...exotic,
  ...standIns,
  '': untagged,
  Callback: callbacks,
  Instance: given(
    spans,
    'Span',
    (span) => span instanceof Span && span.from <= span.to,
    () => ({ from: 0, to: 1 }),
  ),
}

export const ioTsTypesCases: Cases = ioTsTypes

/** These go by the names of fields, so each lies in one. */
const field = (key: string, schema: z.ZodType, declared: string) =>
  zod(z.strictObject({ [key]: schema }), `{ ${key}: ${declared} }`, () => [])

export const realisticCases: Cases = {
  Text: [field('email', z.email().max(30), 'string'), field('city', z.string().min(4).max(8), 'string')],
  Number: [field('age', z.int().min(18).max(30), 'number'), field('price', z.number().gt(0).lt(5), 'number')],
  BigInt: field('count', z.bigint().min(3n).max(500n), 'bigint'),
  Date: field('createdAt', z.date().min(new Date('2025-06-01')), 'Date'),
  Any: given(
    t.type({ title: t.unknown }),
    '{ title: unknown }',
    (value) => isRecord(value) && 'title' in value && isData(value),
  ),
  UnionType: field('phone', z.string().nullable(), 'string | null'),
  Struct: zod(
    z.strictObject({
      firstName: z.string(),
      lastName: z.string(),
      email: z.email(),
      startDate: z.date(),
      endDate: z.date(),
    }),
    '{ firstName: string; lastName: string; email: string; startDate: Date; endDate: Date }',
  ),
}
