export interface DrawSettings {
  /** The usual upper length of lists and text. */
  readonly size: number
  /** How many times a recursive type may nest in itself. */
  readonly maxDepth: number
  /** Which optional fields are present. The default is some. */
  readonly optional?: Presence
  /** Parts are drawn as a person would write them. */
  readonly isRealistic?: boolean
}

export type Presence = 'some' | 'always' | 'never'

/** Values that the code under test is known to look for. */
export interface Hints {
  readonly numbers: readonly number[]
  readonly texts: readonly string[]
  /** Proposes text that is looked for. With it, text and numbers follow the hints far more often. */
  readonly write?: (draw: Draw, min: number, max: number) => string
  readonly patterns?: readonly RegExp[]
  /** The kinds of well-formed text that it hands on, such as `json`. */
  readonly flavours?: readonly string[]
}

export interface Claims {
  /** The position of the value in its sample, if it is part of one. */
  readonly row: number | undefined
  readonly acrossRows: Map<string, unknown>
  readonly inLists: Map<string, unknown>
}

/** A whole number in pieces of 32 bits, the highest first. */
interface Limbs {
  readonly sign: 1 | -1
  readonly data: readonly number[]
}

export const DEFAULT_SETTINGS: DrawSettings = { size: 10, maxDepth: 6 }

/** The longest text. */
export const MAX_LENGTH = 1_000_000
/** A bound up to this far away is drawn as often as a near one, and a further one down to a share of that. */
const FAR = 10_000
const LEAST_FAR_SHARE = 0.2

const TWO_24 = 2 ** 24
const TWO_32 = 2 ** 32
/** By a roll below 100: how far a length may reach, in thirds of the size. */
const THIRDS = Uint8Array.from({ length: 100 }, (_, roll) => (roll < 18 ? 9 : roll < 50 ? 1 : 3))

/**
 * The state of drawing one value: a random source (sfc32), the room that is left, and what was drawn so far.
 * It has the methods of fast-check's `Random`, so foreign arbitraries can draw from it too.
 */
export class Draw {
  readonly isDraw = true
  readonly numbers: number[] = []
  readonly texts: string[] = []
  hints: Hints | undefined
  /** Keeps numbers small, for code whose running time grows with them. */
  smallNumbers = false
  /** The value is for the fuzzer, which wants hostile keys and well-formed text more often than a test does. */
  isFuzzing = false
  /** Numbers and texts come from a few plain ones, so that the calls of a sequence meet each other's keys. */
  fewValues = false
  /** The position of the value in its sample, or of the item in its list. */
  index = 0
  /** Numbers the list whose items are being drawn. */
  list = 0
  lists = 0
  /** What is taken at each unique path. Those of lists last for one value, and the others for a whole sample. */
  claims: Claims | undefined
  optional: Presence
  /** The chance that a part is drawn as a person would write it. A filter that has no luck lowers it. */
  realism = 0
  /** A seed that the fields of one realistic record share, so that they can agree. */
  topic = 0
  /** How often a unique path has turned down what was drawn for it. */
  repeats = 0
  /** The attempts that filters have made, and how many of them lay inside another that was turned down. */
  attempts = 0
  wasted = 0
  depth = 0
  depthLimit: number
  /** Parts left to draw. At zero, every shape takes its smallest form, so wide types end too. */
  fuel: number
  private a = 0
  private b = 0
  private c = 0
  private d = 1

  constructor(
    seed: number,
    stream = 0,
    readonly settings: DrawSettings = DEFAULT_SETTINGS,
  ) {
    this.reseed(seed, stream)
    this.optional = settings.optional ?? 'some'
    if (settings.isRealistic) this.realism = 1
    this.depthLimit = Math.min(settings.maxDepth, 1 + this.below(settings.maxDepth + 1))
    this.fuel = 60 + settings.size * 24
  }

  reseed(seed: number, stream: number): void {
    this.a = seed | 0
    this.b = Math.imul(stream, 0x9e3779b1)
    this.c = Math.floor(seed / TWO_32) ^ 0x6a09e667
    this.d = 1
    for (let round = 0; round < 12; round++) this.step()
  }

