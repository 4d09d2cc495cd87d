import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { CLI, lean, project, until } from '../support/project.js'

const FILES = {
  'src/a.ts': `export const early = (list: string[]): number => list[0].length
    export const steady = (n: number): boolean => n > 1`,
}

/** Each target says when it is well under way, and then waits until it may go on. */
const WAITING = `let calls = 0
  function pause(name: string): void {
    if (++calls !== 200) return
    writeFileSync(name, '')
    while (!existsSync('go on')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)
  }
  export const early = (list: boolean[]): string => (pause('early'), list[0].toString())
  export const steady = (n: number): boolean => (pause('steady'), n > 1)`

const LOOPING = ['early', 'steady']
  .map((name) => `export const ${name} = () => (writeFileSync('${name}', ''), /^(a+)+$/.test('a'.repeat(99) + '!'))`)
  .join('\n')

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

/** A run whose two workers are each within a call. */
async function running(source: string) {
  const user = project({
    'tmp/.keep': '',
    'src/a.ts': `import { existsSync, writeFileSync } from 'node:fs'\n${source}`,
  })
  const flags = '--json --jobs 2 --runs 400 --timeout 1000s --allow write'.split(' ')
  const run = user.start([CLI, 'fuzz', 'src', ...flags], { TMPDIR: user.path('tmp') })
  await until(() => ['early', 'steady'].every((name) => existsSync(user.path(name))))
  const started = processes().filter(({ parent }) => parent === run.child.pid)
  expect(started.filter(({ isWorker }) => isWorker)).toHaveLength(2)
  const leavesNothing = async () => {
    await until(() => !processes().some(({ id }) => started.some((each) => each.id === id)))
    expect(user.filesIn('tmp')).toEqual(['tmp/.keep'])
  }
  return { ...run, user, started, leavesNothing }
}

describe.skipIf(process.platform === 'win32')('a run that is cut short', () => {
  test('Ctrl-C prints what was found', async () => {
    const { child, ended, leavesNothing } = await running(WAITING)
    child.kill('SIGINT')
    const { status, stdout } = await ended
    expect([status, JSON.parse(stdout).targets[0].findings[0].call]).toEqual([130, 'early([])'])
    await leavesNothing()
  })

  test('workers in endless loops end with a killed coordinator', async () => {
    const { child, leavesNothing } = await running(LOOPING)
    child.kill('SIGKILL')
    await leavesNothing()
  })

  test('killed workers are replaced, and their death is no finding', async () => {
    const { user, started, ended, leavesNothing } = await running(WAITING)
    for (const { id, isWorker } of started) if (isWorker) process.kill(id, 'SIGKILL')
    user.write('go on', '')
    expect(JSON.parse((await ended).stdout).targets).toMatchObject([
      { findings: [{ call: 'early([])' }] },
      { status: 'passed', calls: 400 },
    ])
    await leavesNothing()
  })
})

test('two commands in one folder damage nothing', async () => {
  const user = lean(FILES)
  await Promise.all([user.fuzz('src', '--runs', '100'), user.fuzz('src', '--runs', '100')])
  expect(user.filesIn('.arbitype').filter((name) => !/\.(json|gitignore)$/.test(name))).toEqual([])
  expect(await user.fuzz('src', '--runs', '100')).toMatchObject({ stderr: '', status: 1 })
})
