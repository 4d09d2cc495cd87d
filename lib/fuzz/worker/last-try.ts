import type { Recipe } from '../../generate/shapes/shape.js'
import type { Outcome, Wanted } from '../../search/calls/outcome.js'
import { CONFIRM_FACTOR } from '../../search/calls/time-limit.js'
import { watchHeap } from './heap.js'
import { HEAP_LIMIT_MB } from './protocol.js'
import type { Runner } from './runner.js'

export interface Ending {
  readonly outcome: Outcome
  readonly used: Runner
  /** The limit that the call met, if it met one, with its unit. */
  readonly limit?: string
}

interface Try {
  readonly wanted: Wanted
  /** What is known of the call: it ended, it was cut off, or it was cut off and has an extreme argument. */
  readonly expected: 'quick' | 'slow' | 'extreme'
  readonly timeout: number
}

/** A call that holds this much and goes on is stopped, since a full heap costs seconds and then the worker. */
const FULL_MB = HEAP_LIMIT_MB * 0.75
/** The share of the limit on one call that shows how fast the heap fills. An extreme input gets no more. */
const FIRST_SHARE = 0.2
/** Each further try is at least this many times as long. */
const LEAST_STEP = 2

/** Runs a call on the plain code until it ends, fills the heap, or has had the longer limit. */
export async function runToTheEnd(used: Runner, recipe: Recipe, { wanted, expected, timeout }: Try): Promise<Ending> {
  let longest = timeout * (expected === 'extreme' ? FIRST_SHARE : CONFIRM_FACTOR)
  for (let time = expected === 'quick' ? longest : timeout * FIRST_SHARE, round = 1, before = 0; ; round++) {
    const growth = watchHeap()
    const isLast = time >= longest
    const outcome = await used.run(
      recipe,
      { name: `confirm-${round}`, time, fuel: Infinity, isTentative: expected !== 'quick' },
      wanted,
    )
    if (outcome.is !== 'runaway') return { outcome, used }
    const filled = growth()
    if (outcome.by === 'heap') return { outcome, used, limit: `${HEAP_LIMIT_MB} MB` }
    // A call that has taken its memory and now works on it may yet end, so it gets one longer try.
    const isWorking = isLast && filled >= FULL_MB / 3 && before > filled * 0.8 && longest === timeout * CONFIRM_FACTOR
    before = filled
    if (isWorking) time = longest *= CONFIRM_FACTOR
    if (isWorking) continue
    if (filled >= FULL_MB || (isLast && expected !== 'extreme' && filled >= FULL_MB / 3))
      return { outcome: { ...outcome, by: 'heap' }, used, limit: `${Math.round(filled)} MB` }
    if (isLast) return { outcome, used, limit: `${time / 1000} s` }
    time = Math.ceil(time * Math.max(LEAST_STEP, FULL_MB / Math.max(1, filled)))
    if (time * LEAST_STEP > longest) time = longest
  }
}
