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

/** One entry a file. A line has run if any of the runs that had its file ran it. */
export function joinLines(all: readonly FileLines[]): FileLines[] {
  const joined = new Map<string, FileLines>()
  for (const each of all) {
    const missed = new Set(joined.get(each.file)?.missed ?? each.missed)
    joined.set(each.file, { ...each, missed: each.missed.filter((line) => missed.has(line)) })
  }
  return [...joined.values()]
}

export function sumOfLines(files: readonly FileLines[]): { ran: number; total: number } {
  const total = files.reduce((sum, file) => sum + file.total, 0)
  return { ran: files.reduce((sum, { missed }) => sum - missed.length, total), total }
}

export const shareOf = (part: number, whole: number): string => `${whole > 0 ? Math.floor((part / whole) * 100) : 0}%`
