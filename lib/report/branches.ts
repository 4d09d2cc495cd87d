import { shownPath } from '../files/sources.js'
import { isBranch, type Probe, type ProbeTable } from '../search/guidance/probes.js'
import { statementsOf } from './lines.js'

/** Code that no input ran. Without an end, it is the missing `else` of the `if` that starts there. */
export type Gap = readonly [line: number, column: number, endLine?: number, endColumn?: number]

export interface FileBranches {
  readonly file: string
  readonly total: number
  readonly gaps: readonly Gap[]
  /** The statements that never ran. They need not lie in a branch: those after an early return don't. */
  readonly missed?: readonly Gap[]
}

const gapOf = ({ line, column, endLine, endColumn }: Probe): Gap =>
  endLine === undefined ? [line, column] : [line, column, endLine, endColumn]

/** The branches of each file, as the lcov report counts them. */
export function branchesOf({ files }: ProbeTable, covered: readonly number[], cwd: string): FileBranches[] {
  const reached = new Set(covered)
  return files.flatMap(({ file, first, probes }) => {
    const counted = probes
      .map((probe, index) => ({ probe, id: first + index }))
      .filter(({ probe }) => isBranch(probe) && (probe.owner >= 0 || probe.kind === 'function'))
    const gaps = counted.filter(({ id }) => !reached.has(id)).map(({ probe }) => gapOf(probe))
    const missed = statementsOf({ file, first, probes, literals: [] })
      .filter(({ id }) => !reached.has(id))
      .map(gapOf)
    return counted.length > 0 ? { file: shownPath(file, cwd), total: counted.length, gaps, missed } : []
  })
}

/** One entry a file, in order. A branch is reached if any of the runs that had its file reached it. */
export function joinBranches(all: readonly FileBranches[]): FileBranches[] {
  const joined = new Map<string, FileBranches>()
  for (const each of all) {
    const earlier = joined.get(each.file)
    const inBoth = (key: 'gaps' | 'missed'): Gap[] => {
      const known = new Set(earlier![key]?.map(String))
      return (each[key] ?? []).filter((gap) => known.has(String(gap)))
    }
    joined.set(each.file, earlier ? { ...each, gaps: inBoth('gaps'), missed: inBoth('missed') } : each)
  }
  return [...joined.values()].toSorted((a, b) => (a.file < b.file ? -1 : 1))
}
