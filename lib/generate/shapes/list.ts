import { type Draw, USUAL_PARTS } from './draw.js'
import { isGenerationError } from './errors.js'
import { bulkOf, highest, MISFIT, type Misfit, type Part, type Recipe, Shape } from './shape.js'
import type { Json } from './stored.js'
import { runs } from './text.js'

interface ListRules {
  /** The first items, one shape each. Those past `min` are optional. */
  readonly head?: readonly Shape[]
  readonly rest?: Shape
  /** The last items, always present. */
  readonly tail?: readonly Shape[]
  readonly min?: number
  readonly max?: number
  /** Items must differ in this key. */
  readonly distinct?: (item: never) => unknown
  /** A realistic value has no more of these than it must. */
  readonly isExtra?: boolean
  /** Its items are calls that come before the one that counts. */
  readonly isSteps?: boolean
  /** Its head is no tuple, but items of one kind. */
  readonly isAlike?: boolean
}

type Items = readonly Recipe[]

const MAX_ITEMS = 100_000
/** The parts that a list may have at its upper bound. */
const MAX_FAR_PARTS = 1_000_000
/** Mutation grows a list no further, unless its least length is greater. */
const MAX_GROWTH = 2048
/** A realistic list is seldom empty, and at most this share of the usual size. */
const REALISTIC_SIZE = 0.3
const EMPTY_SHARE = 0.04
/** Without fuel every item takes its smallest form, so one that must differ from the others gets this much. */
const FUEL_TO_DIFFER = 8
/** Up to this many items take their fuel as it comes. */
const FEW_ITEMS = { required: 3, optional: 30 }

export class ListShape extends Shape<Items> {
  override readonly kind = 'list'
  readonly head: readonly Shape[]
  readonly rest: Shape | undefined
  readonly tail: readonly Shape[]
  readonly min: number
  private max: number
  private readonly distinct: ListRules['distinct']
  private readonly isExtra: boolean
  readonly isSteps: boolean
  private readonly isAlike: boolean
  /** Its items are text or numbers, which are their own recipes. */
  private readonly isLeaves: boolean

  constructor(rules: ListRules) {
    super()
    const { head = [], rest, tail = [], min = 0, max = Infinity, distinct, isExtra = false, isSteps = false } = rules
    this.isExtra = isExtra
    this.isSteps = isSteps
    this.isAlike = rules.isAlike ?? false
    this.head = head
    this.rest = rest
    this.tail = tail
    this.distinct = distinct
    this.isLeaves = head.length + tail.length === 0 && (rest?.kind === 'text' || rest?.kind === 'number')
    this.min = Math.max(Math.ceil(min), head.findLastIndex((shape) => shape.pinned) + 1)
    this.max = Math.min(Math.floor(max), rest ? Infinity : head.length + tail.length)
  }

  shapeAt(index: number, length: number): Shape {
    const { head, tail } = this
    // Reading past either end of an array is slow, and this runs for every item.
    if (index >= length - tail.length) return tail[index - length + tail.length]
    return index < head.length ? head[index] : this.rest!
  }

  private realisticLength(draw: Draw): number {
    if (this.isExtra || draw.chance(EMPTY_SHARE)) return this.min
    const most = Math.ceil(draw.settings.size * REALISTIC_SIZE)
    return Math.min(this.max, Math.max(this.min, Math.min(most, 1 + draw.below(most))))
  }

  private drawLength(draw: Draw): number {
    const size = draw.depth > 0 ? Math.min(draw.settings.size, 3) : draw.settings.size
    const limit = Math.min(MAX_ITEMS, MAX_FAR_PARTS / (this.rest?.bulk ?? 1))
    const wanted =
      this.rest && draw.isRealistic() ? this.realisticLength(draw) : draw.length(this.min, this.max, size, limit)
    if (this.head.length + this.tail.length === 0)
      return wanted > this.min && draw.hasRoom(this.rest!.height) ? wanted : this.min
    let length = this.min
    while (length < wanted && draw.hasRoom(this.shapeAt(length - this.tail.length, Infinity).height)) length++
    return length
  }

