import { parse } from 'csv-parse/sync'
import { UsageError } from './usage-error.js'
import { messageOf } from '../generate/shapes/errors.js'
import { clip, showable } from '../generate/shapes/print.js'
import { didYouMean } from '../generate/text/nearest.js'
import { warnOnce } from '../generate/text/warnings.js'

type Row = readonly string[]

const DELIMITERS = [',', ';', '\t', '|']
/** How many rows may stand above the header. */
const MAX_PREAMBLE = 30
const SCOUTED_ROWS = 200

/** What stands around a table that was copied out of Markdown. */
export const FENCE = /^(`{3,}|~{3,})\s*[\w-]*$/
const TOTAL = /^((grand|sub)[ -]?)?(totals?|totale|totaal|sum|summe|gesamt|gesamtsumme)\s*:?$/i
/** A number with its sign and unit, a dash in place of one, or a formula. */
const AMOUNT = /^(=.*|[^\p{L}]*|\p{L}{0,3}[^\p{L}]*\d[^\p{L}]*\p{L}{0,3})$/u

export const folded = (name: string): string => name.normalize('NFC').trim().toLowerCase()
const listed = (names: Row): string => showable(clip(names.filter(Boolean).join(', '), 200))
const widthOf = (row: Row): number => row.findLastIndex((cell) => cell !== '') + 1

const isFence = (row: Row): boolean => widthOf(row) === 1 && FENCE.test(row[0])

function isTotal(row: Row): boolean {
  const [label, ...others] = row.filter(Boolean)
  return TOTAL.test(label) && others.every((cell) => AMOUNT.test(cell))
}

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

/** How a table is written. Without quotes, a cell that happens to stand in some loses them all the same. */
interface Style {
  readonly delimiter: string
  readonly hasQuotes: boolean
}

/** A quote that opens a cell and is never closed there takes the next rows into that cell. */
const isRunOn = (cell: string, { delimiter }: Style): boolean =>
  cell.includes('\n') && (cell.startsWith('"') || (delimiter === '\t' && cell.includes('\t')))

function tidy(cell: string, { hasQuotes }: Style): string {
  const text = cell.trim()
  const isQuoted = text[0] === '"' && (!hasQuotes || text !== cell) && /^"([^"]|"")*"$/.test(text)
  return (isQuoted ? text.slice(1, -1).replaceAll('""', '"').trim() : text).replace(/\r\n?/g, '\n')
}

/** Hands over each row that is not empty, and keeps none. */
function eachRow(bytes: Buffer, style: Style, take: (row: Row) => void, limit?: number): void {
  parse(bytes, {
    delimiter: style.delimiter,
    quote: style.hasQuotes ? '"' : false,
    ltrim: style.delimiter !== '\t',
    to: limit,
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    record_delimiter: ['\r\n', '\n', '\r'],
    on_record: (cells: string[], { lines }) => {
      const row = cells.map((cell) => tidy(cell, style))
      if (row.some((cell) => isRunOn(cell, style)))
        throw new SyntaxError(`a quote before line ${lines} is not closed in its cell`)
      if (widthOf(row) > 0 && !isFence(row)) take(row)
      return limit === undefined ? null : []
    },
  })
}

function firstRows(bytes: Buffer, style: Style): Row[] {
  const rows: Row[] = []
  eachRow(bytes, style, (row) => rows.push(row), SCOUTED_ROWS)
  return rows
}

/** The header is the first row that names the column, or without one, the first as wide as most rows. A title is narrower. */
function headerIn(rows: readonly Row[], column: string | undefined): number {
  const top = rows.slice(0, MAX_PREAMBLE)
  const widths = rows.map(widthOf).toSorted((a, b) => a - b)
  const usual = widths[widths.length >> 1]
  const names = (row: Row): boolean => row.some((cell) => folded(cell) === folded(column ?? ''))
  const isWide = (row: Row): boolean => widthOf(row) >= usual
  const tests = column === undefined ? [isWide] : [(row: Row) => names(row) && isWide(row), names, isWide]
  return tests.map((test) => top.findIndex(test)).find((index) => index >= 0) ?? 0
}

function delimiterOf(bytes: Buffer, column: string | undefined, preferred: string): string {
  const score = (delimiter: string): number => {
    try {
      const rows = firstRows(bytes, { delimiter, hasQuotes: delimiter !== '\t' })
      const [header, ...body] = rows.slice(headerIn(rows, column))
      const hasColumn = column !== undefined && header.some((cell) => folded(cell) === folded(column))
      const agreeing =
        header.length > 1 ? (1 + body.filter((row) => row.length === header.length).length) / (body.length + 1) : 0
      return (hasColumn ? 2 : 0) + (agreeing > 0.5 ? agreeing : 0)
    } catch {
      // Broken quotes are then reported as that, and not as a missing column.
      const [firstLine] = bytes.toString('utf8', 0, 4096).split(/[\r\n]/, 1)
      return firstLine.includes(delimiter) ? 0.5 : -1
    }
  }
  return [preferred, ...DELIMITERS]
    .map((delimiter) => ({ delimiter, score: score(delimiter) }))
    .reduce((best, each) => (each.score > best.score ? each : best)).delimiter
}

export interface Wanted {
  readonly column?: string | number
  readonly header?: boolean
}

function indexIn(header: Row, { column, header: hasHeader = true }: Wanted, file: string): number {
  if (typeof column === 'number') {
    if (Number.isInteger(column) && column >= 0 && column < header.length) return column
    throw new UsageError(`${file} has no column ${column}. Its columns count from 0 to ${header.length - 1}.`)
  }
  if (column !== undefined && hasHeader) return findName(header, column, file)
  if (column === undefined && widthOf(header) <= 1) return 0
  throw new UsageError(
    hasHeader
      ? `${file} has several columns. Name one with { column }: ${listed(header)}.`
      : `${file} is read without a header, so pick its column by position: { column: 0 } is the first.`,
  )
}

function cellsOf(bytes: Buffer, style: Style, wanted: Wanted, file: string): string[] {
  const { column, header: hasHeader = true } = wanted
  const top = firstRows(bytes, style)
  const start = headerIn(top, typeof column === 'string' ? column : undefined)
  if (top.length === 0) return []
  const header = top[start]
  const index = indexIn(header, wanted, file)
  const cells: string[] = []
  let totals: Row[] = []
  let skipped = start + Number(hasHeader)
  eachRow(bytes, style, (row) => {
    if (skipped-- > 0) return
    if (widthOf(row) > header.length)
      throw new UsageError(
        `${file} has a row with more cells than its ${hasHeader ? 'header' : 'first'}: ${listed(row)}. Put quotes around a value that holds the separator.`,
      )
    // Files that were joined repeat their header.
    const isHeader = hasHeader && header.length > 1 && row[index] === header[index] && row.join() === header.join()
    if (row[index] && !isHeader) cells.push(row[index])
    if (isTotal(row)) totals.push(row)
    else totals = []
  })
  // A real value may look like a total, so none is left out in silence.
  const footer = totals.filter((row) => row[index])
  for (const row of footer)
    warnOnce(`${file} ends with a total, which is left out: ${listed(row)}. If it is a value, move the row up.`)
  return cells.slice(0, cells.length - footer.length)
}

/** The filled cells of one column of a CSV or TSV file. */
export function readColumn(whole: Buffer, wanted: Wanted, file: string): string[] {
  const [declaration = '', declared] = /^"?sep=(.)"?(?:\r\n?|\n)/i.exec(whole.toString('latin1', 0, 12)) ?? []
  const bytes = whole.subarray(declaration.length)
  const name = typeof wanted.column === 'string' ? wanted.column : undefined
  const delimiter = declared ?? delimiterOf(bytes, name, /\.tsv$/i.test(file) ? '\t' : ',')
  try {
    return cellsOf(bytes, { delimiter, hasQuotes: true }, wanted, file)
  } catch (error) {
    if (error instanceof UsageError) throw error
    // Many programs write TSV with no quoting at all, and there a quote is just a character.
    if (delimiter === '\t') return cellsOf(bytes, { delimiter, hasQuotes: false }, wanted, file)
    throw new UsageError(`${file} is not valid CSV: ${showable(messageOf(error))}. Check its quotes.`)
  }
}
