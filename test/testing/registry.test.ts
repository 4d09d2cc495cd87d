// One registry for a project, in tests and commands alike.
import { expect, test } from 'vitest'
import { lean, project, TSX, VITEST } from '../support/project.js'

const PLUGIN = "import { arbitype } from 'arbitype/vite'\nexport default { plugins: [arbitype()] }"

const MODELS = `import * as t from 'io-ts'
import type { Decimal } from 'decimal.js'
export interface Paged<T> { items: T[]; total: number }
export type Sized<T> = { [Key in 'small' | 'large']: T }
export type Page = Sized<boolean>
export interface NonEmptyArray<T> extends Array<T> { 0: T }
export type Email = string & { readonly __brand: 'Email' }
/** @maxLength 9 */
export type Sku = string
export interface Line { /** @minLength 4 */ sku: Sku; price: Decimal }
export class Money { private constructor(readonly cents: number, readonly isOurs = false) {}
  static ours(): object { return new Money(1, true) } }
export class Box<T> { constructor(readonly item: T, readonly isEntry = false) {} }
export const Isbn = new t.Type<string>('Isbn', (value): value is string => value === btoa('isbn'), t.failure, t.identity)
const Book = t.type({ isbn: Isbn })
export type Book = t.TypeOf<typeof Book>
export const domainOf = (email: Email): number => email.split('@')[1].length
export const firstFor = (email: Email, all: string[]): string => email + all[0].length
export const cents = (money: Money): number => (money.isOurs ? 1 : undefined!)
`

const CONFIG = `import { registry } from 'arbitype'
import { Decimal } from 'decimal.js'
import * as fc from 'fast-check'
import { Box, Isbn, Money } from './models.js'
export default {
  runs: 7, timeout: '2s', jobs: 1,
  registry: registry
    .add('Paged', ({ args: [item], of }) => fc.array(of(item)).map((items) => ({ items, total: items.length })))
    .add('Sized', ({ args: [item], of }) => of(item).map((each) => ({ small: each, large: each })))
    .add('NonEmptyArray', ({ args: [item], of }) => fc.tuple(of(item), of(item)))
    .add('Sku', ({ rules }) => fc.constant(\`\${rules.minLength} to \${rules.maxLength}\`))
    .add(Decimal, ({ of }) => of('int32').map((n) => new Decimal(n)), { print: (d) => \`new Decimal('\${d}')\` })
    .add(Money, fc.constant(Money.ours()))
    .add(Box, ({ args: [item], of }) => of(item).map((each) => new Box(each, true)))
    .add(Isbn, fc.constant(btoa('isbn'))),
}`

const TESTS = `import { arbitraryOf, configure, forAll, fuzz } from 'arbitype/test'
import { registry } from 'arbitype'
import { Decimal } from 'decimal.js'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { type Book, type Box, cents, type Line, type Money, type NonEmptyArray, type Page, type Paged } from './models.js'
const pages = arbitraryOf<Paged<Paged<1 | 2>>>()
test('args', () => {
  for (const page of fc.sample(pages).flatMap((outer) => [outer, ...outer.items])) expect(page.total).toBe(page.items.length)
  forAll((page: Page, pair: NonEmptyArray<string>) => page.small === page.large && pair.length === 2)
  forAll((box: Box<'a'>) => box.isEntry && box.item === 'a')
})
test('rules, classes and codecs', () => {
  forAll((line: Line, book: Book) => line.sku === '4 to 9' && line.price instanceof Decimal && book.isbn === btoa('isbn'))
  forAll((money: Money) => money.isOurs)
  fuzz(cents)
  expect(() => forAll((line: Line) => false, { save: false })).toThrow("price: new Decimal('0')")
})
test('a call wins over configure, and that over the config', () => {
  const count = (options?: { runs: number }) => { let runs = 0; forAll(['uint8'], () => void runs++, options); return runs }
  expect(count()).toBe(7)
  configure({ runs: 3 })
  expect([count(), count({ runs: 2 })]).toEqual([3, 2])
  forAll((money: Money) => money.isOurs)
  expect(() => configure(registry as never)).toThrow('configure({ registry })')
})`

const FILES = { 'models.ts': MODELS, 'arbitype.config.ts': CONFIG }
const SET_UP = {
  'setup.ts': "import { configure } from 'arbitype/test'\nimport config from './arbitype.config.js'\nconfigure(config)",
  'vitest.config.ts': "export default { test: { setupFiles: ['setup.ts'] } }",
}

