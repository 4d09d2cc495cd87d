import { beforeAll, describe, expect, test } from 'vitest'
import { callsOf, project } from '../support/project.js'

const BOOK = `export interface Book { pages: Record<string, string[]> }
  export const open = (): Book => ({ pages: Object.create(null) })
  export function note(book: Book, page: string, text: string): void { (book.pages[page] ??= []).push(text) }
  export const firstLength = (book: Book, page: string): number => (page in book.pages ? book.pages[page][0].length : 0)
  export const third = (book: Book, page: string): number => (book.pages[page]?.length === 2 ? book.pages[page][2].length : 0)`

const user = project({
  'package.json': '{ "type": "module", "private": true }',
  'node_modules/dep/index.js': `exports.init = { create: () => ({ router: () => 5 }) }
    const socket = require('node:net').connect.bind(null, __dirname + '/none.sock')
    exports.Client = class { constructor() { try { socket() } catch {} } query() { return new Promise(() => {}) } }`,
  'node_modules/dep/index.d.ts': `export const init: { create(options: object): { router(routes: object): { routes: object } } }
    export class Client { query(text: string): Promise<string> }`,
  'node_modules/@vue/reactivity/package.json': '{ "main": "dist/reactivity.js", "types": "dist/reactivity.d.ts" }',
  'node_modules/@vue/reactivity/dist/reactivity.d.ts': `declare const mark: unique symbol
    export interface Ref<T> { value: T; [mark]: true }
    export function shallowRef<T>(value: T): Ref<T>
    export function unref<T>(ref: Ref<T>): T`,
  'node_modules/@vue/reactivity/dist/reactivity.js': `const made = new WeakSet()
    exports.shallowRef = (value) => { const ref = { value }; made.add(ref); return ref }
    exports.unref = (ref) => { if (!made.has(ref)) throw new Error('no ref'); return ref.value }`,
  'src/refs.ts': `import { type Ref, unref } from '@vue/reactivity'
    export const headOf = (list: Ref<string[]>): number => unref(list)[0].length`,
  'src/book.ts': BOOK,
  'src/lease.ts': `export class Leases {
      private readonly held: { until: number }[] = []
      take(): void { this.held.push({ until: new Date().getTime() + 30_000 }) }
      left(): number { return this.held.length && this.held.filter(({ until }) => until > Date.now())[0].until }
    }`,
  'src/orders.ts': `export interface Order { lines: string[] }
    export const sampleOrder = (): Order => ({ lines: ['a'] })
    export const firstLine = (order: Order): number => order.lines[0].length`,
  'src/users.ts': `export const emailOf = (body: any) => body?.email?.trim()
    export const checkedEmail = (body: any) => body?.email.trim()
    export const firstTag = (tags: string[]): number => tags[0].length
    export const defaultTag = (): number => firstTag(['a'])
    export const unit = (name: string): number => ({ kg: [1], lb: [2] })[name as 'kg'][0]
    export const wrongUnit = (name: string): number => ({ kg: [1] })[name as 'kg'][0]
    export const decoded = (text: string): string => decodeURIComponent(text)
    export class Accounts { find(query: any): string { return lower(query?.name) } }
    export const lower = (name: any): string => name?.toLowerCase() ?? ''
    export const hasTag = (query: any): boolean => 'tag' in query
    export const lowerField = ({ value }: { value: any }) => value?.toLowerCase()`,
  'routes/all.ts': `import { checkedEmail, decoded, emailOf, firstTag, hasTag, lowerField, unit, wrongUnit } from '../src/users.js'
    import { assertUser, Transform } from 'other'
    export const post = (req: any) => emailOf(req.body)
    export const put = (req: any) => { const { body } = { body: req.body }; assertUser(body); return checkedEmail(body) }
    export async function POST(request: Request) { const { tags } = await request.json(); return firstTag(tags) }
    export const get = (req: any) => [unit('kg'), unit('lb'), wrongUnit('lb'), decoded(req.query.q), hasTag(req.query)]
    export class Dto { @Transform(lowerField) email = '' }`,
  'routes/accounts.ts': `import { Accounts } from '../src/users.js'
    const accounts = new Accounts()
    export const find = (req: any) => accounts.find(req.query)`,
  'src/colour.ts': `export class Colour { constructor(readonly red: number) {} }
    export const extend = (plugins: ((type: typeof Colour) => void)[]): void => plugins.forEach((plugin) => plugin(Colour))`,
  'src/plugin.ts': `import type { Colour } from './colour.js'
    declare module './colour.js' { interface Colour { darken(): number; lighten(): number } }
    /** @arbitype skip */
    export default function (type: typeof Colour): void { type.prototype.darken = function () { return 1 } }`,
  'src/selves.ts': `export const base = [1]
    // @ts-ignore
    export function sibling(): number { return this.base.length }
    // @ts-ignore
    export function mixin(): number { return this.items.length }`,
  'src/odd.ts': `import { Client, init } from 'dep'
    const t = init.create({ format: (text: string) => text })
    export const router = t.router
    const client = new Client()
    export const ask = (): Promise<string> => client.query('a')
    export const exact = (n: number): bigint => BigInt(n)
    export const merge = <T,>(base: T, more: Partial<T>): T => ({ ...base, ...more })
    export const withId = <T,>(shape: T, id: string): T & { id: string } => ({ ...shape, id })
    export const stringifyPair = (name: string, value: string): string => encodeURI(name) + '=' + value
    export const parsePair = (text: string): Record<string, string> => ({ [text.split('=')[0]]: text.split('=')[1] ?? '' })
    export const copyOf = <T,>(value: T): T => ({ ...value })
    export const padded = (/** @minimum 0 @maximum 1000000 @integer */ count: number): string => 'x'.repeat(count < 50_000 ? count : count * 20_000)
    export const serialize = (name: string, value: string): string => name + '=' + value
    export const parse = (text: string, options?: { strict: boolean }): Record<string, string> => ({ [text.split('=')[0]]: options ? '' : text })`,
})
let by: Awaited<ReturnType<typeof user.fuzz>>['by']
beforeAll(async () => void ({ by } = await user.fuzz('src', '--no-save', '--runs', '400')))

