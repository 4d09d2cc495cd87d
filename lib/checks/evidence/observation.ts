import { types } from 'node:util'
import { passes } from '../../generate/descriptors/codec.js'
import { tagOf } from '../../generate/shapes/print.js'
import { nameSpies, spying } from '../../generate/shapes/spies.js'
import type { Call, Sequence } from '../../targets/calls/inputs.js'
import { Course, drain, type Observer, runCalls, sequenceOf, type Step } from '../../targets/calls/run-calls.js'
import { isThenable, type Steps } from '../../targets/calls/steps.js'
import type { Target } from '../check.js'
import { ConsoleLines } from './console-lines.js'
import { isOverflow } from './frames.js'
import { errorNameOf, type publicMembersIn, type Snapshot, SnapshotTaker } from './snapshot.js'

/** What one call did. */
export interface Answer {
  /** A snapshot of its result, or text such as `throws RangeError`. */
  readonly result: Snapshot
  /** Its calls of generated functions, each with its name and its arguments. */
  readonly calls: (readonly [string, Snapshot])[]
  /** Its arguments afterwards. */
  readonly args: readonly Snapshot[]
  /** For a method: the public fields of its instance afterwards. */
  readonly fields?: Snapshot
  /** It only gave an instance its state. */
  readonly isEarly: boolean
  readonly course: Course
  /** What the whole run wrote to the console. */
  readonly written: readonly string[]
  readonly threw?: { readonly error: unknown }
}

const MAX_CALLS = 200

/** It was no refusal: the machine's limits ended the call. */
const isExhaustion = (error: unknown): boolean =>
  error instanceof Error &&
  (isOverflow(error) || /^Invalid (string|array) length|allocation failed/.test(error.message))

/** A promise, or a thenable around one. Any other thenable, such as a query, may only start its work when awaited. */
const isUnderWay = (value: unknown): boolean =>
  types.isPromise(value) ||
  (passes(isThenable, value) &&
    Object.values(Object.getOwnPropertyDescriptors(value)).some((field) => types.isPromise(field.value)))

const isIterator = (value: unknown): value is Iterator<unknown, unknown> =>
  /Generator$| Iterator$/.test(tagOf(value)) && typeof value === 'object'

/** One run of one input on one version, and all that could be seen of it. */
export class Observation implements Observer<true> {
  readonly answers: Answer[] = []
  private readonly console = new ConsoleLines()
  /** It ran out of stack or of memory. */
  isExhausted = false
  /** It has come to the calls that the input is about, after those that give an instance its state. */
  isAtLast = false
  private calls: Answer['calls'] = []
  /** Those calls share its room, since each may be handed the same large collection. */
  private callTaker: SnapshotTaker | undefined
  private readonly course = new Course()

  constructor(
    private readonly target: Target,
    private readonly members: ReturnType<typeof publicMembersIn>,
    private readonly isCutOff: () => boolean,
  ) {}

  private take(value: unknown, asks = false, taker = new SnapshotTaker(this.members)): Snapshot {
    return this.unheard(() => taker.take(value, asks))
  }

  /** What a snapshot calls is not the target's doing. */
  private unheard<T>(look: () => T): T {
    const { listener } = spying
    spying.listener = undefined
    try {
      return look()
    } finally {
      spying.listener = listener
    }
  }

  starting({ call, isLast }: Step): true | undefined {
    if (isLast && !this.isAtLast && call.step && (this.isExhausted || this.isCutOff())) return true
    this.isAtLast = isLast
    // What a timer calls after the last answer still goes into that answer's list.
    this.calls = []
    this.callTaker = new SnapshotTaker(this.members)
    for (const [index, arg] of call.args.entries()) nameSpies(arg, `argument ${index + 1}`)
    return undefined
  }

  awaits = (_: Step, result: unknown): boolean => isUnderWay(result)
  prepared = (): undefined => undefined

  private answer({ call, self, isLast }: Step, result: Snapshot, threw?: Answer['threw']): void {
    const args = call.args.map((arg) => this.take(arg))
    const fields =
      call.step && !call.step.outside && isLast
        ? this.unheard(() => new SnapshotTaker(this.members).fieldsOf(self))
        : undefined
    const course = Object.assign(new Course(), this.course)
    this.answers.push({
      result,
      args,
      fields,
      threw,
      isEarly: !isLast,
      calls: this.calls,
      course,
      written: this.console.lines,
    })
    this.course.drained = undefined
  }

  *returned(step: Step, result: unknown, wasAwaited: boolean): Steps<undefined> {
    const items: unknown[] = []
    if (isIterator(result)) yield* drain(result, this.course, (item) => void items.push(item))
    const value = isIterator(result) ? items : result
    const seen = value === step.self && step.call.step ? 'this' : this.take(value, step.isLast)
    this.answer(step, wasAwaited ? { form: 'collection', name: 'Promise', parts: new Map([['0', seen]]) } : seen)
  }

  threw(step: Step, error: unknown): true {
    this.isExhausted ||= isExhaustion(error)
    this.answer(step, `throws ${error instanceof Error ? errorNameOf(error) : `a value of type ${typeof error}`}`, {
      error,
    })
    return true
  }

  /** Builds an input and makes its calls. The caller takes the listeners away, once timers have fired. */
  *run(build: () => Call | Sequence): Steps<void> {
    this.console.listen()
    spying.listener = (name, args) => {
      if (this.calls.length >= MAX_CALLS) return
      const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)
      this.calls.push([name, this.take(given, false, this.callTaker)])
    }
    let made: Call | Sequence
    try {
      made = build()
    } catch {
      // A constructor has refused its arguments, which leaves no answers. It is compared as a target of its own.
      return
    }
    yield* runCalls(sequenceOf(made, this.target.holder), this.target.callee, this.course, this)
  }
}
