import { jsonSchema, sample } from 'arbitype'
import { type } from 'arktype'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import * as tt from 'io-ts-types'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { project } from '../support/project.js'
import { many } from '../support/values.js'

const Order = z.object({
  id: z.number(),
  customer: z.object({ email: z.string().min(1) }).optional(),
  lines: z.array(z.object({ qty: z.int(), double: z.number() })),
})

const orders = {
  zod: Order,
  json: jsonSchema(z.toJSONSchema(Order)),
  'io-ts': t.intersection([
    t.type({ id: t.number, lines: t.array(t.type({ qty: t.Int, double: t.number })) }),
    t.partial({ customer: t.type({ email: tt.NonEmptyString }) }),
  ]),
  valibot: v.object({
    id: v.number(),
    customer: v.optional(v.object({ email: v.pipe(v.string(), v.nonEmpty()) })),
    lines: v.array(v.object({ qty: v.pipe(v.number(), v.integer()), double: v.number() })),
  }),
  arktype: type({
    id: 'number',
    'customer?': { email: 'string > 0' },
    lines: type({ qty: 'number.integer', double: 'number' }).array(),
  }),
}

describe.each(Object.entries(orders))('%s', (_, order) => {
  test('constants, arbitraries and functions find their places', () => {
    const overrides = {
      id: ({ index }) => index + 1,
      'customer.email': fc.constantFrom('a', 'b'),
      'lines[].qty': ({ index }) => index,
      'lines[].double': ({ siblings }) => siblings.qty * 2,
    }
    for (const [index, value] of many(order, { count: 30, overrides }).entries()) {
      const lines = value.lines.map((_, qty) => ({ qty, double: qty * 2 }))
      expect(value).toEqual({ id: index + 1, customer: { email: expect.stringMatching(/^[ab]$/) }, lines })
    }
  })

  test('a wrong path or value is an error that names the field', () => {
    expect(() => many(order, { overrides: { 'customer.emial': 'a' } })).toThrow('Did you mean customer.email?')
    for (const empty of ['', fc.constant(''), () => ''])
      expect(() => many(order, { overrides: { 'customer.email': empty } })).toThrow('customer.email')
  })
})

test('an override reaches the result of a transform, and into a foreign arbitrary', () => {
  const Event = z.object({ day: z.iso.date().transform((day) => new Date(day)) })
  expect(sample(Event, { count: 2, overrides: { day: ({ index }) => new Date(index) } })).toEqual([
    { day: new Date(0) },
    { day: new Date(1) },
  ])
  expect(sample(fc.record({ a: fc.nat() }), { count: 1, overrides: { a: -1 } })).toEqual([{ a: -1 }])
})

test('the compiler knows the values and checks the paths', async () => {
  const source = `
    import { arbitrary, invoke, sample } from 'arbitype'
    import type { Arbitrary } from 'fast-check'
    import * as t from 'io-ts'
    import * as z from 'zod'
    const Order = z.object({ lines: z.array(z.object({ qty: z.int() })), day: z.string().transform(Number) })
    const all: [number, bigint[], Date, string, Uint8Array, { a: string }][] = sample(['Int32', 'uint64[]', Date, String, Uint8Array, t.type({ a: t.string })])
    const days: Arbitrary<{ day: string }> = arbitrary(Order, { side: 'encoded' })
    sample(Order, { overrides: { 'lines[].qty': ({ index, siblings }) => index + siblings.qty } })
    // @ts-expect-error
    sample(Order, { overrides: { 'lines[].qtx': 1 } })
    // @ts-expect-error
    sample(Order, { overrides: { day: 'text' } })
    // @ts-expect-error
    invoke((text: string) => text, ['uint8'])`
  expect(await project({ 'use.ts': source }).compile('use.ts')).toMatchObject({ status: 0, stdout: '' })
})