const verdictsOf = (name: string) => by[name].findings.map(({ severity, because }) => because ?? severity)

describe('state', () => {
  test('a fault on state that the module cannot build is none', () => {
    expect(by.firstLength).toMatchObject({ status: 'passed', findings: [] })
  })

  test('one on state that it builds is shown as the sequence', () => {
    expect(callsOf(by.third)).toEqual(['const book = open(); note(book, "", ""); note(book, "", ""); third(book, "")'])
  })

  test('time passes between steps', () => {
    expect(callsOf(by['Leases.left'])).toEqual([
      'const leases = new Leases(); leases.take(); await new Promise((resolve) => setTimeout(resolve, 60000)); leases.left()',
    ])
  })

  test('plain data that callers write still counts', () => {
    expect(by.firstLine.findings).toMatchObject([{ severity: 'error', call: 'firstLine({ lines: [] })' }])
  })

  test('diff shows a change that needs earlier calls', async () => {
    const remove = `export function remove(book: Book, page: string): boolean { return book.pages[page]?.length === 2 && RESULT }`
    const versions = project({
      'old.ts': `${BOOK}\n${remove.replace('RESULT', 'true')}`,
      'new.ts': `${BOOK}\n${remove.replace('RESULT', 'false')}`,
    })
    const compared = await versions.json('diff', 'new.ts', '--base', 'old.ts', '--only', 'remove', '--seed', '1')
    expect(callsOf(compared.by.remove)).toEqual([
      expect.stringMatching(/^const book = open\(\); note.*; note.*; remove\(book, /),
    ])
  })
})

describe('callers', () => {
  test.each([
    ['emailOf', 'req.body at routes/all.ts:3'],
    ['firstTag', 'request.json at routes/all.ts:5'],
    ['decoded', 'req.query at routes/all.ts:6'],
    ['Accounts.find', 'req.query at routes/accounts.ts:3'],
    ['lower', 'req.query at routes/accounts.ts:3'],
    ['lowerField', '@Transform() at routes/all.ts:7'],
  ])('%s gets data from outside the run, so its fault is an error', (name, wayIn) => {
    expect(by[name].findings).toMatchObject([{ severity: 'error', wayIn }])
  })

  test('a query is an object, whatever its type says', () => expect(callsOf(by.hasTag)).toEqual([]))

  test('data that was validated promotes nothing', () => {
    expect(verdictsOf('checkedEmail')[0]).toContain('the type is any')
  })

  test('callers that pass literals demote a fault, unless one of them meets it', () => {
    expect(verdictsOf('unit')[0]).toContain('all its callers pass literals')
    expect(verdictsOf('wrongUnit')[0]).toBe('error')
  })
})

describe('what we supplied', () => {
  test('a plugin is installed, and a method that it does not add is inconclusive', () => {
    expect(by['Colour.darken']).toMatchObject({ status: 'passed', findings: [] })
    expect(by['Colour.lighten']).toMatchObject({
      status: 'inconclusive',
      findings: [],
      reason: expect.stringContaining('plugin'),
    })
  })

  test("a library's values are made by its own functions", () => {
    expect(callsOf(by.headOf)).toEqual(['headOf(shallowRef([]))'])
  })

  test('this is the module, and a member that it lacks is no fault', () => {
    expect(by.sibling).toMatchObject({ status: 'passed', findings: [] })
    expect(by.mixin).toMatchObject({
      status: 'inconclusive',
      findings: [],
      reason: expect.stringContaining('this.items'),
    })
  })

  test("a member of a dependency's object is no target", () => expect(by.router).toBeUndefined())

  test('a query whose connection was blocked is no hang', () => {
    expect(by.ask).toMatchObject({ status: 'inconclusive', findings: [], reason: expect.stringContaining('network') })
  })

  test.each(['exact', 'padded'])('%s has only a warning', (name) => {
    expect(by[name].findings.map(({ severity }) => severity)).toEqual(['warning'])
  })

  test.each(['merge', 'withId', 'copyOf', 'serialize', 'parse', 'parsePair'])('%s has no finding', (name) =>
    expect(callsOf(by[name])).toEqual([]),
  )
})

test("a target that lacks something gets the set-up files of the project's tests", async () => {
  const app = project({
    'vitest.config.ts': "export default { test: { setupFiles: ['./test/setup.ts'] } }",
    'test/setup.ts': `import '@testing-library/jest-dom/vitest'
      import { beforeAll, vi } from 'vitest'
      process.env.REGION = 'north'
      beforeAll(() => void vi.stubGlobal('APP', { sizes: vi.fn().mockReturnValue([1]) }))`,
    'src/a.ts': `declare global { const APP: { sizes(): number[] } }
      export const size = (at: 0 | 1): string => APP.sizes()[at].toFixed()`,
    'src/b.ts': 'const region = process.env.REGION!.trim()\nexport const regionOf = (): string => region',
  })
  const { size, regionOf } = (await app.fuzz('src', '--no-save', '--runs', '30')).by
  expect([callsOf(size), regionOf.status]).toEqual([['size(1)'], 'passed'])
})

test('the terminal leads with what a request can cause, and folds the warnings that need an exotic value', async () => {
  const app = project({
    'a.ts': `export const first = (all: string[]): number => all[0].length
      export const trimmed = (body: any): string => body.name.trim()
      export const post = (req: { body: { name: string } }): void => void (() => trimmed(req.body))
      export const size = (value: any): void => void value.items.length
      export const count = (value: any): void => void value.rows.length`,
  })
  const shown = async (...flags: string[]) =>
    (await app.run('fuzz', 'a.ts', '--no-save', '--runs', '60', '--seed', '1', ...flags)).stdout
  const usual = await shown()
  expect(usual).toMatch(/^✖ trimmed\([^]*Gets data from req\.body at a\.ts:3[^]*✖ first\(/)
  expect(usual.match(/^⚠.*/gm)).toEqual([
    expect.stringMatching(/ and \d more: It needs an odd value where the type is any\.$/),
  ])
  expect((await shown('--strict')).match(/^⚠/gm)!.length).toBeGreaterThan(1)
})

test.each([
  ['url: string', "new URL(url).hostname.startsWith('[')"],
  ['email: string', 'email.indexOf("@") !== email.lastIndexOf("@") && /^".*"@\\w/.test(email)'],
  ['date: string', 'new Date(date).getUTCFullYear() < 100 && date.length > 18'],
])('the rare parts of a format are drawn: %s', async (parameter, condition) => {
  const { found } = (
    await project({
      'node_modules/hidden/index.js': `exports.isRare = (${parameter.split(':')[0]}) => { try { return ${condition} } catch { return false } }`,
      'node_modules/hidden/index.d.ts': 'export function isRare(text: string): boolean',
      'a.ts': `import { isRare } from 'hidden'\nexport const found = (${parameter}) => (isRare(${parameter.split(':')[0]}) ? (null as any).x : 0)`,
    }).fuzz('a.ts', '--no-save')
  ).by
  expect(found.status).toBe('failed')
})
