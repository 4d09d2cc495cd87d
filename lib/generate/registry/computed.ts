import { type Codec, passes } from '../descriptors/codec.js'
import { Draw } from '../shapes/draw.js'
import { clip, printValue } from '../shapes/print.js'
import { streamOf } from '../shapes/random.js'
import { settle } from '../shapes/settle.js'
import type { Recipe, Shape } from '../shapes/shape.js'
import { contentKey } from '../shapes/stored.js'
import { finishedBy } from '../shapes/wrapper.js'
import { isArbitrary, shapeOfArbitrary } from './handle.js'

export type Compute = (context: { index: number; siblings: object; root: unknown }) => unknown

/** A function override, and the place in the type that it fills. */
export interface Computed {
  readonly path: string
  readonly segment: string
  readonly compute: Compute
  /** Its position among the overrides as they were written. */
  readonly order: number
  readonly codec?: Codec
  readonly isOptional?: boolean
}

/** One place in one value. */
export interface Slot {
  readonly holder: Record<string, unknown>
  readonly key: string
  readonly index: number
}

/** Thrown by `root` while the value around the place is still being built. */
const TOO_EARLY = new Error('The whole value is not built yet')

export const refusal = (path: string, codec: Codec, value: unknown): string =>
  `The override of ${path} gives ${clip(printValue(value), 80)}, which is not a valid ${codec.name}. Change the override.`

/** The holder's own random fields are the seed, so the same recipe always builds the same value. */
function valueFrom(result: unknown, path: string, { holder, index }: Slot): unknown {
  if (!isArbitrary(result)) return result
  const shape = settle(shapeOfArbitrary(result))
  return shape.build(shape.draw(new Draw(streamOf(path + contentKey(holder)), index)))
}

export function fill({ path, compute, codec, isOptional }: Computed, slot: Slot, root: () => unknown): void {
  const { holder, key, index } = slot
  const context = Object.defineProperty({ index, siblings: holder, root: undefined }, 'root', {
    get: root,
    enumerable: false,
  })
  const value = valueFrom(compute(context), path, slot)
  if (value === undefined && isOptional) return void Reflect.deleteProperty(holder, key)
  if (codec && !passes(codec.is, value)) throw new TypeError(refusal(path, codec, value))
  holder[key] = value
}

/** Runs function overrides as their holders are built. One that reads `root` waits for it, as do those written later. */
export class Computing {
  /** Set while the whole value is being built. A filter also builds parts alone, and then nothing can wait. */
  private waiting: (readonly [Computed, Slot])[] | undefined

  fill(computed: Computed, slot: Slot): void {
    const tooEarly = (): never => {
      throw TOO_EARLY
    }
    try {
      if (this.waiting?.some(([earlier]) => earlier.order <= computed.order)) tooEarly()
      fill(computed, slot, tooEarly)
    } catch (error) {
      if (error !== TOO_EARLY) throw error
      this.waiting?.push([computed, slot])
    }
  }

  private buildWhole(build: () => unknown): unknown {
    const waiting: NonNullable<Computing['waiting']> = []
    this.waiting = waiting
    try {
      const root = build()
      for (const [computed, slot] of waiting.toSorted(([a], [b]) => a.order - b.order)) fill(computed, slot, () => root)
      return root
    } finally {
      this.waiting = undefined
    }
  }

  /** The shape of the outermost object or list, which runs what has waited for it. */
  around(root: Shape): Shape {
    const build = (recipe: Recipe): unknown => this.buildWhole(() => root.build(recipe))
    return finishedBy(root, { build, print: (recipe) => printValue(build(recipe)) })
  }
}
