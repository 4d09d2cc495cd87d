import { describe, expect, test, vi } from 'vitest'
import { faultBehind, needBehind } from '../../../lib/fuzz/worker/confirm/blame-environment-or-types.js'
import { runToTheEnd } from '../../../lib/fuzz/worker/confirm/retry-with-longer-limits.js'
import { miss, needs, unsetVariable } from '../../../lib/fuzz/worker/environment/record-and-supply-needs.js'

/** The clock, the processor's time and the heap, which only the calls below move. */
const machine = vi.hoisted(() => {
  const state = { now: 0, worked: 0, heap: 0 }
  vi.spyOn(process, 'cpuUsage').mockImplementation((since) => ({
    user: state.worked * 1000 - (since?.user ?? 0),
    system: 0,
  }))
  return state
})
vi.mock('../../../lib/checks/evidence/real-time.js', () => ({ now: () => machine.now }))
vi.mock('../../../lib/fuzz/worker/sandbox/heap-growth.js', () => ({ watchHeap: () => () => machine.heap }))

/** Confirms a call that needs `work` milliseconds of a core, gets `share` of one, and holds `heap(worked)` megabytes. */
async function confirmed({ work = Infinity, share = 1, heap = (_worked: number) => 0, ...more }) {
  const limits: number[] = []
  const run = async (_, { time }) => {
    const worked = Math.min(work, time * share)
    limits.push(time)
    Object.assign(machine, { now: machine.now + worked / share, worked: machine.worked + worked, heap: heap(worked) })
    return worked === work ? { is: 'returned' } : { is: 'runaway', by: 'time' }
  }
  const { outcome, limit } = await runToTheEnd({ run }, null, {
    expected: 'slow',
    timeout: 1000,
    hasTime: true,
    ...more,
  })
  return { ending: [outcome.by ?? outcome.is, limit].filter(Boolean).join(' '), limits }
}

describe('a call that was cut off', () => {
  test('is a hang only after three times the limit', async () => {
    expect(await confirmed({})).toEqual({ ending: 'time 3 s', limits: [200, 3000] })
    expect((await confirmed({ work: 2900 })).ending).toBe('returned')
  })

  test('gets one short try if an argument is extreme', async () => {
    expect(await confirmed({ expected: 'extreme', share: 0.25 })).toEqual({ ending: 'time 0.2 s', limits: [200] })
  })

  test('gets back the time that a busy machine took, unless the run has a budget', async () => {
    expect((await confirmed({ work: 2900, share: 0.25 })).ending).toBe('returned')
    expect((await confirmed({ work: 2900, share: 0.25, hasTime: false })).ending).toBe('time 3 s')
  })

  test('gets no more time for having waited', async () => {
    expect((await confirmed({ share: 0.01 })).limits).toEqual([200, 3000])
  })

  test('is stopped before it fills the heap', async () => {
    expect(await confirmed({ heap: (worked) => worked / 2 })).toEqual({ ending: 'heap 384 MB', limits: [200, 768] })
  })

  test('has not run out of memory if it holds much of the heap and then ends', async () => {
    const heap = (worked: number) => Math.min(305, worked * 2)
    expect((await confirmed({ work: 4000, heap })).ending).toBe('returned')
    expect((await confirmed({ heap })).ending).toBe('heap 305 MB')
    const slowly = (worked: number) => Math.min(305, worked / 9)
    expect((await confirmed({ work: 4000, heap: slowly })).ending).toBe('returned')
  })
})

describe('the cause of a fault', () => {
  const [host, port, idle] = ['HOST', 'PORT', 'IDLE'].map(unsetVariable)
  const faulty = (message: string) => ({ is: 'fault', fault: { message, location: 'a.ts:1:1' } })
  const first = faulty('first').fault

  test('is the need without which it goes', async () => {
    const again = async () => (miss(host) ? { is: 'returned' } : faulty('first'))
    expect(await needBehind(first, { missed: [idle, host] }, again)).toBe(host)
    expect(await needBehind(first, { missed: [idle] }, again)).toBeUndefined()
  })

  test('may be a variable that must hold a URL', async () => {
    const invalid = faulty('TypeError: Invalid URL')
    const again = async () => (miss(host) && URL.canParse(needs.placeholder) ? { is: 'returned' } : invalid)
    expect(await needBehind(invalid.fault, { missed: [host] }, again)).toBe(host)
  })

  const behind = (outcome: () => object, missed = [host]) =>
    faultBehind(host, first, [null], async () => ({ outcome: outcome(), used: { missed } }), {
      found: (fault) => fault,
    })

  test('hides no second fault that shows whatever the variable holds', async () => {
    expect((await behind(() => faulty('second')))?.message).toBe('second (once HOST is set)')
  })

  test("a second fault is none if it is due to the variable's value, or to another variable", async () => {
    expect(await behind(() => (needs.placeholder === 'true' ? { is: 'returned' } : faulty('second')))).toBeUndefined()
    expect(await behind(() => (miss(port) ? { is: 'returned' } : faulty('second')), [host, port])).toBeUndefined()
  })
})
