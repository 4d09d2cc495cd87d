import { expect, test } from 'vitest'
import { callsOf, lean, project, VITEST } from '../support/project.js'

const SOURCE = `
export function put(target: Record<string, any>, path: string, value: number) {
  const keys = path.split('.')
  let at = target
  for (const key of keys.slice(0, -1)) { if (Object(at[key]) !== at[key]) at[key] = {}; at = at[key] }
  at[keys.at(-1)!] = value
}
export const sorted = (xs: readonly number[]) => (xs as number[]).sort((a, b) => a - b)
export const greet = (user: { name?: string }) => 'Hello ' + user.name
export const isList = (text: string) => /^(a+)+$/.test(text)
export const trimEnd = (text: string) => text.replace(/ +$/, '')
/**
 * @example
 * half(3) // => 2
 * half(4) //=> 2
 * half(8) // rounds down
 */
export const half = (n: number) => Math.floor(n / 2)
export const encode = (text: string) => text.replaceAll(' ', '+')
export const decode = (text: string) => text.replaceAll('+', ' ')
export const compareSizes = (a: number, b: number) => (a > b ? 1 : -1)
export const equals = (a: { x: number; y: number }, b: { x: number; y: number }) => a.x === b.x && (a.y === b.y || a.y > 90)
export const deepClone = (order: { id: number; tags?: string[] }) => (order.id > 50 ? { ...order } : structuredClone(order))
export const normalize = (text: string) => text.replace('//', '/')
export class Tally {
  private counts = new Map<string, number>()
  size = 0
  set(key: string, count: number) { if (!this.counts.has(key)) this.size++; this.counts.set(key, count) }
  get(key: string) { return this.counts.get(key) }
  has(key: string) { return this.counts.has(key) }
  delete(key: string) { if (this.counts.delete(key) || this.size > 2) this.size-- }
  [Symbol.iterator]() { return this.counts.entries() }
}
`

test('each check finds its fault, with its severity', async () => {
  const { by } = await project({ 'a.ts': SOURCE }).fuzz('a.ts', '--runs', '2000', '--no-save')
  const of = (name: string, check: string) => by[name].findings.find((finding) => finding.check === check)
  expect(of('put', 'pollution')).toMatchObject({ kind: 'pollution', severity: 'error' })
  expect(of('sorted', 'mutation')).toMatchObject({
    severity: 'error',
    call: expect.stringMatching(/^sorted\(\[-?\d, -?\d\]\)$/),
  })
  expect(of('greet', 'garbage')).toMatchObject({ severity: 'warning', call: 'greet({})' })
  expect(of('isList', 'slow')).toMatchObject({ severity: 'error', call: expect.stringContaining('"a".repeat(') })
  expect(of('trimEnd', 'slow')).toMatchObject({ severity: 'warning', call: expect.stringContaining('" ".repeat(') })
  expect(callsOf(by.half)).toEqual(['half(3)'])
  expect(of('encode', 'round-trip')).toMatchObject({ kind: 'law', severity: 'warning', call: 'decode(encode("+"))' })
  expect(of('compareSizes', 'comparator')?.call).toBe('compareSizes(0, 0)')
  expect(of('equals', 'equality')?.because).toContain('@arbitype ignore equality')
  expect(of('deepClone', 'copy')?.message).toContain('shares')
  expect(of('normalize', 'idempotent')?.call).toBe('normalize(normalize("///"))')
  expect(of('Tally.delete', 'collection')?.message).toContain('size')
})

test('sound code, and a law that was never meant, stay quiet', async () => {
  const { report } = await project({
    'a.ts': `
      export const serialize = (value: { id: number; tags: string[] }) => JSON.stringify(value)
      export const deserialize = (text: string): { id: number; tags: string[] } | undefined => { try { const v = JSON.parse(text); return typeof v?.id === 'number' && Array.isArray(v.tags) && v.tags.every((t: unknown) => typeof t === 'string') ? v : undefined } catch { return undefined } }
      export const compareNames = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0)
      export const cleanCount = (n: number) => n + 1
      export const describe = (value: string | undefined) => (value === undefined ? 'undefined' : value)
      export const clone = (value: { length: { of: 1 | 2 }; id: 1 | 2 }) => structuredClone(value)
      export class Row {
        private items: number[] = []
        add(item: 0 | 1 | 2 | 50) { this.items.push(item) }
        get(at: number): number | undefined { return this.items[at] }
        has(at: number) { return at in this.items }
      }
      export const isEqual = (a: Date | string, b: Date | string) => +new Date(a) === +new Date(b)
      export const pack = (all: { _a: 1 | 2 }) => String(all._a)
      export const unpack = (text: '1' | '2'): { _a: 1 | 2 } => Object.assign(Object.create(Object.create(null)), { _a: +text })
      export const escape = (text: string | number) => String(text)
      export const unescape = (text: string) => text
      /** It changes the list in place. To go on without modifying the list, copy it. */
      export const pull = (all: number[]) => void (all.length > 3 && all.pop())
      export const encodeField = (field: { a: 'x' | 'y' | 'z' | 'w' | 0 }) => String(field.a)
      export const decodeField = (text: string) => ({ a: text })
      export const trim = (text: string) => text.trim()
      export const read = (text: string) => (text === 'a=inf' ? Infinity : 0)
      export const walk = (value: unknown, replace: (value: unknown) => unknown): unknown => { const next = replace(value); return Array.isArray(next) ? next.map((item) => walk(item, replace)) : next }`,
  }).fuzz('a.ts', '--no-save', '--runs', '1000')
  expect(
    report.targets.flatMap(({ findings }) =>
      findings.filter(({ severity, kind }) => severity === 'error' || kind !== 'crash'),
    ),
  ).toEqual([])
})

