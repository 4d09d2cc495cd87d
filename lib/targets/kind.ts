import type { Type } from 'typescript/sync'
import type { Shape } from '../generate/shapes/shape.js'
import type { TypeNode } from '../reflect/graph/graph.js'
import type { Callable, ModuleNode, TargetNode } from '../reflect/graph/module-graph.js'
import type { Runtime } from '../reflect/graph/runtime.js'
import type { Inputs } from './calls/inputs.js'
import type { Callee, Course } from './calls/run-calls.js'

/** An exported function or a member of a class, as the compiler sees it. Types are given as source text. */
export interface Declared {
  readonly name: string
  readonly file: string
  readonly form: Callable['form']
  readonly params: () => readonly string[]
  readonly result: () => string
}

/** Something that code asked its environment for, and did not get. Supplying it for one more run tells if it matters. */
export interface Need {
  readonly key: string
  /** The cause and its remedy, in words. */
  readonly reason: string
  /** For a variable, its name. */
  readonly variable?: string
  /** A DOM would meet it. */
  readonly isDom?: boolean
  /** Of the needs in one group, only the latest can be a fault's cause. */
  readonly group?: string
}

/** A worker that is about to load a module. */
export interface Host {
  readonly module: ModuleNode
  /** The module's bundle. */
  readonly code: string
  /** Loads one of the project's packages, if it has it. */
  readonly require: (name: string) => unknown
  /** What the set-up modules export under a name, once they have loaded. */
  readonly fromSetup: (name: string) => unknown
  /** Notes a need, and returns whether to make up for it. */
  readonly miss: (need: Need) => boolean
  /** The needs of the running call. */
  readonly missed: () => readonly Need[]
}

/** One way to find code and call it. */
export interface TargetKind {
  readonly name: string
  /** Takes a target that the types declare. The first kind in the list that claims it gets it. */
  readonly claims?: (declared: Declared) => boolean
  /** Finds targets that only the loaded module shows. It is loaded in a worker. */
  readonly discover?: {
    readonly isWorthLoading: (module: ModuleNode) => boolean
    readonly targets: (exports: unknown) => readonly { readonly name: string; readonly line?: number }[]
  }
  readonly inputs: (node: TargetNode, inputs: Inputs, callee: Callee) => Shape
  /** What its calls go to. Throws a `GenerationError` if the running module does not have that. */
  readonly callee: (node: TargetNode, runtime: Runtime) => Callee
  /** Source text for an input, from what its shape prints, as far as its calls got. */
  readonly print: (node: TargetNode, printed: string, course: Course) => string
  /** One call takes as long as hundreds of plain ones, so it gets fewer, and none is timed. */
  readonly isSlow?: boolean
  /** Reads a type of its framework whose declaration would mislead. */
  readonly readType?: (type: Type) => TypeNode | undefined
  /** Where this package is installed, JSX needs no import of it. */
  readonly jsxRuntime?: string
  readonly needsDom?: (module: ModuleNode, isInstalled: (name: string) => boolean) => boolean
  /** Sets up its framework in a worker, and gives the members that replace its own there. */
  readonly inWorker?: (host: Host) => Partial<TargetKind> | undefined
  /** Why an error of any target is not that target's doing, if its framework explains it. */
  readonly excuse?: (error: Error, node: TargetNode, isFault: boolean) => string | undefined
  /** For the summary: the reasons that it gives for an inconclusive target, their title and their remedy. */
  readonly causes?: readonly (readonly [reasons: RegExp, title: string, remedy: string])[]
}
