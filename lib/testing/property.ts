import { PreconditionFailure } from 'fast-check'
import type { FaultDetails } from '../checks/check.js'
import { framesOf } from '../checks/evidence/frames.js'
import { now } from '../checks/evidence/real-time.js'
import { faultOf } from '../checks/fault.js'
import { durationOf } from '../files/duration.js'
import { messageOf } from '../generate/shapes/errors.js'
import type { Shape } from '../generate/shapes/shape.js'
import { type Outcome, REJECTED, RETURNED } from '../search/calls/outcome.js'
import { TIMED_OUT } from '../search/calls/time-limit.js'
import type { Input } from '../search/loop.js'
import { awaited, isThenable, type Steps } from '../targets/calls/steps.js'
import { locate } from './own-frames.js'
import { PendingWork, raced } from './pending-work.js'
import type { Strays } from './strays.js'

export type Predicate = (...args: unknown[]) => unknown

const RETURNED_FALSE = 'The predicate returned false.'
const NOT_AWAITED = 'A promise that the predicate started, and did not await, was rejected: '

const failed = (details: FaultDetails): Outcome => ({ is: 'fault', fault: faultOf({ name: 'predicate' }, details, '') })

/** In milliseconds: the wait for a predicate that has nothing to wait for, and the least wait while that is shrunk. */
const PATIENCE = { idle: 750, shrinking: 20 }

/** One predicate, called with the arguments of a shape. */
export class Property {
  readonly causes = new WeakMap<Outcome, ErrorOptions>()
  readonly limit: number
  /** Each call waits for the promises that it leaves behind. */
  waitsForStrays = false
  private slowest = 0
  private readonly work: PendingWork | undefined

  constructor(
    private readonly shape: Shape,
    private readonly predicate: Predicate,
    private readonly strays: Strays<Input>,
    timeout: number | string | undefined,
  ) {
    this.limit = durationOf('timeout', timeout) ?? PATIENCE.idle
    this.work = timeout === undefined ? new PendingWork() : undefined
  }

  threw(thrown: unknown, isStray: boolean): Outcome {
    const location = framesOf(thrown).map(locate).find(Boolean)
    const message = (isStray ? NOT_AWAITED : '') + messageOf(thrown)
    const outcome = failed({ message, location, cause: `threw ${(Object(thrown) as Error).name}` })
    this.causes.set(outcome, { cause: thrown })
    return outcome
  }

  *test(input: Input, isShrinking: boolean): Steps<Outcome> {
    const args = this.shape.build(input.recipe) as unknown[]
    const limit = isShrinking ? Math.min(this.limit, PATIENCE.shrinking + 4 * this.slowest) : this.limit
    this.work?.watch()
    const start = now()
    try {
      const [started, call] = this.strays.run(input, () => this.predicate(...args))
      const result = yield* awaited(isThenable(started) ? raced(started, limit, this.work) : started)
      if (result === TIMED_OUT) return { is: 'runaway', by: 'time' }
      this.slowest = Math.max(this.slowest, now() - start)
      if (this.waitsForStrays) yield* awaited(this.strays.settled(call))
      if (call.rejection) return this.threw(call.rejection.reason, true)
      return result === false ? failed({ message: RETURNED_FALSE }) : RETURNED
    } catch (thrown) {
      return PreconditionFailure.isFailure(thrown) ? REJECTED : this.threw(thrown, false)
    } finally {
      this.work?.stop()
    }
  }
}
