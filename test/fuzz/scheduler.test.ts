import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Secrets } from '../../lib/files/secrets.js'
import { Scheduler } from '../../lib/fuzz/coordinator/scheduler.js'
import { startingProgress } from '../../lib/search/progress.js'

beforeEach(() => void vi.useFakeTimers({ now: 0 }))
afterEach(() => void vi.useRealTimers())

/** The milliseconds that each of 20 targets gets from one worker, which uses up every slice. */
async function timesWith(time: number, gains = (_target: number) => false) {
  const module = { targets: [], nodes: {} }
  const tasks = Array.from({ length: 20 }, (_, index) => ({
    module,
    index,
    hash: index,
    state: 'waiting',
    stale: 0,
    seconds: 0,
    progress: startingProgress(),
  }))
  const ask = async ({ job: { slice, target, progress } }) => {
    vi.setSystemTime(Date.now() + Math.ceil(slice))
    return { is: 'done', progress, gained: gains(target), finished: false }
  }
  await new Scheduler({
    tasks,
    settings: { time, jobs: 1, timeout: 1000, seed: 1 },
    deadline: time,
    builder: { prepare: async () => ({ module, plain: { code: '' } }) },
    secrets: new Secrets([]),
    workers: { at: () => ({ ask }) },
    changed: () => {},
  }).run()
  return tasks.map(({ seconds }) => seconds * 1000)
}

test('a time budget is used up, and shared among targets that reach nothing new', async () => {
  const times = await timesWith(5000)
  expect(Date.now()).toBe(5000)
  expect(Math.max(...times) / Math.min(...times)).toBeLessThan(1.5)
})

test('a target that still finds something new gets more of it', async () => {
  const [gaining, ...others] = await timesWith(5000, (target) => target === 0)
  expect(gaining).toBeGreaterThan(2 * Math.max(...others))
})
