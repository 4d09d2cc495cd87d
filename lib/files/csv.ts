import { parse } from 'csv-parse/sync'
import { UsageError } from './usage-error.js'
import { messageOf } from '../generate/shapes/errors.js'
import { clip, showable } from '../generate/shapes/print.js'
import { didYouMean } from '../generate/text/nearest.js'

type Row = readonly string[]

const DELIMITERS = [',', ';', '\t', '|']
/** How many rows may stand above the header. */
const MAX_PREAMBLE = 30

const folded = (name: string): string => name.normalize('NFC').trim().toLowerCase()
const listed = (names: Row): string => showable(clip(names.filter(Boolean).join(', '), 200))
const widthOf = (row: Row): number => row.findLastIndex((cell) => cell !== '') + 1

/** The one name that matches, in any letter case. An exact match settles a tie. */
export function findName(names: Row, wanted: string, file: string): number {
  const positions = (test: (name: string) => boolean): number[] =>
    names.flatMap((name, index) => (test(name) ? [index] : []))
  const [exact, loose] = [positions((name) => name === wanted), positions((name) => folded(name) === folded(wanted))]
  if (exact.length === 1 || loose.length === 1) return exact[0] ?? loose[0]
  if (loose.length > 1) throw new UsageError(`${file} has ${loose.length} columns named ${wanted}. Rename all but one.`)
  throw new UsageError(
    `${file} has no column ${wanted}. It has: ${listed(names)}.${showable(didYouMean(wanted, names.filter(Boolean)))}`,
  )
}

function rowsOf(text: string, delimiter: string, limit?: number): Row[] {
  const rows: string[][] = parse(text, {
    delimiter,
    to: limit,
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    record_delimiter: '\n',
  })
  return rows.map((row) => row.map((cell) => cell.trim())).filter((row) => widthOf(row) > 0)
}

/** The header is the first row that names the column, or without one, the first as wide as most rows. A title is narrower. */
function headerIn(rows: readonly Row[], column: string | undefined): number {
  const top = rows.slice(0, MAX_PREAMBLE)
  const widths = rows
    .slice(0, 200)
    .map(widthOf)
    .toSorted((a, b) => a - b)
  const usual = widths[widths.length >> 1]
  const names = (row: Row): boolean => row.some((cell) => folded(cell) === folded(column ?? ''))
  const named =
    column === undefined ? [] : [top.findIndex((row) => names(row) && widthOf(row) >= usual), top.findIndex(names)]
  return (
    named.find((index) => index >= 0) ??
    Math.max(
      0,
      top.findIndex((row) => widthOf(row) >= usual),
    )
  )
}

function delimiterOf(text: string, column: string | undefined, preferred: string): string {
  const score = (delimiter: string): number => {
    try {
      const rows = rowsOf(text, delimiter, 200)
      const [header, ...body] = rows.slice(headerIn(rows, column))
      const hasColumn = column !== undefined && header.some((cell) => folded(cell) === folded(column))
      const agreeing =
        header.length > 1 ? (1 + body.filter((row) => row.length === header.length).length) / (body.length + 1) : 0
      return (hasColumn ? 2 : 0) + (agreeing > 0.5 ? agreeing : 0)
    } catch {
      // Broken quotes are then reported as that, and not as a missing column.
      return text.split('\n', 1)[0].includes(delimiter) ? 0.5 : -1
    }
  }
  return [preferred, ...DELIMITERS]
    .map((delimiter) => ({ delimiter, score: score(delimiter) }))
    .reduce((best, each) => (each.score > best.score ? each : best)).delimiter
}

/** The filled cells of one column of a CSV or TSV file. */
export function readColumn(whole: string, column: string | undefined, file: string): string[] {
  const [declaration = '', declared] = /^"?sep=(.)"?\n/i.exec(whole) ?? []
  const text = whole.slice(declaration.length)
  let rows: Row[]
  try {
    rows = rowsOf(text, declared ?? delimiterOf(text, column, /\.tsv$/i.test(file) ? '\t' : ','))
  } catch (error) {
    throw new UsageError(`${file} is not valid CSV: ${showable(messageOf(error))}. Check its quotes.`)
  }
  const [header, ...body] = rows.slice(headerIn(rows, column)) as [Row?, ...Row[]]
  if (!header) return []
  if (column === undefined && widthOf(header) > 1)
    throw new UsageError(`${file} has several columns. Name one with { column }: ${listed(header)}.`)
  const index = column === undefined ? 0 : findName(header, column, file)
  const wide = body.find((row) => widthOf(row) > header.length)
  if (wide)
    throw new UsageError(
      `${file} has a row with more cells than its header: ${listed(wide)}. Put quotes around a value that holds the separator.`,
    )
  // Files that were joined repeat their header.
  return body
    .filter((row) => row.join() !== header.join() || header.length === 1)
    .map((row) => row[index] ?? '')
    .filter(Boolean)
}
