import { Type } from '@sinclair/typebox'
import { jsonSchema, registry } from 'arbitype'
import * as S4 from 'effect/Schema'
import * as S3 from 'effect3/Schema'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import Type1 from 'typebox'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import * as yup from 'yup'
import * as z from 'zod'
import * as z3 from 'zod/v3'
import { project } from '../../support/project.js'
import { many } from '../../support/values.js'

const range = (count: number) => Array.from({ length: count }, (_, index) => index)

type Nesting = readonly [leaf: unknown, wrap: (a: never) => unknown]

const nested = (levels: number, [leaf, wrap]: Nesting) => range(levels).reduce((a) => wrap(a as never), leaf)

const LIBRARIES: Record<string, Nesting> = {
  'Zod 4': [z.literal(7), (a) => z.object({ a })],
  'Zod 3': [z3.literal(7), (a) => z3.object({ a })],
  Valibot: [v.literal(7), (a) => v.object({ a })],
  'Effect 3': [S3.Literal(7), (a) => S3.Struct({ a })],
  'Effect 4': [S4.Literal(7), (a) => S4.Struct({ a })],
  'TypeBox 0.34': [Type.Literal(7), (a) => Type.Object({ a })],
  'TypeBox 1': [Type1.Literal(7), (a) => Type1.Object({ a })],
  'io-ts': [t.literal(7), (a) => t.type({ a })],
}

test.each(Object.entries(LIBRARIES))('%s: 1000 nested objects give values, and 2500 the limit', (_, nesting) => {
  const [value] = many(nested(1000, nesting), { count: 1 })
  expect(range(1000).reduce((outer) => outer.a, value)).toBe(7)
  expect(() => many(nested(2500, nesting))).toThrow('nests 2500 levels deep, and 2000 is the limit')
})

test('depth that a value can do without has no such limit', () => {
  const lists = many(nested(2500, [v.number(), (a) => v.array(a)]), { count: 20 })
  expect(lists.some((list) => list.length > 0)).toBe(true)
})

test('a getter that unfolds for ever is bounded in the deep part of a schema too', () => {
  const endless = (): v.GenericSchema => nested(150, [v.optional(v.lazy(endless)), (a) => v.object({ a })]) as never
  expect(many(endless(), { count: 2 })).toHaveLength(2)
})

test.each<[string, Nesting]>([
  ['Yup', [yup.number().required(), (a) => yup.object({ a }).required()]],
  ['Zod', [z.number(), (a: z.ZodType) => z.object({ a: a.optional() })]],
])('a schema that is too deep for %s itself is named as such', (_, nesting) => {
  expect(() => many(nested(1900, nesting))).toThrow('its validator runs out of stack')
})

test('a schema may refer to 1000 files, and past that the limit is named', async () => {
  const referring = (count: number) => JSON.stringify({ anyOf: range(count).map((n) => ({ $ref: `${n}.json` })) })
  const user = project({
    ...Object.fromEntries(range(1001).map((n) => [`${n}.json`, '{ "const": 7 }'])),
    'most.json': referring(1000),
    'more.json': referring(1001),
  })
  expect(JSON.parse((await user.run('sample', 'most.json', '--count', '1')).stdout)).toEqual([7])
  expect(await user.run('sample', 'more.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('more.json refers to more than 1000 other files, which is the limit'),
  })
})

test.each([
  ['a required field', { type: 'object', properties: { id: { type: 'integer' } }, required: ['id'] }],
  ['only an optional field', { type: 'object', properties: { id: { type: 'integer' } } }],
])('a long list of unique objects with %s has no repeat', (_, items) => {
  const [list] = many(jsonSchema({ type: 'array', items, minItems: 3000, uniqueItems: true }), { count: 1 })
  expect(new Set(list.map(({ id }: { id?: number }) => id)).size).toBe(list.length)
  expect(list.length).toBeGreaterThanOrEqual(3000)
})

test('items that differ only in the order of their keys are the same item', () => {
  const pair = (second: object) => [{ a: 1, b: 2 }, second]
  const schema = jsonSchema({ uniqueItems: true }) as t.Mixed
  expect(
    [
      { b: 2, a: 1 },
      { a: 1, b: '2' },
    ].map((second) => schema.is(pair(second))),
  ).toEqual([false, true])
})

test('the members of a custom codec are not taken for parts', () => {
  const Own = Object.assign(new t.Type('Own', t.number.is, t.number.validate, t.identity), {
    _tag: 'List',
    type: 'own',
  })
  expect(many(Own, { count: 1, registry: registry.add(Own, fc.constant(7)) })).toEqual([7])
})
