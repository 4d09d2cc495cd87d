import type { Effect, Fault } from '../../search/calls/outcome.js'
import type { Bundle } from '../compile/bundle.js'
import type { Variables } from '../../files/secrets.js'
import type { DomLibrary } from './page.js'
import type { ModuleNode } from '../../reflect/graph/graph.js'
import type { Json } from '../../generate/shapes/stored.js'

/** The file descriptor on which a worker notes what it is about to run. */
export const JOURNAL_FD = 4
export const HEAP_LIMIT_MB = 512

export interface Found extends Fault {
  readonly call: string
  readonly input: Json
  /** It needs an extreme argument, so an everyday input with the same fault would replace it. */
  readonly extreme: boolean
}

/** All that a worker needs to go on with a target where another stopped. */
export interface Progress {
  /** The number of the next input. With the seed it decides that input. */
  next: number
  calls: number
  rejected: number
  /** Calls that were cut off, and the time that such calls have cost. */
  cutOff: number
  stalls: number
  investigations: number
  turns: number
  /** An input has cost much time or a worker, so numbers are kept small from then on. */
  wasSlow?: boolean
  /** Saved failures that have not been tried yet, and an input whose confirmation was put off. */
  pending: Json[]
  /** Saved failures that no longer fit the target's type. */
  misfits: Json[]
  findings: Found[]
  /** As JSON text, which crosses between processes faster than its parts would. */
  corpus: string[]
  covered: number[]
  blocked: Effect[]
  notes: string[]
  /** How often each message came, for as long as every call is rejected. */
  refusals: [message: string, count: number][]
  /** What calls needed of the environment and did not get, by the fault that this passed for. */
  lacks: Record<string, string>
  /** A call that changed a built-in object, in words. */
  pollution?: string
  /** The obstacle is something that the environment lacks. */
  isLacking?: boolean
  /** Why the target can't be called, or can't go on. */
  obstacle?: string
}

/** How a run ended that must not be made again, by its key in the journal. */
export type Fatalities = Record<string, 'hang' | 'memory' | 'exit'>

export interface Work {
  readonly module: ModuleNode
  readonly config: string | undefined
  readonly cwd: string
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
  /** For components and hooks, the files of the project's React, by the names that import them. */
  readonly react: Readonly<Record<string, string | undefined>>
  readonly plain: Bundle
  readonly instrumented: Bundle
}

export interface Job {
  /** Sent only when the worker does not have it yet. */
  readonly work?: Work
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
  readonly fatalities: Fatalities
  /** The keys of the fatalities that cost a worker. */
  readonly deaths: readonly string[]
}

export type Order =
  | { readonly job: Job }
  | { readonly config: string; readonly bundle: Bundle; readonly variables: Work['variables'] }

export type Reply =
  | { readonly is: 'checkpoint'; readonly progress: Progress }
  | { readonly is: 'stall'; readonly key: string; readonly cause: Fatalities[string] }
  | { readonly is: 'done'; readonly progress: Progress; readonly gained: boolean; readonly finished: boolean }
  | { readonly is: 'config'; readonly options?: Record<string, unknown>; readonly error?: string }
  | { readonly is: 'broken'; readonly error: string }

export const startingProgress = (): Progress => ({
  next: 0,
  calls: 0,
  rejected: 0,
  cutOff: 0,
  stalls: 0,
  investigations: 0,
  turns: 0,
  pending: [],
  corpus: [],
  misfits: [],
  findings: [],
  covered: [],
  blocked: [],
  notes: [],
  refusals: [],
  lacks: {},
})
