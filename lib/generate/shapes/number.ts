import type { Draw } from './draw.js'
import { MISFIT, type Misfit, Shape } from './shape.js'
import { type Json, loadNumber, saveNumber } from './stored.js'
import type { Site } from './tree.js'

/** Inclusive bounds. */
export interface NumberRules {
  readonly min?: number
  readonly max?: number
  readonly integer?: boolean
  readonly step?: number
  /** Only what a 32-bit float holds exactly. */
  readonly single?: boolean
  /** NaN and the infinities are values too. */
  readonly nonFinite?: boolean
  /** The usual range, for a quantity that is not near zero, such as a time. */
  readonly usual?: readonly [number, number]
  /** Values outside this range are extreme. The default is a million either way. */
  readonly ordinary?: readonly [number, number]
  readonly edges?: readonly number[]
}

const MILLION = 1e6
const LARGEST_SMALL = 10_000
/** Where numbers are kept small, times mostly lie within some weeks, since it is their distance that costs. */
const NEAR = { share: 0.95, bits: 31 }
const EDGES = [0, 0, 0, 1, 1, -1, -1, 2, 0.5, -0.5, -0, 0.1, 10, 100, 255, 256, 1000]
const EXTREMES = [NaN, NaN, Infinity, -Infinity, 2 ** 31, 2 ** 32, -(2 ** 31) - 1, 1e21, 1e-7, Number.MIN_VALUE]
EXTREMES.push(Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER, Number.MAX_VALUE, -Number.MAX_VALUE)
/** Small, and around the sizes at which containers change their ways. */
const FEW = [0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 8, 31, 32, 40, 64]
const MAGNITUDES = [4, 10, 10, 10, 10, 20, 100, 100, 100, 100, 1000, 1000, 1e4, 1e5]

export const isExtremeNumber = (value: number): boolean =>
  !(Math.abs(value) <= MILLION) || (value !== 0 && Math.abs(value) < 1 / MILLION)

const tidy = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(15)))

export class NumberShape extends Shape<number> {
  override readonly kind = 'number'
  readonly min: number
  readonly max: number
  private readonly origin: number | Misfit

  constructor(readonly rules: NumberRules) {
    super()
    const limit = rules.integer ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE
    const { min = -Infinity, max = Infinity } = rules
    this.min = min > -Infinity ? min : max < -limit ? -Number.MAX_VALUE : -limit
    this.max = max < Infinity ? max : min > limit ? Number.MAX_VALUE : limit
    this.origin = this.findOrigin()
  }

  /** The allowed value nearest to zero, whole if possible. */
  private findOrigin(): number | Misfit {
    const start = Math.min(Math.max(0, this.min), this.max)
    const unit = (this.rules.step ?? 1) * (start < 0 ? -1 : 1)
    for (let count = 0; count < 2000; count++) {
      const value = this.snap(start + count * unit, this.rules.step ?? 1)
      if (this.allows(value)) return value
    }
    return [tidy(this.min / 2 + this.max / 2), start].find((value) => this.allows(value)) ?? MISFIT
  }

  /** The nearest value on the grid, if there is a grid. */
  snap(value: number, step = this.rules.step): number {
    if (step !== undefined) return tidy(Math.round(value / step) * step) + 0
    return this.rules.integer ? Math.round(value) + 0 : this.rules.single ? Math.fround(value) : value
  }

  override allows(value: number): boolean {
    const { integer, step, nonFinite } = this.rules
    if (!Number.isFinite(value)) return nonFinite === true
    if (value < this.min || value > this.max || (integer && !Number.isInteger(value))) return false
    if (this.rules.single && Math.fround(value) !== value) return false
    return step === undefined || Number.isInteger(value / step)
  }

  /** Too large for code whose time or memory grows with it. */
  isLarge(value: number): boolean {
    return !this.rules.usual && !(Math.abs(value) <= LARGEST_SMALL)
  }

