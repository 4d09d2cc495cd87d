import { either, lenient } from '../../generate/descriptors/combinators.js'
import type { Descriptor } from '../../generate/descriptors/descriptor.js'
import { constantOf } from '../../generate/descriptors/scalars.js'
import type { Resolver } from '../../generate/registry/resolver.js'
import { toCodec } from '../../generate/schemas/translate.js'
import { built } from '../../generate/shapes/built.js'
import { choice } from '../../generate/shapes/choice.js'
import { nothing } from '../../generate/shapes/constant.js'
import { tryOr, unlessUngenerated } from '../../generate/shapes/errors.js'
import { type Field, fields } from '../../generate/shapes/fields.js'
import { list } from '../../generate/shapes/list.js'
import { isIdentifier, printAccess } from '../../generate/shapes/print.js'
import { measureShapes } from '../../generate/shapes/settle.js'
import type { Shape } from '../../generate/shapes/shape.js'
import {
  isInternal,
  MAX_CHAINED_CALLS,
  type NodeId,
  nodeIn,
  type Reference,
  type SignatureNode,
  signaturesAt,
  type StepNode,
  type TypeGraph,
} from '../../reflect/graph/graph.js'
import type { ReceiverNode } from '../../reflect/graph/module-graph.js'
import type { Reviver } from '../../reflect/graph/revive.js'
import { flavoured } from './flavoured.js'
import { withNearlyEqual } from './related.js'
import { usesTime, waits } from './waits.js'

/** One call, with its arguments built. `next` calls the function that this one returns. */
export interface Call {
  readonly signature: SignatureNode
  readonly step?: StepNode
  readonly args: unknown[]
  readonly this?: unknown
  readonly next?: Call
  /** For a step that is no member: its function. */
  readonly operation?: unknown
}

/** An instance, some calls to give it a state, and then a call of the target. */
export interface Sequence {
  readonly new: unknown
  readonly before: readonly Call[]
  readonly last: Call
}

const MAX_STEPS_BEFORE = 40
const UNDECLARED: SignatureNode = { params: [], returns: -1 }

/** Printed parts travel as JSON, so that the caller can leave out what did not run. */
export type PrintedCall = readonly string[]

const parse = (printed: string): PrintedCall => JSON.parse(printed) as PrintedCall

/** Calls with the lists of arguments that a shape gives. */
export const callWith = (args: Shape, signature = UNDECLARED): Shape =>
  built(fields([{ key: 'args', optional: false, shape: args }]), {
    make: (call: object) => Object.assign(call, { signature }),
    print: (_, [printed]) => JSON.stringify([`(${printed.slice(1, -1)})`]),
  })

/** For a type that is state: the nodes that make it, and the functions that take it. */
function stateAt(graph: TypeGraph, id: NodeId): { makers: readonly NodeId[]; steps: readonly StepNode[] } | undefined {
  const node = nodeIn(graph, id)
  if (node.kind === 'named') return stateAt(graph, node.type)
  if (node.kind === 'union' && node.types.length === 1) return stateAt(graph, node.types[0])
  const methods = node.kind === 'object' ? nodeIn(graph, node.methods ?? -1) : undefined
  return node.kind === 'object' && methods?.kind === 'methods' && methods.steps.length > 0
    ? { makers: node.classes ?? [], steps: methods.steps }
    : undefined
}

function withState(sequence: Sequence): Sequence {
  for (const { step, args } of [...sequence.before, sequence.last])
    if (step?.outside) args[step.outside.position] = sequence.new
  return sequence
}

/** Makes the shapes of a target's inputs. */
export class Inputs {
  /** The inputs that `onState` has made. */
  readonly states: Shape[] = []
  private readonly steps = new Map<StepNode, Shape>()
  /** What source text calls the state that is passed from step to step. */
  private variable = 'state'

  constructor(
    private readonly reviver: Reviver,
    private readonly resolver: Resolver,
    private readonly note: (message: string) => void,
    private readonly target: Reference,
  ) {}

  /** Calls of a declared signature, and of the function that it returns. */
  callsOf(signature: SignatureNode): Shape {
    return this.attempt(() => this.call(signature, 1))
  }

  /** Calls that no type declares, with a descriptor for each argument. */
  callsWith(descriptors: readonly Descriptor[]): Shape {
    return callWith(this.resolver.resolve(toCodec(descriptors)))
  }

  /** Calls of the methods of what a function returns. */
  onResult({ methods, params, self, typeArguments = '' }: SignatureNode, make: (args: unknown[]) => unknown): Shape[] {
    const { reviver, resolver } = this
    const node = nodeIn(reviver.graph, methods ?? -1)
    if (node.kind !== 'methods' || node.steps.length === 0 || self !== undefined) return []
    const print = (args: string): string => `${this.target.printed}${typeArguments}(${args.slice(1, -1)})`
    const made = (): Shape => built(resolver.resolve(reviver.arguments(params)), { label: 'result', make, print })
    return [this.attempt(() => this.stepsOn(made(), node.steps, undefined), true)]
  }

