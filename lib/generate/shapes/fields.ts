import type { Draw } from './draw.js'
import { drawIfPossible, type ListShape } from './list.js'
import { printKey, printMembers } from './print.js'
import { streamOf } from './random.js'
import { bulkOf, highest, MISFIT, type Misfit, type Part, type Recipe, Shape } from './shape.js'
import { type Json, type JsonEntry, loadEntries, saveEntries } from './stored.js'

export interface Field {
  readonly key: string
  readonly shape: Shape
  readonly optional: boolean
  /** It is drawn whenever it can be, and only shrinking leaves it out. */
  readonly usual?: boolean
  /** In a realistic draw, fields with a turn come first and in that order, so that the others can follow them. */
  readonly turn?: number
  /** In a realistic draw: whether it is there, unless that is left to chance. */
  readonly isWanted?: (draw: Draw) => boolean | undefined
}

/** One recipe a field, `MISFIT` for an absent one, and last the recipe of the further entries, if any. */
type Slots = readonly Recipe[]

/** The chances that an optional field is present. */
const PRESENCE = { narrow: [0.2, 0.5, 0.6, 0.9], wide: [0.05, 0.1, 0.2, 0.5, 0.9] }

const REALISTIC_PRESENCE = { top: 0.8, nested: 0.4 }
const MANY_FIELDS = 12
const WIDE = 300
/** A field that was turned down more often than this is no longer always realistic. */
const MAX_REPEATS = 12

/** The parts that may be drawn after the fuel has run out: for usual fields, and where all fields are asked for. */
const OVERDRAFT = { usual: 2000, always: 20_000 }

function isPresent({ height }: Shape, usual: boolean | undefined, draw: Draw, chance: number): boolean {
  const { depth, depthLimit, partsLeft, optional } = draw
  if (usual) return height < Infinity && partsLeft > -OVERDRAFT.usual && depth <= depthLimit
  if (optional === 'some') return draw.hasRoom(height) && draw.chance(chance)
  return optional === 'always' && partsLeft > -OVERDRAFT.always && (height === 0 || depth + height <= depthLimit)
}

function define(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true })
}

class Fields extends Shape<Slots> {
  private readonly fields: readonly Field[]
  private readonly slotShapes: readonly Shape[]
  private readonly hasOptional: boolean
  /** The fields that have a turn, by their index. */
  private readonly leading: readonly number[]
  private streams: readonly number[] | undefined

  constructor(
    fields: readonly Field[],
    private readonly entries: ListShape | undefined,
  ) {
    super()
    this.fields = fields.map((field) => (field.shape.pinned ? { ...field, optional: false } : field))
    this.hasOptional = this.fields.some(({ optional }) => optional)
    this.leading = [...fields.keys()]
      .filter((index) => fields[index].turn !== undefined)
      .toSorted((a, b) => fields[a].turn! - fields[b].turn!)
    this.slotShapes = [...fields.map((field) => field.shape), ...(entries ? [entries] : [])]
  }

  private drawField({ shape, optional, usual }: Field, draw: Draw, presence: number): Recipe {
    if (optional && !isPresent(shape, usual, draw, presence)) return MISFIT
    draw.partsLeft--
    return optional ? drawIfPossible(shape, draw) : shape.draw(draw)
  }

  /** Each field has a random stream of its own, so it keeps its values when others are added. */
  private drawSeparately(draw: Draw): Recipe[] {
    const seed = draw.bits()
    const presence = draw.depth > 0 ? REALISTIC_PRESENCE.nested : REALISTIC_PRESENCE.top
    const slots = Array<Recipe>(this.fields.length)
    const streams = (this.streams ??= this.fields.map(({ key }) => streamOf(key)))
    const { position, realism } = draw
    const { refusals, repeats } = position
    position.refusals = undefined
    const drawAt = (index: number): void => {
      const field = this.fields[index]
      const refused = refusals?.get(field.key) ?? 0
      draw.reseed(seed, streams[index] + refused)
      position.repeats = repeats + Math.min(refused, MAX_REPEATS)
      draw.realism = refused > MAX_REPEATS && refused % 2 === 1 ? 0 : realism
      if (draw.numbers.length + draw.texts.length > 0) draw.numbers.length = draw.texts.length = 0
      const isWanted = field.optional ? field.isWanted?.(draw) : undefined
      slots[index] = this.drawField(field, draw, isWanted === undefined ? presence : Number(isWanted))
    }
    const start = this.firstField(draw)
    for (const index of this.leading) drawAt(index)
    for (let step = 0; step < slots.length; step++) {
      const index = (start + step) % slots.length
      if (this.fields[index].turn === undefined) drawAt(index)
    }
    draw.reseed(seed, 0)
    draw.realism = realism
    position.refusals = refusals
    position.repeats = repeats
    return slots
  }

  draw(draw: Draw): Slots {
    // A wide object brings fuel of its own, unless it lies in a recursion.
    if (this.fields.length > WIDE && draw.depth === 0 && draw.partsLeft > 0) draw.partsLeft += this.fields.length >> 1
    const slots = draw.realism > 0 || draw.position.refusals ? this.drawSeparately(draw) : this.drawTogether(draw)
    if (this.entries) slots.push(this.entries.draw(draw))
    return slots
  }