  isRealistic(): boolean {
    return this.realism > 0 && (this.realism === 1 || this.chance(this.realism))
  }

  /** 32 random bits with a sign, which the engine passes around without allocating. */
  step(): number {
    const sum = (((this.a + this.b) | 0) + this.d) | 0
    this.d = (this.d + 1) | 0
    this.a = this.b ^ (this.b >>> 9)
    this.b = (this.c + (this.c << 3)) | 0
    this.c = (((this.c << 21) | (this.c >>> 11)) + sum) | 0
    return sum
  }

  bits(): number {
    return this.step() >>> 0
  }

  below(count: number): number {
    // Whole numbers are quicker than fractions, and 23 bits share out evenly enough among so few.
    if (count <= 256 && (count | 0) === count) return Math.imul(this.step() >>> 9, count) >> 23
    return count <= TWO_24 ? (((this.step() >>> 0) / TWO_32) * count) | 0 : Math.floor(this.nextDouble() * count)
  }

  chance(probability: number): boolean {
    return this.step() >>> 0 < probability * TWO_32
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)]
  }

  /** Whether to go to a bound that lies far beyond the usual size. The further it is, the more that costs. */
  private goesFar(distance: number, limit: number): boolean {
    if (distance > limit || this.smallNumbers || this.fuel <= 0 || this.realism > 0) return false
    return distance <= FAR || this.chance(Math.max(LEAST_FAR_SHARE, FAR / distance))
  }

  /** A length within bounds: mostly short, now and then at a bound or three times the size. `limit` is the longest that can be made. */
  length(min: number, max: number, size = this.settings.size, limit = MAX_LENGTH): number {
    if (min === max) return min
    const roll = this.below(100)
    if (roll < 13) {
      if (roll < 8) return min
      const isReached = max - min <= size * 25 || this.goesFar(max - min, limit)
      if (isReached) return roll < 12 ? max : min + this.below(max - min + 1)
    }
    const reach = ((size * THIRDS[roll] + 2) / 3) | 0
    return min + this.below((max - min < reach ? (max - min) | 0 : reach) + 1)
  }

  /** Whether a part that needs `height` more levels of recursion still has room. */
  hasRoom(height: number): boolean {
    return this.fuel > 0 && (height === 0 || this.depth + height <= this.depthLimit)
  }

  next(bits: number): number {
    return this.below(2 ** bits)
  }

  nextBoolean(): boolean {
    return this.chance(0.5)
  }

  nextInt(min = -(2 ** 31), max = 2 ** 31 - 1): number {
    return Math.min(max, min + this.below(max - min + 1))
  }

  nextBigInt(min: bigint, max: bigint): bigint {
    let value = BigInt(this.bits())
    for (let rest = max - min; rest > 0n; rest >>= 32n) value = (value << 32n) | BigInt(this.bits())
    return min + (value % (max - min + 1n))
  }

  /** fast-check 3 draws its doubles with this. */
  nextArrayInt(min: Limbs, max: Limbs): Limbs {
    const valueOf = ({ sign, data }: Limbs): bigint =>
      BigInt(sign) * data.reduce((sum, limb) => (sum << 32n) + BigInt(limb), 0n)
    const value = this.nextBigInt(valueOf(min), valueOf(max))
    const magnitude = value < 0n ? -value : value
    const length = Math.max(min.data.length, max.data.length)
    const limbAt = (_: unknown, index: number): number =>
      Number(BigInt.asUintN(32, magnitude >> BigInt(32 * (length - 1 - index))))
    return { sign: value < 0n ? -1 : 1, data: Array.from({ length }, limbAt) }
  }

  nextDouble(): number {
    return ((this.bits() >>> 6) * 2 ** 27 + (this.bits() >>> 5)) / 2 ** 53
  }

  clone(): Draw {
    return Object.assign(new Draw(0, 0, this.settings), this)
  }

  getState(): readonly number[] {
    return [this.a, this.b, this.c, this.d]
  }
}

export const randomSeed = (): number => Math.floor(Math.random() * 2 ** 31)

/** Names a random stream after some text. */
export function streamOf(text: string): number {
  let hash = 0x811c9dc5
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193)
  return hash
}
