import { types } from 'node:util'
import type { Input, Returned, Target } from '../../checks/check.js'
import { fits } from '../../checks/evidence/mismatch.js'
import { argumentOf, awaitedType } from '../../checks/evidence/result-types.js'
import { isThenable, type Steps } from '../../checks/evidence/steps.js'
import { passes } from '../../generate/descriptors/codec.js'
import { tagOf } from '../../generate/shapes/print.js'
import { arityOf, type SignatureNode } from '../../reflect/graph/graph.js'
import type { Call, Sequence } from '../../reflect/graph/inputs.js'
import { perform } from '../../reflect/graph/perform.js'
import { OUT_OF_FUEL } from '../guidance/tracer.js'
import type { Judges } from './judges.js'
import { type Outcome, REJECTED, RETURNED, type Trace } from './outcome.js'
import { now } from './time-limit.js'
import { judgeThrown } from './verdict.js'

/** One run of one input. */
export interface Run {
  readonly target: Target & { readonly isRendered: boolean; readonly mayCallHooks: boolean }
  readonly judges: Judges
  readonly input: Input
  readonly trace: Trace
}

const MAX_DRAINED = 200

/** A method of the platform that was only looked up and handed back. */
const isBuiltIn = (fn: { name: string }): boolean =>
  !fn.name.startsWith('bound ') && Function.prototype.toString.call(fn).endsWith('{ [native code] }')

const lengthOf = (call: Call): number => 1 + (call.next ? lengthOf(call.next) : 0)

/** The compiler would take an earlier overload for these arguments, so what is returned has another signature. */
function isShadowed({ signatures, graph, argumentsOf }: Target, { args, signature }: Call): boolean {
  const isTaken = ({ params }: SignatureNode): boolean =>
    fits(argumentsOf(params), args) &&
    args.every((arg, index) => typeof arg !== 'function' || arg.length <= arityOf(graph, params[index]?.type))
  const position = signatures.findIndex(({ overload }) => overload === signature.overload)
  return signatures.includes(signature) && signatures.slice(0, position).some(isTaken)
}

function* drain({ judges, trace }: Run, returned: Returned): Steps<Outcome> {
  const generator = returned.result as Iterator<unknown, unknown>
  const type = argumentOf(returned.type, /Itera|Generator/)
  trace.drained = tagOf(generator) === 'Generator' ? 'sync' : 'async'
  for (let count = 0; count < MAX_DRAINED; count++) {
    const next = generator.next()
    const { done, value } = (trace.drained === 'sync' ? next : yield next as never) as typeof next
    if (done) break
    const outcome = type && judges.judge({ ...returned, result: value, type, isYielded: true }, trace)
    if (outcome) return outcome
  }
  return RETURNED
}

/** Makes a call, and then those of what it returns. */
export function* runChain(run: Run, first: Call, callee: unknown, self: unknown, isLast = true): Steps<Outcome> {
  const { target, judges, input, trace } = run
  let after: ReturnType<Judges['around']> | undefined
  try {
    for (let call = first; ; call = call.next!) {
      trace.steps++
      const noticed = isLast && judges.hasFollowUps ? judges.notice(call, self, trace) : undefined
      after = judges.around(call, input, trace)
      let type = target.typeOf(call.signature.returns)
      let result = perform(call, callee, self)
      if (target.isRendered && target.node.rendered === 'component') return after() ?? RETURNED
      // A result may be a proxy, and what our own look at it sets off is no fault of the call.
      if (types.isPromise(result) || (argumentOf(type, /^Promise/) && passes(isThenable, result))) {
        trace.awaited.push(trace.steps)
        result = yield result as PromiseLike<unknown>
        type = awaitedType(type)
      }
      const returned = { call, first, self, result, type, isYielded: false, isLast, input }
      const outcome = after() ?? judges.judge(returned, trace)
      if (outcome) return outcome
      if (isLast && types.isGeneratorObject(result)) return yield* drain(run, returned)
      if (!call.next || typeof result !== 'function' || isBuiltIn(result) || isShadowed(target, call))
        return noticed ? yield* judges.follow(returned, noticed, trace) : RETURNED
      callee = result
      self = call.next.this
    }
  } catch (error) {
    trace.thrown = error
    const outcome = after?.() ?? judgeThrown(error, target)
    const isOnPurpose = outcome.is === 'rejected' && isLast && error !== OUT_OF_FUEL
    return (isOnPurpose ? judges.refused(error, trace) : undefined) ?? outcome
  }
}

/** Gives an instance its state, and then calls the target. */
export function* runSequence(run: Run, { new: instance, before, last }: Sequence): Steps<Outcome> {
  const { trace } = run
  for (const call of before) {
    const start = trace.steps
    trace.elsewhere = call.step!.member !== last.step!.member
    const outcome = yield* runChain(run, call, undefined, instance, false)
    // A fault in another member is that target's finding.
    if (outcome.is === 'fault') return trace.elsewhere ? REJECTED : outcome
    if (trace.thrown === OUT_OF_FUEL) return REJECTED
    if (outcome.is === 'rejected') trace.refused.push(trace.steps)
    trace.steps = start + lengthOf(call)
    trace.stepStart = now()
  }
  trace.elsewhere = false
  return yield* runChain(run, last, undefined, instance)
}
