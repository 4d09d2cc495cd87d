import { arbitrary, invalid, jsonSchema, registry, sample } from 'arbitype'
import { realistic } from 'arbitype/realistic'
import { forAll } from 'arbitype/test'
import { Decimal } from 'decimal.js'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import * as C from 'io-ts/lib/Codec.js'
import * as D from 'io-ts/lib/Decoder.js'
import { DateTime } from 'luxon'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import * as z3 from 'zod/v3'
import { many, smallest } from '../../support/values.js'

const failureOf = (run: () => unknown) => {
  try {
    run()
  } catch (error) {
    return (error as Error).message
  }
  throw new Error('It did not fail')
}

test('next gives what the earlier entries would, with their shrinking', () => {
  const Stay = t.type({ from: t.Int, to: t.Int }, 'Stay')
  const ordered = registry.add('Stay', ({ next }) => next().filter(({ from, to }) => from < to))
  const shifted = ordered.add(Stay, ({ next }) => next().map(({ from, to }) => ({ from, to: (to + 10) as t.Int })))
  expect(many(Stay, { registry: ordered }).filter(({ from, to }) => from >= to)).toEqual([])
  expect(many(Stay, { registry: shifted }).filter(({ from, to }) => from + 10 >= to)).toEqual([])
  expect(smallest(arbitrary(Stay, { registry: ordered }), () => true)).toEqual({ from: 0, to: 1 })
  expect(() => sample('char', { registry: registry.add({ match: ({ next }) => !next() }, fc.constant('a')) })).toThrow(
    'is for a builder',
  )
})

test.each([
  [z.string().min(2).max(9).regex(/^a/), { minLength: 2, maxLength: 9, pattern: '^a' }],
  [z.email().max(40).nullable(), { maxLength: 40, format: 'email', pattern: expect.any(String) }],
  [z.url(), { format: 'uri' }],
  [z.number().gt(0).lte(2.5), { exclusiveMinimum: 0, maximum: 2.5 }],
  [z.int().min(1).max(9).multipleOf(3), { minimum: 1, maximum: 9, multipleOf: 3, type: 'integer' }],
  [z.array(z.string()).min(1).max(3), { minItems: 1, maxItems: 3 }],
  [z.set(z.string()).max(3), { maxItems: 3 }],
  [z3.string().datetime(), { format: 'date-time' }],
  [v.pipe(v.number(), v.minValue(3)), { minimum: 3 }],
  [jsonSchema({ type: 'string', format: 'password', maxLength: 8 }), { format: 'password', maxLength: 8 }],
  [jsonSchema({ type: 'array', uniqueItems: true }), { uniqueItems: true }],
  ['uint8', { minimum: 0, maximum: 255, type: 'integer' }],
  [t.string, {}],
])('rules %#', (descriptor, expected) => {
  const seen: object[] = []
  sample(descriptor, { registry: registry.add({ match: ({ rules }) => !seen.push(rules) }, fc.constant(0)) })
  expect(seen[0]).toEqual(expected)
})

describe('a family of descriptors', () => {
  class Spec {
    constructor(
      readonly kind: string,
      readonly item?: Spec,
    ) {}
  }
  const specs = registry.add({ match: ({ descriptor }) => descriptor instanceof Spec }, ({ descriptor, of }) => {
    const { kind, item } = descriptor as Spec
    return kind === 'list' ? fc.array(of(item!), { minLength: 1 }) : of('uint8')
  })

  test('is served by one entry, at any depth', () => {
    const Grid = new Spec('list', new Spec('list', new Spec('byte')))
    for (const [grid] of many([Grid], { registry: specs })) expect(grid[0][0]).toBeTypeOf('number')
    forAll([new Spec('byte')], (byte) => Number(byte) < 256, { registry: specs })
  })

  test('is still refused where no entry takes it', () => {
    expect(() => sample(new Spec('byte'))).toThrow('is not a descriptor')
    expect(() => sample({ other: 1 }, { registry: specs })).toThrow('is not a descriptor')
    expect(() => invalid({ other: 1 })).toThrow('is not a descriptor')
  })
})

test('options reach the parts of an entry through any combinator of fast-check', () => {
  const User = z.object({ email: z.string(), tags: z.array(z.int()), note: z.string().optional() })
  for (const wrap of [(user) => fc.record({ u: user }), (user) => fc.nat().chain(() => user.map((u) => ({ u })))]) {
    const users = (base, options = {}) =>
      many('Box', { ...options, registry: base.add('Box', ({ of }) => wrap(of(User))) }).map(({ u }) => u)
    expect(users(realistic()).filter(({ email }) => !email.includes('@example.'))).toEqual([])
    expect(Math.max(...users(registry, { size: 1 }).map(({ tags }) => tags.length))).toBeLessThanOrEqual(3)
    expect(users(registry, { optional: 'never' }).filter((user) => 'note' in user)).toEqual([])
  }
})

