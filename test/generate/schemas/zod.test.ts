import { registry, sample } from 'arbitype'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import * as mini from 'zod/mini'
import * as z3 from 'zod/v3'
import { hardSchemas } from '../../../bench/zod-schemas.js'
import { many } from '../../support/values.js'

enum Level {
  Low,
  High,
}

const FORMATS =
  'email uuid uuidv4 uuidv6 uuidv7 guid url httpUrl hostname emoji base64 base64url hex jwt nanoid cuid cuid2 ulid xid ksuid ipv4 ipv6 cidrv4 cidrv6 mac e164 int int32 uint32 int64 uint64 float32 float64 any unknown symbol file stringbool json'

/** What Zod 3 and 4 spell alike. */
const common = (zod) => {
  const Category = zod.lazy(() => zod.object({ name: zod.string(), children: zod.array(Category) }))
  return {
    ...Object.fromEntries(
      'email url uuid emoji cuid cuid2 ulid nanoid base64 base64url jwt date time datetime duration'
        .split(' ')
        .map((format) => [`string().${format}`, zod.string()[format]()]),
    ),
    Category,
    trimmed: zod.string().trim().toLowerCase().min(3),
    offset: zod.string().datetime({ offset: true, precision: 3 }),
    steps: zod.number().gt(0).lt(1).multipleOf(0.05),
    bigint: zod.bigint().positive().lte(100n).multipleOf(7n),
    nativeEnum: zod.nativeEnum(Level),
    tuple: zod.tuple([zod.string()]).rest(zod.number().int()),
    catchall: zod.object({ a: zod.string().nullish() }).catchall(zod.boolean()),
    strict: zod
      .object({ a: zod.number().default(1), b: zod.string().catch('') })
      .strict()
      .readonly(),
    map: zod.map(zod.date(), zod.set(zod.nan())),
    coerced: zod.coerce.number().min(3).max(9),
    piped: zod.string().transform(Number).pipe(zod.number().int().positive()),
    preprocess: zod.preprocess((value) => String(value), zod.string().min(2)),
    instance: zod.instanceof(Uint8Array),
    custom: zod.custom((value) => typeof value === 'string'),
    passwords: zod.object({ a: zod.string().min(8), b: zod.string() }).refine(({ a, b }) => a === b),
  }
}

const schemas = {
  'Zod 4': {
    ...hardSchemas,
    ...common(z),
    ...Object.fromEntries(FORMATS.split(' ').map((name) => [name, z[name]()])),
    ...Object.fromEntries(['date', 'time', 'datetime', 'duration'].map((name) => [`iso.${name}`, z.iso[name]()])),
    hash: z.hash('sha256'),
    xor: z.xor([z.number().min(0), z.number().max(10)]),
    partialRecord: z.partialRecord(z.enum(['a', 'b']), z.int()),
    numberKeys: z.record(z.number(), z.string()),
    looseRecord: z.looseRecord(z.string().regex(/^a/), z.number()),
    stringFormat: z.stringFormat('code', /^[A-Z]{2}\d$/),
    'email with a suffix': z.email().endsWith('@example.com'),
    'short url': z.url().max(25),
    'long email': z.email().min(60),
    'url with a prefix': z.url().startsWith('https://shop.'),
    includesAt: z.string().includes('ab', { position: 4 }),
    codec: z.codec(z.iso.datetime(), z.date(), {
      decode: (text) => new Date(text),
      encode: (date) => date.toISOString(),
    }),
    mini: mini.object({ a: mini.string().check(mini.minLength(4), mini.regex(/^x/)), b: mini.optional(mini.int()) }),
  },
  'Zod 3': {
    ...common(z3),
    ip: z3.string().ip(),
    cidr: z3.string().cidr({ version: 'v6' }),
    keys: z3.record(z3.enum(['a', 'b']), z3.number()),
  },
}

describe.each(Object.entries(schemas))('%s', (_, all) => {
  test.each(Object.entries<z.ZodType>(all))('%s gives varied input that parses', (_, schema) => {
    const inputs = many(schema, { side: 'encoded', count: 100 })
    expect(inputs.filter((input) => !schema.safeParse(input).success)).toEqual([])
    expect(
      new Set(inputs.map((input) => fc.stringify(input instanceof File ? input.size : input))).size,
    ).toBeGreaterThan(1)
  })
})

test('one bound leaves the length varied', () => {
  expect(new Set(many(z.string().min(12)).map(({ length }) => length)).size).toBeGreaterThan(8)
})

test('a narrow range of dates is drawn from', () => {
  expect(new Set(many(hardSchemas.week).map((date) => date.getUTCDate())).size).toBeGreaterThanOrEqual(7)
})

test('recursion gives finite values of varied depth', () => {
  const depthOf = (menu): number => 1 + Math.max(0, ...[...menu.values()].map(depthOf))
  expect(new Set(many(hardSchemas.menu).map(depthOf)).size).toBeGreaterThan(3)
})

test('a transform has two sides', () => {
  const Day = z.iso.date().transform((day) => new Date(day))
  expect(sample(Day, { seed: 1 })).toEqual(sample(Day, { seed: 1, side: 'encoded' }).map((day) => new Date(day)))
})

test('entries match by identity and by name, at any depth', () => {
  const [City, Zip] = [z.string().brand('City'), z.string().meta({ id: 'Zip' })]
  const places = registry.add(City, fc.constant('Oslo')).add('Zip', fc.constant('0150'))
  const Trip = z.array(z.object({ city: City.nullable().unwrap(), to: z.tuple([Zip]) })).length(1)
  expect(sample(Trip, { count: 1, registry: places })).toEqual([[{ city: 'Oslo', to: ['0150'] }]])
})

test('an impossible schema names its place and the cause', () => {
  expect(() => sample(z.object({ age: z.int().min(40).max(10) }))).toThrow(/minimum 40, maximum 10\) at age/)
  expect(() => sample(z.object({ code: z.string().refine(() => false) }))).toThrow('at code')
  expect(() => sample(z.string().refine(async () => true))).toThrow(/asynchronous/)
})