  private drawTogether(draw: Draw): Recipe[] {
    // Drawn once for the object, so that nearly empty and nearly full ones both come up.
    const chances = this.fields.length > MANY_FIELDS ? PRESENCE.wide : PRESENCE.narrow
    const presence = this.hasOptional ? draw.pick(chances) : 1
    const slots = Array<Recipe>(this.fields.length)
    const start = this.firstField(draw)
    for (let step = 0, index = start; step < slots.length; step++, index = index + 1 < slots.length ? index + 1 : 0)
      slots[index] = this.drawField(this.fields[index], draw, presence)
    return slots
  }

  /** The fuel may run out on the way, so a wide object starts at any field. */
  private firstField(draw: Draw): number {
    return this.hasOptional && this.fields.length > MANY_FIELDS ? draw.below(this.fields.length) : 0
  }

  build(slots: Slots): Record<string, unknown> {
    const object: Record<string, unknown> = {}
    for (let index = 0; index < this.fields.length; index++) {
      const { key, shape } = this.fields[index]
      if (slots[index] !== MISFIT) define(object, key, shape.build(slots[index]))
    }
    if (this.entries)
      for (const [key, part] of this.furtherEntries(slots)) define(object, key, part.shape.build(part.recipe))
    return object
  }

  private furtherEntries(slots: Slots): (readonly [string, Part])[] {
    return (this.entries?.parts(slots.at(-1) as Slots) ?? []).map((entry) => {
      let parts = entry.shape.parts(entry.recipe)
      // An entry is a pair, or a choice among pairs.
      while (parts.length === 1) parts = parts[0].shape.parts(parts[0].recipe)
      return [String(parts[0].shape.build(parts[0].recipe)), parts[1]]
    })
  }

  override print(slots: Slots): string {
    const named = this.fields.map(({ key, shape }, index) => [key, { shape, recipe: slots[index] }] as const)
    const present = [...named.filter(([, part]) => part.recipe !== MISFIT), ...this.furtherEntries(slots)]
    // In the order that the built object has, where whole numbers come first.
    const ordered = Object.entries(Object.fromEntries(present))
    return printMembers(ordered.map(([key, part]) => `${printKey(key)}: ${part.shape.print(part.recipe)}`))
  }

  save(slots: Slots): Json {
    const saved: JsonEntry[] = []
    for (let index = 0; index < this.fields.length; index++) {
      const { key, shape } = this.fields[index]
      if (slots[index] !== MISFIT) saved.push([key, shape.save(slots[index])])
    }
    const further = (this.entries?.save(slots.at(-1) as Slots) ?? []) as readonly JsonEntry[]
    const isNew = ([key]: JsonEntry): boolean => typeof key === 'string' && !this.declares(key)
    // Keys that are built from something else, such as numbers, are stored as they were drawn.
    return saveEntries(further.every(isNew) ? [...saved, ...further] : [...saved, ['$entries', further]])
  }

  private declares(key: string): boolean {
    return this.fields.some((field) => field.key === key)
  }

  load(json: Json): Slots | Misfit {
    const entries = loadEntries(json)
    if (!entries) return MISFIT
    const stored = new Map(entries)
    const slots: Recipe[] = []
    for (const { key, shape, optional } of this.fields) {
      const field = stored.get(key)
      const slot = field === undefined ? MISFIT : shape.load(field)
      if (slot === MISFIT && (field !== undefined || !optional)) return MISFIT
      slots.push(slot)
      stored.delete(key)
    }
    if (!this.entries) return stored.size === 0 ? slots : MISFIT
    const further = this.entries.load(stored.get('$entries') ?? [...stored])
    return further === MISFIT ? MISFIT : [...slots, further]
  }

  private isOptional(index: number): boolean {
    return this.fields[index]?.optional ?? false
  }

  simplest(): Slots | Misfit {
    const slots = this.slotShapes.map((shape, index) => (this.isOptional(index) ? MISFIT : shape.simplest()))
    return slots.some((slot, index) => slot === MISFIT && !this.isOptional(index)) ? MISFIT : slots
  }

  private get needed(): Shape[] {
    return this.slotShapes.filter((_, index) => !this.isOptional(index))
  }

  override shapes(): readonly Shape[] {
    return [...this.needed, ...this.slotShapes.filter((_, index) => this.isOptional(index))]
  }

  override measure(): number {
    return highest(this.needed)
  }

  override leastParts(): number {
    return bulkOf(this.needed)
  }

  override segmentTo(inner: Shape): string {
    return `.${this.fields.find(({ shape }) => shape === inner)?.key ?? '*'}`
  }

  override parts(slots: Slots): readonly Part[] {
    return this.slotShapes
      .map((shape, index) => ({ shape, recipe: slots[index] }))
      .filter((part) => part.recipe !== MISFIT)
  }

  override withPart(slots: Slots, index: number, part: Recipe): Slots {
    let present = -1
    return slots.map((slot) => (slot !== MISFIT && ++present === index ? part : slot))
  }

  override *simpler(slots: Slots): Iterable<Slots> {
    yield slots.map((slot, index) => (this.isOptional(index) ? MISFIT : slot))
    for (const [index, slot] of slots.entries()) {
      if (slot !== MISFIT && this.isOptional(index)) yield slots.with(index, MISFIT)
    }
  }

  override mutate(slots: Slots, draw: Draw): Slots {
    const index = draw.below(slots.length)
    const shape = this.slotShapes[index]
    if (!shape || shape.height === Infinity) return slots
    return slots.with(index, this.isOptional(index) && slots[index] !== MISFIT ? MISFIT : shape.draw(draw))
  }
}

/** An object with named fields, and optionally further entries: a list of key and value pairs. */
export const fields = (named: readonly Field[], entries?: ListShape): Shape => new Fields(named, entries)
