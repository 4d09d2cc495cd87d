import { invalid, jsonSchema } from 'arbitype'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { smallest } from '../support/values.js'

const Order = z.strictObject({
  code: z.string().regex(/^[A-Z]{3}$/),
  lines: z.array(z.object({ qty: z.int().min(1).max(9) })).min(1),
})

test.each([Order, jsonSchema(z.toJSONSchema(Order))])('each value has one fault, where it says', (schema) => {
  const found = fc.sample(invalid(schema), { numRuns: 500, seed: 1 })
  for (const { value, path } of found) {
    const places = Order.safeParse(value).error?.issues.map((issue) =>
      z.core.toDotPath([...issue.path, ...(issue['keys'] ?? [])]),
    )
    // A plain Zod object lets an extra key pass, and its JSON Schema does not.
    if (places || schema === Order) expect(new Set(places)).toEqual(new Set([path]))
  }
  const reasons = found.map(({ reason }) => reason).join()
  for (const reason of [
    'below the minimum',
    'above the maximum',
    'missing',
    'wrong type',
    'pattern',
    'extra key',
    'too few',
  ])
    expect(reasons).toContain(reason)
})

test('it shrinks', () => {
  const found = smallest(invalid(Order), ({ reason }) => reason.includes('above'))
  expect(found?.value).toEqual({ code: 'AAA', lines: [{ qty: 10 }] })
})

test('it works on io-ts, and refuses a type that accepts everything', () => {
  const Point = t.type({ x: t.Int })
  expect(fc.sample(invalid(Point), { seed: 1 }).filter(({ value }) => Point.is(value))).toEqual([])
  expect(() => invalid(t.unknown)).toThrow('No invalid value')
})