  /** Calls with state that the project's own functions have made and changed, for a signature that takes some. */
  onState(signature: SignatureNode, reference: Reference): Shape[] {
    const { reviver, resolver } = this
    const states = signature.params.map(({ type, rest }) => (rest ? undefined : stateAt(reviver.graph, type)))
    const position = states.findIndex(Boolean)
    if (position < 0 || signature.self !== undefined) return []
    const { makers, steps } = states[position]!
    const own: StepNode = { member: reference.printed, form: 'call', signature, outside: { reference, position } }
    const { name } = signature.params[position]
    if (isIdentifier(name) && !steps.some(({ member }) => member === name)) this.variable = name
    const made = (): Shape => resolver.resolve(either(makers.map((id) => lenient(reviver.real(id)))), name)
    const all = [...steps.filter(({ member }) => member !== own.member), own]
    this.states.push(this.attempt(() => this.stepsOn(made(), all, own.member), true))
    return this.states.slice(-1)
  }

  /** An instance, some calls of its members, and then one of `member`. */
  sequence({ type, steps }: ReceiverNode, member: string): Shape {
    return this.attempt(() => this.stepsOn(this.resolver.resolve(this.reviver.real(type), 'this'), steps, member))
  }

  /** One overload that can't be generated for leaves the others to try. */
  private attempt(make: () => Shape, quiet = false): Shape {
    return unlessUngenerated(make, ({ message }) => {
      if (!quiet) this.note(message.split('\n')[0])
      return nothing(message)
    })
  }

  private call(signature: SignatureNode, depth: number, step?: StepNode): Shape {
    const { reviver, resolver } = this
    const { outside } = step ?? {}
    const given = outside && { [outside.position]: constantOf(undefined, this.variable) }
    const operation = outside && reviver.runtime.valueOf(outside.reference)
    const parts: Field[] = [
      {
        key: 'args',
        optional: false,
        shape: flavoured(
          withNearlyEqual(resolver.resolve(reviver.arguments(signature.params, given)), signature.params),
          signature.params,
          step?.member ?? this.target.printed,
        ),
      },
    ]
    if (signature.self !== undefined && !step)
      parts.push({ key: 'this', optional: false, shape: resolver.resolve(reviver.codec(signature.self), 'this') })
    const later = depth < MAX_CHAINED_CALLS ? signaturesAt(reviver.graph, signature.returns).slice(0, 4) : []
    const next = choice(later.map((each) => this.attempt(() => this.call(each, depth + 1))))
    if (later.length > 0) measureShapes(next)
    if (later.length > 0 && next.height < Infinity) parts.push({ key: 'next', optional: false, shape: next })
    const label = step && (step.form === 'call' ? step.member : `${step.form} ${step.member}`)
    const print = (_: string, texts: readonly string[]): string => {
      const [args, self] = [texts[0].slice(1, -1), parts[1]?.key === 'this' ? texts[1] : undefined]
      const forms = {
        call: self ? `.call(${args ? `${self}, ${args}` : self})` : `${signature.typeArguments ?? ''}(${args})`,
        get: '',
        set: ` = ${args}`,
      }
      const own = (outside?.reference.printed ?? (step ? printAccess(step.member) : '')) + forms[step?.form ?? 'call']
      return JSON.stringify([own, ...(parts.at(-1)!.key === 'next' ? parse(texts.at(-1)!) : [])])
    }
    return built(fields(parts), {
      label,
      print,
      make: (call: object) => Object.assign(call, { signature, step, operation }),
    })
  }

  /** Without a `member`, any step may be the last. */
  private stepsOn(instance: Shape, steps: readonly StepNode[], member: string | undefined): Shape {
    const shapeOf = (step: StepNode): Shape => {
      if (!this.steps.has(step))
        this.steps.set(
          step,
          this.attempt(() => this.call(step.signature, 1, step), step.member !== member),
        )
      return this.steps.get(step)!
    }
    // Steps that take arguments are the ones that fill an instance. Users leave the internal ones alone.
    const weights = steps.map((step): number => (isInternal(step) ? 0 : step.signature.params.length > 0 ? 3 : 1))
    const { passTime, valueOf } = this.reviver.runtime
    const isTimed = [this.target, ...steps.flatMap(({ outside }) => outside?.reference ?? [])].some((each) =>
      usesTime(tryOr(() => valueOf(each))),
    )
    // A stored wait must load whatever the code says now, as it must in the other version of a comparison.
    const any = choice(
      [...steps.map(shapeOf), ...(passTime ? [waits(passTime, UNDECLARED)] : [])],
      [...weights, isTimed ? Math.ceil(steps.length / 2) : 0],
    )
    const before = list({ rest: any, max: MAX_STEPS_BEFORE, isSteps: true })
    const last = choice(steps.filter((step) => step.member === (member ?? step.member)).map(shapeOf))
    const shape = fields(
      Object.entries({ new: instance, before, last }).map(([key, part]) => ({ key, shape: part, optional: false })),
    )
    const variable = steps[0]?.outside ? `, ${JSON.stringify(this.variable)}` : ''
    return built(shape, {
      make: withState,
      print: (_, [made, calls, final]) => `[${JSON.stringify(made)}, ${calls}, ${final}${variable}]`,
    })
  }
}
