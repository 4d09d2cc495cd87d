import type { Draw } from './draw.js'
import { MISFIT, type Misfit, Shape } from './shape.js'
import { contentOf, type Json, labelled } from './stored.js'

export interface BigIntRules {
  readonly min?: bigint
  readonly max?: bigint
  readonly step?: bigint
}

const REACHES = [4n, 10n, 10n, 100n, 100n, 1000n, 100_000n]
const magnitudeOf = (value: bigint): bigint => (value < 0n ? -value : value)

class BigIntShape extends Shape<bigint> {
  private readonly step: bigint
  private readonly origin: bigint

  constructor(private readonly rules: BigIntRules) {
    super()
    const { min = 0n, max = 0n, step = 1n } = rules
    this.step = step
    this.origin = this.snap(min > 0n ? min + step - 1n : max < 0n ? max - step + 1n : 0n)
  }

  private snap(value: bigint): bigint {
    return value - (value % this.step)
  }

  override allows(value: bigint): boolean {
    const { min = value, max = value } = this.rules
    return value >= min && value <= max && value % this.step === 0n
  }

  private propose(draw: Draw): bigint {
    const { min, max } = this.rules
    const roll = draw.fuzzing.smallNumbers ? 99 : draw.below(100)
    const wide = 2n ** 70n * this.step
    if (roll < 10) return (roll < 5 ? min : max) ?? this.origin
    if (roll < (min === undefined || max === undefined ? 16 : 45)) {
      return draw.nextBigInt(min ?? this.origin - wide, max ?? this.origin + wide)
    }
    if (roll < 55 && draw.hints?.numbers.length) return BigInt(Math.trunc(draw.pick(draw.hints.numbers)))
    return this.origin + draw.nextBigInt(0n, draw.pick(REACHES)) * (draw.chance(0.3) ? -this.step : this.step)
  }

  draw(draw: Draw): bigint {
    for (let attempt = 0; attempt < 24; attempt++) {
      const value = this.snap(this.propose(draw))
      if (this.allows(value)) return value
    }
    return this.origin
  }

  build(value: bigint): bigint {
    return value
  }

  save(value: bigint): Json {
    return labelled('bigint', String(value))
  }

  load(json: Json): bigint | Misfit {
    const digits = contentOf(json, 'bigint')
    return typeof digits === 'string' && /^-?\d+$/.test(digits) && this.allows(BigInt(digits)) ? BigInt(digits) : MISFIT
  }

  simplest(): bigint | Misfit {
    return this.allows(this.origin) ? this.origin : MISFIT
  }

  override *every(): Iterable<bigint> {
    for (let value = this.origin; this.allows(value); value += this.step) yield value
    for (let value = this.origin - this.step; this.allows(value); value -= this.step) yield value
  }

  override *simpler(value: bigint): Iterable<bigint> {
    for (const steps of [0n, 1n, -1n, 2n, -2n]) yield this.origin + steps * this.step
    yield -value
    for (let gap = (value - this.origin) / this.step / 2n; gap !== 0n; gap /= 2n) yield value - gap * this.step
  }

  override mutate(value: bigint, draw: Draw): bigint {
    return draw.chance(0.4) ? this.draw(draw) : value + (draw.pick([1n, -1n]) << BigInt(draw.below(16))) * this.step
  }

  override weigh(value: bigint, ranks: number[]): number {
    const magnitude = magnitudeOf(value)
    ranks.push(Number(magnitude >> 48n), Number(BigInt.asUintN(48, magnitude)), value < 0n ? 1 : 0)
    return 1
  }

  override isExtreme(value: bigint): boolean {
    return magnitudeOf(value) > 1_000_000n
  }

  override measure(): number {
    return this.allows(this.origin) ? 0 : Infinity
  }
}

export const bigint = (rules: BigIntRules): Shape => new BigIntShape(rules)
