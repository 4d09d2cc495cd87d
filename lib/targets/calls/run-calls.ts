import { types } from 'node:util'
import { tryOr } from '../../generate/shapes/errors.js'
import { tagOf } from '../../generate/shapes/print.js'
import type { Call, Sequence } from './inputs.js'
import type { Steps } from './steps.js'

type Method = (...args: unknown[]) => unknown

/** What a target's calls go to. */
export interface Callee {
  readonly callee: unknown
  /** The object that the function is a member of. */
  readonly holder?: unknown
  /** What it returns is its kind's own, and not the target's result. */
  readonly hidesResult?: boolean
}

/** How far an input's calls got, for printing it. Steps are numbered from one. */
export class Course {
  steps = 0
  readonly awaited: number[] = []
  readonly refused: number[] = []
  drained: 'sync' | 'async' | undefined
}

/** One call of a chain, as in `f(a)(b)`. */
export interface Step {
  readonly call: Call
  /** The first call of its chain. */
  readonly first: Call
  readonly self: unknown
  /** It is not one of the calls that only give an instance its state. */
  readonly isLast: boolean
}

/** Looks on as an input's calls are made. An `End` stops a chain. */
export interface Observer<End> {
  readonly starting: (step: Step) => End | undefined
  readonly awaits: (step: Step, result: unknown) => boolean
  readonly returned: (step: Step, result: unknown, wasAwaited: boolean) => Steps<End | undefined>
  readonly threw: (step: Step, error: unknown) => End
  /** Hears how a chain ended that only gave an instance its state. What it returns ends the input. */
  readonly prepared: (end: End | undefined) => End | undefined
}

const MAX_DRAINED = 200

/** Held from before the error constructors are watched, so that its errors count as crashes. */
const EngineTypeError = TypeError

/** Makes one call: a step on an instance, or else a call of `callee`. */
export function perform({ step, args, operation }: Call, callee: unknown, self: unknown): unknown {
  if (operation) return Reflect.apply(operation as Method, undefined, args)
  if (!step) return Reflect.apply(callee as Method, self, args)
  const instance = self as Record<string, unknown>
  if (step.form === 'call') {
    const method = instance[step.member]
    if (typeof method !== 'function' && step.plugin)
      throw new Error(`${step.member} comes from a plugin that could not be installed. Install it in a --setup module.`)
    if (typeof method !== 'function')
      throw new EngineTypeError(`${step.member} is not a function, though it is declared as one`)
    return Reflect.apply(method, instance, args)
  }
  return step.form === 'get' ? instance[step.member] : void (instance[step.member] = args[0])
}

/** An input as a sequence. A plain call is one with nothing before it. */
export const sequenceOf = (made: Call | Sequence, holder?: unknown): Sequence =>
  'last' in made ? made : { new: made.this ?? holder, before: [], last: made }

/** An input's last call, with arguments that only the steps before it have touched. */
export function lastCallOf(made: Call | Sequence): Call {
  const { before, last } = sequenceOf(made)
  for (const call of last.step?.outside ? before : []) tryOr(() => perform(call, undefined, undefined))
  return last
}

/** Goes through some items of an iterator, until `each` gives an end. */
export function* drain<End>(
  iterator: Iterator<unknown, unknown>,
  course: Course,
  each: (item: unknown) => End | undefined,
): Steps<End | undefined> {
  course.drained = tagOf(iterator) === 'AsyncGenerator' ? 'async' : 'sync'
  for (let count = 0; count < MAX_DRAINED; count++) {
    const next = iterator.next()
    const { done, value } = (types.isPromise(next) ? yield next : next) as typeof next
    const end = done ? undefined : each(value)
    if (done || end !== undefined) return end
  }
  return undefined
}

/** Makes a call, and then those of the function that it returns. */
function* runChain<End>(start: Step, callee: unknown, course: Course, observer: Observer<End>): Steps<End | undefined> {
  let step = start
  try {
    for (;;) {
      course.steps++
      const refusal = observer.starting(step)
      if (refusal !== undefined) return refusal
      let result = perform(step.call, callee, step.self)
      const isAwaited = observer.awaits(step, result)
      if (isAwaited) course.awaited.push(course.steps)
      if (isAwaited) result = yield result as PromiseLike<unknown>
      const end = yield* observer.returned(step, result, isAwaited)
      const { next } = step.call
      if (end !== undefined || !next || typeof result !== 'function') return end
      callee = result
      step = { ...step, call: next, self: next.this }
    }
  } catch (error) {
    course.refused.push(course.steps)
    return observer.threw(step, error)
  }
}

const lengthOf = (call: Call): number => 1 + (call.next ? lengthOf(call.next) : 0)

/** Makes all the calls of an input. */
export function* runCalls<End>(
  { new: self, before, last }: Sequence,
  callee: unknown,
  course: Course,
  observer: Observer<End>,
): Steps<End | undefined> {
  for (const call of before) {
    const start = course.steps
    const end = observer.prepared(yield* runChain({ call, first: call, self, isLast: false }, callee, course, observer))
    if (end !== undefined) return end
    course.steps = start + lengthOf(call)
  }
  return yield* runChain({ call: last, first: last, self, isLast: true }, callee, course, observer)
}
