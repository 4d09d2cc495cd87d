import { allFakers, de } from '@faker-js/faker'
import { arbitrary, jsonSchema } from 'arbitype'
import { realistic } from 'arbitype/realistic'
import { type } from 'arktype'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { hardSchemas } from '../../bench/zod-schemas.js'
import { project } from '../support/project.js'
import { many, smallest } from '../support/values.js'

const registry = realistic()
const rows = (descriptor, options = {}) => many(descriptor, { registry, count: 100, ...options })

const User = z.object({
  name: z.string(),
  contactEmail: z.email(),
  age: z.number(),
  company: z.object({ name: z.string() }),
})

test.each(
  Object.entries({
    zod: User,
    json: jsonSchema(z.toJSONSchema(User)),
    'io-ts': t.type({ name: t.string, contactEmail: t.string, age: t.number }),
    valibot: v.object({ name: v.string(), contactEmail: v.pipe(v.string(), v.email()), age: v.number() }),
    arktype: type({ name: 'string', contactEmail: 'string.email', age: 'number' }),
  }),
)('%s: a record hangs together', (_, descriptor) => {
  for (const { name, contactEmail, age } of rows(descriptor)) {
    expect(contactEmail).toMatch(/^[a-z]+\.[a-z]+@example\.\w+$/)
    expect(name.toLowerCase().replace(/[^a-z]/g, '')).toContain(contactEmail.split('.')[0])
    expect(Number.isInteger(age) && age >= 18 && age <= 80).toBe(true)
  }
})

test.each([
  ['EMAIL', /@example/],
  ['contact_email', /@example/],
  ['avatarURL', /^https:.*\.jpg$/],
  ['phone_number', /^\+\d+$/],
  ['countryCode', /^[A-Z]{2}$/],
  ['created_at', /^202\d-.*Z$/],
  ['dateOfBirth', /^(19|200)\d+-\d\d-\d\d$/],
  ['unitPrice', /^\d+\.\d\d$/],
  ['xyzzy', /^[a-z]+ [a-z]+$/],
])('text named %s', (key, pattern) => {
  for (const row of rows(t.type({ [key]: t.string }))) expect(row[key]).toMatch(pattern)
})

test('a name goes by its parent and its type', () => {
  const named = z.object({ name: z.string() })
  const [row] = rows(z.object({ user: named, file: named, thing: named.meta({ id: 'Tag' }) }))
  expect([row.user.name, row.file.name, row.thing.name]).toEqual(
    [/^\S+ \S+$/, /\.\w{3}$/, /^[a-z]+$/].map((each) => expect.stringMatching(each)),
  )
})

test('fields that have an order keep it, also within bounds', () => {
  const time = z.date().min(new Date('2040-01-01'))
  const size = z.int().min(0).max(9)
  for (const row of rows(
    z.object({
      updatedAt: time,
      createdAt: time,
      end: z.iso.date(),
      start: z.iso.date(),
      maxSize: size,
      minSize: size,
    }),
  ))
    expect([row.createdAt <= row.updatedAt, row.start <= row.end, row.minSize <= row.maxSize]).toEqual([
      true,
      true,
      true,
    ])
})

test.each(Object.entries(hardSchemas))('the schema wins: %s', (_, schema) => {
  const Row = z.object({ email: schema, price: schema })
  for (const row of rows(Row, { side: 'encoded', count: 30 })) expect(Row.safeParse(row).success).toBe(true)
})

test('a field that must be odd leaves the others realistic', () => {
  const Row = z.object({
    age: z.number().refine((age) => age < 0),
    email: z.string().max(3),
    city: z.string().min(40),
    phone: z.string(),
  })
  for (const { phone } of rows(Row)) expect(phone).toMatch(/^\+\d+$/)
})

test('lists are short and repeat no id, and objects have no undeclared key', () => {
  const properties = {
    lines: {
      type: 'array',
      items: { type: 'object', properties: { id: { type: 'integer', minimum: 1, maximum: 4 } }, required: ['id'] },
    },
  }
  const all = rows(jsonSchema({ type: 'object', properties, required: ['lines'], additionalProperties: true }))
  for (const row of all)
    expect([Object.keys(row), new Set(row.lines.map(({ id }) => id)).size]).toEqual([['lines'], row.lines.length])
  expect(all.filter(({ lines }) => lines.length === 0 || lines.length > 3).length).toBeLessThan(12)
})

test('a new field leaves the others as they were', () => {
  const wider = rows(z.object({ extra: z.array(z.string()).optional(), ...User.shape }))
  expect(wider.map((row) => ({ ...row, extra: undefined }))).toEqual(rows(User))
})

test('every locale gives valid values of its own', () => {
  const Row = z.object({ ...User.shape, zip: z.string(), state: z.string(), jobTitle: z.string(), bio: z.string() })
  const names = Object.values(allFakers).map((locale) => {
    const all = rows(Row, { registry: realistic({ locale }), count: 5 })
    for (const { contactEmail } of all) expect(contactEmail).toMatch(/@example\./)
    return all[0].name
  })
  expect(new Set(names).size).toBeGreaterThan(40)
  expect(rows(User, { registry: realistic({ locale: de }) })).not.toEqual(rows(User))
  expect(() => realistic({ locale: 'de' as never })).toThrow("import { de } from '@faker-js/faker'")
})

test("dates gather around now, a user's entry wins, and values shrink", () => {
  const later = realistic({ now: '2031-06-01' }).add({ match: ({ path }) => path === 'email' }, fc.constant('x'))
  for (const { seen, email } of rows(z.object({ seen: z.date(), email: z.string() }), { registry: later }))
    expect([seen.getFullYear() >= 2030, email]).toEqual([true, 'x'])
  expect(smallest(arbitrary(t.type({ age: t.number }), { registry }), ({ age }) => age > 20)).toEqual({ age: 21 })
})

test("the command takes TypeScript types, a locale and the config's entries", async () => {
  const user = project({
    'user.ts':
      'type Mail = string\nexport interface User { to: Mail; tier: Tier; id: number; memo?: string }\ntype Tier = string',
    'arbitype.config.ts':
      "import { registry } from 'arbitype'\nimport * as fc from 'fast-check'\nexport default { registry: registry.add('Tier', fc.constant('gold')) }",
  })
  const flags = '--locale de-DE --unique id --optional never --characters ascii --count 500'.split(' ')
  const all = JSON.parse((await user.run('sample', 'user.ts#User', ...flags)).stdout)
  expect(all).toEqual(Array(500).fill({ to: expect.stringContaining('@'), tier: 'gold', id: expect.any(Number) }))
  expect(new Set(all.map(({ id }) => id)).size).toBe(500)
  expect(await user.run('sample', 'user.ts#User', '--locale', 'pt_RB')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('pt_BR?'),
  })
})

test('the main entry loads no faker', async () => {
  const script =
    "require('arbitype'); console.log(Object.keys(require.cache).some((file) => /faker|realistic/.test(file)))"
  expect((await project().node(['-e', script, '--input-type=commonjs'])).stdout).toBe('false\n')
})
