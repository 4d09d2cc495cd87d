import { Ajv2020 } from 'ajv/dist/2020.js'
import { jsonSchema, sample } from 'arbitype'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { conditions, fields, nested } from '../../../bench/hard-schemas.js'
import { many } from '../../support/values.js'

const range = (count: number) => Array.from({ length: count }, (_, index) => index)
const few = (schema: object, count = 100) => many(jsonSchema(schema), { count })

const eithers = {
  type: 'object',
  properties: Object.fromEntries(range(24).map((n) => [`k${n}`, { type: 'integer' }])),
  allOf: range(12).map((n) => ({ oneOf: [{ required: [`k${n}`] }, { required: [`k${n + 12}`] }] })),
}
const tree = {
  $defs: {
    node: {
      allOf: [
        { type: 'object', additionalProperties: { $ref: '#/$defs/node' } },
        { properties: { a: { $ref: '#/$defs/node' } }, additionalProperties: { allOf: [{ $ref: '#/$defs/node' }] } },
      ],
    },
  },
  $ref: '#/$defs/node',
}

const step = {
  type: 'object',
  properties: {
    ...Object.fromEntries(range(20).map((n) => [`k${n}`, { type: 'integer' }])),
    k0: { items: { $ref: '#' }, minItems: 1 },
  },
  oneOf: range(20).map((n) => ({ required: [`k${n}`] })),
}
const kinds = {
  type: 'object',
  allOf: range(8).map((n) => ({
    if: { properties: { kind: { const: n } } },
    // oxlint-disable-next-line unicorn/no-thenable
    then: { properties: { kind: { const: n }, [`k${n}`]: { type: 'string' } }, additionalProperties: false },
  })),
}

test.each([
  ['one of 20 fields, in a type that recurs', step],
  ['conditions on a field that may be absent', kinds],
  ['40 conditions', conditions(40)],
  ['12 two-way choices', eithers],
  ['unique objects 25 deep', nested(25)],
  ['further properties that recur through allOf', tree],
])('%s give valid and varied values', (_, schema) => {
  const values = few(schema)
  const validate = new Ajv2020({ strict: false }).compile(schema)
  expect(values.filter((value) => !validate(value))).toEqual([])
  expect(new Set(values.map((value) => JSON.stringify(value))).size).toBeGreaterThan(30)
})

test('every condition, and every optional field of a wide schema, shows over a run', () => {
  expect(new Set(few(conditions(40), 1000).map(({ kind }) => kind)).size).toBe(40)
  expect(new Set(few(fields(5000)).flatMap((value) => Object.keys(value))).size).toBe(5000)
})

test('a pattern that backtracks gives values', () => {
  expect(
    few({ type: 'array', items: { type: 'string', pattern: '^(.?[0-9]+){3,}$', minLength: 40 } }).flat().length,
  ).toBeGreaterThan(100)
})

test.each([
  ['email', { minLength: 50 }],
  ['email', { minLength: 200 }],
  ['email', { maxLength: 6 }],
  ['uri', { minLength: 500 }],
  ['hostname', { maxLength: 3 }],
  ['date-time', { minLength: 35 }],
])('the format %s meets %o', (format, lengths) =>
  expect(few({ type: 'string', format, ...lengths }, 20)).toHaveLength(20),
)

test('a format that has no such length is named', () =>
  expect(() => few({ type: 'string', format: 'date', minLength: 11 })).toThrow('format date'))

test('a refinement that tests a prefix or a pattern is met', () => {
  const code = /^[A-Z]{3}-\d{4}$/
  for (const holds of [
    (s: string) => s.startsWith('BIN-') && s.length === 9,
    (s: string) => code.test(s),
    (s: string) => s.startsWith('x_') && s.endsWith('.png'),
  ])
    expect(new Set(sample(z.string().refine(holds), { count: 50, seed: 1 })).size).toBeGreaterThan(30)
})

const lists = (depth: number): object =>
  depth === 0 ? { type: 'integer' } : { type: 'array', minItems: 5000, items: lists(depth - 1) }
const doubled = Object.fromEntries(
  range(40).map((n) => [
    `d${n}`,
    n === 39
      ? true
      : {
          type: 'object',
          required: ['a', 'b'],
          properties: { a: { $ref: `#/$defs/d${n + 1}` }, b: { $ref: `#/$defs/d${n + 1}` } },
        },
  ]),
)

test.each([
  [{ type: 'string', pattern: '^a{1000000000}$' }, '1000000'],
  [lists(3), '5000000'],
  [{ type: 'object', minProperties: 1e9 }, '100000'],
  [{ $ref: '#/$defs/d0' }, '5000000'],
])('a schema whose smallest value is too large is refused, with the path and the limit', (schema, limit) => {
  const holder = { type: 'object', properties: { big: schema }, $defs: doubled }
  expect(() => few({ ...holder, required: ['big'] })).toThrow(new RegExp(`at big.* ${limit} `))
  expect(few(holder).every((value) => !('big' in value))).toBe(true)
})

const tagged = (key: string, count: number) =>
  range(count).map((n) => ({ type: 'object', properties: { [key]: { const: n } }, required: [key] }))
const inTens = range(10).map((n) => ({ oneOf: tagged('a', 100).slice(n * 10, n * 10 + 10) }))

test.each([
  ['of objects', { type: 'object', allOf: [{ oneOf: tagged('a', 100) }, { oneOf: tagged('b', 100) }] }],
  ['of no stated type', { allOf: [{ oneOf: tagged('a', 100) }, { oneOf: tagged('b', 100) }] }],
  ['with unions in a union', { type: 'object', allOf: [{ anyOf: inTens }, { oneOf: tagged('b', 100) }] }],
])('two unions of 100 branches in an allOf %s take every branch', (_, schema) => {
  const values = few(schema, 1500)
  for (const key of ['a', 'b']) expect(new Set(values.map((value) => value[key]))).toEqual(new Set(range(100)))
})

test('two unions too wide to sieve each other give values', () => {
  const values = few({ allOf: [{ anyOf: tagged('a', 250) }, { anyOf: tagged('b', 250) }] }, 3000)
  expect(new Set(values.map(({ b }) => b)).size).toBe(250)
})
