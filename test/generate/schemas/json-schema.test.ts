import { createRequire } from 'node:module'
import { Ajv2020 } from 'ajv/dist/2020.js'
import formats from 'ajv-formats'
import { jsonSchema, sample } from 'arbitype'
import { expect, test } from 'vitest'
import { many } from '../../support/values.js'

const require = createRequire(import.meta.url)
const integer = { type: 'integer' }
const FORMATS =
  'date time date-time duration email hostname ipv4 ipv6 uri uri-reference uri-template uuid json-pointer relative-json-pointer regex byte'

const schemas = {
  ...Object.fromEntries(FORMATS.split(' ').map((format) => [format, { type: 'string', format }])),
  multipleOf: { multipleOf: 2.5, exclusiveMinimum: 0, exclusiveMaximum: 10 },
  allOf: {
    allOf: [{ properties: { a: { minimum: 3 } }, required: ['a'] }, { properties: { a: { ...integer, maximum: 5 } } }],
  },
  oneOf: { ...integer, oneOf: [{ multipleOf: 3 }, { multipleOf: 5 }] },
  not: { type: 'object', properties: { a: integer, b: integer }, not: { required: ['a', 'b'] } },
  conditional: JSON.parse(
    '{"type":"object","if":{"properties":{"k":{"const":"us"}},"required":["k"]},"then":{"required":["zip"]},"else":{"required":["code"]}}',
  ),
  dependencies: {
    properties: { a: integer },
    dependentRequired: { a: ['b'] },
    dependentSchemas: { b: { required: ['c'] } },
  },
  keys: {
    patternProperties: { '^x-': integer },
    propertyNames: { maxLength: 5 },
    additionalProperties: false,
    minProperties: 2,
  },
  contains: { items: integer, contains: { minimum: 900 }, minContains: 2, maxItems: 5, uniqueItems: true },
  unevaluated: { allOf: [{ properties: { a: integer } }], unevaluatedProperties: false },
  cycle: {
    $id: 'https://example.com/tree',
    $defs: { n: { $anchor: 'n', ...integer } },
    properties: { n: { $ref: '#n' }, kids: { items: { $ref: 'tree' } } },
  },
}

test.each(Object.entries(schemas))('%s gives varied, valid values', (_, schema) => {
  const validate = formats.default(new Ajv2020({ strict: false })).compile(schema)
  const values = many(jsonSchema(schema), { count: 100 })
  expect(values.filter((value) => !validate(value))).toEqual([])
  expect(new Set(values.map((value) => JSON.stringify(value))).size).toBeGreaterThan(2)
})

test.each([
  'ajv-draft-04/dist/refs/json-schema-draft-04.json',
  'ajv/dist/refs/json-schema-draft-07.json',
  'ajv/dist/refs/json-schema-2020-12/schema.json',
])('the meta-schema %s gives varied schemas', (file) => {
  expect(new Set(many(jsonSchema(require(file))).flatMap((value) => Object.keys(value))).size).toBeGreaterThan(25)
  expect(new Set(many(jsonSchema(require(file))).map((value) => JSON.stringify(value))).size).toBeGreaterThan(180)
})

test('sibling keywords narrow an enum', () => {
  expect(new Set(many(jsonSchema({ enum: [10, 20, 30], maximum: 25 })))).toEqual(new Set([10, 20]))
})

test('an OpenAPI 3.0 component keeps its spellings', () => {
  const Pet = { type: 'integer', nullable: true, minimum: 0, exclusiveMinimum: true, maximum: 2 }
  const document = { openapi: '3.0.3', components: { schemas: { Pet, Alias: { $ref: '#/components/schemas/Pet' } } } }
  expect(new Set(many(jsonSchema(document, { pointer: 'Alias' })))).toEqual(new Set([1, 2, null]))
  expect(() => jsonSchema(document)).toThrow('Name one of: Pet, Alias')
})

test('what can give no value is refused, with the cause', () => {
  const deep = Array.from({ length: 5000 }).reduce((items) => ({ items }), {}) as object
  expect(() => sample(jsonSchema({ ...integer, minimum: 40, maximum: 10 }))).toThrow(/40.*10/)
  expect(() => jsonSchema({ $ref: 'https://example.com/other.json' })).toThrow('Nothing is fetched')
  expect(() => jsonSchema(deep)).toThrow('more than 256 levels')
})

test('bounds on a length need not be whole', () => {
  const items = { type: 'string', minLength: 0.5, maxLength: 1.5 }
  const lists = sample(jsonSchema<string[]>({ type: 'array', minItems: 1.5, maxItems: 2.5, items }), {
    count: 50,
    seed: 1,
  })
  expect(new Set(lists.map((list) => list.join('').length))).toEqual(new Set([2]))
})
