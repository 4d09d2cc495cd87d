import { beforeAll, expect, test } from 'vitest'
import { callsOf, project } from '../support/project.js'

const shop = project({
  'src/shop.ts': `import assert from 'node:assert'
class SoldOut extends TypeError {}
export function heaviest(kilos: number[]): number { return kilos.reduce((a, b) => (a > b ? a : b)) }
export function book(seats: number): number { if (seats > 50) throw new SoldOut(); return seats === 0 ? [][0]!.x : 1 }
export function twoFaults(n: number): void { if (n === 1) (null as any).a; if (n === 2) (null as any).b }
export function mutates(list: string[]): number { list.pop(); return list[0].length }
export function asserts(n: number): void { assert(n !== 3) }
export function overflows(flag: boolean): number { return flag ? overflows(flag) + 1 : 0 }
export function rethrows(n: number): void { try { if (n === 1) (null as any).a } catch (error) { throw error } }
export async function later(list: number[]): Promise<string> { await null; return list[0].toFixed() }
export function spins(n: number): void { while (n === 4) {} }
export function swallows(n: number): void { while (n === 4) { try { while (n) {} } catch {} } }
export function waits(n: number): Promise<void> { return n === 1 ? new Promise(() => {}) : Promise.resolve() }
export function backtracks(flag: boolean): boolean { return /^(a+)+$/.test('a'.repeat(flag ? 60 : 1) + '!') }
export function hoards(flag: boolean): void { const all = []; while (flag) all.push(new Array(1e6).fill(0)) }
export function quits(n: number): void { if (n === 2) process.exit(3) }
export function lies(list: string[]): { first: string } { return { first: list[0] } }
export function mean(list: number[]): number { return list.length > 0 ? 1 : 0 / list.length }
export function parses(text: string): unknown { return JSON.parse(text) }
export function extreme(n: number): void { if (n > 1e9) (null as any).a }
export function refuses(n: number): never { throw new RangeError('no') }
export function picky(n: number): number { if (n < 0) throw 'negative'; if (n > 9) throw TypeError('big'); return 1 }
export async function rejects(n: number): Promise<number> { return n < 0 ? Promise.reject(new TypeError('no')) : 1 }
export function generous(n: number): { a: 1 } { return { a: 1, b: 2 } as { a: 1 } }
export function chatty(n: number): void { console.log('noise'); process.stdout.write('noise'); console.error('noise') }
export function sleeps(ms: number): Promise<void> { return new Promise((resolve) => setTimeout(resolve, ms)) }
export function huge(flag: boolean): number[][] { return Array(20_000).fill(Array(20_000).fill(0)) }
`,
  'src/broken.ts': `throw new Error('no settings')\nexport function unreachable(n: number): void {}`,
})
let result: Awaited<ReturnType<typeof shop.fuzz>>
beforeAll(async () => void (result = await shop.fuzz('src', '--runs', '300', '--timeout', '500ms')))

test.each([
  ['heaviest([])', 'crash', 'error'],
  ['book(0)', 'crash', 'error'],
  ['mutates([])', 'crash', 'error'],
  ['asserts(3)', 'crash', 'error'],
  ['overflows(true)', 'crash', 'error'],
  ['rethrows(1)', 'crash', 'error'],
  ['later([])', 'crash', 'error'],
  ['spins(4)', 'hang', 'error'],
  ['swallows(4)', 'hang', 'error'],
  ['waits(1)', 'hang', 'warning'],
  ['backtracks(true)', 'hang', 'error'],
  ['hoards(true)', 'memory', 'error'],
  ['quits(2)', 'exit', 'error'],
  ['lies([])', 'bad-return', 'error'],
  ['mean([])', 'nan', 'warning'],
  ['parses("")', 'crash', 'warning'],
  ['extreme(1000000001)', 'crash', 'warning'],
])('%s is a %s %s', (call, kind, severity) => {
  const status = severity === 'error' ? 'failed' : 'passed'
  expect(result.by[call.split('(')[0]]).toMatchObject({ status, findings: [{ call, kind, severity }] })
})

test.each(['picky', 'rejects', 'generous', 'chatty', 'sleeps', 'huge'])('%s has no finding', (name) => {
  expect(result.by[name]).toMatchObject({ status: 'passed', calls: 300, findings: [] })
})

test('a target goes on after a finding', () => {
  expect(callsOf(result.by.twoFaults).toSorted()).toEqual(['twoFaults(1)', 'twoFaults(2)'])
})

test('refusals are counted, and prove nothing by themselves', () => {
  expect(result.by.picky.rejected).toBeGreaterThan(0)
  expect(result.by.refuses).toMatchObject({ status: 'inconclusive', rejected: 300 })
})

test("the report has locations, reasons, and none of the targets' output", () => {
  expect(result.by.heaviest.findings[0].location).toBe('src/shop.ts:3:66')
  expect(result.by.unreachable).toMatchObject({ status: 'skipped', reason: expect.stringContaining('no settings') })
  expect(result.stderr).not.toContain('noise')
  expect(result.status).toBe(1)
})

test('--strict makes a warning fail', async () => {
  expect((await shop.fuzz('src/shop.ts', '--only', 'mean')).status).toBe(0)
  expect((await shop.fuzz('src/shop.ts', '--only', 'mean', '--strict')).status).toBe(1)
})