  /** Whether each item gets the fuel of a whole value. Otherwise those of a long list share what there is. */
  private isFuelled(length: number, draw: Draw): boolean {
    if (length <= FEW_ITEMS.required || draw.depth > 0 || !(this.rest ?? this.isAlike)) return false
    const isFar = length > 3 * draw.settings.size && draw.position.list === 0 && !draw.fuzzing.isOn
    return this.min > FEW_ITEMS.required || draw.realism > 0 || isFar
  }

  draw(draw: Draw): Items {
    const length = this.drawLength(draw)
    // oxlint-disable-next-line unicorn/no-new-array -- growing a list by pushing takes a good part of the time
    const items = new Array<Recipe>(length)
    const seen = this.distinct && new Set<unknown>()
    const { index: outerIndex, list: outerList } = draw.position
    const isFuelled = !this.isLeaves && this.isFuelled(length, draw)
    const isShared = isFuelled || (length > FEW_ITEMS.optional && !this.isLeaves)
    if (this.rest ?? this.isAlike) draw.position.list = ++draw.position.lists
    let count = 0
    let fuel = isFuelled ? draw.reserve : (draw.partsLeft -= length)
    const { partsLeft } = draw
    // Text and numbers can always be drawn.
    if (this.isLeaves && !seen)
      for (; count < length; count++) items[(draw.position.index = count)] = this.rest!.draw(draw)
    for (let misses = 0; count < length;) {
      const shape = this.shapeAt(count, length)
      const optional = count >= this.min && this.tail.length === 0
      if (optional && misses > 8) break
      if (shape === this.rest || this.isAlike) draw.position.index = count
      const share = Math.min(Math.ceil(fuel / (length - count)), isFuelled ? USUAL_PARTS : Infinity)
      if (isShared && (isFuelled || misses === 0)) draw.partsLeft = share
      const { reserve } = draw
      const item = optional ? drawIfPossible(shape, draw) : shape.draw(draw)
      if (isShared) fuel -= share - draw.partsLeft + reserve - draw.reserve
      if (isFuelled) draw.reserve = fuel
      // Past the bound on misses a repeated item stays, and the filter around this list refuses the whole.
      const repeated = seen !== undefined && item !== MISFIT && seen.size === seen.add(this.keyOf(shape, item)).size
      if (repeated && !optional) draw.partsLeft = Math.max(draw.partsLeft, FUEL_TO_DIFFER)
      if (item === MISFIT || (repeated && misses < 40 + length * 20)) misses++
      else items[count++] = item
    }
    if (isShared) draw.partsLeft = isFuelled ? partsLeft : fuel
    draw.position.index = outerIndex
    draw.position.list = outerList
    return count < length ? items.slice(0, count) : items
  }

  private keyOf(shape: Shape, item: Recipe): unknown {
    return this.distinct?.(shape.build(item) as never)
  }

  build(items: Items): unknown[] {
    return this.isLeaves ? items.slice() : items.map((item, index) => this.shapeAt(index, items.length).build(item))
  }

  override print(items: Items): string {
    return `[${this.parts(items)
      .map(({ shape, recipe }) => shape.print(recipe))
      .join(', ')}]`
  }

  save(items: Items): Json {
    return items.map((item, index) => this.shapeAt(index, items.length).save(item))
  }

  load(json: Json): Items | Misfit {
    if (!Array.isArray(json) || json.length < this.min || json.length > this.max) return MISFIT
    const items: Recipe[] = []
    for (const stored of json as readonly Json[]) {
      const item = this.shapeAt(items.length, json.length).load(stored)
      if (item === MISFIT) return MISFIT
      items.push(item)
    }
    return this.allows(items) ? items : MISFIT
  }

