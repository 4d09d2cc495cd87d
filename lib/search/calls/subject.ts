import { types } from 'node:util'
import { type Codec, type Constructor, isObject, passes } from '../../generate/descriptors/codec.js'
import { Reviver, type Runtime } from '../../reflect/graph/revive.js'
import type { Registry } from '../../generate/registry/registry.js'
import { GenerationError } from '../../generate/shapes/errors.js'
import { printValue, tagOf } from '../../generate/shapes/print.js'
import type { Recipe, Shape } from '../../generate/shapes/shape.js'
import { holdsStandIn, oddityOf } from './oddities.js'
import { inputsFor } from '../../reflect/graph/target-inputs.js'
import { someLeaf } from '../../generate/shapes/walk.js'
import type { Call, Sequence } from '../../reflect/graph/inputs.js'
import { describeMismatch, fits } from '../../checks/evidence/mismatch.js'
import { type Fault, NEVER_SETTLES, type Outcome, REJECTED, RETURNED, type Trace } from './outcome.js'
import { perform, type Renderer } from '../../reflect/graph/perform.js'
import { printCall } from './print-call.js'
import { argumentOf, awaitedType } from '../../checks/evidence/result-types.js'
import { isThenable, type Steps } from '../../checks/evidence/steps.js'
import { type Judge, judgeThrown } from './verdict.js'
import { rememberBuiltIns } from '../../checks/evidence/built-ins.js'
import { arityOf, type NodeId, type SignatureNode, type TargetNode, type TypeGraph } from '../../reflect/graph/graph.js'
import { OUT_OF_FUEL } from '../guidance/tracer.js'

export interface Setting extends Runtime {
  readonly registry?: Registry
  readonly locate: Judge['locate']
  readonly renderer?: Renderer
  /** For inputs that are only loaded, which needs no search for values: the stand-ins that they were drawn with. */
  readonly standIns?: ReadonlySet<NodeId>
}

const MAX_DRAINED = 200
/** What the engine and the platform say to an object that only looks like an instance. */
const NEEDS_THE_REAL =
  /private (member|method)|must be an instance|incompatible receiver|Illegal invocation|must be of type/

/** A method of the platform that was only looked up and handed back. */
const isBuiltIn = (fn: { name: string }): boolean =>
  !fn.name.startsWith('bound ') && Function.prototype.toString.call(fn).endsWith('{ [native code] }')
const isOpenEnded = ({ signature: { inferredFrom = [] }, args }: Call): boolean =>
  inferredFrom.some((positions) => positions.every((position) => args[position] === undefined))

const isNonFinite = (leaf: unknown): boolean => typeof leaf === 'number' && !Number.isFinite(leaf)

/** A target, ready to be called in this process: its inputs, the call, and the verdict on it. */
export class Subject {
  readonly shape: Shape
  readonly notes: ReadonlySet<string>
  /** The classes that stand-ins replace. */
  readonly standIns: ReadonlySet<NodeId>
  readonly judge: Judge
  readonly callee: unknown
  /** The object that the function is a member of. */
  readonly holder: unknown
  private readonly checker: Reviver
  private readonly isUntyped: boolean
  private readonly restoreBuiltIns = rememberBuiltIns()

  /** Throws a `GenerationError` if the target can't be called. */
  constructor(
    readonly target: TargetNode,
    graph: TypeGraph,
    setting: Setting,
  ) {
    const { reference, position, callable } = target
    const value = setting.valueOf(reference)
    const render = target.rendered && setting.renderer?.[target.rendered]
    const construct = (...args: unknown[]): unknown => Reflect.construct(value as Constructor, args)
    this.callee = render ? (...args: unknown[]) => render(value, args) : callable.form === 'new' ? construct : value
    if (target.rendered && !render && typeof value === 'object')
      throw new GenerationError('It is a component, and nothing can render it. Install react-dom in the project.')
    this.holder =
      reference.path.length > 1 ? setting.valueOf({ ...reference, path: reference.path.slice(0, -1) }) : undefined
    if (callable.form === 'member' || render ? !isObject(value) : typeof value !== 'function') {
      throw new GenerationError(
        `${reference.printed} is declared, but is ${printValue(value).slice(0, 40)} at run time.`,
      )
    }
    this.judge = {
      locate: setting.locate,
      expected: target.throws,
      renders: render !== undefined,
      fallback: `${position.file}:${position.line}:${position.column}`,
    }
    this.checker = new Reviver(graph, setting, true)
    const { shape, standIns, notes } = inputsFor(callable, graph, setting)
    this.shape = shape
    this.standIns = standIns
    this.notes = notes
    this.isUntyped = this.signatures().some(({ untyped }) => untyped)
  }

