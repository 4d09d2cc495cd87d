import { expect, test } from 'vitest'
import { installed } from '../support/installed.js'

const HEAD = `import { type Builder, type Descriptor, type EntryRequest, type Registry, type Request } from 'arbitype'
import { jsonSchema, registry } from 'arbitype'
import type { Config } from 'arbitype/node'
import { configure } from 'arbitype/test'
import { Decimal } from 'decimal.js'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import * as z from 'zod'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
declare function typeOf<T>(value: T): { is<Wanted>(...same: Same<T, Wanted> extends true ? [] : [never]): string }

interface SkuBrand { readonly Sku: unique symbol }
const Sku = t.brand(t.string, (text): text is t.Branded<string, SkuBrand> => text !== '', 'Sku')
const Line = t.type({ kind: t.literal('line'), sku: Sku, qty: t.Int, tags: t.array(t.string) })
const Stay = t.type({ from: t.number, to: t.number })
const Pair = t.tuple([t.string, t.number])
const Epoch = new t.Type<Date, number>('Epoch', (value): value is Date => value instanceof Date, t.failure, Number)
const User = z.object({ name: z.string(), role: z.enum(['admin', 'guest']), age: z.number().optional() })
const Length = z.string().transform((text) => text.length)
type Tree = { value: number; children: Tree[] }
declare const Tree: t.Type<Tree>
class Price { constructor(readonly cents: number) {} }
class Money { private constructor(private cents: number) {} static of = (cents: number) => new Money(cents) }
class Box<T> { constructor(readonly item: T) {} }
abstract class Animal { abstract legs: number }
class Cat extends Animal { legs = 4 }
declare const builder: Builder, unknowns: fc.Arbitrary<unknown>, anys: fc.Arbitrary<any>, config: Config`

