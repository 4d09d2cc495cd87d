import { execFile } from 'node:child_process'
import { afterEach, expect, test, vi } from 'vitest'
import { ResidentMemory } from '../../lib/fuzz/coordinator/resident-memory.js'

vi.mock('node:child_process', () => ({ execFile: vi.fn() }))

/** Above the highest id of a process, so /proc does not have it. */
const PID = 2 ** 23
const { platform } = process
const TASKLIST = `tasklist /FI PID eq ${PID} /FO CSV /NH`

afterEach(() => {
  Object.defineProperty(process, 'platform', { value: platform })
  vi.useRealTimers()
  vi.clearAllMocks()
})

test.each([
  ['darwin', `ps -o rss= -p ${PID}`, ' 2097152\n', 2048],
  ['darwin', `ps -o rss= -p ${PID}`, '', 0],
  ['win32', TASKLIST, `"node.exe","${PID}","Console","1","2,097,152 K"\r\n`, 2048],
  ['win32', TASKLIST, `"node.exe","${PID}","Console","1","2\uFFFD097\uFFFD152 Ko"\r\n`, 2048],
  ['win32', TASKLIST, 'INFO: No tasks are running which match the specified criteria.\r\n', 0],
])('on %s, `%s` is asked one at a time: %j', (system, command, output, megabytes) => {
  vi.useFakeTimers({ toFake: ['performance'] })
  Object.defineProperty(process, 'platform', { value: system })
  const memory = new ResidentMemory(PID)
  for (let tick = 0; tick < 3; tick++) {
    vi.advanceTimersByTime(1000)
    expect(memory.megabytes()).toBe(0)
  }
  expect(execFile).toHaveBeenCalledOnce()
  const [program, args, , answer] = vi.mocked(execFile).mock.calls[0]
  answer!(null, output, '')
  expect([[program, ...args!].join(' '), memory.megabytes()]).toEqual([command, megabytes])
})