test.each([
  ['a set-up file', SET_UP],
  ['the plugin', { 'vitest.config.ts': PLUGIN }],
])("the config's entries serve tests, through %s", async (_, files) => {
  const { status, stdout, stderr } = await project({ ...FILES, ...files, 'a.test.ts': TESTS }, ['decimal.js']).node([
    VITEST,
    'run',
  ])
  expect([status, stderr], stdout).toEqual([0, ''])
})

test('and the commands, which warn of a name that matches nothing', async () => {
  const config = CONFIG.replace('.add(Isbn', ".add('Emial', fc.emailAddress()).add(Isbn")
  const user = project(
    {
      ...FILES,
      'arbitype.config.ts': config,
      'wallet.ts': "import { Money } from './models.js'\nexport interface Wallet { money: Money }",
    },
    ['decimal.js'],
  )
  const warning = "arbitype: The entry 'Emial' in arbitype.config.ts matches no type. Did you mean Email?\n"
  const sampled = await user.run('sample', 'wallet.ts#Wallet', '--count', '1')
  expect([sampled.stderr, JSON.parse(sampled.stdout)]).toEqual([warning, [{ money: { cents: 1, isOurs: true } }]])
  expect(JSON.parse((await user.run('sample', 'models.ts#Book', '--count', '1')).stdout)).toEqual([
    { isbn: btoa('isbn') },
  ])
  const { by, stderr } = await user.fuzz('models.ts', '--only', 'cents')
  expect([by.cents.status, stderr]).toEqual(['passed', warning])
})

test('a fault that rests on a bare brand says so, and another stays an error', async () => {
  const { by } = await lean({ 'models.ts': MODELS }, ['decimal.js']).fuzzHere('models.ts', { runs: 100 })
  expect(by.domainOf.findings).toMatchObject([
    { severity: 'warning', because: expect.stringContaining("registry.add('Email', ") },
  ])
  expect(by.firstFor.findings).toMatchObject([{ severity: 'error' }])
})