/** Each is one line, so that an error can be traced to it. */
const RIGHT = {
  "the contract's example": [
    `registry.add('Paged', ({ args: [item], of }) => fc.array(of(item)).map((items) => ({ items, total: items.length })))`,
    `registry.add('Stay', ({ next }) => next().filter(({ from, to }) => from < to))`,
    "registry.add(Decimal, ({ of }) => of('int32').map((n) => new Decimal(n)), { print: (d) => `new Decimal('${d}')` })",
  ],
  'next() has the type of the key': [
    `registry.add(Stay, ({ next }) => next().filter((stay) => !typeOf(stay).is<{ from: number; to: number }>()))`,
    `registry.add(User, ({ next }) => next().filter((user) => !typeOf(user).is<z.infer<typeof User>>()))`,
    `registry.add(Price, ({ next }) => next().filter((price) => !typeOf(price).is<Price>()))`,
    `registry.add('int32', ({ next }) => next().filter((n) => !typeOf(n).is<number>()))`,
    `registry.add(Stay, ({ next }: EntryRequest<{ from: number; to: number }>) => next())`,
  ],
  'print has the type of the source': [
    `registry.add('Day', fc.date(), { print: (day) => typeOf(day).is<Date>() })`,
    `registry.add('Day', ({ of }) => of('date'), { print: (day) => typeOf(day).is<Date>() })`,
    `registry.add(Price, ({ next }) => next(), { print: (price) => typeOf(price).is<Price>() })`,
    `registry.add(Animal, fc.constant(new Cat()), { print: (cat) => typeOf(cat).is<Cat>() })`,
    `registry.add(Price, unknowns, { print: (price) => typeOf(price).is<Price>() })`,
    `registry.add(Price, builder, { print: (price) => typeOf(price).is<Price>() })`,
  ],
  configure: [`configure(config)`, `configure({ registry, runs: 500 })`],
  'a source without the brands, literals or readonly of its key': [
    `registry.add(Sku, fc.stringMatching(/^[A-Z]{3}$/))`,
    `registry.add(t.Int, fc.integer())`,
    `registry.add(z.string().brand<'Id'>(), fc.uuid())`,
    `registry.add(t.brand(Stay, (stay): stay is t.Branded<typeof stay, SkuBrand> => true, 'Sku'), fc.record({ from: fc.nat(), to: fc.nat() }))`,
    `registry.add(z.object({ id: z.string() }).brand<'Row'>(), fc.record({ id: fc.uuid() }))`,
    `registry.add(Line, fc.record({ kind: fc.string(), sku: fc.string(), qty: fc.nat(), tags: fc.constant(['a'] as const) }))`,
    `registry.add(User, ({ of }) => of('string').map((name) => ({ name, role: 'admin' })))`,
    `registry.add(t.readonlyArray(Sku), fc.array(fc.string()))`,
    `registry.add(t.record(Sku, t.Int), fc.dictionary(fc.string(), fc.nat()))`,
    `registry.add(z.map(z.string().brand<'Id'>(), z.enum(['a'])), fc.string().map((id) => new Map([[id, 'a']])))`,
    `registry.add(z.set(z.string().brand<'Id'>()), fc.string().map((id) => new Set([id])))`,
    `registry.add(Pair, fc.string().map((text) => [text, text.length]))`,
    `registry.add(z.enum(['a', 'b']), fc.constantFrom(...['a', 'b']))`,
    `registry.add(Tree, fc.constant({ value: 1, children: [{ value: 2, children: [] }] }))`,
  ],
  'a source for either side of a schema, or a part of its key': [
    `registry.add(Length, fc.string()).add(Length, fc.nat())`,
    `registry.add(z.object({ n: z.number().default(1) }), fc.constant({}))`,
    `registry.add(Epoch, fc.date())`,
    `registry.add(t.union([t.string, t.null]), fc.constant(null))`,
    `registry.add(Stay, fc.record({ from: fc.nat(), to: fc.nat(), more: fc.string() }))`,
    `registry.add(User, fc.record({ name: fc.string(), role: fc.string(), age: fc.nat() }, { requiredKeys: ['name', 'role'] }))`,
    `registry.add(t.void, fc.constant(undefined)).add(t.UnknownRecord, fc.object()).add(t.unknown, fc.nat())`,
  ],
  'a source or a key of unknown type': [
    `registry.add(Stay, builder).add('int32', builder).add(Price, unknowns).add(User, unknowns).add(Sku, anys)`,
    `registry.add(Stay, (request: Request) => request.of('Other'))`,
    `registry.add(Stay, (request: Request): fc.Arbitrary<unknown> | undefined => builder(request))`,
    `registry.add(Stay, fc.record({ from: unknowns, to: unknowns }))`,
    `registry.add(Stay, ({ of }) => fc.record({ from: of('Day'), to: of('Day') }))`,
    `registry.add(t.array(Stay), ({ of }) => fc.array(of('Stay')))`,
    `registry.add(jsonSchema({ type: 'string' }), fc.string())`,
    `(key: Descriptor, source: fc.Arbitrary<unknown> | Builder) => registry.add(key, source).add(key, fc.nat())`,
    `(key: t.Mixed, name: string, loose: any) => registry.add(key, fc.nat()).add(name, fc.nat()).add(loose, fc.nat())`,
    `(...entry: Parameters<Registry['add']>) => registry.add(...entry)`,
  ],
  'a function that passes an entry on': [
    `<A,>(key: t.Type<A>, source: fc.Arbitrary<A>) => registry.add(key, source)`,
    `<C extends t.Mixed>(key: C, source: fc.Arbitrary<t.TypeOf<C>>) => registry.add(key, source)`,
    `<A,>(key: z.ZodType<A>, source: fc.Arbitrary<A>) => registry.add(key, () => source)`,
    `<A,>(key: new () => A, source: fc.Arbitrary<A>) => registry.add(key, source)`,
    `<A,>(name: string, source: fc.Arbitrary<A>) => registry.add(name, source).add('Thing', source)`,
    `<D extends Descriptor>(key: D) => registry.add(key, builder).add(key, unknowns)`,
  ],
  "a name, which may be that of a user's own type": [
    `registry.add('DateTime', fc.string()).add('UUID', fc.nat()).add('Date', fc.string()).add('Byte', fc.string())`,
    `registry.add('int32', fc.nat()).add('int64', fc.bigInt()).add('string', ({ of }) => of('uuid'))`,
  ],
  match: [
    `registry.add({ match: ({ path }) => !typeOf(path).is<string>() }, fc.string())`,
    `registry.add({ match: ({ path }) => path.endsWith('.zip') }, ({ of }) => of('uint8'))`,
    `registry.add({ match: (request: Request) => request.type === Price }, builder)`,
  ],
  classes: [
    `registry.add(Money, fc.nat().map(Money.of)).add(Money, ({ of }) => of('uint8').map(Money.of))`,
    `registry.add(Box, fc.nat().map((n) => new Box(n))).add(Map, fc.constant(new Map([[1, 'a']])))`,
    `registry.add(Animal, ({ type }) => fc.constant(null).map(() => new type()))`,
    `registry.add(String, fc.string()).add(Date, fc.date()).add(Uint8Array, fc.uint8Array()).add(BigInt, fc.bigInt())`,
    `registry.add(Object, fc.object()).add(Array, fc.array(fc.nat())).add(Promise, fc.nat().map(async (n) => n))`,
  ],
  'keys of mixed kinds': [
    `[Sku, 'Colour', z.email(), String].reduce((all, key) => all.add(key, fc.string()), registry)`,
    `([[Sku, fc.string()], [Price, builder], ['int32', fc.nat()]] as const).reduce((all, [key, source]) => all.add(key, source), registry)`,
    `Object.entries({ Sku: fc.string(), Qty: fc.nat() }).reduce((all, [key, source]) => all.add(key, source), registry)`,
  ],
  'a builder that declines or chooses': [
    `registry.add(Sku, ({ path }) => (path === 'sku' ? fc.string() : undefined))`,
    `registry.add(Stay, () => undefined)`,
    `registry.add('Id', ({ path }) => (path === 'id' ? fc.string() : fc.nat()))`,
    `registry.add(t.union([t.string, t.number]), ({ path }) => (path === 'id' ? fc.string() : fc.nat()))`,
    `registry.add({ match: () => true }, ({ path }) => { if (path === 'a') return fc.date(); if (path) return fc.nat() })`,
  ],
}