  private within(draw: Draw, min: number, max: number): number {
    const share = draw.nextDouble()
    const value = min * (1 - share) + max * share
    return max - min >= 1 && max - min < 1e12 && draw.chance(0.7) ? Math.round(value * 100) / 100 : value
  }

  private everyday(draw: Draw): number {
    const magnitude = draw.fuzzing.smallNumbers ? 12 : draw.pick(MAGNITUDES)
    const unit = this.rules.step ?? 1
    const fraction = this.rules.integer || draw.chance(0.68) ? undefined : this.within(draw, 0, magnitude / 4)
    const offset = (fraction ?? 1 + draw.below(magnitude)) * unit
    if (this.min >= 0) return offset < this.min ? this.min + offset : offset
    if (this.max <= 0) return -offset > this.max ? this.max - offset : -offset
    return draw.chance(0.22) ? -offset : offset
  }

  private propose(draw: Draw): number {
    const { usual, edges = EDGES, min = -Infinity, max = Infinity } = this.rules
    if (draw.fuzzing.fewValues && !usual) return draw.pick(FEW)
    if (draw.fuzzing.smallNumbers && usual && draw.chance(NEAR.share))
      return (usual[0] + usual[1]) / 2 + draw.below(2 ** NEAR.bits)
    if (draw.hints?.write && draw.hints.numbers.length > 0 && draw.chance(0.4)) return draw.pick(draw.hints.numbers)
    const roll = draw.below(100)
    if (roll < 14 && draw.numbers.length > 0) return draw.pick(draw.numbers) + (roll < 8 ? 0 : nudge(draw))
    if (roll >= 85 && draw.hints?.numbers.length) return draw.pick(draw.hints.numbers) + (roll < 95 ? 0 : nudge(draw))
    if (roll >= 14 && roll < 24) return draw.pick(edges)
    if (roll >= 24 && roll < 29 && min > -Infinity) return min
    if (roll >= 29 && roll < 34 && max < Infinity) return max
    if (roll >= 34 && roll < 37 && !draw.fuzzing.smallNumbers) return draw.pick(EXTREMES)
    if (usual && roll >= 40 && usual[0] < max && usual[1] > min) {
      return this.within(draw, Math.max(usual[0], min), Math.min(usual[1], max))
    }
    const spread =
      max - min < (draw.fuzzing.smallNumbers ? 1000 : Infinity) && (usual || roll < (max - min > 2 ** 33 ? 42 : 72))
    return spread ? this.within(draw, min, max) : this.everyday(draw)
  }

  draw(draw: Draw): number {
    for (let attempt = 0; attempt < 24; attempt++) {
      const value = this.snap(attempt % 4 === 3 ? this.fallback(draw) : this.propose(draw))
      if (!this.allows(value) || (draw.fuzzing.smallNumbers && attempt < 12 && this.isLarge(value))) continue
      if (draw.numbers.length < 64 && !this.rules.usual && !isExtremeNumber(value)) draw.numbers.push(value)
      return value
    }
    return this.origin as number
  }

  private fallback(draw: Draw): number {
    return this.max - this.min < 2 ** 53 ? this.within(draw, this.min, this.max) : this.everyday(draw)
  }

  build(value: number): number {
    return value
  }

  save(value: number): Json {
    return saveNumber(value)
  }

  load(json: Json): number | Misfit {
    const value = loadNumber(json)
    return value !== undefined && this.allows(value) ? value : MISFIT
  }

  simplest(): number | Misfit {
    return this.origin
  }

  override *every(): Iterable<number> {
    const origin = this.origin as number
    const unit = this.rules.step ?? (this.rules.integer ? 1 : undefined)
    if (unit === undefined) return
    for (let gap = 0; origin + gap * unit <= this.max + unit; gap++) yield this.snap(origin + gap * unit)
    for (let gap = 1; origin - gap * unit >= this.min - unit; gap++) yield this.snap(origin - gap * unit)
  }

