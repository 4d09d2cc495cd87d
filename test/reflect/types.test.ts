import { registry } from 'arbitype'
import { reflect } from 'arbitype/node'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { project } from '../support/project.js'
import { many } from '../support/values.js'

const user = project({
  'crate.ts': 'export interface Crate { width: number; label: { text: string } }',
  'types.ts': `
    import type { Crate } from './crate'
    export type Load = { crate: Crate }
    type Mark = boolean | string
    export type Plain = (boolean | string)[]
    export type Generic = Array<Mark>
    export type Sku = string & { __brand: 'Sku' }
    export type Frozen = Readonly<{ width: number }>
    export enum Level { Low, High = 5 }
    export const enum Tone { Warm = 'warm', Cold = 'cold' }
    export type Picked = Required<Pick<Partial<Crate>, 'width'>> & { [K in 'a' as Uppercase<K>]: K extends string ? 1 : 2 }
    export type Size = \`\${number}px\`
    export type Loud = Uppercase<string>
    export type Tuple = readonly [string, number?, ...boolean[]]
    export type Tail = [...number[], string]
    export type Index = { a: 1; [key: string]: number }
    export type Tree = { kids: Tree[] }
    export type Objects = [Date, Map<string, 1>, ReadonlySet<1>, RegExp, URL, URLSearchParams, Error, Buffer, Float32Array, AbortSignal, Promise<1>]
    /** @pattern ^[a-z]+$ @minLength 3 @maxLength 5 */
    export type Code = string
    export interface Limited {
      /** @minimum 1 @maximum 3 @integer */ n: number
      /** @format email */ email: string
      /** @minItems 1 @maxItems 2 */ codes: Code[]
    }
    export class Money { private constructor(readonly cents: number) {}
      static of(cents: number) { if (!Number.isInteger(cents) || cents < 0) throw new Error('no'); return new Money(cents) } }
    export abstract class Shape { abstract area(): number }
    export class Square extends Shape { area() { return 1 } }
    export class Link { constructor(readonly next?: Link) {} }
    export interface Named { name(): string }
    export class Person implements Named { name() { return 'x' } }
    export interface Misplaced { /** @minimum 1 */ price: Money }
    export class Cart { total(rate: number): 7 { return 7 } }
    export const double = ({ n }: { n: 2 }, ...rest: 1[]) => n * 2`,
})
const types = await reflect(user.path('types.ts'))
const valuesOf = (name, options?) => many(types.type(name), options)
const setOf = (name, read = (value) => value) => new Set(valuesOf(name).flatMap(read))

test.each([
  ['Load', { crate: { width: expect.any(Number), label: { text: expect.any(String) } } }],
  ['Sku', expect.any(String)],
  ['Frozen', { width: expect.any(Number) }],
  ['Picked', { width: expect.any(Number), A: 1 }],
  ['Size', expect.stringMatching(/^-?[\d.]+px$/)],
  ['Loud', expect.stringMatching(/^[^a-z]*$/)],
  ['Index', expect.objectContaining({ a: 1 })],
  [
    'Objects',
    [Date, Map, Set, RegExp, URL, URLSearchParams, Error, Buffer, Float32Array, AbortSignal, Promise].map((type) =>
      expect.any(type),
    ),
  ],
])('%s has only legal values', (name, pattern) => expect(valuesOf(name)).toEqual(Array(300).fill(pattern)))

test('spellings generate alike', () => {
  for (const name of ['Plain', 'Generic'])
    expect(setOf(name, (list) => list.map((item) => typeof item))).toEqual(new Set(['boolean', 'string']))
})

test('enums, tuples and recursion reach their corners', () => {
  const depthOf = ({ kids }) => 1 + Math.max(0, ...kids.map(depthOf))
  expect([setOf('Level'), setOf('Tone')]).toEqual([new Set([0, 5]), new Set(['warm', 'cold'])])
  expect(setOf('Tuple', (tuple) => Math.min(tuple.length, 4))).toEqual(new Set([1, 2, 3, 4]))
  expect(setOf('Tail', (tuple) => typeof tuple.at(-1))).toEqual(new Set(['string']))
  expect(setOf('Tree', depthOf)).toContain(5)
})

test('JSDoc constraints hold, and a misplaced one is an error', () => {
  expect(setOf('Limited', ({ n }) => n)).toEqual(new Set([1, 2, 3]))
  for (const { email, codes } of valuesOf('Limited'))
    expect(`${email} ${codes}`).toMatch(/^\S+@\S+ [a-z]{3,5}(,[a-z]{3,5})?$/)
  expect(() => valuesOf('Misplaced')).toThrow(/at price: @minimum 1 is misplaced/)
})

test('instances come from constructors, factories and subclasses', () => {
  const classOf = (value) => value.constructor.name
  expect(setOf('Money', ({ cents }) => Number.isInteger(cents) && cents >= 0)).toEqual(new Set([true]))
  expect([setOf('Shape', classOf), setOf('Link', classOf), setOf('Named', classOf)]).toEqual([
    new Set(['Square']),
    new Set(['Link']),
    new Set(['Object', 'Person']),
  ])
})

test('an entry by name takes a type over', () => {
  const [{ codes }] = valuesOf('Limited', { registry: registry.add('Code', fc.constant('own')) })
  expect(new Set(codes)).toEqual(new Set(['own']))
})

test('targets are listed and invoked by name', async () => {
  expect(types.targets.find(({ name }) => name === 'double')?.descriptors).toHaveLength(2)
  expect(await types.invoke('Cart.total', { seed: 1 })).toEqual({ args: [expect.any(Number)], returned: 7 })
  expect(await types.invoke('double')).toMatchObject({ returned: 4 })
  expect(() => types.type('Lod')).toThrow('Did you mean Load?')
})
