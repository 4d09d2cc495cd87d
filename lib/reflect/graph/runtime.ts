import type { Hints } from '../../generate/shapes/draw.js'
import type { NodeId, Reference } from './graph.js'

/** The running program, as a graph needs it. */
export interface Runtime {
  readonly valueOf: (reference: Reference) => unknown
  /** Runs a user's constructor. */
  readonly contain?: (make: () => unknown) => unknown
  /** Moves a fake clock on by some milliseconds, and fires the timers that fall due. */
  readonly passTime?: (time: number) => void
  /** Grows with what constructors look for in the arguments that they refuse. */
  readonly hints?: Hints
  /** Why a class of this name has no instances here, if it can't be reached. */
  readonly unreachable?: (name: string) => string
  /** The module whose enums a printed call may name. */
  readonly home?: string
  /** The values come from outside, so `any` and `unknown` mean JSON. */
  readonly isJson?: boolean
  /** Whether a node that has a stand-in is to be replaced by it. */
  readonly replaces?: (id: NodeId) => boolean
}
