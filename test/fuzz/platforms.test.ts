import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { CLI, lean, project } from '../support/project.js'

const CODE = 'export const same = (n: number) => n'
/** A preload that changes Node's own modules. */
const patch = (code: string) => `import fs from 'node:fs'\nimport processes from 'node:child_process'
  import { syncBuiltinESMExports } from 'node:module'
  const fail = (code) => { throw Object.assign(new Error(code + ': refused'), { code }) }
  ${code}
  syncBuiltinESMExports()`

test('under Bun, the command and fuzzModules say that they need Node', async () => {
  const user = project({ 'a.ts': CODE, 'bun.mjs': "process.versions.bun = '1.2.0'" })
  const underBun = (...args: string[]) => user.node(['--import', './bun.mjs', ...args])
  expect(await underBun(CLI, 'fuzz', 'a.ts')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs Node'),
  })
  const script = "await (await import('arbitype/node')).fuzzModules(['a.ts'])"
  expect((await underBun('--input-type=module', '-e', script)).stderr).toContain('needs Node')
})

test('a file that Windows holds open is replaced once it is closed, and named if it stays open', async () => {
  const user = lean({
    'a.ts': CODE,
    'out.xml': 'old',
    'open.mjs': patch(`const { renameSync } = fs
      const codes = ['EPERM', 'EBUSY', 'EACCES']
      fs.renameSync = (from, to) => {
        const code = to.endsWith('out.xml') && (process.env.STAYS_OPEN ?? codes.pop())
        return code ? fail(code) : renameSync(from, to)
      }`),
  })
  const run = (env: object) =>
    user.node(['--import', './open.mjs', CLI, 'fuzz', 'a.ts', '--runs', '5', '--junit', 'out.xml'], env)
  expect(await run({ STAYS_OPEN: 'EBUSY' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/out\.xml.*Close the/s),
  })
  expect([user.read('out.xml'), readdirSync(user.folder).filter((name) => name.endsWith('.tmp'))]).toEqual(['old', []])
  expect([(await run({})).status, user.read('out.xml')]).toEqual([0, expect.stringContaining('<testsuite')])
})

test('without /proc, memory outside the heap is still limited', async () => {
  const user = project({
    'a.ts': `export function hoard(): void {
      const kept = Array.from({ length: 17 }, () => Buffer.alloc(100 * 2 ** 20, 1))
      while (kept.length > 0) kept[0][0] ^= 1
    }`,
    'no-proc.mjs': patch(`const { readFileSync } = fs
      fs.readFileSync = (path, ...rest) => (String(path).startsWith('/proc/') ? fail('ENOENT') : readFileSync(path, ...rest))`),
  })
  const flags = ['--runs', '1', '--timeout', '30s', '--json']
  const { stdout } = await user.node(['--import', './no-proc.mjs', CLI, 'fuzz', 'a.ts', ...flags])
  expect(JSON.parse(stdout).targets[0].findings).toMatchObject([{ kind: 'memory' }])
})
