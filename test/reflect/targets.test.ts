import { beforeAll, expect, test } from 'vitest'
import { callsOf, project, TSX } from '../support/project.js'

const FAULTY = `
export default function main(list: string[]): number { return list[0].length }
export namespace Text { export const size = (list: string[]): number => list[0].length }
export const tools = { nested: { size: (list: string[]): number => list[0].length } }
export class Stack<T> {
  private items: T[] = []
  private popped = false
  static first(list: string[]): number { return list[0].length }
  push(item: T): void { this.items.push(item) }
  pop(): void { if (this.items.length > 0) this.popped = true; this.items.pop() }
  get size(): number { return this.popped ? (null as any).length : this.items.length }
  set limit(n: number) { if (n === 2) (null as any).x }
}
export const curried = (a: number) => (list: string[]): number => list[0].length
export function* lengths(list: string[]): Generator<number> { yield 1; yield list[0].length }
export function first<T>(list: T[]): T { return list[0] }
export function withThis(this: { list: string[] }): number { return this.list[0].length }
export function either(value: string): string
export function either(value: string[]): number
export function either(value: any): any { return typeof value === 'string' ? value : value[0].length }
export const chooses = (pick: () => number): number => (pick() === 3 ? (null as any).x : 0)
export function repeats(list: string[]): void { if (list.length === 2 && list[0] === list[1] && list[0] !== '') (null as any).x }
`

const SOUND = `
export const same = <T>(value: T): T => value
export const get = <T, K extends keyof T>(record: T, key: K): T[K] => record[key]
export const pick = <T extends object, K extends keyof T>(record: T, keys: K[]) => Object.fromEntries(keys.map((key) => [key, record[key]])) as Pick<T, K>
export const withKey = <K extends string, V>(key: K, value: V) => ({ [key]: value }) as Record<K, V>
export const map = <A, B>(list: A[], f: (a: A) => B): B[] => list.map((a) => f(a))
export const longest = <T extends { length: number }>(a: T, b: T): T => (a.length > b.length ? a : b)
export const sorted = <T>(list: T[], compare: (a: T, b: T) => number): T[] => [...list].sort(compare)
export const only = <T, S extends T>(list: T[], is: (value: T) => value is S): S[] => list.filter(is)

export const count = async (items: AsyncIterable<string>, more: Iterable<1>) => { let n = [...more].length; for await (const item of items) n += item.length; return n }
export const defaults = (a = 1, { b = '' }: { b?: string } = {}, ...rest: boolean[]): string => a.toString() + b.trim() + rest.length
export const logs = (logger: { info(text: string): void; child(): { level: number } }): string => (logger.info(''), logger.child().level.toString())
export const anything = (a: unknown, b: object, c: symbol, d: any): boolean => 'x' in b || c.description === ''
export const merges = <A extends object, B extends object>(a: A, b: B): A & B => ({ ...b, ...a })
export const wrong: number = 'a type error'
`

const user = project({
  'src/faulty.ts': FAULTY,
  'src/sound.ts': SOUND,
  'src/index.ts': `export * from './faulty'\nexport { hidden as shown } from '../inner'`,
  'inner.ts': 'export const hidden = (n: number): boolean => n > 0',
  'src/unknown.ts': `
    import type { Gone, Handler } from 'not-installed'
    export const lost = (id: number, order: Gone): void => {}
    export const handler: Handler = () => {}
    export const none = (value: never): void => {}
    export const deep = (value: ${'{ a: '.repeat(400)}1${' }'.repeat(400)}): void => {}`,
})
let result: Awaited<ReturnType<typeof user.fuzz>>
beforeAll(async () => void (result = await user.fuzz('src')))

test.each([
  ['main', 'main([])'],
  ['Text.size', 'Text.size([])'],
  ['tools.nested.size', 'tools.nested.size([])'],
  ['Stack.first', 'Stack.first([])'],
  [
    'Stack.size',
    expect.stringMatching(/^const stack = new Stack\(\); stack.push\((0|"")\); stack.pop\(\); stack.size$/),
  ],
  ['Stack.limit', 'new Stack().limit = 2'],
  ['curried', 'curried(0)([])'],
  ['lengths', '[...lengths([])]'],
  ['first', 'first([])'],
  ['withThis', 'withThis.call({ list: [] })'],
  ['either', 'either([])'],
  ['chooses', 'chooses(() => 3)'],
  ['repeats', 'repeats(["a", "a"])'],
])('%s fails with %s', (name, call) => expect(callsOf(result.by[name])).toEqual([call]))

test('each call compiles, and each crash repeats', async () => {
  const findings = result.report.targets.flatMap((target) => target.findings)
  const lines = findings.map(
    ({ call }) => `try { ${call}; console.log('returned') } catch (error) { console.log(String(error)) }`,
  )
  const names = 'Text, tools, Stack, curried, lengths, first, withThis, either, chooses, repeats'
  user.write('calls.ts', [`import main, { ${names} } from './src/faulty'`, ...lines].join('\n'))
  expect((await user.compile('calls.ts')).stdout).toBe('')
  const printed = (await user.node([...TSX, 'calls.ts'])).stdout.trim().split('\n')
  expect(printed).toEqual(findings.map(({ kind, message }) => (kind === 'crash' ? message : 'returned')))
})

test('sound code raises no alarm, and is all called', () => {
  const sound = result.report.targets.filter(({ file, name }) => file === 'src/sound.ts' || /shown|push|pop/.test(name))
  expect(sound.filter(({ status, findings }) => status !== 'passed' || findings.length > 0)).toEqual([])
  expect(sound).toHaveLength(16)
})

test.each([
  ['lost', /Gone at order/],
  ['handler', /could not resolve/],
  ['none', /never at value/],
  ['deep', /levels deep/],
])('%s is skipped, with its reason', async (name, reason) => {
  expect(result.by[name]).toMatchObject({ status: 'skipped', reason: expect.stringMatching(reason) })
})

test('list shows signatures and reasons', async () => {
  const { stdout, status } = await user.run('list', 'src/unknown.ts', 'inner.ts')
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(
      /hidden\(n: number\): boolean[^]*skipped: No generator for Gone[^]*1 can be called, 4 skipped/,
    ),
  ])
})
