import { OUT_OF_FUEL } from '../guidance/tracer.js'
import type { Breach, Check, Input, Returned, Target, Trial, Watch } from '../../checks/check.js'
import type { Steps } from '../../checks/evidence/steps.js'
import { faultOf } from '../../checks/fault.js'
import type { Call } from '../../reflect/graph/inputs.js'
import { type Outcome, REJECTED, RETURNED, type Trace } from './outcome.js'

type Hook<Name extends keyof Watch> = readonly [Check, NonNullable<Watch[Name]>]

/** The checks that apply to one target, by when they are asked. */
export class Judges {
  readonly trials: readonly Hook<'trial'>[]
  private readonly arounds: readonly Hook<'around'>[]
  private readonly judges: readonly Hook<'judge'>[]
  private readonly follows: readonly Hook<'follow'>[]

  constructor(
    checks: readonly Check[],
    private readonly target: Target,
  ) {
    const watches = checks.map((check) => [check, check.watch?.(target)] as const)
    const hooks = <Name extends keyof Watch>(name: Name): Hook<Name>[] =>
      watches.flatMap(([check, watch]): Hook<Name>[] => (watch?.[name] ? [[check, watch[name]]] : []))
    this.trials = hooks('trial')
    this.arounds = hooks('around')
    this.judges = hooks('judge')
    this.follows = hooks('follow')
  }

  get hasFollowUps(): boolean {
    return this.follows.length > 0
  }

  private outcomeOf(check: Check, breach: Breach | undefined, trace: Trace): Outcome | undefined {
    const fault = breach && faultOf(check, breach, this.target.fallback)
    return fault && trace.wants(fault) ? { is: 'fault', fault } : undefined
  }

  /** Runs before a call. What it returns runs after it. */
  around(call: Call, input: Input, trace: Trace): (() => Outcome | undefined) | undefined {
    if (this.arounds.length === 0) return undefined
    const afters = this.arounds.map(([, around]) => around(call, input))
    return () => afters.map((after, index) => this.outcomeOf(this.arounds[index][0], after?.(), trace)).find(Boolean)
  }

  judge(returned: Returned, trace: Trace): Outcome | undefined {
    for (const [check, judge] of this.judges) {
      const outcome = this.outcomeOf(check, judge(returned), trace)
      if (outcome) return outcome
    }
    return undefined
  }

  /** A crash or a hang in a check's own calls is for the target that has it to report. */
  private *ask(check: Check, steps: Steps<Breach | undefined>, trace: Trace): Steps<Outcome> {
    trace.elsewhere = true
    try {
      const breach = yield* steps
      trace.elsewhere = false
      return this.outcomeOf(check, breach, trace) ?? RETURNED
    } catch (error) {
      // These leave a mark on the whole run, which must not be put down to the target.
      trace.elsewhere = error === OUT_OF_FUEL || (Object(error) as { code?: unknown }).code === 'ERR_ACCESS_DENIED'
      return REJECTED
    }
  }

  *follow(returned: Returned, trace: Trace): Steps<Outcome> {
    for (const [check, follow] of this.follows) {
      const outcome = yield* this.ask(check, follow(returned), trace)
      if (outcome.is === 'fault') return outcome
    }
    return RETURNED
  }

  runTrial([check, { run }]: readonly [Check, Trial], value: unknown, trace: Trace): Steps<Outcome> {
    return this.ask(check, run(value as never), trace)
  }
}
