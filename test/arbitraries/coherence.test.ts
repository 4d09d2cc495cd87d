import { de } from '@faker-js/faker'
import { arbitrary, jsonSchema } from 'arbitype'
import { realistic } from 'arbitype/realistic'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { many, smallest } from '../support/values.js'

const registry = realistic()
const rows = (shape, options = {}) => many(z.object(shape), { registry, count: 200, ...options })
const shareOf = (all, holds) => all.filter(holds).length / all.length
const [text, number, whole, date] = [z.string(), z.number(), z.int(), z.date()]

describe('the rest of a record follows an override', () => {
  const person = { email: text, username: text, fullName: text, firstName: text, gender: z.enum(['male', 'female']) }

  test.each([['Ada'], [() => 'Ada'], [fc.constant('Ada')]])('a first name, as %s', (firstName) => {
    for (const row of rows(person, { overrides: { firstName } }))
      expect([row.email.split('.')[0], row.fullName.split(' ')[0], row.gender]).toEqual(['ada', 'Ada', 'female'])
  })

  test('an address of e-mail', () => {
    for (const row of rows(person, { overrides: { email: 'grace.hopper@example.com' } }))
      expect(row.fullName).toBe('Grace Hopper')
  })

  test.each([date, z.iso.datetime(), z.iso.date()])('a late start or an early end', (moment) => {
    const at = (year) =>
      moment === date ? new Date(`${year}-05-05`) : `${year}-05-05${moment.format === 'date' ? '' : 'T00:00:00Z'}`
    const shape = { updatedAt: moment, createdAt: moment }
    for (const overrides of [{ createdAt: at(2040) }, { updatedAt: at(1990) }])
      for (const { createdAt, updatedAt } of rows(shape, { overrides })) expect(createdAt <= updatedAt).toBe(true)
  })

  test('a city, or a country', () => {
    const shape = { zip: text, country: text, countryCode: text, city: text }
    expect(rows(shape, { overrides: { city: 'Lyon' } })[0]).toEqual({
      zip: '69001',
      country: 'France',
      countryCode: 'FR',
      city: 'Lyon',
    })
    for (const row of rows({ ...shape, countryCode: z.enum(['DE', 'GB']) }))
      expect([row.country, /^\d{5}$/.test(row.zip)]).toEqual(
        row.countryCode === 'DE' ? ['Germany', true] : ['United Kingdom', false],
      )
  })

  test('a total, a time and a status', () => {
    for (const { quantity, unitPrice } of rows(
      { quantity: whole, unitPrice: number, total: number },
      { overrides: { total: 60 } },
    ))
      expect(quantity * unitPrice).toBeCloseTo(60)
    const ticket = { status: z.enum(['open', 'resolved']), resolvedAt: date.nullable() }
    expect(
      shareOf(rows(ticket, { overrides: { resolvedAt: new Date(0) } }), ({ status }) => status === 'resolved'),
    ).toBe(1)
    expect(shareOf(rows(ticket, { overrides: { resolvedAt: null } }), ({ status }) => status === 'open')).toBe(1)
    expect(shareOf(rows(ticket, { overrides: { status: 'resolved' } }), ({ resolvedAt }) => resolvedAt)).toBe(1)
  })

  test("but a user's entry is left alone", () => {
    const own = registry.add(
      { match: ({ path }) => path === 'total' },
      fc.nat(3).map((n) => -1 - n),
    )
    for (const { total } of rows({ quantity: whole, unitPrice: number, total: number }, { registry: own }))
      expect(total).toBeLessThan(0)
  })
})

test('the parts of an address are one address', () => {
  const shape = {
    city: text,
    state: text,
    stateCode: text,
    zip: text,
    country: text,
    countryCode: text,
    longitude: number,
  }
  const all = rows(shape, { count: 500 })
  expect(new Set(all.map(({ city }) => city)).size).toBeGreaterThan(40)
  for (const row of all)
    expect(row).toEqual({ ...all.find(({ city }) => city === row.city), longitude: expect.any(Number) })
  expect(all.find(({ city }) => city === 'Austin')).toEqual({
    city: 'Austin',
    state: 'Texas',
    stateCode: 'TX',
    zip: '78701',
    country: 'United States',
    countryCode: 'US',
    longitude: expect.closeTo(-97.7, 0),
  })
  expect(rows(shape, { registry: realistic({ locale: de }) })[0]).toMatchObject({
    country: 'Deutschland',
    countryCode: 'DE',
  })
})

test.each([
  ['numbers', number],
  ['text', z.string().regex(/^\d+\.\d\d$/)],
])('an order adds up, in %s', (_, money) => {
  const lines = z.array(z.object({ total: money, quantity: whole, unitPrice: money }))
  for (const order of rows({
    total: money,
    tax: money,
    shipping: money,
    discount: money,
    subtotal: money,
    lineCount: whole,
    lines,
  })) {
    for (const line of order.lines) expect(Number(line.total)).toBeCloseTo(line.quantity * line.unitPrice)
    expect(Number(order.subtotal)).toBeCloseTo(order.lines.reduce((sum, { total }) => sum + Number(total), 0))
    expect(Number(order.total)).toBeCloseTo(+order.subtotal + +order.tax + +order.shipping - order.discount)
    expect(order.lineCount).toBe(order.lines.length)
  }
})

test('a child points at its parent, and an id at the record beside it', () => {
  const pets = z.array(z.object({ id: z.uuid(), ownerId: z.uuid(), tenantId: whole }))
  for (const row of rows({ pets, vetId: whole, vet: z.object({ id: whole }), tenantId: whole, id: z.uuid() })) {
    expect(row.vetId).toBe(row.vet.id)
    for (const pet of row.pets) expect([pet.ownerId, pet.tenantId]).toEqual([row.id, row.tenantId])
  }
})

