import { beforeAll, expect, test } from 'vitest'
import { project } from '../support/project.js'

const user = project({
  'package.json': '{ "type": "module", "exports": "./dist/index.js" }',
  'node_modules/dep/index.js': 'exports.head = (all) => all[0].length; exports.make = () => exports.head',
  'node_modules/dep/index.d.ts': 'export function head(all: string[]): number\nexport function make(): typeof head',
  'src/index.ts': "export { published } from './helpers'",
  'src/helpers.ts': ['guarded', 'published', 'reached', 'lonely', 'halfTried']
    .map((name) => `export function ${name}(all: string[]): number { return all[0].length }`)
    .join('\n'),
  'src/outer.ts': `import { guarded, halfTried, published, reached } from './helpers'
    import { head, make } from 'dep'
    export const careful = (all: string[]): number => (all.length > 0 ? guarded(all) + published(all) + halfTried(all) : 0)
    export const careless = (order: { lines: string[] }): number => reached(order.lines)
    /** @arbitype skip */
    export const untried = (): number => halfTried([])
    export const borrowed = head
    export const made = make()
    export const tools = { head }`,
  'src/odd.ts': `declare const __VERSION__: string
    export const loose = (value: any): void => void (value ?? {}).items!.length
    export const looseKeys = (row: Record<string, any>): string => row.name.trim()
    export const beside = (all: string[], meta: any): number => all[0].length
    export const unknown = (value: unknown): number => (value as string).length
    export const tally = (word: string): number => { const seen: Record<string, string[]> = {}; return (seen[word] ??= []).push(word) }
    export class Gate { private release = () => {}; wait(): Promise<void> { return new Promise((done) => (this.release = done)) } open(): void { this.release() } }
    export const host = (): string => process.env.HOST!.trim()
    export const address = (): URL => new URL(process.env.BASE!)
    export const debugs = (all: string[]): number => (process.env.DEBUGGING ? 0 : all[0].length)
    export const version = (): string => __VERSION__
    export const shop = (): void => { throw new Error('SHOP is not set') }`,
  'src/early.ts': 'const host = process.env.HOST!.trim()\nexport const early = (): string => host',
  'src/broken.ts':
    "\nthrow new Error('first line\\nsecond line')\nexport const one = (): void => {}\nexport const two = (): void => {}",
})
let by: Awaited<ReturnType<typeof user.fuzz>>['by']
beforeAll(async () => void ({ by } = await user.fuzz('src', '--no-save', '--runs', '300')))

test.each([
  ['loose', /any/],
  ['looseKeys', /any/],
  ['tally', /built-in member/],
  ['Gate.wait', /nothing left to wait for/],
  ['guarded', /callers \(careful\) were exercised/],
])('%s gets a warning that says why', (name, because) => {
  expect(by[name]).toMatchObject({
    status: 'passed',
    findings: [{ severity: 'warning', because: expect.stringMatching(because) }],
  })
})

test.each(['beside', 'unknown', 'debugs', 'published', 'reached', 'careless', 'lonely', 'halfTried'])(
  '%s keeps its error',
  (name) => {
    expect(by[name].status).toBe('failed')
  },
)

test.each([
  ['host', 'variable HOST'],
  ['early', 'variable HOST'],
  ['address', 'variable BASE'],
  ['version', 'global __VERSION__'],
  ['shop', 'SHOP is not set'],
])('%s is inconclusive', (name, reason) => {
  expect(by[name]).toMatchObject({ status: 'inconclusive', findings: [], reason: expect.stringContaining(reason) })
})

test("a pending promise costs the other methods no calls, and a dependency's function is no target", () => {
  expect(by['Gate.open']).toMatchObject({ status: 'passed', calls: 300 })
  expect(Object.keys(by).filter((name) => /borrowed|made|tools/.test(name))).toEqual([])
})

test('a shared fault is shown once and first, by its outer call, and causes are listed by size', async () => {
  const { stdout } = await user.run('fuzz', 'src', '--seed', '1', '--no-save', '--runs', '300', '--jobs', '1')
  expect(stdout).toMatch(/^✖ careless\(\{ lines: \[\] \}\).*\n.*\n {2}Also reached by reached/)
  expect(stdout).not.toContain('reached([])')
  expect(stdout).toMatch(
    /○ 3 inconclusive: a variable is not set[^]*Remedy: Set it[^]*○ 2 skipped: the module does not load/,
  )
  expect(by.one.reason).toBe('The module threw as it loaded, at src/broken.ts:2:7: Error: first line\nsecond line')
})

test('a run that called nothing has status 2, which for shards the merge decides', async () => {
  expect((await user.fuzz('src/broken.ts')).status).toBe(2)
  const { status, report } = await user.fuzz('src/broken.ts', '--shard', '1/1')
  user.write('shard.json', JSON.stringify(report))
  expect([status, (await user.run('merge', 'shard.json')).status]).toEqual([0, 2])
})

test('a part of the targets does not record a baseline in silence', async () => {
  expect((await user.fuzz('src', '--only', 'lonely', '--baseline', 'part.json', '--runs', '5')).stderr).toContain(
    'only some of the targets (--only)',
  )
})
