import type { Codec } from '../generate/descriptors/codec.js'
import type { Shape } from '../generate/shapes/shape.js'
import type { Json } from '../generate/shapes/stored.js'
import type { NodeId, ParameterNode, Reference, SignatureNode, TypeGraph } from '../reflect/graph/graph.js'
import type { TargetNode } from '../reflect/graph/module-graph.js'
import type { Call } from '../targets/calls/inputs.js'
import { type Callee, Course, type Step } from '../targets/calls/run-calls.js'
import type { Steps } from '../targets/calls/steps.js'
import type { TargetKind } from '../targets/kind.js'
import type { Frame } from './evidence/frames.js'
import type { Facts } from './severity.js'

/** What a check found wrong. */
export interface FaultDetails {
  readonly message: string
  /** `file:line:column`. The default is the target's own place. */
  readonly location?: string
  /** What decides its severity. A guessed law counts only once it has mostly held, on this target and for this `cause`. */
  readonly facts?: Facts
  /** Tells it apart from the check's other findings at the same place. */
  readonly cause?: string
  /** Source text that shows it, where that is more than the call. */
  readonly call?: () => string
  /** The call used up time, memory or stack. Where it does so first depends on the machine. */
  readonly exhausts?: 'time' | 'heap' | 'stack'
  /** What the environment lacks, in words, if it turns out that no input avoids the fault. */
  readonly suspectedNeed?: string
  /** The `cause` under which a guess has to have held, if that is not its own. */
  readonly evidence?: string
  /** For a change: what each version does, as source text. */
  readonly before?: string
  readonly after?: string
  /** For a change: the sites of changed code that its call ran, and a key that tells it from the differences of other edits. */
  readonly sites?: readonly number[]
  readonly suspects?: string
  /** For a change: its call has an empty or an extreme argument, so another would tell more. */
  readonly isDegenerate?: boolean
  /** It is another check's finding. */
  readonly as?: Check
}

/** A law was put to a real test, and held. */
export interface Held {
  readonly held: true
  readonly cause?: string
}

/** A trial could say nothing. Without a reason, the input was not one to try at all. */
export interface Discarded {
  readonly discarded: true
  readonly reason?: string
  readonly thrown?: unknown
}

export type Verdict = FaultDetails | Held | Discarded | undefined

/** Stands for the result of steps that were cut off. */
export const ENDLESS = Symbol('endless')

/** Hears how each comparison ends, and knows which changed code it ran. */
export interface ComparisonListener {
  readonly agreed: () => void
  readonly differed: (how: Pick<FaultDetails, 'message' | 'after'>) => Pick<FaultDetails, 'sites' | 'suspects'>
  /** They differ in something that is no change. One note is kept for each subject. */
  readonly noted: (subject: string, describe: () => string) => void
}

/** The version that a target is compared with. */
export interface Earlier {
  /** Whether the version that is running has used up its turns. */
  readonly isCutOff: () => boolean
  readonly listener: ComparisonListener
  readonly target: Target
  /** In place of that version: what the target must do, as `diff` shows it. */
  readonly pinned?: Readonly<Record<string, string>>
  /** Runs steps with a fresh clock, fresh random numbers and a limit of their own. */
  readonly isolated: <T>(steps: Steps<T>) => Steps<T | typeof ENDLESS>
}

/** The code under test, as its errors are read. */
export interface Origin {
  /** The position of a frame in the user's own source, if it lies there. */
  readonly locate: (frame: Frame) => string | undefined
  /** For a fault that has no frame of the user's. */
  readonly fallback: string
  /** Names or messages of errors that the target is meant to throw. */
  readonly expected: readonly string[]
  /** Why an error is not the target's doing, if a framework explains it. */
  readonly excuse: (error: Error, isFault: boolean) => string | undefined
}