const MISMATCHES = [
  ['Sku', 'fc.nat()'],
  ['t.Int', 'fc.string()'],
  ['Epoch', 'fc.nat()'],
  ['Stay', 'fc.record({ from: fc.nat() })'],
  ['Stay', 'fc.record({ from: fc.nat(), to: fc.string() })'],
  ['t.array(t.string)', 'fc.array(fc.nat())'],
  ['t.string', 'fc.oneof(fc.string(), fc.constant(null))'],
  ['z.email()', 'fc.nat()'],
  ['User', 'fc.record({ name: fc.nat(), role: fc.string() })'],
  ['Length', 'fc.boolean()'],
  ['z.set(z.string())', 'fc.nat().map((n) => new Set([n]))'],
  ['Price', 'fc.nat()'],
  ['Money', 'fc.nat()'],
  ['Money', 'fc.constant(new Price(1))'],
  ['Date', 'fc.string()'],
  ["'int32'", 'fc.string()'],
  ["'int64'", 'fc.nat()'],
  ["'string'", 'fc.nat()'],
]

const WRONG = [
  ...MISMATCHES.flatMap(([key, source]) =>
    [source, `() => ${source}`, `({ path }) => (path ? ${source} : undefined)`].map(
      (each) => `registry.add(${key}, ${each})`,
    ),
  ),
  `registry.add(Stay, ({ next }) => next().filter(({ nights }) => nights > 0))`,
  `registry.add('Day', fc.date(), { print: (day: string) => day })`,
  `registry.add('Day', fc.date(), { print: (day) => day })`,
  `registry.add('Day', () => new Date())`,
  `registry.add('Day', new Date())`,
  `registry.add('Day', undefined)`,
  `configure({ runs: 'many' })`,
  `typeOf(anys).is<fc.Arbitrary<Date>>()`,
]

const LINES = [...HEAD.split('\n'), ...[...Object.values(RIGHT).flat(), ...WRONG].map((line) => `;${line}`)]

const user = installed({ 'a.ts': LINES.join('\n') }, { 'decimal.js': 'decimal.js' })
const { stdout } = await user.compile('a.ts')
const errors = stdout
  .split(/^(?=\S)/m)
  .filter(Boolean)
  .map((message) => ({ line: LINES[Number(/^a\.ts\((\d+)/.exec(message)?.[1]) - 1]?.replace(/^;/, ''), message }))

test.each(Object.entries(RIGHT))('compiles: %s', (_, lines) => {
  expect(errors.filter(({ line }) => lines.includes(line))).toEqual([])
})

test('what is wrong does not compile', () => {
  expect(WRONG.filter((wrong) => !errors.some(({ line }) => line === wrong))).toEqual([])
})

test('no error lies elsewhere, or comes from a slip in a line', () => {
  const cases = [...Object.values(RIGHT).flat(), ...WRONG]
  expect(errors.filter(({ line, message }) => !cases.includes(line) || /TS(1\d{3}|2304):/.test(message))).toEqual([])
})
