import type { Codec } from '../generate/descriptors/codec.js'
import type { Shape } from '../generate/shapes/shape.js'
import type { NodeId, ParameterNode, Reference, SignatureNode, TargetNode, TypeGraph } from '../reflect/graph/graph.js'
import type { Call } from '../reflect/graph/inputs.js'
import type { Frame } from './evidence/frames.js'
import type { Steps } from './evidence/steps.js'

/** What a check found wrong. */
export interface Breach {
  readonly message: string
  /** `file:line:column`. The default is the target's own place. */
  readonly location?: string
  /** Makes it a warning, and says why. */
  readonly because?: string
  /** Tells it apart from the check's other findings at the same place. */
  readonly cause?: string
  /** Source text that shows it, where that is more than the call. */
  readonly call?: () => string
  /** The call used up time, memory or stack. Where it does so first depends on the machine. */
  readonly exhausts?: 'time' | 'heap' | 'stack'
}

/** The code under test, as its errors are read. */
export interface Origin {
  /** The position of a frame in the user's own source, if it lies there. */
  readonly locate: (frame: Frame) => string | undefined
  /** For a fault that has no frame of the user's. */
  readonly fallback: string
  /** Names or messages of errors that the target is meant to throw. */
  readonly expected: readonly string[]
}

/** A target, loaded and ready to be called. */
export interface Target extends Origin {
  readonly node: TargetNode
  readonly graph: TypeGraph
  /** Its own signatures, with each choice of type arguments. */
  readonly signatures: readonly SignatureNode[]
  readonly callee: unknown
  /** The object that the function is a member of. */
  readonly holder: unknown
  readonly valueOf: (reference: Reference) => unknown
  /** A codec that tolerates whatever the type does, for checking a value. */
  readonly typeOf: (id: NodeId) => Codec
  readonly argumentsOf: (params: readonly ParameterNode[]) => Codec
  /** The shape that generates a type. It throws if nothing does. */
  readonly shapeOf: (id: NodeId) => Shape
}

/** The input that a call came from. */
export interface Input {
  /** The first call of the chain, with arguments that no code has touched yet. */
  readonly fresh: () => Call
  /** Source text for the calls so far. */
  readonly printed: () => string
  /** JSON text, as it is stored. */
  readonly stored: () => string
}

/** One call that returned, or one item that it yielded. */
export interface Returned {
  readonly call: Call
  /** The first call of its chain, as in `f(a)(b)`. */
  readonly first: Call
  readonly self: unknown
  /** Awaited, if it was a promise. */
  readonly result: unknown
  readonly type: Codec
  readonly isYielded: boolean
  /** It is not one of the calls that only give an instance its state. */
  readonly isLast: boolean
  readonly input: Input
}

/** Calls of a check's own, on inputs of its own. The loop draws, guides, shrinks and stores them like any other. */
export interface Trial {
  /** Names its inputs in stored files, so it must never change. */
  readonly label: string
  readonly shape: Shape
  /** Source text for an input, from that of the shape. */
  readonly print: (input: string) => string
  /** What it throws discards the input. */
  readonly run: (value: never) => Steps<Breach | undefined>
}

/** How a check looks at the calls of one target. */
export interface Watch {
  /** Runs before a call. What it returns runs after the call, however that ends. */
  readonly around?: (call: Call, input: Input) => (() => Breach | undefined) | undefined
  readonly judge?: (returned: Returned) => Breach | undefined
  /** Like `judge`, for a verdict that takes further calls. What it throws is no finding. */
  readonly follow?: (returned: Returned) => Steps<Breach | undefined>
  readonly trial?: Trial
}

/** How a call ended that neither returned nor threw. `limit` is the limit that it met, with its unit. */
export interface CutOff {
  readonly by: 'time' | 'heap' | 'death' | 'nothing to wait for'
  readonly limit?: string
}

/** One thing that may not come out of a call. */
export interface Check {
  readonly name: string
  /** The `kind` of its findings. The default is its name. */
  readonly kind?: string
  /** Makes all its findings warnings, and says why. */
  readonly because?: string
  /** Its message needs no name before it. */
  readonly speaksForItself?: boolean
  /** A caller that meets the fault fails too, so a caller's success is evidence against it. */
  readonly propagates?: boolean
  /** What a baseline knows a finding by, besides its target: the text of its line, or a name that checks may share. */
  readonly acceptedBy?: 'line' | 'runaway'
  readonly thrown?: (error: Error, origin: Origin) => Breach | undefined
  readonly cutOff?: (cutOff: CutOff) => Breach | undefined
  /** Returns nothing if the check does not apply to the target. */
  readonly watch?: (target: Target) => Watch | undefined
}