test('map keeps its unmapper, so an example shrinks', () => {
  const texts = arbitrary('uint8')
    .map(String, Number)
    .filter((text) => text !== '11')
  expect(['200', '300', '11'].map((text) => texts.canShrinkWithoutContext(text))).toEqual([true, false, false])
  const { counterexample } = fc.check(
    fc.property(texts, (text) => Number(text) < 7),
    { examples: [['200']], numRuns: 1 },
  )
  expect(counterexample).toEqual(['7'])
})

describe('printing', () => {
  const decimals = ({ of }) => of('int32').map((n) => new Decimal(n))

  test('an entry prints its values, wherever they end up', () => {
    const printing = registry
      .add(Decimal, decimals, { print: (d) => `new Decimal('${String(d)}')` })
      .add('Line', ({ of }) => fc.record({ price: of(Decimal) }))
    expect(failureOf(() => forAll([Decimal, 'Line'], () => false, { registry: printing, save: false }))).toContain(
      "(new Decimal('0'), { price: new Decimal('0') })",
    )
  })

  test('a printer is handed one for its parts, and may still be JSON.stringify', () => {
    const printing = registry
      .add(Decimal, decimals, { print: (d) => `new Decimal('${String(d)}')` })
      .add('Sum', ({ of }) => of([Decimal]), { print: ([first], { print }) => `sum(${print(first)})` })
      .add('Tag', fc.constant({ a: 1 }), { print: JSON.stringify })
    expect(failureOf(() => forAll(['Sum', 'Tag'], () => false, { registry: printing, save: false }))).toContain(
      `(sum(new Decimal('0')), {"a":1})`,
    )
  })

  test('without that, a large instance takes one line', () => {
    const plain = registry.add(Decimal, decimals).add('Day', fc.constant(DateTime.utc(2020, 1, 2)))
    expect(failureOf(() => forAll([Decimal, 'Day'], () => false, { registry: plain, save: false }))).toContain(
      '(Decimal("0"), DateTime("2020-01-02T00:00:00.000Z"))',
    )
  })

  test('a printer that throws does not hide the failure', () => {
    const broken = registry.add('Odd', fc.constant(3), { print: () => JSON.parse('') })
    expect(failureOf(() => forAll(['Odd'], () => false, { registry: broken, save: false }))).toContain('failed for (3)')
    expect(() => registry.add('Odd', fc.constant(3), { print: 'x' as never })).toThrow('print must be a function')
  })
})

test('every missing generator is named at once', () => {
  const custom = (name) => new t.Type(name, t.string.is, t.failure, String)
  const [Isbn, Issn] = [custom('Isbn'), custom('issn-code')]
  const Shelf = t.type({ books: t.array(t.type({ isbn: Isbn })), spare: Isbn, issue: Issn })
  const message = failureOf(() => sample([Shelf, 'Colour']))
  expect(message.match(/(?<=Add one: ).*/g)).toEqual([
    'registry.add(Isbn, fc.…)',
    "registry.add('issn-code', fc.…)",
    "registry.add('Colour', fc.…)",
  ])
  const all = [Isbn, 'issn-code', 'Colour'].reduce((each, key) => each.add(key, fc.string()), registry)
  expect(sample([Shelf, 'Colour'], { registry: all })).toHaveLength(10)
})

test('a decoder uses its entry, and checks the values', () => {
  const Even = D.struct({ n: D.refine((n: number): n is number => n % 2 === 0, 'even')(D.number) })
  const Day = C.make(D.parse((text: string) => D.success(new Date(text)))(D.string), {
    encode: (day: Date) => day.toISOString(),
  })
  const using = registry.add(Even, fc.record({ n: fc.nat() })).add(Day, fc.date({ noInvalidDate: true }))
  expect(many(Even, { registry: using }).filter(({ n }) => n % 2 !== 0)).toEqual([])
  expect(many(Day, { registry: using })[0]).toBeInstanceOf(Date)
  expect(many(Day, { registry: using, side: 'encoded' })[0]).toMatch(/Z$/)
  expect(() => sample(Even)).toThrow(/Decoder module of io-ts[^]*registry\.add/)
  expect(() => sample(Even, { registry: registry.add(Even, fc.constant({ n: 1 })) })).toThrow('which it refuses')
})
