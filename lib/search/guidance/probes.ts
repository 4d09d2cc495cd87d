export { HOOKS } from '../../reflect/graph/module-graph.js'

export type ProbeKind = 'function' | 'loop' | 'branch' | 'comparison' | 'state' | 'statement'

/** One instrumented place. */
export interface Probe {
  readonly kind: ProbeKind
  readonly line: number
  readonly column: number
  /** The id of the function that it lies in, or -1 at the top level. */
  readonly owner: number
  /** Where the code of a function, a loop, a branch or a statement ends. The missing `else` of an `if` has none. */
  readonly endLine?: number
  readonly endColumn?: number
  /** For a statement or a function: the statement before it, or else the statement or function that it lies in. */
  readonly after?: number
  /** It is a statement that decides whether others run, as `if` does. */
  readonly isCondition?: boolean
  /** For a function: its name, and the literals in its body. */
  readonly name?: string
  readonly literals?: (number | string)[]
  /** The kinds of text that it hands to a parser of the platform. */
  readonly flavours?: string[]
}

/** The probes of one file, whose ids count up from `first`. */
export interface FileProbes {
  readonly file: string
  readonly first: number
  readonly probes: readonly Probe[]
  /** The literals outside any function. */
  readonly literals: readonly (number | string)[]
}

export const isBranch = ({ kind }: Probe): boolean => kind === 'function' || kind === 'loop' || kind === 'branch'

export class ProbeTable {
  readonly size: number

  constructor(readonly files: readonly FileProbes[]) {
    this.size = files.reduce((size, { first, probes }) => Math.max(size, first + probes.length), 0)
  }

  fileOf(id: number): FileProbes {
    return this.files.find(({ first, probes }) => id >= first && id < first + probes.length)!
  }

  at(id: number): Probe {
    const { first, probes } = this.fileOf(id)
    return probes[id - first]
  }

  locationOf(id: number): string {
    const { line, column } = this.at(id)
    return `${this.fileOf(id).file}:${line}:${column}`
  }
}