  simplest(): Items | Misfit {
    const items = Array.from({ length: this.min }, (_, index) => this.shapeAt(index, this.min).simplest())
    return items.includes(MISFIT) || !this.allows(items) ? MISFIT : items
  }

  override allows(items: Items): boolean {
    if (items.length < this.min || items.length > this.max) return false
    if (!this.distinct) return true
    return new Set(this.parts(items).map(({ shape, recipe }) => this.keyOf(shape, recipe))).size === items.length
  }

  override shapes(): readonly Shape[] {
    return [...this.head, ...(this.rest ? [this.rest] : []), ...this.tail]
  }

  override measure(): number {
    if (this.min > this.max) return Infinity
    const needed = this.shapes()
      .slice(0, this.head.length + (this.rest ? 1 : 0))
      .slice(0, this.min - this.tail.length)
    return highest([...needed, ...this.tail])
  }

  override leastParts(): number {
    const { head, tail, min, rest } = this
    const free = min - head.length - tail.length
    return (
      bulkOf([...head.slice(0, Math.max(0, min - tail.length)), ...tail]) + (free > 0 && rest ? free * rest.bulk : 0)
    )
  }

  override segmentTo(inner: Shape): string {
    return this.head.includes(inner) ? `[${this.head.indexOf(inner)}]` : '[]'
  }

  override parts(items: Items): readonly Part[] {
    return items.map((recipe, index) => ({ shape: this.shapeAt(index, items.length), recipe }))
  }

  override withPart(items: Items, index: number, part: Recipe): Items {
    return items.with(index, part)
  }

  /** How many items, from the end of the head on, may be deleted, repeated or moved. */
  freeCount(items: Items): number {
    return this.rest ? Math.max(0, items.length - this.head.length - this.tail.length) : 0
  }

  override *simpler(items: Items): Iterable<Items> {
    if (this.tail.length === 0) {
      for (let length = this.min; length < Math.min(items.length, this.head.length); length++) {
        yield items.slice(0, length)
      }
    }
    for (const [start, count] of runs(this.freeCount(items))) yield items.toSpliced(this.head.length + start, count)
  }

  override mutate(items: Items, draw: Draw): Items {
    const { rest, head } = this
    const free = this.freeCount(items)
    if (!rest || rest.height === Infinity || items.length < head.length || draw.chance(0.05)) return this.draw(draw)
    const at = head.length + (draw.chance(0.3) ? free : draw.below(free + 1))
    const fresh = (count: number): Items => Array.from({ length: count }, () => rest.draw(draw))
    const span = items.slice(at, Math.min(head.length + free, at + 1 + draw.below(draw.chance(0.5) ? 2 : free)))
    const growth = Math.min(MAX_GROWTH - items.length, draw.chance(0.8) ? 1 + draw.below(8) : free + 8)
    const edits: (() => Items)[] = [
      () => items.toSpliced(at, 0, ...fresh(1)),
      () => items.toSpliced(at, 0, ...fresh(1)),
      () => items.toSpliced(at, span.length),
      () => items.toSpliced(at, 0, ...span.slice(0, Math.max(0, MAX_GROWTH - items.length))),
      () => items.toSpliced(at, 0, ...fresh(growth)),
      () => items.toSpliced(at, span.length, ...span.toReversed()),
    ]
    return draw.pick(edits)()
  }
}

/** For a part that may be left out: a filter that runs out of luck is then no error. */
export function drawIfPossible(shape: Shape, draw: Draw, hear?: (error: Error) => void): Recipe {
  const { depth, realism } = draw
  const { index, list: outerList } = draw.position
  try {
    return shape.draw(draw)
  } catch (error) {
    if (!isGenerationError(error)) throw error
    Object.assign(Object.assign(draw, { depth, realism }).position, { index, list: outerList })
    hear?.(error)
    return MISFIT
  }
}

export const list = (rules: ListRules): ListShape => new ListShape(rules)

export const tuple = (head: readonly Shape[]): ListShape => list({ head, min: head.length })
