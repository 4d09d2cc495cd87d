import { expect, test, vi } from 'vitest'
import { Compilation } from '../../../lib/fuzz/coordinator/compiled.js'
import { withDefaults } from '../../../lib/fuzz/coordinator/options.js'
import { ModulePreparer } from '../../../lib/fuzz/coordinator/prepare-module.js'
import { findInputs } from '../../../lib/files/sources.js'
import { Secrets } from '../../../lib/files/secrets.js'
import { Runner } from '../../../lib/fuzz/worker/execute/call-runner.js'
import { note } from '../../../lib/fuzz/worker/journal.js'
import { Executable } from '../../../lib/fuzz/worker/loader/evaluate-bundle.js'
import { attempts } from '../../../lib/fuzz/worker/sandbox/block-effects.js'
import { Draw } from '../../../lib/generate/shapes/draw.js'
import { reflected } from '../../../lib/reflect/cached.js'
import { Guesses } from '../../../lib/search/calls/guesses.js'
import { SecretFilter } from '../../../lib/search/guidance/secret-filter.js'
import { PATIENCE, project } from '../../support/project.js'
import { apart } from './apart.js'

vi.mock('../../../lib/fuzz/worker/journal.js')
vi.mock('../../../lib/fuzz/worker/sandbox/isolate-globals.js')

const user = project({
  'a.ts': `export const returns = (): number => 1
export const crashes = (): number => ([] as string[])[0].length
export const rejects = async (): Promise<number> => ([] as string[])[0].length
export const lies = (): string => 1 as never
export function spins(): void { for (;;); }
export const backtracks = (): boolean => /^(a+)+$/.test('a'.repeat(99) + '!')
export const hides = (): void => (globalThis as any).tryToWrite()`,
})
const settings = withDefaults({ cwd: user.folder })
const [module] = await reflected(findInputs(['a.ts'], user.folder), { cwd: user.folder, warn: expect.fail })
const prepared = await new ModulePreparer(settings, new Compilation(settings, [module])).prepare(module, false)
const executable = new Executable(prepared.instrumented, module.module)

async function opened(name: string) {
  const log = { endings: {}, stalled: vi.fn(), met: vi.fn() }
  const runner = await Runner.open([executable], {
    prepared,
    log,
    target: prepared.module.targets.find((each) => each.name === name),
    secretFilter: new SecretFilter(new Secrets([]), executable.table),
    guesses: new Guesses(),
  })
  const recipe = runner.checked.shape.draw(new Draw(1))
  return {
    runner,
    log,
    call: (limit = {}) => runner.run(recipe, { name: 'call', time: PATIENCE, fuel: 1000, ...limit }, () => true),
  }
}

test.each([
  ['returns', { is: 'returned' }],
  ['crashes', { is: 'fault', fault: { kind: 'crash', location: expect.stringMatching(/a\.ts:2:\d+$/) } }],
  ['rejects', { is: 'fault', fault: { kind: 'crash', location: expect.stringMatching(/a\.ts:3:\d+$/) } }],
  ['lies', { is: 'fault', fault: { kind: 'bad-return' } }],
  ['spins', { is: 'runaway', by: 'time', location: expect.stringMatching(/a\.ts:5:\d+$/) }],
])('the outcome of a call that %s', async (name, outcome) => {
  expect(await (await opened(name)).call()).toMatchObject(outcome)
})

test('a blocked effect outranks what the call returned', async () => {
  vi.stubGlobal('tryToWrite', () => void (attempts.blocked = 'write'))
  expect(await (await opened('hides')).call()).toEqual({ is: 'blocked', effect: 'write' })
})

test('code that counts no turns is ended by its limit, which is logged unless a longer try follows', async () => {
  const { call, log, runner } = await opened('backtracks')
  expect(await call({ time: 50, isTentative: true })).toEqual({ is: 'runaway', by: 'time' })
  expect(log.stalled).not.toHaveBeenCalled()
  await call({ time: 50 })
  expect(log.stalled.mock.calls).toEqual([[runner.key, 'time']])
})

test('a call is noted in the journal, and is not made again if it has cost a worker', async () => {
  const { call, log, runner } = await opened('returns')
  await call()
  expect(note).toHaveBeenLastCalledWith(runner.key, PATIENCE)
  log.endings[runner.key] = 'heap'
  expect(await call()).toEqual({ is: 'runaway', by: 'heap' })
  log.endings[runner.key] = 'death'
  expect(await call()).toMatchObject({ is: 'fault', fault: { message: 'The process ended' } })
  expect(log.met).toHaveBeenCalledTimes(2)
})

test('a promise is waited for through its timers, until it has nothing to wait for or is over', async () => {
  const { reported } = await apart(`import { readFile } from 'node:fs/promises'
    import { settled } from './execute/await-promise.js'
    import { installClock, resetTimeAndRandom } from './sandbox/fake-timers.js'
    installClock()
    const endingOf = (make, limit = ${PATIENCE}, isOver) => (resetTimeAndRandom(), settled(make(), limit, isOver).then(String, (error) => error.message))
    const ticking = () => new Promise(() => setInterval(() => {}, 1))
    report([
      await endingOf(() => new Promise((done) => setTimeout(done, 1e9, 'slept'))),
      await endingOf(() => readFile('kept.txt', 'utf8')),
      await endingOf(() => Promise.reject(new Error('refused'))),
      await endingOf(() => new Promise(() => {})),
      await endingOf(ticking, 20),
      await endingOf(ticking, 1e9, () => true),
    ])`)
  expect(reported).toEqual([
    'slept',
    'kept',
    'refused',
    'Symbol(pending for ever)',
    'Symbol(timed out)',
    'Symbol(timed out)',
  ])
})
