import { grouped, sumOf } from '../generate/shapes/maps.js'
import type { FileProbes, Probe } from '../search/guidance/probes.js'

// A line counts if a statement starts on it, and has run if one of those has. That is how Istanbul and vitest count.

export interface Range {
  readonly file: string
  readonly from: number
  readonly to: number
}

/** The lines of one input file. */
export interface FileLines {
  readonly file: string
  readonly total: number
  readonly missed: readonly number[]
}

export interface Statement extends Probe {
  readonly id: number
}

export const statementsOf = ({ first, probes }: FileProbes): Statement[] =>
  probes.flatMap((probe, index) => (probe.kind === 'statement' ? [{ ...probe, id: first + index }] : []))

/** By line, in order: the highest count of the statements that start on it. */
export function countsByLine(statements: readonly Statement[], countOf: (id: number) => number): Map<number, number> {
  const counts = new Map<number, number>()
  for (const { line, id } of statements) counts.set(line, Math.max(countOf(id), counts.get(line) ?? 0))
  return new Map([...counts].toSorted(([a], [b]) => a - b))
}

/** The runs of lines that statements which never ran take up. A line on which one that ran starts is not among them. */
export function rangesMissed(file: string, statements: readonly Statement[], ran: ReadonlySet<number>): Range[] {
  const counts = countsByLine(statements, (id) => Number(ran.has(id)))
  const ranges: { file: string; from: number; to: number }[] = []
  const ends = new Map<number, number>()
  for (const { line, endLine = line } of statements) ends.set(line, Math.max(endLine, ends.get(line) ?? 0))
  let open: (typeof ranges)[number] | undefined
  for (const [line, count] of counts) {
    if (count > 0 && open) open.to = Math.min(open.to, line - 1)
    if (count > 0) open = undefined
    else if (open) open.to = Math.max(open.to, ends.get(line)!)
    else ranges.push((open = { file, from: line, to: ends.get(line)! }))
  }
  return ranges
}

/** The items of the last list that all the others have too. */
export function common<T>(lists: readonly (readonly T[])[]): T[] {
  const sets = lists.map((list) => new Set(list.map(String)))
  return lists.at(-1)!.filter((item) => sets.every((set) => set.has(String(item))))
}

/** One entry a file. A line has run if any of the runs that had its file ran it. */
export const joinLines = (all: readonly FileLines[]): FileLines[] =>
  grouped(all, ({ file }) => file).map((runs) => ({
    ...runs.at(-1)!,
    missed: common(runs.map(({ missed }) => missed)),
  }))

export function sumOfLines(files: readonly FileLines[]): { ran: number; total: number } {
  const total = sumOf(files, (file) => file.total)
  return { ran: total - sumOf(files, ({ missed }) => missed.length), total }
}

export const shareOf = (part: number, whole: number): string => `${whole > 0 ? Math.floor((part / whole) * 100) : 0}%`
