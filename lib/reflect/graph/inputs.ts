import type { NodeId, SignatureNode, StepNode } from './graph.js'
import type { Callable, ReceiverNode } from './module-graph.js'
import type { Reviver } from './revive.js'
import type { Resolver } from '../../generate/registry/resolver.js'
import { built } from '../../generate/shapes/built.js'
import { choice } from '../../generate/shapes/choice.js'
import { constant, nothing } from '../../generate/shapes/constant.js'
import { isGenerationError } from '../../generate/shapes/errors.js'
import { type Field, fields } from '../../generate/shapes/fields.js'
import { list } from '../../generate/shapes/list.js'
import { printAccess } from '../../generate/shapes/print.js'
import { measureShapes } from '../../generate/shapes/settle.js'
import type { Shape } from '../../generate/shapes/shape.js'
import { flavoured } from './flavoured.js'
import { MAX_CHAINED_CALLS, nodeIn } from './graph.js'

/** One call, with its arguments built. `next` calls the function that this one returns. */
export interface Call {
  readonly signature: SignatureNode
  readonly step?: StepNode
  readonly args: unknown[]
  readonly this?: unknown
  readonly next?: Call
}

/** An instance, some calls to give it a state, and then a call of the target. */
export interface Sequence {
  readonly new: object
  readonly before: readonly Call[]
  readonly last: Call
}

/** The target as a maker of the objects that it returns. */
export interface Producer {
  readonly printed: string
  readonly call?: (args: unknown[]) => unknown
}

const MAX_STEPS_BEFORE = 40

/** Printed parts travel as JSON, so that the caller can leave out what did not run. */
export type PrintedCall = readonly string[]

const parse = (printed: string): PrintedCall => JSON.parse(printed) as PrintedCall

/** One call with the arguments that are given. */
export const callWith = (args: readonly unknown[], signature: SignatureNode): Shape =>
  built(fields([{ key: 'args', optional: false, shape: constant(args) }]), {
    make: (call: object) => Object.assign(call, { signature }),
    print: (_, [printed]) => JSON.stringify([`(${printed.slice(1, -1)})`]),
  })

/** Makes the shapes of a target's inputs. */
export class Inputs {
  private readonly steps = new Map<StepNode, Shape>()

  constructor(
    private readonly reviver: Reviver,
    private readonly resolver: Resolver,
    private readonly note: (message: string) => void,
    private readonly producer: Producer | undefined,
  ) {}

  of(callable: Callable): Shape {
    if (callable.form === 'member')
      return choice(callable.receivers.map((receiver) => this.attempt(() => this.sequence(receiver, callable.member))))
    const calls = callable.signatures.map((signature) => this.attempt(() => this.call(signature, 1)))
    const onResults =
      callable.form === 'call' ? callable.signatures.flatMap((signature) => this.onResult(signature)) : []
    return choice([...calls, ...onResults])
  }

  /** Calls of the methods of what a function returns. */
  private onResult({ methods, params, self, typeArguments = '' }: SignatureNode): Shape[] {
    const { reviver, resolver, producer } = this
    const node = nodeIn(reviver.graph, methods ?? -1)
    if (node.kind !== 'methods' || node.steps.length === 0 || !producer?.call || self !== undefined) return []
    const print = (args: string): string => `${producer.printed}${typeArguments}(${args.slice(1, -1)})`
    const made = (): Shape =>
      built(resolver.resolve(reviver.arguments(params)), { label: 'result', make: producer.call!, print })
    return [this.attempt(() => this.stepsOn(made(), node.steps, undefined), true)]
  }

  /** One overload that can't be generated for leaves the others to try. */
  private attempt(make: () => Shape, quiet = false): Shape {
    try {
      return make()
    } catch (error) {
      if (!isGenerationError(error)) throw error
      if (!quiet) this.note(error.message.split('\n')[0])
      return nothing(error.message)
    }
  }

  private signaturesOf(id: NodeId): readonly SignatureNode[] {
    const node = nodeIn(this.reviver.graph, id)
    if (node.kind === 'calls') return node.signatures
    return node.kind === 'named'
      ? this.signaturesOf(node.type)
      : node.kind === 'function'
        ? this.signaturesOf(node.calls)
        : []
  }

  private call(signature: SignatureNode, depth: number, step?: StepNode): Shape {
    const { reviver, resolver } = this
    const parts: Field[] = [
      {
        key: 'args',
        optional: false,
        shape: flavoured(
          resolver.resolve(reviver.arguments(signature.params)),
          signature.params,
          step?.member ?? this.producer?.printed ?? '',
        ),
      },
    ]
    if (signature.self !== undefined && !step)
      parts.push({ key: 'this', optional: false, shape: resolver.resolve(reviver.codec(signature.self), 'this') })
    const later = depth < MAX_CHAINED_CALLS ? this.signaturesOf(signature.returns).slice(0, 4) : []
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
      const own = (step ? printAccess(step.member) : '') + forms[step?.form ?? 'call']
      return JSON.stringify([own, ...(parts.at(-1)!.key === 'next' ? parse(texts.at(-1)!) : [])])
    }
    return built(fields(parts), { label, print, make: (call: object) => Object.assign(call, { signature, step }) })
  }

  private sequence({ type, steps }: ReceiverNode, member: string): Shape {
    return this.stepsOn(this.resolver.resolve(this.reviver.real(type), 'this'), steps, member)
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
    // Steps that take arguments are the ones that fill an instance.
    const any = choice(
      steps.map(shapeOf),
      steps.map(({ signature }) => (signature.params.length > 0 ? 3 : 1)),
    )
    const before = list({ rest: any, max: MAX_STEPS_BEFORE, isSteps: true })
    const last = choice(steps.filter((step) => step.member === (member ?? step.member)).map(shapeOf))
    const shape = fields(
      Object.entries({ new: instance, before, last }).map(([key, part]) => ({ key, shape: part, optional: false })),
    )
    return built(shape, {
      make: (sequence) => sequence,
      print: (_, [made, calls, final]) => `[${JSON.stringify(made)}, ${calls}, ${final}]`,
    })
  }
}
