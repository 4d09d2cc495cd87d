import { types } from 'node:util'
import type { Input, Target } from '../../checks/check.js'
import { fits } from '../../checks/evidence/mismatch.js'
import { now } from '../../checks/evidence/real-time.js'
import { argumentOf, awaitedType } from '../../checks/evidence/result-types.js'
import { passes } from '../../generate/descriptors/codec.js'
import { arityOf, type SignatureNode } from '../../reflect/graph/graph.js'
import type { Call } from '../../targets/calls/inputs.js'
import { drain, type Observer, type Step } from '../../targets/calls/run-calls.js'
import { isThenable, type Steps } from '../../targets/calls/steps.js'
import { OUT_OF_FUEL } from '../guidance/tracer.js'
import { judgeThrown } from './judge-thrown.js'
import { type Outcome, REJECTED, RETURNED, type Trace } from './outcome.js'
import type { TargetChecks } from './target-checks.js'

/** A method of the platform that was only looked up and handed back. */
const isBuiltIn = (fn: { name: string }): boolean =>
  !fn.name.startsWith('bound ') && Function.prototype.toString.call(fn).endsWith('{ [native code] }')

/** The compiler would take an earlier overload for these arguments, so what is returned has another signature. */
function isShadowed({ signatures, graph, argumentsOf }: Target, { args, signature }: Call): boolean {
  const isTaken = ({ params }: SignatureNode): boolean =>
    fits(argumentsOf(params), args) &&
    args.every((arg, index) => typeof arg !== 'function' || arg.length <= arityOf(graph, params[index]?.type))
  const position = signatures.findIndex(({ overload }) => overload === signature.overload)
  return signatures.includes(signature) && signatures.slice(0, position).some(isTaken)
}

/** Has the checks judge each call of one input. */
export class CallJudge implements Observer<Outcome> {
  private after: ReturnType<TargetChecks['around']> | undefined
  private noticed: ReturnType<TargetChecks['notice']> | undefined

  constructor(
    private readonly target: Target,
    private readonly checks: TargetChecks,
    private readonly input: Input,
    private readonly trace: Trace,
    private readonly last: Call,
  ) {}

  starting({ call, first, self, isLast }: Step): undefined {
    const { checks, trace } = this
    if (call === first) trace.elsewhere = call.step?.member !== this.last.step?.member
    this.after = undefined
    this.noticed = isLast && checks.hasFollowUps ? checks.notice(call, self, trace) : undefined
    this.after = checks.around(call, this.input, trace)
  }

  /** A result may be a proxy, and what our own look at it sets off is no fault of the call. */
  awaits({ call }: Step, result: unknown): boolean {
    const type = this.target.typeOf(call.signature.returns)
    return types.isPromise(result) || (argumentOf(type, /^Promise/) !== undefined && passes(isThenable, result))
  }

  *returned(step: Step, result: unknown, wasAwaited: boolean): Steps<Outcome | undefined> {
    const { target, checks, input, trace, noticed } = this
    if (target.hidesResult) return this.after!() ?? RETURNED
    const { call, first, self, isLast } = step
    const declared = target.typeOf(call.signature.returns)
    const type = wasAwaited ? awaitedType(declared) : declared
    const returned = { call, first, self, isLast, result, type, isYielded: false, input }
    const outcome = this.after!() ?? checks.judge(returned, trace)
    if (outcome) return outcome
    if (isLast && types.isGeneratorObject(result)) {
      const items = argumentOf(type, /Itera|Generator/)
      return yield* drain(
        result,
        trace,
        (item) => items && checks.judge({ ...returned, result: item, type: items, isYielded: true }, trace),
      )
    }
    if (call.next && typeof result === 'function' && !isBuiltIn(result) && !isShadowed(target, call)) return undefined
    return noticed ? yield* checks.follow(returned, noticed, trace) : RETURNED
  }

  threw({ isLast }: Step, error: unknown): Outcome {
    this.trace.thrown = error
    const outcome = this.after?.() ?? judgeThrown(error, this.target)
    const isOnPurpose = outcome.is === 'rejected' && isLast && error !== OUT_OF_FUEL
    return (isOnPurpose ? this.checks.refused(error, this.trace) : undefined) ?? outcome
  }

  /** A fault in another member is that target's finding. */
  prepared(outcome: Outcome | undefined): Outcome | undefined {
    const { trace } = this
    if (outcome?.is === 'fault') return trace.elsewhere ? REJECTED : outcome
    if (trace.thrown === OUT_OF_FUEL) return REJECTED
    trace.stepStart = now()
    return undefined
  }
}
