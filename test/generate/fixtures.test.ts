import { factory, jsonSchema, registry, sample } from 'arbitype'
import { realistic } from 'arbitype/realistic'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { project } from '../support/project.js'
import { many } from '../support/values.js'

const Address = z.object({ town: z.string(), zip: z.string().min(1), floor: z.int().optional() })
const User = z.object({
  id: z.int().min(1).max(50),
  address: Address,
  memo: z.string().optional(),
  stops: z.array(Address),
})
const sizeOf = (values) => new Set(values).size

describe.each([
  ['plain', registry],
  ['realistic', realistic()],
])('unique, %s', (_, entries) => {
  test.each([
    ['numbers', z.int().min(1).max(5000), 5000],
    ['an enum', z.enum(['a', 'b', 'c']), 3],
    ['a pattern', z.string().regex(/^[a-z0-9]{2}$/), 1296],
    [
      'a refinement',
      z
        .int()
        .min(0)
        .max(99)
        .refine((n) => n % 2 === 0),
      50,
    ],
    [
      'a transform',
      z
        .int()
        .min(0)
        .max(9)
        .transform((n) => n >> 1),
      5,
    ],
  ])('%s are used up to the last, and then the error names the path', (_kind, code, count) => {
    const options = { registry: entries, unique: ['code'], count }
    expect(sizeOf(many(z.object({ code }), options).map((row) => row.code))).toBe(count)
    expect(() => many(z.object({ code }), { ...options, count: count + 1 })).toThrow('unique value for code')
  })

  test('within each list', () => {
    const listOf = (length) => z.object({ vans: z.array(z.object({ id: z.int().min(1).max(20) })).min(length) })
    for (const { vans } of many(listOf(20), { registry: entries, unique: ['vans[].id'], count: 30 }))
      expect(sizeOf(vans.map(({ id }) => id))).toBe(20)
    expect(() => many(listOf(21), { registry: entries, unique: ['vans[].id'] })).toThrow('vans[].id')
  })

  test('many addresses, and a path that does not exist', () => {
    const Row = z.object({ email: z.email() })
    expect(sizeOf(many(Row, { registry: entries, unique: ['email'], count: 5000 }).map(({ email }) => email))).toBe(
      5000,
    )
    expect(() => many(Row, { registry: entries, unique: ['emial'] })).toThrow('Did you mean email?')
  })
})

test("a factory carries on from call to call, and a call's overrides win", () => {
  const overrides = { memo: ({ index }) => `#${index}`, 'address.town': 'Oban' }
  const user = factory(User, { seed: 1, unique: ['id'], overrides })
  const all = [
    user(),
    user({ 'address.town': 'Ayr' }),
    user({ address: { town: 'Wick' } }),
    user({ address: { zip: 'Z' }, memo: undefined }),
  ]
  expect(all.map(({ memo, address }) => [memo, address.town])).toEqual([
    ['#0', 'Oban'],
    ['#1', 'Ayr'],
    ['#2', 'Wick'],
    [undefined, 'Oban'],
  ])
  expect(sizeOf([...all, ...Array.from({ length: 46 }, user)].map(({ id }) => id))).toBe(50)
  expect(user({ id: 1 }).id).toBe(1)
  expect(() => user()).toThrow('id')
})

test('an object gets the required fields that it lacks, and undefined leaves a field out', () => {
  const partial = { town: 'Ayr', zip: expect.stringMatching(/[^]/) }
  for (const user of many(User, {
    overrides: { address: { town: 'Ayr' }, stops: [{ town: 'Ayr' }], memo: undefined },
    count: 30,
  }))
    expect(user).toStrictEqual({ id: expect.any(Number), address: partial, stops: [partial] })
  const address = { town: 'Ayr', zip: 'KA7' }
  expect(many(User, { overrides: { address } })[5].address).toStrictEqual(address)
  expect(() => many(User, { overrides: { address: { town: 1 } } })).toThrow('address')
  expect(() => many(User, { overrides: { id: undefined } })).toThrow('id')
})