test('what a test is told', async () => {
  const user = project(
    {
      'models.ts': MODELS,
      'a.ts': `import { registry } from 'arbitype'
      import { arbitraryOf, forAll } from 'arbitype/test'
      import * as fc from 'fast-check'
      import * as t from 'io-ts'
      import type { Newtype } from 'newtype-ts'
      import type { Email } from './models.js'
      const said: Record<string, string> = {}
      const hear = (name: string, run: () => unknown) => {
        console.warn = (message) => (said[name] = message)
        try { said[name] = ''; run() } catch (error) { said[name] = (error as Error).message }
      }
      const prop = (predicate: (...args: any[]) => unknown) => forAll(predicate)
      const onNumbers = (predicate: (n: number) => boolean) => forAll(predicate)
      const listOf = <T,>() => arbitraryOf<T[]>()
      interface User { stats: { owner: User } }
      type Deep = ${'{ a: '.repeat(250)}1${' }'.repeat(250)}
      type Metres = Newtype<{ readonly Metres: unique symbol }, number>
      type Litres = Newtype<{ readonly Litres: unique symbol }, number>
      const Local = new t.Type<string>('Local', (value): value is string => value === btoa('local'), t.failure, t.identity)
      const Holder = t.type({ local: Local })
      hear('brand', () => forAll((to: { email: Email }) => to.email.includes('@'), { save: false }))
      hear('passing', () => forAll((email: Email, length: Metres) => typeof email === 'string' && typeof length === 'number'))
      hear('drawn', () => fc.sample(arbitraryOf<Litres>()))
      hear('wrapper', () => prop((n: number) => n === n))
      hear('typedWrapper', () => onNumbers((n) => typeof n === 'number'))
      hear('generic', () => listOf<string>())
      hear('endless', () => arbitraryOf<User>())
      hear('deep', () => arbitraryOf<Deep>())
      hear('missing', () => forAll((a: { socket: WebSocket }, b: Worker[]) => true))
      hear('optional', () => arbitraryOf<{ socket?: WebSocket }>())
      hear('copied', () => forAll((held: t.TypeOf<typeof Holder>) => Holder.is(held), { registry: registry.add(Local, fc.constant(btoa('local'))) }))
      console.log(JSON.stringify(said))`,
    },
    ['newtype-ts', 'monocle-ts', 'decimal.js'],
  )
  const { stdout, stderr } = await user.node([...TSX, 'a.ts'])
  expect(stderr).toBe('')
  expect(JSON.parse(stdout)).toEqual({
    brand: expect.stringMatching(/Email is made as its bare type.*registry\.add\('Email', /),
    passing: expect.stringContaining("registry.add('Metres', "),
    drawn: expect.stringContaining("registry.add('Litres', "),
    wrapper: expect.stringMatching(/wrong type.*configure\(\)/),
    typedWrapper: '',
    generic: expect.stringMatching(/type variable T.*configure\(\)/),
    endless: expect.stringContaining('contains itself at stats.owner'),
    deep: expect.stringMatching(/at a\.a\.a.*limit of 100 levels.*\nUse a smaller type/),
    missing: expect.stringMatching(/WebSocket at a\.socket[^]*Worker at b\[\]/),
    optional: expect.stringContaining('No generator for WebSocket at socket'),
    copied: '',
  })
})

test('an optional argument of a constructor is passed about as often as a required one', async () => {
  const user = lean({
    'a.ts':
      'export class Stop { constructor(public next: Stop | null = null) {} }\nexport class Halt { constructor(public next: Halt | null) {} }',
    'count.ts': `import { sample } from 'arbitype'
      import { reflect } from 'arbitype/node'
      const module = await reflect('a.ts')
      console.log(['Stop', 'Halt'].map((name) => sample(module.type<any>(name), { count: 1000, seed: 1 }).filter((each) => each.next?.next).length))`,
  })
  const [optional, required] = JSON.parse((await user.node([...TSX, 'count.ts'])).stdout)
  expect(optional / required).toBeGreaterThan(0.6)
})

test('a schema that waits for a package at its top level says why it is not loaded', async () => {
  const user = project({
    'node_modules/late/package.json': '{ "type": "module", "exports": { "import": "./index.js" } }',
    'node_modules/late/index.js': 'export const min = await Promise.resolve(5)',
    'age.ts': `import * as z from 'zod'\nimport { min } from 'late'
      export const Age = z.int().min(min)\nexport type Age = z.infer<typeof Age>`,
    'a.ts': `import { arbitraryOf } from 'arbitype/test'\nimport { Age } from './age.js'\narbitraryOf<Age>(), Age`,
  })
  expect((await user.node([...TSX, 'a.ts'])).stderr).toContain('it needs late, whose top-level await')
})

test('a large result leaves room for the small ones beside it, and a function with none is said to throw', async () => {
  const fields = Array.from({ length: 900 }, (_, at) => `f${at}: 'v${at}'`).join('; ')
  const source = `import { arbitraryOf } from 'arbitype/test'\nimport * as fc from 'fast-check'
    interface Deps { all(): { ${fields} }; send(): () => { sent: { to: 'you' }[] }; key(): CryptoKey }
    console.log(fc.sample(arbitraryOf<Deps>(), 5).every((deps) => Array.isArray(deps.send()().sent) && deps.all().f899))`
  const { stdout, stderr } = await project({ 'a.ts': source }).node([...TSX, 'a.ts'])
  expect([stdout, stderr]).toEqual(['true\n', expect.stringMatching(/CryptoKey.*no result throws/)])
})

test("an entry is found by the name of a dependency's generic alias", async () => {
  const user = project({
    'node_modules/store/package.json': '{ "type": "module", "types": "index.d.ts" }',
    'node_modules/store/index.d.ts': `declare class Base<Mode, Tables> { private mode: Mode; tables(): Tables }
      export type Store<Tables = {}> = Base<'sync', Tables>`,
    'a.ts': `import { registry } from 'arbitype'\nimport { arbitraryOf } from 'arbitype/test'
      import * as fc from 'fast-check'\nimport type { Store } from 'store'
      const options = { registry: registry.add('Store', fc.constant('mine')) }
      console.log(JSON.stringify(fc.sample(arbitraryOf<{ a: Store; b: Store<{ n: 1 }> }>(options), 1)))`,
  })
  expect((await user.node([...TSX, 'a.ts'])).stdout).toBe('[{"a":"mine","b":"mine"}]\n')
})

test("the missing generators of a constructor's arguments are named with the others", async () => {
  const user = project({
    'a.ts': `export class Link { constructor(public socket: WebSocket, public peer: RTCDataChannel) {} }
      export interface Call { link: Link; worker: Worker }`,
  })
  const { stderr } = await user.run('sample', 'a.ts#Call')
  expect(stderr).toMatch(/WebSocket at link[^]*RTCDataChannel at link[^]*Worker at worker/)
})
