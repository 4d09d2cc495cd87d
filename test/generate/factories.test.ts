import { factory, registry, sample } from 'arbitype'
import { realistic } from 'arbitype/realistic'
import { arbitraryOf } from 'arbitype/test'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { project } from '../support/project.js'
import { many } from '../support/values.js'

interface Order {
  id: number
  customer: { name: string; email: string }
  to: { town: string; zip: string }
  lines: { id: number; qty: number }[]
}

const Order = z.object({
  id: z.number(),
  customer: z.object({ name: z.string(), email: z.string() }),
  to: z.object({ town: z.string(), zip: z.string() }),
  lines: z.array(z.object({ id: z.number(), qty: z.number() })),
})
const sizeOf = (values) => new Set(values).size

describe.each([
  ['an interface', () => arbitraryOf<Order>()],
  ['a schema', () => Order],
  [
    'a codec',
    () =>
      t.type({
        id: t.number,
        customer: t.type({ name: t.string, email: t.string }),
        to: t.type({ town: t.string, zip: t.string }),
        lines: t.array(t.type({ id: t.number, qty: t.number })),
      }),
  ],
])('a factory of %s', (_, source) => {
  const make = (options = {}) => factory(source() as typeof Order, { seed: 1, registry: realistic(), ...options })

  test('uses its registry, and completes a partial object so that it agrees', () => {
    expect(make()({ customer: { name: 'Ann' } }).customer).toEqual({
      name: 'Ann',
      email: expect.stringMatching(/^ann\.\w+@example/),
    })
  })

  test('gives the items of an override ids of their own', () => {
    for (const { lines } of make({ unique: ['lines[].id'] }).list(30, { lines: [{ qty: 1 }, { qty: 2 }] }))
      expect([lines.map(({ qty }) => qty), sizeOf(lines.map(({ id }) => id))]).toEqual([[1, 2], 2])
  })

  test('merges a partial object with the layers below, and keeps a complete one', () => {
    const order = make({ overrides: { to: { town: 'Ayr' } } })
    expect(order({ to: { zip: '1' } }).to).toEqual({ town: 'Ayr', zip: '1' })
    expect(order.with({ to: { zip: '2' } })().to).toEqual({ town: 'Ayr', zip: '2' })
    expect(order({ to: { town: 'Wick', zip: '3' } }).to).toEqual({ town: 'Wick', zip: '3' })
  })

  test('shares index and unique with those made from it', () => {
    const order = make({ unique: ['customer.email'], overrides: { id: ({ index }) => index } })
    const all = [order(), ...order.with({ 'to.town': 'Ayr' }).list(300), order()]
    expect(all.map(({ id }) => id)).toEqual([...all.keys()])
    expect(sizeOf(all.map(({ customer }) => customer.email))).toBe(302)
  })

  test('takes a factory for a field, which goes on with its own sequence', () => {
    const customer = factory(Order.shape.customer, { seed: 1, overrides: { name: ({ index }) => `C${index}` } })
    const order = make({ overrides: { customer } })
    expect([...order.list(2).map((each) => each.customer), customer()].map(({ name }) => name)).toEqual([
      'C0',
      'C1',
      'C2',
    ])
    expect(order({ customer: { email: 'a@b.test' } }).customer).toEqual({ name: 'C3', email: 'a@b.test' })
  })
})

test('a Buffer in an override is copied', () => {
  const file = factory(z.object({ bytes: z.instanceof(Uint8Array) }), { overrides: { bytes: Buffer.from('ab') } })
  file().bytes[0] = 0
  expect(file().bytes).toEqual(Buffer.from('ab'))
})

test('a count that is none is an error', () => {
  expect(factory(Order).list(0)).toEqual([])
  expect(() => factory(Order).list(-1)).toThrow('count must be a whole number')
})

describe.each([
  ['plain', registry],
  ['realistic', realistic()],
])('%s', (_, entries) => {
  test('a combination is distinct to the last, in a sample and in a list', () => {
    const Grant = z.object({ userId: z.int().min(1).max(4), roleId: z.int().min(1).max(3) })
    const options = { registry: entries, unique: [['userId', 'roleId']] }
    expect(sizeOf(many(Grant, { ...options, count: 12 }).map((each) => JSON.stringify(each)))).toBe(12)
    expect(() => many(Grant, { ...options, count: 13 })).toThrow('userId and roleId')
    const unique = [['grants[].userId', 'grants[].roleId']]
    for (const { grants } of many(z.object({ grants: z.array(Grant).length(12) }), {
      registry: entries,
      unique,
      count: 5,
    }))
      expect(sizeOf(grants.map((each) => JSON.stringify(each)))).toBe(12)
  })

  test('each of ten users gets one of ten cards', () => {
    const Bank = z.object({
      users: z.array(z.object({ id: z.uuid() })).length(10),
      cards: z.array(z.object({ userId: z.uuid() })).length(10),
    })
    const overrides = { 'cards[].userId': ({ root }) => fc.constantFrom(...root.users.map(({ id }) => id)) }
    for (const { users, cards } of many(Bank, {
      registry: entries,
      unique: ['users[].id', 'cards[].userId'],
      overrides,
      count: 20,
    }))
      expect(cards.map(({ userId }) => userId).toSorted()).toEqual(users.map(({ id }) => id).toSorted())
  })

  test('a long list is as rich at its end as at its start', () => {
    const Row = z.object({ note: z.string().optional(), tags: z.array(z.string()) })
    const [rows] = sample(z.array(Row).length(500), { registry: entries, seed: 1, count: 1 })
    for (const part of [rows.slice(0, 100), rows.slice(-100)]) {
      expect(part.filter(({ note }) => note !== undefined).length).toBeGreaterThan(30)
      expect(part.filter(({ tags }) => tags.length > 0).length).toBeGreaterThan(50)
    }
  })

  test('two models get other ids from one seed', () => {
    const [users, teams] = [{ email: z.string() }, { size: z.int() }].map((more) =>
      many(z.object({ id: z.uuid(), name: z.string(), ...more }), { registry: entries, count: 20 }),
    )
    expect(users.filter(({ id }, row) => id === teams[row].id).length).toBeLessThan(2)
  })
})

test.each([
  ['Zod', z.object({ name: z.string().min(1) })],
  ['Valibot', v.object({ name: v.pipe(v.string(), v.minLength(1)) })],
])('a message names a text of %s with its rules once', (_, Row) => {
  expect(() => many(Row, { overrides: { name: '' } })).toThrow('is not a valid string (minimum length 1).')
})

test('the compiler checks lists, derived factories and combinations', async () => {
  const user = project({
    'a.ts': `import { factory } from 'arbitype'
      import { arbitraryOf } from 'arbitype/test'
      interface User { id: number; role: 'admin' | 'member' }
      const user = factory(arbitraryOf<User>(), { unique: [['id', 'role']] })
      export const admins: User[] = user.with({ role: 'admin' }).list(2, { id: 1 })
      const post = factory(arbitraryOf<{ author: User; id: number }>(), { overrides: { author: user } })
      // @ts-expect-error
      user.with({ role: 'guest' })
      // @ts-expect-error
      post({ id: user })
      // @ts-expect-error
      factory(arbitraryOf<User>(), { unique: [['id', 'rol']] })`,
  })
  expect(await user.compile('a.ts')).toMatchObject({ status: 0, stdout: '' })
})
