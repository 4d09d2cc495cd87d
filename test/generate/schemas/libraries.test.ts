import { registry, sample } from 'arbitype'
import { scope, type } from 'arktype'
import * as fc from 'fast-check'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { many } from '../../support/values.js'

const text = (...actions) => v.pipe(v.string(), ...(actions as []))
const ACTIONS =
  'base64 bic creditCard cuid2 decimal digits domain email emoji hexColor hexadecimal imei ip ipv4 ipv6 isbn isrc isoDate isoDateTime isoDateTimeSecond isoTime isoTimeSecond isoTimestamp isoWeek jwsCompact mac mac48 mac64 nanoid nonEmpty octal rfcEmail slug ulid url uuid parseJson toNumber toDate toBigint'
const Node: v.GenericSchema = v.object({ next: v.optional(v.lazy(() => Node)) })

const valibot = {
  ...Object.fromEntries(ACTIONS.split(' ').map((name) => [name, text(v[name]())])),
  Node,
  hash: text(v.hash(['md5', 'sha1'])),
  affixes: text(v.startsWith('a-'), v.includes('mid'), v.endsWith('.z'), v.excludes('q'), v.maxLength(14)),
  words: text(v.minWords('en', 3)),
  bytes: text(v.minBytes(5), v.maxBytes(6)),
  numbers: v.pipe(v.number(), v.gtValue(1), v.ltValue(2), v.multipleOf(0.25)),
  dates: v.pipe(v.date(), v.minValue(new Date('2030-01-01')), v.maxValue(new Date('2030-01-02'))),
  textBounds: text(v.isoDate(), v.minValue('2020-01-01')),
  set: v.pipe(v.set(v.picklist([1, 2, 3, 4])), v.minSize(3)),
  list: v.pipe(v.array(v.number()), v.includes(7), v.maxLength(4)),
  variant: v.variant('kind', [
    v.object({ kind: v.literal('a') }),
    v.strictObject({ kind: v.literal('b'), n: v.nullish(v.bigint(), 1n) }),
  ]),
  rest: v.objectWithRest({ a: v.tupleWithRest([v.string()], v.boolean()) }, v.number()),
  record: v.record(v.picklist(['a', 'b']), v.map(v.string(), v.blob())),
  intersect: v.intersect([v.object({ a: v.string() }), v.partial(v.object({ b: v.number() }))]),
  converted: text(v.transform(Number), v.number(), v.integer(), v.minValue(1)),
  fallback: v.fallback(v.nonNullable(v.nullable(v.string())), ''),
}

const KEYWORDS =
  'alpha alphanumeric base64 base64.url capitalize creditCard date date.iso date.epoch date.parse date.iso.parse digits email hex integer integer.parse ip ip.v4 ip.v6 json json.parse lower lower.preformatted normalize numeric numeric.parse regex semver trim trim.preformatted upper url url.parse uuid uuid.v4 uuid.v7'
const arktype = {
  ...Object.fromEntries(
    [
      ...KEYWORDS.split(' ').map((name) => `string.${name}`),
      'number.epoch',
      'number.safe',
      '0 < number.integer % 3 < 20',
      '3 <= string <= 5',
      '/^a+b$/',
      'bigint',
      'symbol',
      'object',
      'unknown',
      'Date',
      'Map',
      'Set',
      'RegExp',
      'URL',
      'Error',
      'TypedArray.Uint8',
      'object.json',
      "Date > d'2030-01-01'",
      '2 <= (boolean | null)[] < 4',
      'Record<string, number>',
    ].map((definition) => [definition, type.raw(definition)]),
  ),
  object: type({ a: 'string', 'b?': 'number', c: 'boolean = false', '+': 'reject' }),
  index: type({ a: 'number', '[string]': 'number | string' }),
  tuple: type(['string', 'number?', '...', 'boolean[]']),
  narrowed: type({ a: 'number', b: 'number' }).narrow(({ a, b }) => a < b),
  piped: type('string.numeric.parse').to('number > 0'),
  cyclic: scope({ user: { name: 'string', 'friends?': 'user[]' } }).export().user,
}

const { '~standard': inner } = z.object({ a: z.int().min(3), b: z.email() })
const other = { '~standard': { ...inner, vendor: 'other' } }

test.each([...Object.entries(valibot), ...Object.entries(arktype), ['another Standard Schema', other]])(
  '%s gives varied input that parses',
  (_, schema) => {
    const inputs = many(schema, { side: 'encoded', count: 100 })
    expect(inputs.filter((input) => schema['~standard'].validate(input).issues)).toEqual([])
    expect(new Set(inputs.map((input) => fc.stringify(input))).size).toBeGreaterThan(1)
  },
)

test('the decoded side is what parsing gives', () => {
  for (const schema of [valibot.converted, arktype.piped])
    expect(many(schema).every((value) => typeof value === 'number' && value > 0)).toBe(true)
})

test('entries match by brand and by identity', () => {
  const Code = type('string > 2')
  const own = registry.add('Sku', fc.constant('ABC')).add(Code, fc.constant('XYZ'))
  expect(sample([v.object({ sku: text(v.brand('Sku')) }), type({ code: Code })], { count: 1, registry: own })).toEqual([
    [{ sku: 'ABC' }, { code: 'XYZ' }],
  ])
})
