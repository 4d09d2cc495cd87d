import type { Hints } from '../../generate/shapes/draw.js'
import type { NodeId, Reference } from './graph.js'

/** The running program, as a graph needs it. */
export interface Runtime {
  readonly valueOf: (reference: Reference) => unknown
  /** Runs a user's constructor. */
  readonly contain?: (make: () => unknown) => unknown
  /** Grows with what constructors look for in the arguments that they refuse. */
  readonly hints?: Hints
  /** Why a class of this name has no instances here, if it can't be reached. */
  readonly unreachable?: (name: string) => string
  /** The module whose enums a printed call may name. */
  readonly home?: string
  /** Whether a node that has a stand-in is to be replaced by it. */
  readonly replaces?: (id: NodeId) => boolean
}