  override *simpler(value: number): Iterable<number> {
    const origin = this.origin as number
    const unit = this.rules.step ?? 1
    const sign = value < origin ? -1 : 1
    for (const steps of [0, 1, -1, 2, -2]) yield this.snap(origin + steps * unit)
    const whole = Number.isInteger(value)
    if (!whole) yield* [0.5, -0.5, 1.5, 0.1]
    // Ascending, so that a costly failure, such as a hang, is met near its smallest size first.
    for (let reach = 10; reach <= 1e21 && !(reach >= Math.abs(value - origin)); reach *= reach < 1e9 ? 10 : 1e3) {
      yield this.snap(origin + sign * reach)
    }
    if (!Number.isFinite(value)) return yield* [Infinity, -Infinity].values()
    yield -value
    if (!whole) {
      yield* [Math.trunc(value), Math.trunc(value) + sign, Math.trunc(value) + sign / 2, sign / MILLION]
      for (let digits = 1; digits < 16; digits++) yield Number(value.toPrecision(digits))
    }
    for (const gap of halvings((value - origin) / unit)) yield this.snap(tidy(value - gap * unit))
    // A refinement may turn down the nearest neighbours.
    for (const steps of [2, 3, 4, 5, 10]) yield this.snap(tidy(value - sign * steps * unit))
    yield this.snap(-value + sign * unit)
  }

  override mutate(value: number, draw: Draw): number {
    if (!Number.isFinite(value) || draw.chance(draw.fuzzing.smallNumbers && this.rules.usual ? NEAR.share : 0.3))
      return this.draw(draw)
    const sign = draw.chance(0.5) ? 1 : -1
    const changes = [
      value + nudge(draw) * (this.rules.step ?? 1),
      value + sign * 2 ** draw.below(this.rules.usual ? (draw.fuzzing.smallNumbers ? NEAR.bits : 40) : 16),
      value + sign * draw.nextDouble() * 10 ** -draw.below(6),
      draw.pick([-value, value * 2, value / 2, value * 10, Math.round(value)]),
      Number.isInteger(value) ? value ^ (1 << draw.below(20)) : value * (1 + sign * draw.nextDouble() ** 4),
    ]
    return this.snap(draw.pick(changes))
  }

  override weigh(value: number, ranks: number[]): number {
    const digits = Number.isInteger(value) ? 0 : (String(value).split('.')[1]?.length ?? 20)
    const magnitude = Number.isNaN(value) ? Infinity : Math.abs(value)
    const rarity = Number.isNaN(value) ? 300 : magnitude === Infinity ? 200 : this.isExtreme(value) ? 100 : 0
    ranks.push(rarity + digits, magnitude, value < 0 || Object.is(value, -0) ? 1 : 0)
    return 1
  }

  override isExtreme(value: number): boolean {
    const { ordinary } = this.rules
    return ordinary ? !(value >= ordinary[0] && value <= ordinary[1]) : isExtremeNumber(value)
  }

  override measure(): number {
    return this.origin === MISFIT ? Infinity : 0
  }
}

const nudge = (draw: Draw): number => draw.pick([1, -1, 1, -1, 2, -2, 3, -3, 4, -4])

/** Half of a distance, a quarter, and so on down to one, in whole numbers. */
export function* halvings(distance: number): Iterable<number> {
  let gap = Math.trunc(distance / 2)
  for (let count = 0; count < 60 && Math.abs(gap) > 1; count++, gap = Math.trunc(gap / 2)) yield gap
  if (Math.abs(distance) >= 1) yield Math.sign(distance)
}

export const number = (rules: NumberRules): NumberShape => new NumberShape(rules)

/** The position that `Draw.index` holds. It never shrinks, so running ids stay distinct. */
export const position = (): Shape =>
  Object.assign(number({ min: 0, integer: true }), {
    kind: 'other',
    draw: (draw: Draw) => draw.position.index,
    simpler: () => [],
  })

export const isNumber = (site: Site): site is Site<NumberShape, number> => site.shape.kind === 'number'
