import type { Draw } from '../../generate/shapes/draw.js'
import type { Recipe, Shape } from '../../generate/shapes/shape.js'
import type { FileProbes, ProbeTable } from './probes.js'
import type { SecretFilter } from './secret-filter.js'
import type { SiteIndex } from './site-index.js'
import type { Tracer } from './tracer.js'

/** The operands of a comparison that did not match. */
export interface Miss {
  readonly id: number
  readonly left: unknown
  readonly right: unknown
}

export interface Entry {
  readonly recipe: Recipe
  readonly misses: readonly Miss[]
  /** It was the first to reach a branch, a count or a state. Otherwise it stays only while it is the closest somewhere. */
  readonly isFirst: boolean
  /** It reached a probe that matters most. */
  readonly isWanted: boolean
  sites?: SiteIndex
  /** How often it was picked to be mutated. */
  picks: number
}

/** The best that any input has done at one comparison. */
interface Record {
  matches: number
  distance: number
  entry: Entry
  /** Mutations since it last got better. */
  tries: number
}

const MAX_ENTRIES = 400
const MAX_HINTS = 400
const MAX_MISSES = 32
const MAX_STATES = 32
const WANTED_SHARE = 0.8
/** More matches than this at one comparison are a loop that counts, not progress. */
const MAX_MATCHES = 64

/** Each count up to 16 is news, as a header's next character is. After that, each doubling. */
const bucketOf = (count: number): number => 1 << (count <= 16 ? count - 1 : Math.min(31, 43 - Math.clz32(count - 1)))

/** The inputs that did something new, and what the code was seen to look for. */
export class Corpus {
  readonly hints = {
    numbers: [] as number[],
    texts: [] as string[],
    patterns: [] as RegExp[],
    flavours: [] as string[],
  }
  readonly covered: number[] = []
  private entries: Entry[] = []
  private readonly buckets: Uint32Array
  private readonly records = new Map<number, Record>()
  private readonly states = new Map<number, Set<unknown>>()
  private readonly hinted = new Set<unknown>()
  private frontier: [number, Record][] = []

  constructor(
    private readonly table: ProbeTable,
    private readonly shape: Shape,
    readonly secretFilter: SecretFilter,
    /** The probes that matter most: those on the lines in which two versions differ. */
    private readonly wanted: ReadonlySet<number>,
  ) {
    this.buckets = new Uint32Array(table.size)
  }

  get recipes(): Recipe[] {
    return this.entries.map(({ recipe }) => recipe)
  }

  private hint(value: unknown): void {
    const { numbers, texts, patterns } = this.hints
    if (value instanceof RegExp) {
      if (patterns.length < MAX_HINTS && !patterns.some(({ source }) => source === value.source)) patterns.push(value)
    } else if (typeof value === 'string') {
      if (value.length < 100) this.addHint(texts, value)
    } else if (typeof value === 'number' || typeof value === 'bigint') {
      if (Number.isFinite(Number(value))) this.addHint(numbers, Number(value))
    }
  }

  private addHint<T>(list: T[], hint: T): void {
    const isNew = list.length < MAX_HINTS && this.hinted.size < this.hinted.add(hint).size
    if (isNew && this.secretFilter.mayUse(hint)) list.push(hint)
  }

  private cover(id: number): void {
    const file: FileProbes = this.table.fileOf(id)
    const isNewFile = this.hinted.size < this.hinted.add(file).size
    for (const literal of [...(this.table.at(id).literals ?? []), ...(isNewFile ? file.literals : [])])
      this.hint(literal)
    this.hints.flavours.push(...(this.table.at(id).flavours ?? []))
    this.covered.push(id)
  }

  private isNewState(id: number, value: unknown): boolean {
    const seen = this.states.get(id) ?? this.states.set(id, new Set()).get(id)!
    return seen.size < MAX_STATES && seen.size < seen.add(value).size
  }

  /** Notes what a call reached, and keeps its input if `keep` allows and it did something new. Returns whether it did. */
  consider(recipe: Recipe, tracer: Tracer, keep: boolean): boolean {
    const { counts, distances } = tracer
    let isFirst = false
    for (const id of tracer.branches) {
      const bucket = bucketOf(counts[id])
      if (this.buckets[id] & bucket) continue
      if (this.buckets[id] === 0) this.cover(id)
      this.buckets[id] |= bucket
      isFirst = true
    }
    if (!keep) return isFirst
    for (const [id, value] of tracer.states) isFirst = this.isNewState(id, value) || isFirst
    let closer: number[] | undefined
    for (const id of tracer.comparisons) {
      const best = this.records.get(id)
      const matches = Math.min(counts[id], MAX_MATCHES)
      if (
        !best ||
        matches > best.matches ||
        (matches === best.matches && matches < MAX_MATCHES && distances[id] < best.distance * 0.99)
      )
        (closer ??= []).push(id)
    }
    if ((isFirst || closer) && !this.secretFilter.isLearnt(this.shape, recipe))
      this.add(recipe, tracer, isFirst, closer ?? [])
    return isFirst || closer !== undefined
  }

  private add(recipe: Recipe, tracer: Tracer, isFirst: boolean, closer: readonly number[]): void {
    const { branches, comparisons, counts, distances, left, right } = tracer
    const ids = [...new Set([...closer, ...comparisons.toReversed()])]
      .filter((id) => distances[id] < Infinity)
      .slice(0, MAX_MISSES)
    const isWanted = this.wanted.size > 0 && [...branches, ...comparisons].some((id) => this.wanted.has(id))
    const misses = ids.map((id) => ({ id, left: left[id], right: right[id] }))
    const entry = { recipe, isFirst, isWanted, picks: 0, misses }
    for (const id of closer) {
      // A look-up's key and a search's text are worth trying anywhere.
      if (!this.records.has(id) && distances[id] < Infinity)
        for (const operand of [left[id], right[id]].flat()) this.hint(operand)
      this.records.set(id, { matches: Math.min(counts[id], MAX_MATCHES), distance: distances[id], entry, tries: 0 })
    }
    const holders = new Set(Array.from(this.records.values(), (record) => record.entry))
    this.entries = [...this.entries.filter((each) => each.isFirst || holders.has(each)), entry].slice(-MAX_ENTRIES)
    this.frontier = [...this.records].filter(([, { distance }]) => distance < Infinity)
  }

  /** An input to mutate, and the comparison that it comes closest at, if it was picked for that. */
  pick(draw: Draw): readonly [Entry, Miss | undefined] | undefined {
    const { entries, frontier } = this
    if (entries.length === 0) return undefined
    if (frontier.length === 0 || draw.chance(0.4)) {
      const near = this.wanted.size > 0 && draw.chance(WANTED_SHARE) ? entries.filter(({ isWanted }) => isWanted) : []
      const pool = near.length > 0 ? near : entries
      const entry = draw.chance(0.5) ? pool.at(-1 - draw.below(Math.min(pool.length, 4)))! : draw.pick(pool)
      return [entry, draw.pick(entry.misses)]
    }
    // Of two, the one that was tried less. A comparison that never matched counts as tried less.
    const cost = ([id, { tries, matches }]: [number, Record]): number =>
      (tries + 1) * (matches === 0 ? 1 : 8) * (this.wanted.has(id) ? 1 - WANTED_SHARE : 1)
    const [id, record] = [draw.pick(frontier), draw.pick(frontier)].reduce((a, b) => (cost(a) <= cost(b) ? a : b))
    record.tries++
    return [record.entry, record.entry.misses.find((miss) => miss.id === id)]
  }

  other(draw: Draw): Entry {
    return draw.pick(this.entries)
  }
}
