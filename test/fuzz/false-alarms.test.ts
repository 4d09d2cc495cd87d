import { beforeAll, expect, test } from 'vitest'
import { callsOf, lean, project } from '../support/project.js'

const user = project({
  'a.ts': `
export function pollutes(group: '__proto__' | 'a'): void {
  const counts: Record<string, Record<string, object>> = {}
  ;(counts[group] ??= {}).get = {}
}
export function litters(on: true): void { const all = []; for (let n = 0; n < 40; n++) all.push(new Array(1e6).fill(0)) }
export const waits = (on: true): Promise<void> => new Promise(() => setInterval(() => {}, 1))
export const defines = (n: number): object => Object.defineProperty({}, 'n', { value: n })

class Stopped extends DOMException {}
export const stops = async (signal: AbortSignal): Promise<void> => { if (signal.aborted) throw new Stopped('stop') }

export function curry<R>(fn: () => R): () => R
export function curry<A, R>(fn: (a: A) => R): (a: A) => R
export function curry<A, B, R>(fn: (a: A, b: B) => R): (a: A) => (b: B) => R
export function curry(fn: (...args: any[]) => unknown) { return fn.length < 2 ? fn : (a: any) => (b: any) => fn(a, b) }

export function shadows(text: string): (n: number) => number
export function shadows(value: unknown): () => number
export function shadows(value: unknown) { return (n?: number) => (typeof value === 'string' ? n!.valueOf() : 0) }

export const proxied = (): object => new Proxy({}, { get() { return ([] as string[])[0].length } })
export const read = <T>(key: string, fallback?: T): T => fallback as T

export const initial = (split: (text: string) => string[]): number => split('ab').map((word) => word[0].length).length
export const firsts = <T extends { id: number }>(all: T[]): T[] => [all[0]]`,
})

let by: Awaited<ReturnType<typeof user.fuzz>>['by']
beforeAll(async () => {
  ;({ by } = await user.fuzz('a.ts', '--jobs', '1', '--runs', '200', '--only', '!(litters|waits)'))
})

test.each(['defines', 'stops', 'curry', 'shadows', 'proxied', 'read'])('%s passes', (name) => {
  expect(by[name]).toMatchObject({ status: 'passed', findings: [] })
})

test('a call that changes a prototype is a finding, and does not break the next target', () => {
  expect(by.pollutes.findings).toMatchObject([{ kind: 'pollution', call: 'pollutes("__proto__")' }])
})

test("an earlier target's garbage does not turn a hang into a lack of memory", async () => {
  const { waits } = (
    await user.fuzz('a.ts', '--jobs', '1', '--runs', '1', '--only', '{litters,waits}', '--timeout', '400ms')
  ).by
  expect(waits.findings).toMatchObject([{ kind: 'hang' }])
})

test('a callback shrinks to a constant one', () => {
  expect(callsOf(by.initial)).toEqual(['initial((a) => [""])'])
})

test('a constant callback in an object has no parameters, so that the type of the object is inferred', async () => {
  const { first } = (
    await lean({
      'a.ts': `type Split = (text: string) => string[]
        export const first = <Options extends { words?: Split } | undefined = undefined>(options?: Options): number =>
          options?.words?.('')[0].length ?? 0`,
    }).fuzzHere('a.ts', { runs: 200 })
  ).by
  expect(callsOf(first)).toEqual(['first({ words: () => [] })'])
})

test('a message names the chosen type, and not the variable', () => {
  expect(by.firsts.findings[0].message).toContain('its type says { id: number')
})

test('a generic alias is not built by a function at another type argument', async () => {
  const { report } = await lean({
    'a.ts': `export type Money<T> = { readonly zero: () => T; readonly create: (amount: T) => Money<T>; readonly amount: T }
      export const amountOf = <T,>(money: Money<T>): T => money.amount
      export const zeroOf = <T,>(money: Money<T>): Money<T> => money.create(money.zero())`,
  }).fuzzHere('a.ts', { save: false, runs: 300 })
  expect(report.targets.flatMap(({ findings }) => findings.map(({ call }) => call))).toEqual([])
})
