import { expect, onTestFinished, test, vi } from 'vitest'
import { ProgressLine } from '../../lib/cli/screen.js'
import { PROGRESS } from '../support/project.js'

test('a log gets a line of progress every five seconds, which the other tests leave out', () => {
  vi.useFakeTimers().stubEnv('CI', '1')
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true)
  onTestFinished(() => void vi.useRealTimers().unstubAllEnvs().restoreAllMocks())
  const task = { name: 'fee', state: 'finished', progress: { findings: [{}], counts: { calls: 300 } } }
  const progress = new ProgressLine()
  for (let second = 1; second < 10; second++) {
    vi.advanceTimersByTime(1000)
    progress.show([task], task)
  }
  expect(write.mock.calls).toEqual([['1/1 targets, 300 calls, 1 finding: fee\n']])
  expect(String(write.mock.calls[0]).replace(PROGRESS, '')).toBe('')
})
