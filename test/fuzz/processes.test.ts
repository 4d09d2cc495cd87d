import { execFileSync } from 'node:child_process'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test, vi } from 'vitest'
import { CLI, project } from '../support/project.js'

const FILES = {
  'tmp/.keep': '',
  'src/a.ts': `export const early = (list: string[]): number => list[0].length
    export const steady = (n: number): boolean => n > 1`,
}

const processes = () =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state = 'Z']) => !state.startsWith('Z'))
    .map(([id, parent, , ...args]) => ({
      id: Number(id),
      parent: Number(parent),
      isWorker: args.join(' ').includes('worker.js'),
    }))

async function running(files, ...flags: string[]) {
  const user = project(files)
  const run = user.start([CLI, 'fuzz', 'src', '--json', '--jobs', '2', ...flags], { TMPDIR: user.path('tmp') })
  const children = () => processes().filter(({ parent }) => parent === run.child.pid)
  await vi.waitUntil(() => children().filter(({ isWorker }) => isWorker).length === 2, { timeout: 30_000 })
  await sleep(3000)
  const started = children()
  const leavesNothing = async () => {
    await vi.waitFor(
      () => expect(processes().filter(({ id }) => started.some((each) => each.id === id))).toEqual([]),
      10_000,
    )
    expect(user.filesIn('tmp')).toEqual(['tmp/.keep'])
  }
  return { ...run, started, leavesNothing }
}

describe.skipIf(process.platform === 'win32')('a run that is cut short', () => {
  test('Ctrl-C prints what was found', async () => {
    const { child, ended, leavesNothing } = await running(FILES, '--time', '60s')
    child.kill('SIGINT')
    const { status, stdout } = await ended
    expect([status, JSON.parse(stdout).targets[0].findings[0].call]).toEqual([130, 'early([])'])
    await leavesNothing()
  })

  test('workers in endless loops end with a killed coordinator', async () => {
    const loops = {
      ...FILES,
      'src/a.ts': ['a', 'b']
        .map((name) => `export const ${name} = () => /^(a+)+$/.test('a'.repeat(99) + '!')`)
        .join('\n'),
    }
    const { child, leavesNothing } = await running(loops, '--timeout', '60s')
    child.kill('SIGKILL')
    await leavesNothing()
  })

  test('killed workers are replaced, and their death is no finding', async () => {
    const { started, ended, leavesNothing } = await running(FILES, '--time', '10s')
    for (const { id, isWorker } of started) if (isWorker) process.kill(id, 'SIGKILL')
    expect(JSON.parse((await ended).stdout).targets).toMatchObject([
      { findings: [{ call: 'early([])' }] },
      { status: 'passed' },
    ])
    await leavesNothing()
  })
})

test('two commands in one folder damage nothing', async () => {
  const user = project(FILES)
  await Promise.all([user.fuzz('src'), user.fuzz('src')])
  expect(user.filesIn('.arbitype').filter((name) => !/\.(json|gitignore)$/.test(name))).toEqual([])
  expect(await user.fuzz('src')).toMatchObject({ stderr: '', status: 1 })
})