test('a function reads the root, and may return an arbitrary', () => {
  const Fleet = z
    .object({
      vans: z.array(z.object({ depotId: z.uuid(), label: z.string() })).min(2),
      depots: z.array(z.object({ id: z.uuid() })).min(2),
    })
    .refine(({ vans, depots }) => vans.every(({ depotId }) => depots.some(({ id }) => id === depotId)))
  const overrides = {
    'vans[].depotId': ({ root }) => fc.constantFrom(...root.depots.map(({ id }) => id)),
    'vans[].label': ({ siblings }) => `at ${siblings.depotId}`,
  }
  const fleets = many(Fleet, { overrides, count: 30 })
  expect(fleets).toEqual(many(Fleet, { overrides, count: 30 }))
  expect(fleets.flatMap(({ vans }) => vans).every(({ label, depotId }) => label === `at ${depotId}`)).toBe(true)
  expect(fleets.some(({ vans }) => vans[0].depotId !== vans[1].depotId)).toBe(true)
})

test('optional fields are all there or none, and recursion ends', () => {
  const Node = z.object({
    memo: z.string().optional(),
    get left() {
      return Node.optional()
    },
    get right() {
      return Node.optional()
    },
  })
  expect(
    many(Node, { optional: 'always', count: 30 }).every(
      ({ memo, left }) => memo !== undefined && left.memo !== undefined,
    ),
  ).toBe(true)
  expect(many(Node, { optional: 'never', count: 30 })).toEqual(Array(30).fill({}))
  expect(() => many(Node, { optional: 'allways' })).toThrow('Did you mean always?')
})

test.each([
  ['printable', /^[^\p{Cc}\p{Cs}]*$/u],
  ['ascii', /^[ -~]*$/],
])('characters: %s', (characters, pattern) => {
  const sources = [
    t.string,
    'char',
    z.string().regex(/^a[^b]+$/),
    jsonSchema({ type: 'string' }),
    t.record(t.string, t.null),
  ]
  for (const row of many(sources, { characters, count: 1000 }))
    expect(row.slice(0, 4).join('') + Object.keys(row[4]).join('')).toMatch(pattern)
  expect(many(z.emoji(), { characters })[0]).not.toBe('')
})

test("a pattern's branches are weighed by how much they can make", () => {
  expect(sizeOf(many(z.uuid(), { count: 1000 }))).toBeGreaterThan(990)
  expect(
    many(z.string().regex(/^(none|[a-f]{32})$/), { count: 1000 }).filter((text) => text === 'none').length,
  ).toBeLessThan(50)
})

test('an entry for string or number reaches every source, within its rules', () => {
  const own = registry.add('string', fc.constant('mine')).add('number', fc.constant(7))
  const sources = [
    jsonSchema({ type: 'string' }),
    jsonSchema({ type: 'number' }),
    z.number(),
    jsonSchema({ type: 'string', format: 'email' }),
  ]
  expect(sample(sources, { registry: own })[0]).toEqual(['mine', 7, 7, expect.stringContaining('@')])
  expect(() => sample('unit8')).toThrow('Did you mean uint8?')
})

test('the compiler checks a factory, its paths and its root', async () => {
  const user = project({
    'a.ts': `import { factory } from 'arbitype'
      import * as fc from 'fast-check'
      import * as z from 'zod'
      const User = z.object({ id: z.int(), memo: z.string().optional(), to: z.object({ town: z.string(), zip: z.string() }), vans: z.array(z.object({ id: z.int() })) })
      const user = factory(User, { unique: ['id', 'vans[].id'], optional: 'always', overrides: { 'vans[].id': ({ root }) => fc.constant(root.id) } })
      export const town: string = user({ to: { town: 'Ayr' }, memo: undefined }).to.town
      // @ts-expect-error
      factory(User, { unique: ['di'] })
      // @ts-expect-error
      user({ to: { town: 1 } })
      // @ts-expect-error
      user({ id: ({ root }) => root.memo })`,
  })
  expect(await user.compile('a.ts')).toMatchObject({ status: 0, stdout: '' })
})
