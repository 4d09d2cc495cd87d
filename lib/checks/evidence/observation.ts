import { types } from 'node:util'
import { tagOf } from '../../generate/shapes/print.js'
import { nameSpies, spying } from '../../generate/shapes/spies.js'
import type { Call, Sequence } from '../../reflect/graph/inputs.js'
import { perform } from '../../reflect/graph/perform.js'
import type { Course, Target } from '../check.js'
import { isOverflow } from './frames.js'
import { Camera, errorNameOf, type publicMembersIn, type Snapshot } from './snapshot.js'
import type { Steps } from './steps.js'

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
  readonly threw?: { readonly error: unknown }
}

const MAX_DRAINED = 200
const MAX_CALLS = 200

/** It was no refusal: the machine's limits ended the call. */
const isExhaustion = (error: unknown): boolean =>
  error instanceof Error &&
  (isOverflow(error) || /^Invalid (string|array) length|allocation failed/.test(error.message))

function* drain(generator: Iterator<unknown, unknown>): Steps<unknown[]> {
  const items: unknown[] = []
  while (items.length < MAX_DRAINED) {
    const next = generator.next()
    const { done, value } = (types.isPromise(next) ? yield next : next) as IteratorResult<unknown, unknown>
    if (done) break
    items.push(value)
  }
  return items
}

const isIterator = (value: unknown): value is Iterator<unknown, unknown> =>
  /Generator$| Iterator$/.test(tagOf(value)) && typeof value === 'object'

/** One run of one input on one version, and all that could be seen of it. */
export class Observation {
  readonly answers: Answer[] = []
  /** It ran out of stack or of memory. */
  isExhausted = false
  /** It has come to the calls that the input is about, after those that give an instance its state. */
  isAtLast = false
  private calls: Answer['calls'] = []
  /** Those calls share its room, since each may be handed the same large collection. */
  private callCamera: Camera | undefined
  private readonly course = { steps: 0, awaited: [] as number[], refused: [] as number[] }

  constructor(
    private readonly target: Target,
    private readonly members: ReturnType<typeof publicMembersIn>,
  ) {}

  private take(value: unknown, asks = false, camera = new Camera(this.members)): Snapshot {
    return this.unheard(() => camera.take(value, asks))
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

  private *answer(call: Call, callee: unknown, self: unknown, isEarly: boolean): Steps<unknown> {
    const { course } = this
    const step = ++course.steps
    for (const [index, arg] of call.args.entries()) nameSpies(arg, `argument ${index + 1}`)
    let value: unknown, result: Snapshot, threw: Answer['threw'], drained: Course['drained']
    try {
      value = perform(call, callee, self)
      const isPromise = types.isPromise(value)
      if (isPromise) course.awaited.push(step)
      if (isPromise) value = yield value as PromiseLike<unknown>
      if (isIterator(value)) drained = tagOf(value) === 'AsyncGenerator' ? 'async' : 'sync'
      if (isIterator(value)) value = yield* drain(value)
      const seen = value === self && call.step ? 'this' : this.take(value, !isEarly)
      result = isPromise ? { form: 'collection', name: 'Promise', parts: new Map([['0', seen]]) } : seen
    } catch (error) {
      this.isExhausted ||= isExhaustion(error)
      course.refused.push(step)
      threw = { error }
      result = `throws ${error instanceof Error ? errorNameOf(error) : `a value of type ${typeof error}`}`
    }
    const args = call.args.map((arg) => this.take(arg))
    const fields = call.step && !isEarly ? this.unheard(() => new Camera(this.members).fieldsOf(self)) : undefined
    this.answers.push({ result, args, fields, threw, isEarly, calls: this.calls, course: { ...course, drained } })
    return threw ? undefined : value
  }

  private *chain(first: Call, callee: unknown, self: unknown, isEarly: boolean): Steps<void> {
    let [next, holder] = [callee, self]
    for (let call: Call | undefined = first; call; call = call.next) {
      if (call !== first && typeof next !== 'function') {
        this.course.steps++
        continue
      }
      // What a timer calls after the last answer still goes into that answer's list.
      this.calls = []
      this.callCamera = new Camera(this.members)
      next = yield* this.answer(call, next, holder, isEarly)
      holder = call.next?.this
    }
  }

  /** Builds an input and makes its calls. The caller takes the listener away, once timers have fired. */
  *run(build: () => Call | Sequence, isCutOff: () => boolean): Steps<void> {
    spying.listener = (name, args) => {
      if (this.calls.length >= MAX_CALLS) return
      const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)
      this.calls.push([name, this.take(given, false, this.callCamera)])
    }
    let made: Call | Sequence
    try {
      made = build()
    } catch {
      // A constructor has refused its arguments, which leaves no answers. It is compared as a target of its own.
      return
    }
    const { callee, holder } = this.target
    this.isAtLast = !('last' in made)
    if (!('last' in made)) return yield* this.chain(made, callee, made.this ?? holder, false)
    for (const call of made.before) yield* this.chain(call, undefined, made.new, true)
    if (this.isExhausted || isCutOff()) return
    this.isAtLast = true
    yield* this.chain(made.last, undefined, made.new, false)
  }
}
