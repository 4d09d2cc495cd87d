import { expect, test } from 'vitest'
import { callsOf, lean } from '../support/project.js'

const MONEY = `export type Money<N, C = string> = {
    readonly plus: (a: N, b: N) => N
    readonly create: <D = C>(amount: N, currency: D) => Money<N, D>
    readonly toJSON: () => Snapshot<N, C>
  }
  export type Snapshot<N, C> = { amount: N; currency: C }
  type Two<N, C> = readonly [Money<N, C>, Money<N, NoInfer<C>>]
  const combine = <N, C>([a, b]: Two<N, C>): Money<N, C> =>
    a.create(a.plus(a.toJSON().amount, b.toJSON().amount), a.toJSON().currency)
  export const add = <N, C>(...both: Two<N, C>): Money<N, C> => combine(both)
  export const addAgain = <N, C>(...both: Two<N, C>): Money<N, C> => combine([combine(both), both[1]])
  export const addAll = <N, C>(all: Money<N, C>[]): Money<N, C> => all.reduce((a, b) => add(a, b))
  export const snapshot = <N, C>(money: Money<N, C>): Snapshot<N, C> => money.toJSON()
  const MADE = new WeakSet<object>()
  export function money<C>(amount: number, currency: C): Money<number, C> {
    const made: Money<number, C> = { plus: (a, b) => a + b, create: money, toJSON: () => ({ amount, currency }) }
    MADE.add(made)
    return made
  }
  export const label = (value: Money<number>): string => (MADE.has(value) ? (null as unknown as string).trim() : '')`

test('a factory is used, though functions that take and return its type come before it', async () => {
  const { by } = await lean({ 'money.ts': MONEY }).fuzzHere('money.ts', { only: ['label', 'add'], runs: 100 })
  expect(callsOf(by.label)).toEqual([expect.stringContaining('money(0, "")')])
  expect(by.add.status).toBe('passed')
})

test('functions that return a type, and take it with larger type arguments, have an end', async () => {
  const source = `export type Box<A, B> = { a: A; b: B }
    export const first = <A, B>(x: Box<[A, A], B>, y: Box<A[], B[]>): Box<A, B> => ({ a: x.a[0], b: x.b })
    export const some = <A, B>(x: Box<A, Set<B>>, y: Box<A, B>): Box<A, B> => y
    export const inner = <A, B>(x: Box<{ a: A }, B>, y: Box<B, A>): Box<A, B> => ({ a: x.a.a, b: y.a })
    export const size = (box: Box<number, string>): number => box.b.length`
  const { by } = await lean({ 'box.ts': source }).fuzzHere('box.ts', { only: ['size'], runs: 50 })
  expect(by.size.status).toBe('passed')
  expect(by.size.notes ?? []).toEqual([])
})
