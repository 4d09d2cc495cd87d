import { now } from '../../../checks/evidence/real-time.js'
import type { Recipe } from '../../../generate/shapes/shape.js'
import type { Outcome, Wanted } from '../../../search/calls/outcome.js'
import { CONFIRM_FACTOR } from '../../../search/calls/time-limit.js'
import type { Runner } from '../execute/call-runner.js'
import { HEAP_LIMIT_MB } from '../protocol.js'
import { watchHeap } from '../sandbox/heap-growth.js'
import { watchingPool } from '../sandbox/thread-pool.js'

export interface Ending {
  readonly outcome: Outcome
  readonly used: Runner
  /** The limit that the call met, if it met one, with its unit. */
  readonly limit?: string
  /** It was cut off while it waited for the thread pool. */
  readonly hasWaited?: boolean
}

interface Try {
  readonly wanted: Wanted
  /** What is known of the call: it ended, it was cut off, or it was cut off and has an extreme argument. */
  readonly expected: 'quick' | 'slow' | 'extreme'
  readonly timeout: number
  /** The run has no budget of time, so a try may be made again for longer. */
  readonly hasTime: boolean
}

/** A call that holds this much and goes on is stopped, since a full heap costs seconds and then the worker. */
const FULL_MB = HEAP_LIMIT_MB * 0.75
/** The share of the limit on one call that shows how fast the heap fills. An extreme input gets no more. */
const FIRST_SHARE = 0.2
/** Each further try is at least this many times as long. */
const LEAST_STEP = 2
/** The simplest input gets this many times the limit on one call, to show what any call costs. */
const SIMPLEST_FACTOR = 10

/** A try that got a share of a core within these bounds had to compete for it. Below them, it was waiting. */
const BUSY_SHARE = { least: 0.1, most: 0.7 }

const { cpuUsage } = process

/** Runs a call, and gives the share of a core that it got, if other processes took the rest. */
async function measured(run: () => Promise<Outcome>): Promise<{ outcome: Outcome; share?: number }> {
  const [start, usage] = [now(), cpuUsage()]
  const outcome = await run()
  const { user, system } = cpuUsage(usage)
  const share = (user + system) / 1000 / (now() - start)
  return { outcome, share: share > BUSY_SHARE.least && share < BUSY_SHARE.most ? share : undefined }
}

/** Runs a call on the plain code until it ends, fills the heap, or has had the longer limit. */
export async function runToTheEnd(
  used: Runner,
  recipe: Recipe,
  { wanted, expected, timeout, hasTime }: Try,
): Promise<Ending> {
  let longest = timeout * (expected === 'extreme' ? FIRST_SHARE : CONFIRM_FACTOR)
  for (let time = expected === 'quick' ? longest : timeout * FIRST_SHARE, round = 1; ; round++) {
    let growth = watchHeap()
    const isLast = time >= longest
    let hasWaited = false
    const runFor = async (name: string, limit: number): Promise<Outcome> => {
      const run = (): Promise<Outcome> =>
        used.run(recipe, { name, time: limit, fuel: Infinity, isTentative: expected !== 'quick' }, wanted)
      if (expected === 'quick') return run()
      const watched = await watchingPool(run)
      hasWaited = watched.hasWaited
      return watched.result
    }
    let { outcome, share } = await measured(() => runFor(`confirm-${round}`, time))
    // A busy machine must not turn a slow call into a hang.
    if (outcome.is === 'runaway' && share !== undefined && !hasWaited && hasTime && expected !== 'extreme') {
      growth = watchHeap()
      outcome = await runFor(`confirm-${round}-again`, Math.ceil(time / share))
    }
    if (outcome.is !== 'runaway') return { outcome, used }
    if (hasWaited && isLast) return { outcome, used, limit: `${time / 1000} s`, hasWaited }
    const filled = growth()
    if (outcome.by === 'heap') return { outcome, used, limit: `${HEAP_LIMIT_MB} MB` }
    // A call that has taken its memory and now works on it may yet end, so it gets one longer try.
    const isWorking = isLast && filled >= FULL_MB / 3 && filled < FULL_MB && longest === timeout * CONFIRM_FACTOR
    if (isWorking) time = longest *= CONFIRM_FACTOR
    if (isWorking) continue
    if (filled >= FULL_MB || (isLast && expected !== 'extreme' && filled >= FULL_MB / 3))
      return { outcome: { ...outcome, by: 'heap' }, used, limit: `${Math.round(filled)} MB` }
    if (isLast) return { outcome, used, limit: `${time / 1000} s` }
    time = Math.ceil(time * Math.max(LEAST_STEP, FULL_MB / Math.max(1, filled)))
    if (time * LEAST_STEP > longest) time = longest
  }
}

/** Whether a call that was cut off ends in about the time that the simplest input takes, where that is slow too. */
export async function takesTheUsualTime(used: Runner, recipe: Recipe, timeout: number): Promise<boolean> {
  const ends = async (input: Recipe, name: string, time: number): Promise<boolean> =>
    (await used.run(input, { name, time: Math.ceil(time), fuel: Infinity }, () => false)).is !== 'runaway'
  const start = now()
  if (!(await ends(used.checked.shape.simplest(), 'simplest', timeout * SIMPLEST_FACTOR))) return false
  const usual = now() - start
  return usual > timeout && ends(recipe, 'usual', usual * CONFIRM_FACTOR)
}
