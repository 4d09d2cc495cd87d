import { shownPath } from '../files/sources.js'
import type { FileProbes, ProbeTable } from '../search/guidance/probes.js'
import { branchesIn } from './branches.js'
import { countsByLine, type FileLines, statementsOf } from './lines.js'

const totals = (prefix: string, all: readonly { count: number }[]): string[] => [
  `${prefix}F:${all.length}`,
  `${prefix}H:${all.filter(({ count }) => count > 0).length}`,
]

function linesOf(counts: ReadonlyMap<number, number>): string[] {
  const lines = Array.from(counts, ([line, count]) => ({ line, count }))
  return [...lines.map(({ line, count }) => `DA:${line},${count}`), ...totals('L', lines), 'end_of_record']
}

function record(ofFile: FileProbes, hits: ReadonlyMap<number, number>, cwd: string): string[] {
  const { file, first } = ofFile
  const all = branchesIn(ofFile).map((probe) => ({ ...probe, count: hits.get(probe.id) ?? 0 }))
  const functions = all
    .filter(({ kind }) => kind === 'function')
    .map((each) => ({ ...each, name: `${each.name ?? 'anonymous'}_${each.line}_${each.column}` }))
  return [
    `SF:${shownPath(file, cwd)}`,
    ...functions.map(({ line, name }) => `FN:${line},${name}`),
    ...functions.map(({ count, name }) => `FNDA:${count},${name}`),
    ...totals('FN', functions),
    ...all.map(({ line, id, count }) => `BRDA:${line},0,${id - first},${count}`),
    ...totals('BR', all),
    ...linesOf(countsByLine(statementsOf(ofFile), (id) => hits.get(id) ?? 0)),
  ]
}

/** Coverage in the lcov format. A count is the number of targets that ran the line or took the branch. */
export function lcovOf(
  { files }: ProbeTable,
  covered: readonly (readonly number[])[],
  inputs: readonly FileLines[],
  cwd: string,
): string {
  const hits = new Map<number, number>()
  for (const id of covered.flat()) hits.set(id, (hits.get(id) ?? 0) + 1)
  const records = new Map<string, readonly string[]>([
    ...inputs
      .filter(({ total }) => total > 0)
      .map(({ file, missed }) => [file, [`SF:${file}`, ...linesOf(new Map(missed.map((line) => [line, 0])))]] as const),
    ...files
      .filter(({ probes }) => probes.length > 0)
      .map((each) => [shownPath(each.file, cwd), record(each, hits, cwd)] as const),
  ])
  return ['TN:', ...[...records].toSorted(([a], [b]) => (a < b ? -1 : 1)).flatMap(([, lines]) => lines), ''].join('\n')
}