const DECLARED = `
/** @arbitype inverse down */
export const up = (n: 1 | 2 | 3) => (n === 3 ? 9 : n + 1)
export const down = (n: number) => n - 1
/** @arbitype idempotent */
export const bump = (n: number) => n + 1
/** @arbitype same down */
export const fast = (n: number) => (n === 7 ? 0 : n - 1)
/** @arbitype property */
export const small = (n: number) => !(n >= 5)
/** @arbitype ignore garbage */
export const label = (name?: string) => 'a' + name
export const netPrice = (n: number) => (n > 9 ? -1 : 0)
`
const CONFIG = `export default { checks: [{ name: 'no-debt', applies: ({ name }) => name.endsWith('Price'), holds: async ({ returned }) => returned >= 0 }] }`

test("declared laws and a user's check are errors, which are saved, accepted and written as tests", async () => {
  const user = lean({ 'a.ts': DECLARED, 'arbitype.config.ts': CONFIG })
  const errors = ({ report }: Awaited<ReturnType<typeof user.json>>) =>
    report.targets.flatMap(({ findings }) =>
      findings.map(({ kind, check, severity, call }) => `${severity} ${kind} ${check} ${call}`),
    )
  const expected = [
    'round-trip down(up(3))',
    'idempotent bump(bump(0))',
    'same fast(7)',
    'property small(5)',
    'no-debt netPrice(10)',
  ].map((each) => `error law ${each}`)
  expect(errors(await user.fuzz('a.ts', '--write-tests', '--runs', '200'))).toEqual(expected)
  expect(errors(await user.json('replay', '--jobs', '1'))).toEqual(expected)
  expect(errors(await user.json('replay', '--jobs', '1', '--ignore', 'law'))).toEqual([])
  for (const _ of [1, 2]) expect((await user.fuzz('a.ts', '--baseline', 'known.json', '--runs', '200')).status).toBe(0)
  user.write('a.ts', DECLARED.replace('n === 7 ? 0 : ', ''))
  expect((await user.node([VITEST, 'run'])).stdout).toMatch(/4 failed \| 1 passed/)
})

test('a tag that names nothing, a malformed check and an unknown name are errors with their place', async () => {
  const user = lean({
    'a.ts': '\n/** @arbitype inverse nope */\nexport const f = (n: number) => n',
    'b.ts': 'export const g = () => 1',
  })
  expect(await user.run('fuzz', 'a.ts')).toMatchObject({ status: 2, stderr: expect.stringMatching(/a\.ts:3.*nope/) })
  expect((await user.run('fuzz', 'b.ts', '--ignore', 'polution')).stderr).toContain('pollution')
  user.write('arbitype.config.ts', 'export default { checks: [{ name: "x" }] }')
  expect((await user.run('fuzz', 'b.ts')).stderr).toMatch(/arbitype\.config\.ts.*checks\[0\].*holds/)
})

test('inputs come from tests, from results, from names and from beyond JSON', async () => {
  const { by } = await project({
    'a.ts': `
      const digest = (text: string) => [...text].reduce((sum, c) => (sum * 31 + c.charCodeAt(0)) % 1000003, 0)
      export const open = (code: string) => (digest(code) === digest('k9-' + 'zebra'.toUpperCase()) ? [][0]!.x : 0)
      export const stack = () => { const items: { n: number }[] = []; return { push(n: number) { items.push({ n }) }, top() { return items[0].n } } }
      export const host = (url: string) => (URL.canParse(url) && new URL(url).search ? [][0]!.x : 0)
      export const size = (value: unknown) => (value instanceof Map ? [][0]!.x : 0)
      export const each = <T, L extends ArrayLike<T> | null>(list: L & (ArrayLike<T> | null), seen: Set<unknown>) => seen.has(list)
      export const count = <K extends string | number>(keys: K[], key: (k: K) => K) => { const all = {} as Record<K, number>; for (const k of keys) all[key(k)] = (all[key(k)] ?? 0) + 1; return all }`,
    'a.test.ts': 'import { open } from "./a"\nopen("k9-ZEBRA")\nthrow new Error("never run")',
  }).fuzz('a.ts', '--no-save', '--runs', '1000')
  expect(callsOf(by.open)).toEqual(['open("k9-ZEBRA")'])
  expect(callsOf(by.stack)).toEqual(['stack().top()'])
  expect(callsOf(by.host)[0]).toMatch(/^host\(".*:.*\?.+"\)$/)
  expect(callsOf(by.size)).toEqual(['size(new Map())'])
  expect([by.each.status, by.each.calls]).toEqual(['passed', 1000])
  expect(by.count.findings[0].kind).toBe('bad-return')
})