  private signatures(): readonly SignatureNode[] {
    const { callable } = this.target
    if (callable.form !== 'member') return callable.signatures
    return callable.receivers.flatMap(({ steps }) =>
      steps.filter(({ member }) => member === callable.member).map(({ signature }) => signature),
    )
  }

  print(recipe: Recipe, trace: Trace): string {
    return printCall(this.shape.print(recipe), trace, this.target, this.judge.renders === true)
  }

  /** Why everyday use would not bring an input, if it would not. */
  oddityOf(recipe: Recipe): string | undefined {
    return oddityOf(this.shape, recipe)
  }

  /** The fault as it is reported for its smallest input, which decides whether it is only a warning. */
  assess(fault: Fault, recipe: Recipe): Fault & { readonly extreme: boolean } {
    const oddity = this.oddityOf(recipe)
    const untyped = this.isUntyped ? 'A parameter has no declared type.' : undefined
    const isRunaway = fault.kind === 'hang' || fault.kind === 'memory'
    const constant =
      isRunaway && holdsStandIn(this.shape, recipe)
        ? 'A stand-in gives the same answer each time it is asked.'
        : undefined
    const because = fault.because ?? oddity ?? untyped ?? constant
    return { ...fault, because, extreme: oddity !== undefined, severity: because ? 'warning' : fault.severity }
  }

  /** The outcome of a call whose promise has nothing left to wait for. */
  leftPending(): Outcome {
    const because = 'It has nothing left to wait for, so another call may be meant to settle it.'
    return {
      is: 'fault',
      fault: { kind: 'hang', severity: 'warning', message: NEVER_SETTLES, because, location: this.judge.fallback },
    }
  }

  *run(recipe: Recipe, trace: Trace): Steps<Outcome> {
    let input: Call | Sequence
    try {
      input = this.shape.build(recipe) as Call | Sequence
    } catch {
      return REJECTED
    }
    const outcome =
      'last' in input
        ? yield* this.sequence(input, trace)
        : yield* this.chain(input, this.callee, input.this ?? this.holder, trace)
    trace.polluted = this.restoreBuiltIns()
    if (outcome.is === 'fault' && NEEDS_THE_REAL.test(outcome.fault.message) && holdsStandIn(this.shape, recipe))
      return REJECTED
    if (outcome.is !== 'fault' || outcome.fault.kind !== 'nan') return outcome
    return /NaN|Infinity/.test(JSON.stringify(this.shape.save(recipe))) ? RETURNED : outcome
  }

  private *sequence({ new: instance, before, last }: Sequence, trace: Trace): Steps<Outcome> {
    for (const call of before) {
      const start = trace.steps
      trace.elsewhere = call.step!.member !== last.step!.member
      const outcome = yield* this.chain(call, undefined, instance, trace, false)
      // A fault in another member is that target's finding.
      if (outcome.is === 'fault' && outcome.fault.kind !== 'nan') return trace.elsewhere ? REJECTED : outcome
      if (trace.thrown === OUT_OF_FUEL) return REJECTED
      if (outcome.is === 'rejected') trace.refused.push(trace.steps)
      trace.steps = start + lengthOf(call)
    }
    trace.elsewhere = false
    return yield* this.chain(last, undefined, instance, trace)
  }

