import { beforeAll, expect, test } from 'vitest'
import { callsOf, project } from '../support/project.js'

const user = project({
  'node_modules/web/package.json': '{ "name": "web", "main": "index.js" }',
  'node_modules/web/index.js': 'exports.Context = class { get = () => undefined }',
  'node_modules/web/index.d.ts': `export class Context<Vars = {}> {
      constructor()
      get: <Key extends keyof Vars>(key: Key) => Vars[Key]
    }`,
  'src/handlers.ts': `import type { Context } from 'web'
    export const onError = (error: any, request: {}, response: {}, next: () => void): string => \`\${error.message}\`
    export const nameOf = (context: Context<{ user: { name: string } }>): string => context.get('user').name`,
  'src/open.ts': `export const make = (Maker: any): unknown => new Maker()
    export const scale = (size: number | string): number => Math.sign(parseFloat(String(size)))
    export function walk(value: unknown, options: { replace?: (key: string, value: any) => any }): string {
      const go = (each: any): any => {
        const next = options.replace ? options.replace('', each) : each
        return Array.isArray(next) ? next.map(go) : 0
      }
      return JSON.stringify(go(Array.isArray(value) ? [] : 0))
    }`,
  'src/laws.ts': `export const minutesToClock = (minutes: 0 | 1 | 5 | 30 | 60 | 65 | 90 | 125): string => \`\${Math.floor(minutes / 60)}:\${minutes % 60}\`
    export const clockToMinutes = (clock: string): number => (clock === '2:5' ? 60 : clock.split(':').reduce((sum, part) => sum * 60 + Number(part), 0))
    export const gramsToLabel = (grams: number): string => String(Math.round(grams / 1000) || 0)
    export const labelToGrams = (label: string): number => Number(label) * 1000
    export const clone = (value: { rows: number[][] }) => ({ rows: value.rows.length === 7 ? value.rows : value.rows.map((row) => [...row]) })
    export const copy = (value: { rows: number[][] }) => ({ ...value })
    export function fill(base: Record<string, {}>, defaults: Record<string, { a: 1 }>): object {
      const filled: Record<string, {}> = {}
      for (const key of Object.keys(defaults)) filled[key] = defaults[key]
      return filled
    }`,
})
let by: Awaited<ReturnType<typeof user.fuzz>>['by']
beforeAll(async () => void ({ by } = await user.fuzzHere('src', { save: false, runs: 600 })))

const found = (name: string, check: string) => by[name].findings.filter((finding) => finding.check === check)

test.each([
  ['a handler of errors', 'onError'],
  ["a handler that reads what a framework's middleware has set", 'nameOf'],
  ['words where a number or its text is taken', 'scale'],
  ['a shallow copy', 'copy'],
])('%s has no finding', (_, name) => expect(callsOf(by[name])).toEqual([]))

test.each([
  ['a value of type any that is constructed', 'make'],
  ['a callback of ours that makes a tree without end', 'walk'],
])('%s gives no error', (_, name) => expect(by[name].status).toBe('passed'))

test('a conversion may round, but the text that it wrote must be written the same once it is read', () => {
  expect(found('gramsToLabel', 'round-trip')).toEqual([])
  expect(found('minutesToClock', 'round-trip')).toMatchObject([
    { call: 'minutesToClock(clockToMinutes(minutesToClock(125)))' },
  ])
})

test('a copy that mostly shares nothing is taken to be deep', () => {
  expect(found('clone', 'copy')).toMatchObject([{ message: expect.stringContaining('The deep copy shares') }])
})

test("a parameter's name says that a function takes data from outside", () => {
  expect(found('fill', 'pollution')).toMatchObject([{ severity: 'warning' }])
})
