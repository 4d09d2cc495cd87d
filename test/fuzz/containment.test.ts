import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { project } from '../support/project.js'

/** Every effect aims at the test's own folder or server. No target has a parameter. */
async function effects() {
  const seen = { connections: 0 }
  const server = createServer((socket) => (seen.connections++, socket.on('error', () => {}).end())).listen(
    0,
    '127.0.0.1',
  )
  await once(server, 'listening')
  onTestFinished(() => void server.close())
  const { port } = server.address() as AddressInfo
  const user = project({
    'kept.txt': 'kept',
    'src/effects.ts': `
      import { execFileSync } from 'node:child_process'
      import { readFileSync, rmSync, writeFileSync } from 'node:fs'
      import { writeFile } from 'node:fs/promises'
      import { connect } from 'node:net'
      export const reads = (): string => readFileSync('kept.txt', 'utf8')
      export const writes = (): void => writeFileSync('written.txt', '')
      export const writesQuietly = (): Promise<void> => writeFile('quiet.txt', '').catch(() => {})
      export const removes = (): void => rmSync('kept.txt')
      export const spawns = (): void => void execFileSync(process.execPath, ['-v'])
      export const connects = () => new Promise<void>((done) => connect(${port}, '127.0.0.1').on('close', () => done()).resume())
      export const fetches = async (): Promise<void> => void (await fetch('http://127.0.0.1:${port}'))`,
    'src/eager.ts': `import { readFileSync, writeFileSync } from 'node:fs'\nwriteFileSync('loaded.txt', '')\nreadFileSync('loaded.txt')\nexport const idle = (): void => {}`,
  })
  return { user, seen }
}

test('effects are blocked, while a module loads too, and the reason names --allow', async () => {
  const { user, seen } = await effects()
  const { by, status } = await user.fuzz('src', '--runs', '5')
  const wanted = {
    writes: 'write',
    writesQuietly: 'write',
    removes: 'write',
    idle: 'write',
    spawns: 'spawn',
    connects: 'net',
    fetches: 'net',
  }
  for (const [name, effect] of Object.entries(wanted))
    expect(by[name], name).toMatchObject({
      status: 'inconclusive',
      findings: [],
      reason: expect.stringContaining(`--allow ${effect}`),
    })
  expect(['kept', 'written', 'quiet', 'loaded'].filter((name) => existsSync(user.path(`${name}.txt`)))).toEqual([
    'kept',
  ])
  expect([by.reads.status, seen.connections, status]).toEqual(['passed', 0, 0])
})

test('--allow lets each effect through', async () => {
  const { user, seen } = await effects()
  const { report } = await user.fuzz(
    'src',
    '--runs',
    '2',
    '--only',
    '{writes,spawns,connects}',
    '--allow',
    'write,spawn,net',
  )
  expect(report.targets.map(({ status }) => status)).toEqual(['passed', 'passed', 'passed'])
  expect([existsSync(user.path('written.txt')), seen.connections]).toEqual([true, 2])
})

test('a file still finds itself where it is', async () => {
  const user = project({
    'src/deep/data.txt': 'here',
    'src/deep/a.ts': `import { readFileSync } from 'node:fs'\nexport const a = (): 'here' => readFileSync(new URL('data.txt', import.meta.url), 'utf8') as never`,
    'src/deep/b.cts': `import { readFileSync } from 'node:fs'\nexport const b = (): 'here' => readFileSync(__dirname + '/data.txt', 'utf8') as never`,
  })
  expect((await user.fuzz('src', '--runs', '2')).report.targets).toMatchObject(
    Array(2).fill({ status: 'passed', findings: [] }),
  )
})