/** A target, loaded and ready to be called. */
export interface Target extends Origin, Callee {
  readonly kind: TargetKind
  readonly node: TargetNode
  readonly graph: TypeGraph
  /** Its own signatures, with each choice of type arguments. */
  readonly signatures: readonly SignatureNode[]
  readonly valueOf: (reference: Reference) => unknown
  /** A codec that tolerates whatever the type does, for checking a value. */
  readonly typeOf: (id: NodeId) => Codec
  readonly argumentsOf: (params: readonly ParameterNode[]) => Codec
  /** The shape that generates a type. It throws if nothing does. */
  readonly shapeOf: (id: NodeId) => Shape
  /** The shape of its plain calls, which builds a `Call` for a function. */
  readonly calls: Shape
  /** Source text for a call, from what that shape prints. */
  readonly printCall: (printed: string, course?: Course) => string
  readonly earlier?: Earlier
  /** Whether the code that just ran has a literal with this text in it. */
  readonly spellsOut: (text: string) => boolean
}

/** The input that a call came from. */
export interface Input {
  /** The first call of the chain, with arguments that no code has touched yet. */
  readonly fresh: () => Call
  /** Source text for the calls so far. */
  readonly printed: () => string
  /** JSON text, as it is stored. */
  readonly stored: () => string
  /** Whether its numbers are all whole and not negative, and nothing in it is extreme. */
  readonly isEveryday: () => boolean
  /** Whether it has something that everyday use would not bring. */
  readonly isOdd: () => boolean
  /** Whether it has a value where the type allows anything. */
  readonly hasOpenValue: () => boolean
  /** Whether it has words where the type takes a number or its text. */
  readonly hasWordsForNumber: () => boolean
}

/** One call that returned, or one item that it yielded. */
export interface Returned extends Step {
  /** Awaited, if it was a promise. */
  readonly result: unknown
  readonly type: Codec
  readonly isYielded: boolean
  readonly input: Input
}

/** Calls of a check's own, on inputs of its own. The loop draws, guides, shrinks and stores them like any other. */
export interface Trial {
  /** Names its inputs in stored files, so it must never change. A trial without one takes the place of the plain calls. */
  readonly label?: string
  readonly shape: Shape
  /** Source text for an input, from that of the shape. */
  readonly print: (input: string) => string
  /** How many of its inputs are drawn for a hundred plain calls. */
  readonly share: number
  /** Inputs to try once, before any is drawn, in their stored form. */
  readonly first?: readonly Json[]
  /** What it throws discards the input. `isWanted` spares it the cost of proving what is known. */
  readonly run: (value: never, isWanted: (details: FaultDetails) => boolean) => Steps<Verdict>
}

/** How a check looks at the calls of one target. */
export interface Watch {
  /** Runs before a call. What it returns runs after the call, however that ends. */
  readonly around?: (call: Call, input: Input) => (() => FaultDetails | undefined) | undefined
  readonly judge?: (returned: Returned) => FaultDetails | undefined
  /** Like `judge`, for a verdict that takes further calls. What it throws is no finding. */
  readonly follow?: (returned: Returned, noticed: never) => Steps<Verdict>
  /** Looks at the receiver before the last call, for `follow`. If it throws, `follow` is not asked. */
  readonly notice?: (call: Call, self: unknown) => unknown
  /** For a `throw` on purpose, which is no finding as a rule. */
  readonly refused?: (thrown: unknown) => FaultDetails | undefined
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
  /** What holds for all its faults, for the table of severity. */
  readonly facts?: Facts
  /** It takes the arguments' types at their word, so a fault that needs an odd value for `any` is a warning. */
  readonly trustsTypes?: boolean
  /** It runs other code than the target's, so a test's own process goes without it. */
  readonly needsContainment?: boolean
  /** It holds for every function, so a written test asserts it without naming it. */
  readonly isBasic?: boolean
  /** Its message needs no name before it. */
  readonly speaksForItself?: boolean
  /** A caller that meets the fault fails too, so a caller's success is evidence against it. */
  readonly propagates?: boolean
  /** What a baseline knows a finding by, besides its target: the text of its line, a name that checks share, or its cause. */
  readonly acceptedBy?: 'line' | 'runaway' | 'cause'
  readonly thrown?: (error: Error, origin: Origin) => FaultDetails | undefined
  readonly cutOff?: (cutOff: CutOff) => FaultDetails | undefined
  /** Returns nothing if the check does not apply to the target. */
  readonly watch?: (target: Target) => Watch | readonly Watch[] | undefined
}
