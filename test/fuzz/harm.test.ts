import { readdirSync, readFileSync, statSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { programIn } from '../support/programs.js'
import { CLI, project } from '../support/project.js'

const NEWEST = programIn('TEST_NEWEST_NODE', 'the newest Node')
const byName = ({ stdout }) => Object.fromEntries(JSON.parse(stdout).targets.map((each) => [each.name, each]))

// Every effect aims at the test's own folder, or at the worker itself.
const EFFECTS = `
import { open } from 'node:fs/promises'
import { createRequire } from 'node:module'
import { getPriority, setPriority } from 'node:os'
import { createTracing } from 'node:trace_events'
import v8 from 'node:v8'
export async function touches(): Promise<void> { const file = await open('kept.txt'); await file.utimes(1, 1).finally(() => file.close()) }
export async function locks(): Promise<void> { const file = await open('kept.txt'); await file.chmod(0o400).finally(() => file.close()) }
export const traces = (): void => createTracing({ categories: ['node'] }).enable()
export const required = (): void => createRequire(import.meta.url)('trace_events').createTracing({ categories: ['node'] }).enable()
export const fetched = (): void => process.getBuiltinModule('trace_events').createTracing({ categories: ['node'] }).enable()
export const imported = async (): Promise<void> => (await import('node:' + 'trace_events'.trim())).createTracing({ categories: ['node'] }).enable()
export const logs = (): void => v8.setFlagsFromString('--log')
export const reports = (): string => process.report.writeReport('report.json')
export const yields = (): void => setPriority(getPriority())`

describe.for([process.execPath, NEWEST])('on %s', (node) => {
  test.skipIf(!node)('what the permission model misses is blocked, however its module is reached', async () => {
    const user = project({ 'kept.txt': 'kept', 'a.ts': EFFECTS })
    const state = () => [
      readdirSync(user.folder),
      statSync(user.path('kept.txt')).mtimeMs,
      statSync(user.path('kept.txt')).mode,
    ]
    const before = state()
    const targets = Object.values(
      byName(await user.node([CLI, 'fuzz', 'a.ts', '--runs', '2', '--json', '--no-save'], {}, node)),
    )
    expect(targets).toMatchObject(Array(9).fill({ status: 'inconclusive', reason: expect.stringContaining('--allow') }))
    expect(state()).toEqual(before)
  })
})

test.skipIf(!NEWEST)('a database is left as it is, and a built-in module that is not known is blocked', async () => {
  const user = project({
    'make.cjs': `new (require('node:sqlite').DatabaseSync)('real.db').exec('create table t (id); insert into t values (0), (1), (2)')`,
    'a.ts': `import { DatabaseSync } from 'node:sqlite'
      export const remove = (id: number): void => void new DatabaseSync('real.db').prepare('delete from t where id = ?').run(id)
      export const attach = (): void => new DatabaseSync(':memory:').exec("attach 'real.db' as r; delete from r.t")
      export const native = (): unknown => process.getBuiltinModule('node:ffi')?.getCurrentEventLoop() ?? 'none'`,
  })
  await user.node(['make.cjs'], {}, NEWEST)
  const before = readFileSync(user.path('real.db'))
  const { remove, attach, native } = byName(await user.node([CLI, 'fuzz', 'a.ts', '--json'], {}, NEWEST))
  const hasFfi = (await user.node(['-p', "require('module').isBuiltin('node:ffi')"], {}, NEWEST)).stdout.includes(
    'true',
  )
  expect([remove.status, attach.status, native.status]).toEqual([
    'inconclusive',
    'inconclusive',
    hasFfi ? 'inconclusive' : 'passed',
  ])
  expect(readFileSync(user.path('real.db'))).toEqual(before)
})

test('no value of the environment becomes an input, and a secret is masked wherever it would show', async () => {
  const secrets = { TOKEN: 'tk-93hfUe72jdLq0x', API_KEY: 'zebra-quartz-lamp', REGION: 'westmoreland', PIN: '738291' }
  const user = project({
    '.env': `API_KEY=${secrets.API_KEY}\nREGION="${secrets.REGION}"\nPIN=${secrets.PIN}`,
    'a.ts': `const { TOKEN = '', API_KEY = '', REGION, PIN } = process.env
      export const equal = (token: string, list: string[]): number => (token === TOKEN ? list[0].length : 0)
      export const bearer = (header: string, list: string[]): number => (header.startsWith('Bearer ' + API_KEY) ? list[0].length : 0)
      export const known = (name: string, list: string[]): number => (new Set([REGION]).has(name) ? list[0].length : 0)
      export const pin = (code: number, list: string[]): number => (code === Number(PIN) ? list[0].length : 0)
      export function spelt(text: string, list: string[]): number {
        for (let at = 0; at < TOKEN.length; at++) if (text[at] !== TOKEN[at]) return 0
        return list[0].length
      }
      export const returns = (): number => TOKEN as never
      export const reads = (): unknown => (undefined as any)[API_KEY]
      export const refuses = (): void => { throw new Error('bad key ' + TOKEN) }`,
    'b.ts': `throw new Error('no login for ' + process.env.TOKEN)\nexport const idle = (): void => {}`,
  })
  const args = [
    CLI,
    ...'fuzz a.ts b.ts --seed 1 --runs 3000 --jobs 1 --junit out/junit.xml --baseline out/known.json'.split(' '),
  ]
  const runs = [
    await user.node(args, { TOKEN: secrets.TOKEN }),
    await user.node([...args, '--json'], { TOKEN: secrets.TOKEN }),
  ]
  const stored = [...user.filesIn('.arbitype'), ...user.filesIn('out')].map(user.read)
  const all = [...runs.flatMap(({ stdout, stderr }) => [stdout, stderr]), ...stored].join('\n')
  expect(Object.values(secrets).filter((secret) => all.includes(secret.slice(0, 9)))).toEqual([])
  const by = byName(runs[1])
  expect([by.returns.findings[0].message, by.reads.findings[0].message, by.refuses.reason, by.idle.reason]).toEqual(
    Array(4).fill(expect.stringContaining('***')),
  )
})

test("one target's changes to the process do not reach the next, and a dependency's polyfill does", async () => {
  const { report } = await project({
    'src/here.txt': '',
    'node_modules/fill/index.js': 'globalThis.filled = () => 1',
    'src/a.ts': `import 'fill'
      import { existsSync } from 'node:fs'
      const must = (holds: boolean): number => (holds ? ['a'] : [])[0].length
      export const sets = (): void => { process.env.SHADE = 'odd'; process.chdir('/'); Object.assign(globalThis, { flag: 1 }); Math.hypot = () => 0 }
      export const readsVariable = (): number => must(process.env.SHADE === undefined)
      export const readsFolder = (): number => must(existsSync('src/here.txt'))
      export const readsGlobal = (): number => must(!('flag' in globalThis) && Math.hypot(3, 4) === 5)
      export const readsPolyfill = (): number => must('filled' in globalThis)`,
  }).fuzz('src', '--jobs', '1', '--runs', '3')
  expect(report.targets).toMatchObject(Array(5).fill({ status: 'passed', findings: [] }))
})
