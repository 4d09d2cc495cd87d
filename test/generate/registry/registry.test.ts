import { arbitrary, invoke, registry, sample } from 'arbitype'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import { expect, test, vi } from 'vitest'
import { many } from '../../support/values.js'

const Sku = t.brand(t.string, (text): text is t.Branded<string, { Sku: symbol }> => /^[A-Z]{3}$/.test(text), 'Sku')
const Order = t.type({ lines: t.array(t.type({ sku: Sku, zip: t.string })) })
const skus = (using) => new Set(many(Order, { registry: using }).flatMap(({ lines }) => lines.map(({ sku }) => sku)))

class Price {
  constructor(readonly cents: number) {}
}
class Discount extends Price {}
class Coupon extends Discount {}

test('an entry is found by identity, by name and by a match', () => {
  for (const key of [Sku, 'Sku', { match: ({ path }) => path === 'lines[].sku' }])
    expect(skus(registry.add(key, fc.constant('ABC')))).toEqual(new Set(['ABC']))
})

test('later entries win, a builder may decline, and add changes nothing', () => {
  const first = registry.add(Sku, fc.constant('AAA'))
  expect(skus(first.add('Sku', fc.constant('BBB')))).toEqual(new Set(['BBB']))
  expect(skus(first.add('Sku', () => undefined))).toEqual(new Set(['AAA']))
  expect(skus(first)).toEqual(new Set(['AAA']))
  for (const key of [t.string, 'string'])
    expect(sample(t.string, { count: 1, registry: registry.add(key, fc.constant('x')) })).toEqual(['x'])
  expect(
    sample(['Byte', String], {
      count: 1,
      registry: registry.add('uint8', fc.constant(7)).add(String, fc.constant('s')),
    }),
  ).toEqual([[7, 's']])
})

test('a builder for a class serves its subclasses, nearest ancestor first', () => {
  const prices = registry
    .add(Discount, ({ type }) => fc.constant(new type(-1)))
    .add(Price, ({ type, of }) => of('uint8').map((cents) => new type(cents)))
  expect(sample([Price, Coupon], { registry: prices })[0]).toStrictEqual([expect.any(Price), new Coupon(-1)])
  expect(() => sample(Price)).toThrow(/registry\.add\(Price, /)
})

test('a builder may wrap the entry that it replaces', () => {
  const loud = registry.add(t.string, ({ of }) => of(t.string).map((text) => `${text}!`))
  expect(
    many(t.array(t.string), { registry: loud })
      .flat()
      .every((text) => text.endsWith('!')),
  ).toBe(true)
})

test.each([
  ['int8', -128, 127],
  ['SByte', -128, 127],
  ['UINT16', 0, 65_535],
  ['Int32', -(2 ** 31), 2 ** 31 - 1],
  ['uint32', 0, 2 ** 32 - 1],
  ['int64', -(2n ** 63n), 2n ** 63n - 1n],
  ['uint64', 0n, 2n ** 64n - 1n],
])('%s reaches both of its bounds', (name, min, max) => {
  const values = many(name).toSorted((a, b) => (a < b ? -1 : 1))
  expect([values[0], values.at(-1)]).toEqual([min, max])
})

test('names take [] and get the nearest spelling', () => {
  expect(
    many('Guid[][]')
      .flat(2)
      .every((id) => /^[\da-f-]{36}$/.test(id)),
  ).toBe(true)
  expect(() => sample('unit8')).toThrow(/Did you mean u?int8/)
  expect(() => sample('Emial', { registry: registry.add('Email', fc.emailAddress()) })).toThrow('Did you mean Email?')
})

test('a seed gives the same values on any day and in any zone', () => {
  const draw = () => sample([Date, 'string'], { seed: 0 })
  const today = draw()
  vi.useFakeTimers({ now: 0 })
  vi.stubEnv('TZ', 'Asia/Tokyo')
  const then = draw()
  vi.useRealTimers().unstubAllEnvs()
  expect(then).toEqual(today)
  expect(sample([Date, 'string'], { seed: 1 })).not.toEqual(today)
})

test('invoke reports the arguments as they were, and what came of the call', () => {
  const { args, returned } = invoke((list) => list.push(0), ['uint8[]'], { seed: 1 })
  expect(returned).toBe(args[0].length + 1)
  expect(
    invoke(
      function (this: number) {
        throw new Error(String(this))
      },
      [],
      { this: 5 },
    ),
  ).toEqual({ args: [], threw: new Error('5') })
})

test('bad arguments say what to do', () => {
  expect(() => sample({ a: t.string } as never)).toThrow('is not a descriptor')
  expect(() => sample('char', { count: -1 })).toThrow('count must be')
  expect(() => registry.add('X', 3 as never)).toThrow('fc.constant(3)')
  expect(() => fc.sample(arbitrary('uint8').filter(() => false))).toThrow('accepted none')
})
