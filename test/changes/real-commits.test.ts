import { beforeAll, expect, test } from 'vitest'
import { callsOf, project } from '../support/project.js'

/** `«old|new»` marks where the versions differ. */
const FILES = {
  'guard.ts': `export function equal(a: boolean[], b: boolean[]): boolean {
      if (a.length «!==|>» b.length) {
        return false
      }
      «return a.every((x, i) => x === b[i])|for (let i = 0; i < a.length; i++) { if (a[i] !== b[i]) return false }; return true»
    }`,
  'header.ts': `export function sameFlags(a: boolean[], b: boolean[]): boolean {
      if (a.length !== b.length) return false
      for (let i = 0; i < a.length«| - 1»; i++) {
        if (a[i] !== b[i]) return false
      }
      return true
    }`,
  'symbol.ts': `export const shown = (value: any): string => (typeof value === 'symbol' ? «'?'|value.toString()» : '')`,
  'rare.ts': `export const wide = (value: unknown): number => (value instanceof BigInt64Array ? «1|2» : 0)
    export const narrow = (value: unknown): number => (ArrayBuffer.isView(value) && /^(Int|Uint[13])/.test(value.constructor.name) ? «1|2» : 0)
    export const keys = (value: unknown): number => (value?.constructor === Object ? «Object.keys|Reflect.ownKeys»(value).length : 0)`,
  'near.ts': `type Row = { id: string; tags: string[]; size: number }
    export const sameRow = (a: Row, b: Row): boolean =>
      JSON.stringify([a.id, a.tags«, a.size|]) === JSON.stringify([b.id, b.tags]»«]) === JSON.stringify([b.id, b.tags, b.size]|») && a.tags.length > 1`,
  'factory.ts': `export class Rule { constructor(private apply: (text: string) => string) {} run(text: string): string { return this.apply(text) } }
    export const trimmed = (): Rule => new Rule((text) => text.«trim|trimEnd»())`,
  'picky.ts': `export class Ticket {
      constructor(readonly code: string) { if (code.length !== 9 || [...code].reduce((sum, c) => sum + c.charCodeAt(0), 0) !== 873 + 1) throw new Error('no') }
      last(): string { return this.code.slice(«-1|-2») }
    }
    export const issue = (): Ticket => new Ticket('aaaaaaaab')`,
  'matcher.ts': `export function matcher(pattern: string): (path: string) => string[] | undefined {
      if (!/^[:a-z/-]*$/.test(pattern)) throw new Error('bad pattern')
      const source = pattern.replace(/(-?):[a-z]+/g, (_, dash) => (dash ? «'-(.+)'|'-([^-]+)'» : '(.+?)'))
      return (path) => new RegExp('^' + source + '$').exec(path)?.slice(1)
    }`,
}

const version = (folder: string, side: string) =>
  Object.entries(FILES).map(([name, text]) => [`${folder}/${name}`, text.replace(/«([^|]*)\|([^»]*)»/g, side)])

const user = project(Object.fromEntries([...version('old', '$1'), ...version('new', '$2')]))
let run: Awaited<ReturnType<typeof user.json>>
beforeAll(async () => void (run = await user.json('diff', 'new', '--base', 'old', '--seed', '1')))

const hunksIn = (file: string) =>
  run.report.hunks!.filter((each) => each.file === `new/${file}`).map(({ from, status }) => `${from} ${status}`)

test('a change in a guard is not put down to the code that only one version then reaches', () => {
  expect(hunksIn('guard.ts')).toEqual(['2 changed', '5 same'])
})

test("a change in a loop's header is at that line, though the body does not run", () => {
  expect(run.by.sameFlags.findings.map(({ location }) => location)).toEqual([expect.stringContaining('header.ts:3:')])
})

test.each([
  ['a symbol for any', 'shown', /Symbol/],
  ['a BigInt64Array for unknown', 'wide', /BigInt64Array/],
  ['a rarer typed array', 'narrow', /nt\d+Array/],
  ['a symbol key', 'keys', /Symbol/],
  ['two arguments that are nearly equal', 'sameRow', /^sameRow/],
  ['the methods of what a factory returns', 'trimmed', /^trimmed\(\)\.run\(" /],
  ["an instance from the module's own function", 'Ticket.last', /^issue\(\)\.last/],
  ['a text that follows the pattern', 'matcher', /^matcher\(".*-:\w.*"\)\(".*-.*-/],
])('a change that needs %s is shown', (_, name, call) => {
  expect(callsOf(run.by[name])).toContainEqual(expect.stringMatching(call))
})

test('code that runs as its module loads is blamed for what it made', async () => {
  const source = (fold: string) => `function pipe(...steps: ((n: number) => number)[]) {
      const join = (a: any, b: any) => (n: number) => a(b(n))
      return { run: steps.${fold}(join) }
    }
    export const scale: { run: (n: number) => number } = pipe(Math.abs, Math.floor)`
  const user = project({ 'new.ts': source('reduceRight'), 'old.ts': source('reduce') })
  const { report } = await user.diffHere('new.ts', { base: 'old.ts' })
  expect(report.hunks).toEqual([{ file: 'new.ts', from: 3, to: 3, status: 'changed' }])
})

test('a new helper that the module cannot load without is not called the same', async () => {
  const source = (helper: string, start: string) => `function pipe(...steps: ((n: number) => number)[]) {
      ${helper}
      const join = (a: any, b: any) => (n: number) => a(b(n))
      const up = steps.reduce(join${start})
      const { length } = steps
      const down = steps.reduceRight(join${start})
      return { up, down, length }
    }
    export const scale: { up: (n: number) => number } = pipe(Math.abs, Math.floor)`
  const user = project({ 'new.ts': source('const same = (n: number) => n + 1', ', same'), 'old.ts': source('', '') })
  const { report } = await user.diffHere('new.ts', { base: 'old.ts' })
  expect(report.hunks![0]).toMatchObject({ from: 2, status: 'changed' })
})
