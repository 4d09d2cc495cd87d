import { visitPaths } from '../generate/registry/paths.js'
import { clip, isPlainObject, printValue, showable, tagOf } from '../generate/shapes/print.js'

export const MAX_PATHS = 200
const MAX_DISTINCT = 8
const EXAMPLES = 3
const BAR_WIDTH = 24

interface Bin {
  readonly label: string
  readonly order: number
}

function byMagnitude(value: number, prefix = ''): Bin {
  const digits = Math.abs(value) < 1 ? 0 : Math.min(7, Math.floor(Math.log10(Math.abs(value))) + 1)
  const [low, high] = [digits === 0 ? 0 : 10 ** (digits - 1), digits === 7 ? '∞' : 10 ** digits]
  const range =
    value === 0 || Number.isNaN(value) ? String(value) : value > 0 ? `${low} to ${high}` : `-${high} to ${-low}`
  return { label: prefix + range, order: Math.sign(value) * (digits + 1) }
}

function byLength(length: number, noun: string): Bin {
  const low = length < 2 ? length : 2 ** Math.floor(Math.log2(length))
  return { label: `${noun} ${low < 2 ? low : `${low} to ${low * 2 - 1}`}`, order: low }
}

const bins: Record<string, ((value: never) => Bin) | undefined> = {
  Number: (value: number) => byMagnitude(value),
  BigInt: (value: bigint) => byMagnitude(Number(value)),
  String: (value: string) => byLength(value.length, 'length'),
  Array: (value: unknown[]) => byLength(value.length, 'items'),
  Date: (value: Date) => {
    const decade = Math.max(196, Math.min(204, Math.floor(value.getUTCFullYear() / 10))) * 10
    return { label: decade === 1960 ? 'before 1970' : decade === 2040 ? 'from 2040' : `${decade}s`, order: decade }
  },
}

/** Counts of one path's values: each by itself while they are few, and by range once they are many. */
export class Histogram {
  total = 0
  /** The first few that differ, as source text. */
  readonly examples = new Set<string>()
  private exact: Map<string, number> | undefined = new Map()
  private readonly ranges = new Map<string, { order: number; count: number }>()

  add(value: unknown): void {
    const isLeaf = typeof value !== 'object' || value === null
    const { label, order } = bins[tagOf(value)]?.(value as never) ?? {
      label: isLeaf ? clip(printValue(value), 24) : tagOf(value),
      order: Infinity,
    }
    if (this.total++ < 100 && this.examples.size < EXAMPLES) this.examples.add(clip(printValue(value), 70))
    this.ranges.set(label, { order, count: (this.ranges.get(label)?.count ?? 0) + 1 })
    const own = this.exact && isLeaf ? clip(printValue(value), 24) : label
    if ((this.exact?.set(own, (this.exact.get(own) ?? 0) + 1).size ?? 0) > MAX_DISTINCT) this.exact = undefined
  }

  rows(): (readonly [label: string, count: number])[] {
    if (this.exact) return [...this.exact].toSorted(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    const ranges = [...this.ranges].toSorted(([, a], [, b]) => a.order - b.order)
    return ranges.slice(0, 20).map(([label, { count }]) => [label, count])
  }

  shareOf(count: number): string {
    return `${Math.round((count / this.total) * 100)}%`
  }
}

export interface Stats {
  readonly histograms: ReadonlyMap<string, Histogram>
  readonly isCut: boolean
}

/** A small histogram for each path of some values. */
export function statsOf(values: Iterable<unknown>): Stats {
  const histograms = new Map<string, Histogram>()
  let isCut = false
  for (const value of values) {
    visitPaths(value, (path, part) => {
      if (isPlainObject(part)) return
      if (!histograms.has(path) && histograms.size < MAX_PATHS) histograms.set(path, new Histogram())
      isCut ||= !histograms.has(path)
      histograms.get(path)?.add(part)
    })
  }
  return { histograms, isCut }
}

function printHistogram(path: string, histogram: Histogram): string {
  const rows = histogram.rows()
  const most = Math.max(...rows.map(([, count]) => count))
  const barOf = (count: number): string => '█'.repeat(Math.ceil((count / most) * BAR_WIDTH)).padEnd(BAR_WIDTH)
  const lines = rows.map(([label, count]) => `  ${label.padEnd(24)} ${barOf(count)} ${histogram.shareOf(count)}`)
  return [`${showable(path) || '(the value)'}  (${histogram.total} values)`, ...lines].join('\n')
}

export function printStats({ histograms, isCut }: Stats): string {
  const sections = [...histograms].map(([path, histogram]) => printHistogram(path, histogram))
  return `${[...sections, ...(isCut ? [`Only the first ${MAX_PATHS} paths are shown.`] : [])].join('\n\n')}\n`
}
