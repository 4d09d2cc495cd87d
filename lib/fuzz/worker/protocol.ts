import type { Variables } from '../../files/secrets.js'
import type { Json } from '../../generate/shapes/stored.js'
import type { NodeId } from '../../reflect/graph/graph.js'
import type { ModuleNode, TargetNode } from '../../reflect/graph/module-graph.js'
import type { Finding } from '../../search/calls/checked-target.js'
import type { Progress } from '../../search/progress.js'
import type { Bundle } from '../compile/bundle.js'
import type { DomLibrary } from './environment/dom.js'
import type { ChangedSite } from './execute/changed-code-counts.js'

/** The file descriptor on which a worker notes what it is about to run. */
export const JOURNAL_FD = 4
export const HEAP_LIMIT_MB = 512

/** How a run ended that must not be made again, by its key in the journal. */
export type Endings = Record<string, 'time' | 'heap' | 'death'>

export interface PreparedModule {
  readonly module: ModuleNode
  readonly config: string | undefined
  readonly cwd: string
  readonly ignore: readonly string[]
  /** Modules that run before it. */
  readonly setup: readonly string[]
  /** What env files add to the environment. */
  readonly variables: Readonly<Record<string, string>>
  /** Values that must not become inputs. */
  readonly known: Variables
  /** The globals that the project's types declare. */
  readonly declared: readonly string[]
  /** For browser code, the project's DOM. */
  readonly dom: DomLibrary | undefined
  /** The folder of its package. */
  readonly home: string
  readonly plain: Bundle
  readonly instrumented: Bundle
  /** The version to compare with. Its targets are in the same order. */
  readonly earlier?: {
    readonly prepared: PreparedModule
    /** The probes of both versions that lie on lines which the other lacks. */
    readonly differing: readonly number[]
    readonly sites: readonly ChangedSite[]
    /** No number of calls was asked for, so a target that is close to changed code which has not run may get more. */
    readonly mayGoOn: boolean
    readonly pinned?: Readonly<Record<string, string>>
  }
}

export interface Job {
  /** Sent only when the worker does not have it yet. */
  readonly prepared?: PreparedModule
  readonly target: number
  readonly throws: readonly string[]
  readonly seed: number
  readonly timeout: number
  readonly guided: boolean
  /** Stop at this many calls, or after this many milliseconds. */
  readonly runs: number
  readonly slice: number
  /** Other targets wait for their first call, so one that is cut off ends the slice and is confirmed in the next. */
  readonly defers: boolean
  /** When the whole run must end, as a time since the epoch. */
  readonly deadline: number
  readonly progress: Progress
  readonly endings: Endings
  /** The keys of the endings that cost a worker. */
  readonly deaths: readonly string[]
}

/** Stored inputs to run on the two versions of a target. */
export interface Rerun extends Pick<Job, 'target' | 'timeout'> {
  readonly prepared: PreparedModule
  readonly standIns: readonly NodeId[]
  readonly inputs: readonly Json[]
  /** By input, the difference that it is expected to show. Without them, none is. */
  readonly answers?: readonly string[]
  /** The first input that shows a difference is to be shrunk. */
  readonly shrinks?: boolean
}

/** An input that did not go as expected, with its difference if it showed one. */
export interface Disagreement {
  /** The patched module threw as it loaded. */
  readonly isUnloadable?: boolean
  readonly index: number
  readonly found?: Finding
}

/** A target that only the loaded module shows. */
export type Discovered = Pick<TargetNode, 'kind' | 'name'> & { readonly line?: number }

export type Order =
  | { readonly job: Job }
  | { readonly rerun: Rerun }
  | { readonly discover: PreparedModule }
  | { readonly config: string; readonly bundle: Bundle; readonly variables: PreparedModule['variables'] }

export type Reply =
  | { readonly is: 'checkpoint'; readonly progress: Progress }
  | { readonly is: 'stall'; readonly key: string; readonly cause: Endings[string] }
  | { readonly is: 'done'; readonly progress: Progress; readonly gained: boolean; readonly finished: boolean }
  | {
      readonly is: 'config'
      readonly entryNames?: readonly string[]
      readonly options?: Record<string, unknown>
      readonly checks?: readonly string[]
      readonly error?: string
    }
  | { readonly is: 'rerun'; readonly first?: Disagreement }
  | { readonly is: 'discovered'; readonly targets: readonly Discovered[] }
  | { readonly is: 'broken'; readonly error: string }

/** The text that a module's source and types spell out. */
export const publicTextOf = ({ plain, module }: PreparedModule): string =>
  [
    plain.code,
    ...module.targets.map(({ signature }) => signature),
    JSON.stringify(Object.values(module.nodes).filter(({ kind }) => kind === 'literal')),
  ].join('\n')