test('times agree with the status, and lie in order', () => {
  const status = z.enum(['PENDING', 'PAID', 'SHIPPED', 'CANCELLED'])
  const shape = {
    shippedAt: date.nullable(),
    paidAt: date.optional(),
    cancelReason: text.nullable(),
    status,
    createdAt: date,
    updatedAt: date,
  }
  for (const row of rows(shape)) {
    const expected = [/PAID|SHIPPED/.test(row.status), row.status === 'SHIPPED', row.status === 'CANCELLED']
    expect([row.paidAt, row.shippedAt, row.cancelReason].map(Boolean)).toEqual(expected)
    const times = [row.createdAt, row.paidAt, row.shippedAt, row.updatedAt].filter(Boolean).map(Number)
    expect(times).toEqual(times.toSorted((a, b) => a - b))
  }
})

test('few rows are deleted, and numbers that count are small', () => {
  const all = rows(
    { deletedAt: date.nullable(), isDeleted: z.boolean(), pageNumber: whole, track_number: whole },
    { count: 1000 },
  )
  expect(shareOf(all, ({ deletedAt }) => deletedAt === null)).toBeGreaterThan(0.9)
  expect(shareOf(all, ({ deletedAt }) => deletedAt === null)).toBeLessThan(0.98)
  for (const row of all)
    expect([row.isDeleted, row.pageNumber <= 20, row.track_number <= 20]).toEqual([row.deletedAt !== null, true, true])
})

test('prose is English, and a slug follows its title', () => {
  for (const row of rows({ slug: text, title: text, description: text, paymentTerms: text })) {
    expect(row.slug).toBe(row.title.toLowerCase().replaceAll(' ', '-'))
    expect(row.description).toMatch(/\b(the|and|to|that|for|what|a)\b/i)
    expect(row.paymentTerms).toMatch(/^(Net \d+|Due on receipt)$/)
  }
})

test('a slug that must be unique still follows its title', () => {
  const all = rows({ slug: text, title: text }, { unique: ['slug'], count: 500 })
  for (const { slug, title } of all) expect(slug).toContain(title.toLowerCase().replaceAll(' ', '-'))
})

test('addresses of every kind reach nobody, also where many must differ', () => {
  const unique = ['email', 'phone', 'ip', 'host']
  for (const row of rows({ email: text, phone: text, ip: text, host: text, cc: text.max(16) }, { unique, count: 8000 }))
    expect(Object.values(row).join(' ')).toMatch(
      /^\S+@example\.\w+ \+1(\d{3}55501\d\d|555\d{7}) (192\.0\.2|198\.51\.100|203\.0\.113|198\.1[89]\.\d+)\.\d+ \w+\.example\.\w+ \S+@example\.com$/,
    )
}, 60_000)

test.each([text.max(10), text.regex(/^\(\d{3}\) \d{3}-\d{4}$/)])(
  'a phone number is a reserved one in any spelling',
  (phone) => {
    for (const row of rows({ phone })) expect(row.phone.replace(/\D/g, '')).toMatch(/^\d{3}55501\d\d$/)
  },
)

test.each([
  ['Ada', /^\p{Lu}\S+$/u],
  ['ada@lovelace.org', /@/],
  ['ORD-10432', /^ORD-\d{5}$/],
])('the example %s is a hint at the kind of value', (example, kind) => {
  const schema = { type: 'object', required: ['x'], properties: { x: { type: 'string', examples: [example] } } }
  const all = many(jsonSchema(schema), { registry, count: 200 }).map(({ x }) => x)
  expect(shareOf(all, (x) => x === example)).toBeLessThan(0.2)
  for (const x of all) expect(x).toMatch(kind)
})

test('fields that agree still shrink on their own', () => {
  const line = arbitrary(z.object({ quantity: whole, unitPrice: whole, total: whole }), { registry })
  expect(smallest(line, ({ total }) => total > 5)).toEqual({ quantity: 0, unitPrice: 0, total: 6 })
})

describe('a name is read with what surrounds it', () => {
  test('the number of a phone reaches nobody, whatever its example', () => {
    const parts = { number: { type: 'string', examples: ['111-111-1111'] }, extension: { type: 'string' } }
    const phone = { title: 'PhoneNumber', type: 'object', properties: parts, required: Object.keys(parts) }
    for (const { number, extension } of many(jsonSchema(phone), { registry, count: 50 }))
      expect([number, extension]).toEqual([expect.stringMatching(/555-?01\d\d$/), expect.stringMatching(/^\d+$/)])
  })

  test('a time that something takes is no moment, and the path of a picture is a picture', () => {
    for (const row of rows({ cookTime: text, posterPath: text }))
      expect(row).toEqual({
        cookTime: expect.stringMatching(/^\d+ minutes$/),
        posterPath: expect.stringMatching(/\.jpg$/),
      })
  })

  test('a map of which nothing is known is empty, and a list of people repeats nobody', () => {
    const shape = {
      metadata: z.record(text, z.unknown()),
      stock: z.record(text, whole),
      managers: z.array(text).min(3),
    }
    const all = rows(shape)
    for (const { metadata, managers } of all) expect([metadata, new Set(managers).size]).toEqual([{}, managers.length])
    expect(shareOf(all, ({ stock }) => Object.keys(stock).length > 0)).toBeGreaterThan(0.5)
  })
})
