/** A whole number in pieces of 32 bits, the highest first. */
interface Limbs {
  readonly sign: 1 | -1
  readonly data: readonly number[]
}

const TWO_24 = 2 ** 24
const TWO_32 = 2 ** 32

/** A source of random numbers (sfc32). It has the methods of fast-check's `Random`, so foreign arbitraries can draw from it too. */
export class Random {
  private a = 0
  private b = 0
  private c = 0
  private d = 1

  reseed(seed: number, stream: number): void {
    this.a = seed | 0
    this.b = Math.imul(stream, 0x9e3779b1)
    this.c = Math.floor(seed / TWO_32) ^ 0x6a09e667
    this.d = 1
    for (let round = 0; round < 12; round++) this.step()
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
