import { arbitrary, registry, sample } from 'arbitype'
import { forAll } from 'arbitype/test'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { collections } from '../../examples/entries.js'
import { many, smallest } from '../support/values.js'

// The laws are in laws.test.ts. Here the entries of examples/entries.ts must do what the built-in ones do.

class Price {
  constructor(readonly cents: number) {}
}

const Shop = z.object({ stock: z.map(z.string(), z.int()), tags: z.set(z.string()) })

describe.each([
  ['the built-in entries', registry],
  ["the example's", collections],
])('%s', (_, entries) => {
  test('give their parts paths', () => {
    const paths = new Set<string>()
    sample(Shop, { registry: entries.add({ match: ({ path }) => !paths.add(path) }, fc.constant(0)) })
    expect([...paths]).toEqual(['', 'stock', 'stock{key}', 'stock.*', 'tags', 'tags[]'])
    const shops = many(Shop, { registry: entries, overrides: { 'stock.*': 7 } })
    expect(new Set(shops.flatMap(({ stock }) => [...stock.values()]))).toEqual(new Set([7]))
  })

  test('draw each size that the rules allow', () => {
    const sets = many(z.set(z.int()).min(2).max(4), { registry: entries })
    expect(new Set(sets.map(({ size }) => size))).toEqual(new Set([2, 3, 4]))
  })

  test('shrink to the smallest value', () => {
    const stocks = arbitrary(Shop.shape.stock, { registry: entries })
    expect(smallest(stocks, (stock) => [...stock.values()].some((n) => n > 5))).toEqual(new Map([['', 6]]))
  })

  test("print a part as the part's entry does", () => {
    const Item = z.instanceof(Price)
    const priced = entries.add(Item, ({ of }) => of('uint8').map((cents) => new Price(cents)), {
      print: ({ cents }) => `new Price(${cents})`,
    })
    expect(() => forAll([z.set(Item).min(1)], () => false, { registry: priced, seed: 1, save: false })).toThrow(
      'new Set([new Price(0)])',
    )
  })

  test('do not pass a Map off as a subclass', () => {
    expect(() => sample(class Cache extends Map {}, { registry: entries })).toThrow('No generator for Cache')
  })
})
