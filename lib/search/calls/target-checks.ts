import type { FaultDetails, Check, Input, Returned, Target, Trial, Verdict, Watch } from '../../checks/check.js'
import type { Steps } from '../../targets/calls/steps.js'
import { faultOf, lawOf } from '../../checks/fault.js'
import type { Call } from '../../targets/calls/inputs.js'
import { OUT_OF_FUEL } from '../guidance/tracer.js'
import type { Guesses } from './guesses.js'
import { type Outcome, REJECTED, RETURNED, type Trace } from './outcome.js'

type Hook<Name extends keyof Watch> = readonly [Check, NonNullable<Watch[Name]>, Watch]

const FAILED = Symbol('could not be noticed')

/** These leave a mark on the whole run, which must not be put down to the target. */
const marksTheRun = (error: unknown): boolean =>
  error === OUT_OF_FUEL || (Object(error) as { code?: unknown }).code === 'ERR_ACCESS_DENIED'

/** The checks that apply to one target, by when they are asked. */
export class TargetChecks {
  readonly trials: readonly Hook<'trial'>[]
  private readonly arounds: readonly Hook<'around'>[]
  private readonly judges: readonly Hook<'judge'>[]
  private readonly follows: readonly Hook<'follow'>[]
  private readonly refusals: readonly Hook<'refused'>[]

  constructor(
    checks: readonly Check[],
    private readonly target: Target,
    private readonly guesses: Guesses,
  ) {
    const watches = checks.flatMap((check) =>
      [check.watch?.(target) ?? []].flat().map((watch) => [check, watch] as const),
    )
    const hooks = <Name extends keyof Watch>(name: Name): Hook<Name>[] =>
      watches.flatMap(([check, watch]): Hook<Name>[] => (watch[name] ? [[check, watch[name], watch]] : []))
    this.trials = hooks('trial')
    this.arounds = hooks('around')
    this.judges = hooks('judge')
    this.follows = hooks('follow')
    this.refusals = hooks('refused')
  }

  get hasFollowUps(): boolean {
    return this.follows.length > 0
  }

  private outcomeOf(check: Check, verdict: Verdict, trace: Trace): Outcome | undefined {
    if (!verdict) return undefined
    if ('discarded' in verdict) {
      Object.assign(trace, { thrown: verdict.thrown, doubt: verdict.reason })
      trace.isTrial ||= (verdict.thrown ?? verdict.reason) === undefined
      return REJECTED
    }
    const { guesses } = this
    if ('held' in verdict) {
      guesses.count(lawOf({ check: check.name, cause: verdict.cause }), 'held')
      return undefined
    }
    const fault = faultOf(check, verdict, this.target.fallback)
    if (fault.facts.guessedLaw) {
      const evidence = lawOf({ ...fault, cause: fault.evidence ?? fault.cause })
      guesses.count(evidence, 'broken')
      if (!guesses.speaks(evidence, lawOf(fault))) return undefined
    }
    return trace.wants(fault) ? { is: 'fault', fault } : undefined
  }

  /** Runs before a call. What it returns runs after it. */
  around(call: Call, input: Input, trace: Trace): () => Outcome | undefined {
    const afters = this.arounds.map(([, around]) => around(call, input))
    return () => {
      let first: Outcome | undefined
      for (let index = 0; index < afters.length; index++) {
        const outcome = this.outcomeOf(this.arounds[index][0], afters[index]?.(), trace)
        first ??= outcome
      }
      return first
    }
  }

  judge(returned: Returned, trace: Trace): Outcome | undefined {
    for (const [check, judge] of this.judges) {
      const outcome = this.outcomeOf(check, judge(returned), trace)
      if (outcome) return outcome
    }
    return undefined
  }

  refused(thrown: unknown, trace: Trace): Outcome | undefined {
    return this.refusals.map(([check, refused]) => this.outcomeOf(check, refused(thrown), trace)).find(Boolean)
  }

  /** What each follow-up wants to know from before the last call. Several may ask the same. */
  notice(call: Call, self: unknown, trace: Trace): Map<unknown, unknown> {
    const noticed = new Map<unknown, unknown>()
    for (const [, , { notice }] of this.follows) {
      if (!notice || noticed.has(notice)) continue
      trace.elsewhere = true
      try {
        noticed.set(notice, notice(call, self))
      } catch (error) {
        if (marksTheRun(error)) throw error
        noticed.set(notice, FAILED)
      }
      trace.elsewhere = false
    }
    return noticed
  }

  /** A crash or a hang in a check's own calls is for the target that has it to report. */
  private *ask(check: Check, steps: Steps<Verdict>, trace: Trace): Steps<Outcome | undefined> {
    trace.elsewhere = true
    try {
      const verdict = yield* steps
      trace.elsewhere = false
      return this.outcomeOf(check, verdict, trace)
    } catch (error) {
      trace.elsewhere = marksTheRun(error)
      return trace.elsewhere ? REJECTED : undefined
    }
  }

  *follow(returned: Returned, noticed: Map<unknown, unknown>, trace: Trace): Steps<Outcome> {
    for (const [check, follow, { notice }] of this.follows) {
      const before = noticed.get(notice)
      const outcome = before === FAILED ? undefined : yield* this.ask(check, follow(returned, before as never), trace)
      if (outcome) return outcome
    }
    return RETURNED
  }

  /** A trial is no call of the target's, so short of a fault it counts for nothing, unless it takes their place. */
  *runTrial([check, { run, label }]: readonly [Check, Trial, Watch], value: unknown, trace: Trace): Steps<Outcome> {
    const isWanted = (details: FaultDetails): boolean => trace.wants(faultOf(check, details, this.target.fallback))
    if (label === undefined) {
      const verdict = yield* run(value as never, isWanted)
      return this.outcomeOf(check, verdict, trace) ?? (verdict ? RETURNED : REJECTED)
    }
    trace.isTrial = true
    return (yield* this.ask(check, run(value as never, isWanted), trace)) ?? REJECTED
  }
}
