import { shownPath } from '../files/sources.js'
import { type FileProbes, isBranch, type ProbeTable } from '../search/guidance/probes.js'

function record({ file, first, probes }: FileProbes, hits: ReadonlyMap<number, number>, cwd: string): string[] {
  const all = probes
    .map((probe, index) => ({ ...probe, index, count: hits.get(first + index) ?? 0 }))
    .filter((probe) => isBranch(probe) && (probe.owner >= 0 || probe.kind === 'function'))
  const functions = all
    .filter(({ kind }) => kind === 'function')
    .map((each) => ({ ...each, name: `${each.name ?? 'anonymous'}_${each.line}_${each.column}` }))
  const lines = new Map<number, number>()
  for (const { line, count } of all) lines.set(line, Math.max(count, lines.get(line) ?? 0))
  const totals = (found: string, hit: string, counts: readonly number[]): string[] => [
    `${found}:${counts.length}`,
    `${hit}:${counts.filter(Boolean).length}`,
  ]
  return [
    `SF:${shownPath(file, cwd)}`,
    ...functions.map(({ line, name }) => `FN:${line},${name}`),
    ...functions.map(({ count, name }) => `FNDA:${count},${name}`),
    ...totals(
      'FNF',
      'FNH',
      functions.map(({ count }) => count),
    ),
    ...all.map(({ line, index, count }) => `BRDA:${line},0,${index},${count}`),
    ...totals(
      'BRF',
      'BRH',
      all.map(({ count }) => count),
    ),
    ...[...lines].toSorted(([a], [b]) => a - b).map(([line, count]) => `DA:${line},${count}`),
    ...totals('LF', 'LH', [...lines.values()]),
    'end_of_record',
  ]
}

/** Branch coverage in the lcov format. A count is the number of targets that took the branch. */
export function lcovOf({ files }: ProbeTable, covered: readonly (readonly number[])[], cwd: string): string {
  const hits = new Map<number, number>()
  for (const id of covered.flat()) hits.set(id, (hits.get(id) ?? 0) + 1)
  const ordered = files.filter(({ probes }) => probes.length > 0).toSorted((a, b) => (a.file < b.file ? -1 : 1))
  return ['TN:', ...ordered.flatMap((file) => record(file, hits, cwd)), ''].join('\n')
}
