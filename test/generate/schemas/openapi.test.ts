import { jsonSchema } from 'arbitype'
import { realistic } from 'arbitype/realistic'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { many } from '../../support/values.js'

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` })
const api = (schemas: object, openapi = '3.0.3', more = {}) => ({ openapi, components: { schemas }, ...more })
const object = (properties: object, more = {}) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  ...more,
})
const of = (document: object, pointer: string, options = {}) => many(jsonSchema(document, { pointer, ...options }))
const kinds = (values: { via: string }[], field: string) =>
  new Set(values.map((value) => `${value.via} ${field in value}`))
const STRING = { type: 'string' }

describe('a discriminator names the branch drawn', () => {
  const plain = {
    Van: object({ via: STRING, doors: { type: 'integer' } }),
    Bike: object({ via: STRING, gears: { type: 'integer' } }),
  }
  const heirs = {
    Van: { allOf: [ref('Trip'), object({ doors: { type: 'integer' } })] },
    Bike: { allOf: [ref('Trip'), object({ gears: { type: 'integer' } })] },
  }
  const discriminator = { propertyName: 'via' }
  const both = [ref('Van'), ref('Bike')]

  test.each([
    ['oneOf', { ...plain, Trip: { oneOf: both, discriminator } }],
    ['anyOf', { ...plain, Trip: { anyOf: both, discriminator } }],
    ['children by allOf', { ...heirs, Trip: object({ via: STRING }, { discriminator }) }],
    ['a parent that lists its children', { ...heirs, Trip: object({ via: STRING }, { discriminator, oneOf: both }) }],
  ])('%s', (_, schemas) =>
    expect(kinds(of(api(schemas), 'Trip'), 'doors')).toEqual(new Set(['Van true', 'Bike false'])),
  )

  test('by its mapping, in a child, in a grandchild, and in OpenAPI 2', () => {
    const mapping = { van: '#/components/schemas/Van', bike: 'Bike' }
    const document = api({
      ...heirs,
      Camper: { allOf: [ref('Van')] },
      Trip: object({ via: STRING }, { discriminator: { ...discriminator, mapping } }),
    })
    expect(kinds(of(document, 'Van'), 'doors')).toEqual(new Set(['van true']))
    expect(kinds(of(document, 'Trip'), 'doors')).toEqual(new Set(['van true', 'bike false', 'Camper true']))
    const definitions = {
      Trip: object({ via: STRING }, { discriminator: 'via' }),
      Van: { allOf: [{ $ref: '#/definitions/Trip' }] },
    }
    expect(kinds(of({ swagger: '2.0', definitions }, 'Van'), 'via')).toEqual(new Set(['Van true']))
  })
})

test('a direction leaves out fields at any depth, and finds an operation by its id', () => {
  const json = (schema: object) => ({ content: { 'text/plain': { schema: STRING }, 'application/json': { schema } } })
  const responses = {
    400: json(STRING),
    201: json({ type: 'array', minItems: 1, items: ref('Lock') }),
    default: { description: { $ref: 'a.md' } },
  }
  const schemas = {
    Serial: { type: 'string', readOnly: true },
    Needs: { required: ['serial'] },
    Lock: { allOf: [ref('Needs'), object({ serial: ref('Serial'), pin: { type: 'string', writeOnly: true } })] },
  }
  const document = api(schemas, '3.1.0', {
    paths: { '/': { post: { operationId: 'add', requestBody: json(ref('Lock')), responses } } },
  })
  const keys = (values: object[]) => [
    ...new Set(values.flat().map((value) => ['serial', 'pin'].filter((key) => key in value).join())),
  ]
  expect(keys(of(document, 'add', { direction: 'request' }))).toEqual(['pin'])
  expect(keys(of(document, 'add', { direction: 'response' }))).toEqual(['serial'])
  expect(keys(of(document, 'Lock'))).toEqual(['serial,pin'])
  expect(() => jsonSchema(document, { pointer: 'add' })).toThrow('direction')
})

test('nullable and the siblings of $ref follow the dialect', () => {
  const schemas = {
    Text: { ...STRING, nullable: true },
    Count: { type: 'integer' },
    Beside: { nullable: true, allOf: [ref('Count')] },
    Small: { ...ref('Count'), maximum: 5 },
  }
  const facts = (version: string) => [
    ...['Text', 'Beside'].map((name) => of(api(schemas, version), name).includes(null)),
    of(api(schemas, version), 'Small').some((n) => n > 5),
  ]
  expect([facts('3.0.0'), facts('3.1.0')]).toEqual([
    [true, true, true],
    [false, false, false],
  ])
})

test('formats and encodings bound their values', () => {
  const largest = (format: string) => Math.max(...many(jsonSchema({ type: 'number', format })).map(Math.abs))
  expect(
    ['uint8', 'int32', 'int64', 'float']
      .map(largest)
      .every((value, index) => value <= [255, 2 ** 31, 2 ** 53, 3.41e38][index]),
  ).toBe(true)
  expect(many(jsonSchema({ ...STRING, contentEncoding: 'base64' })).every((text) => btoa(atob(text)) === text)).toBe(
    true,
  )
})

test('valid examples are mixed in, and the realistic registry prefers them', () => {
  const schemas = [
    jsonSchema({ ...STRING, maxLength: 8, examples: ['north-7', 'far too long'] }),
    z
      .string()
      .max(8)
      .meta({ examples: ['north-7', 'far too long'] }),
  ]
  for (const schema of schemas) {
    const share = (options = {}) => many(schema, options).filter((text) => text === 'north-7').length / 300
    expect([share() > 0.03, share() < 0.3, share({ registry: realistic() }) > 0.6]).toEqual([true, true, true])
    expect(many(schema)).not.toContain('far too long')
  }
})
