import { shownPath } from '../files/sources.js'
import { grouped } from '../generate/shapes/maps.js'
import { type FileProbes, isBranch, type Probe, type ProbeTable } from '../search/guidance/probes.js'
import { common, statementsOf } from './lines.js'

/** Code that no input ran. Without an end, it is the missing `else` of the `if` that starts there. */
export type Gap = readonly [line: number, column: number, endLine?: number, endColumn?: number]

export interface FileBranches {
  readonly file: string
  readonly total: number
  readonly gaps: readonly Gap[]
  /** The statements that never ran. They need not lie in a branch: those after an early return don't. */
  readonly missed?: readonly Gap[]
}

type NumberedProbe = Probe & { readonly id: number }

const gapOf = ({ line, column, endLine, endColumn }: Probe): Gap =>
  endLine === undefined ? [line, column] : [line, column, endLine, endColumn]

/** The branches that reports count: none at the top level of a file. */
export const branchesIn = ({ first, probes }: FileProbes): NumberedProbe[] =>
  probes
    .map((probe, index) => ({ ...probe, id: first + index }))
    .filter((probe) => isBranch(probe) && (probe.owner >= 0 || probe.kind === 'function'))

/** The branches of each file, and those of them that no input took. */
export function branchesOf({ files }: ProbeTable, covered: readonly number[], cwd: string): FileBranches[] {
  const reached = new Set(covered)
  const gapsAmong = (probes: readonly NumberedProbe[]): Gap[] => probes.filter(({ id }) => !reached.has(id)).map(gapOf)
  return files.flatMap((each) => {
    const branches = branchesIn(each)
    const [gaps, missed] = [branches, statementsOf(each)].map(gapsAmong)
    return branches.length > 0 ? { file: shownPath(each.file, cwd), total: branches.length, gaps, missed } : []
  })
}

/** One entry a file, in order. A branch is reached if any of the runs that had its file reached it. */
export function joinBranches(all: readonly FileBranches[]): FileBranches[] {
  const joined = grouped(all, ({ file }) => file).map((runs) => ({
    ...runs.at(-1)!,
    gaps: common(runs.map(({ gaps }) => gaps)),
    missed: common(runs.map(({ missed = [] }) => missed)),
  }))
  return joined.toSorted((a, b) => (a.file < b.file ? -1 : 1))
}