  private *chain(first: Call, callee: unknown, self: unknown, trace: Trace, isLast = true): Steps<Outcome> {
    try {
      for (let call = first; ; call = call.next!) {
        trace.steps++
        let type = this.checker.codec(call.signature.returns)
        let result = perform(call, callee, self)
        if (this.judge.renders && this.target.rendered === 'component') return RETURNED
        // A result may be a proxy, and what our own look at it sets off is no fault of the call.
        if (types.isPromise(result) || (argumentOf(type, /^Promise/) && passes(isThenable, result))) {
          trace.awaited.push(trace.steps)
          result = yield result as PromiseLike<unknown>
          type = awaitedType(type)
        }
        const isExcused = isOpenEnded(first) || (first.signature.computed && result !== undefined && result !== null)
        if (!isExcused && !fits(type, result) && !this.fitsOverload(call, result))
          return this.fault('bad-return', `Returned ${describeMismatch(type, result)}`)
        if (isLast && types.isGeneratorObject(result))
          return yield* this.drain(result as Iterator<unknown>, argumentOf(type, /Itera|Generator/), trace)
        if (!call.next || typeof result !== 'function' || isBuiltIn(result) || this.isShadowed(call))
          return this.checkFinite(result)
        ;[callee, self] = [result, call.next.this]
      }
    } catch (error) {
      trace.thrown = error
      return judgeThrown(error, this.judge)
    }
  }

  /** Arguments drawn for one overload may suit an earlier one, whose result type then holds. */
  private fitsOverload({ args, signature }: Call, result: unknown): boolean {
    const own = this.signatures()
    const isOther = (other: SignatureNode): boolean => other.overload !== signature.overload
    return (
      own.includes(signature) &&
      own
        .filter(isOther)
        .some(
          ({ params, returns }) =>
            fits(this.checker.arguments(params), args) && fits(awaitedType(this.checker.codec(returns)), result),
        )
    )
  }

  /** The compiler would take an earlier overload for these arguments, so what is returned has another signature. */
  private isShadowed({ args, signature }: Call): boolean {
    const { checker } = this
    const own = this.signatures()
    const isTaken = ({ params }: SignatureNode): boolean =>
      fits(checker.arguments(params), args) &&
      args.every((arg, index) => typeof arg !== 'function' || arg.length <= arityOf(checker.graph, params[index]?.type))
    return (
      own
        .slice(
          0,
          Math.max(
            0,
            own.findIndex(({ overload }) => overload === signature.overload),
          ),
        )
        .some(isTaken) && own.includes(signature)
    )
  }

  private *drain(generator: Iterator<unknown>, type: Codec | undefined, trace: Trace): Steps<Outcome> {
    trace.drained = tagOf(generator) === 'Generator' ? 'sync' : 'async'
    for (let count = 0; count < MAX_DRAINED; count++) {
      const { done, value } = (
        trace.drained === 'sync' ? generator.next() : yield generator.next() as never
      ) as IteratorResult<unknown, unknown>
      if (done) break
      if (type && !fits(type, value)) return this.fault('bad-return', `Yielded ${describeMismatch(type, value)}`)
    }
    return RETURNED
  }

  private checkFinite(result: unknown): Outcome {
    let found: unknown
    if (!passes((root) => someLeaf(root, (leaf) => isNonFinite((found = leaf))), result)) return RETURNED
    return this.fault(
      'nan',
      `Returned ${typeof result === 'number' ? '' : 'a value that holds '}${String(found)}, though every number given was finite`,
    )
  }

  private fault(kind: 'bad-return' | 'nan', message: string): Outcome {
    const because = kind === 'nan' ? 'NaN and the infinities are numbers, and may be meant.' : undefined
    return {
      is: 'fault',
      fault: { kind, message, because, severity: because ? 'warning' : 'error', location: this.judge.fallback },
    }
  }
}

const lengthOf = (call: Call): number => 1 + (call.next ? lengthOf(call.next) : 0)
