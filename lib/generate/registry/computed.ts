import { type Codec, passes } from '../descriptors/codec.js'
import { Draw } from '../shapes/draw.js'
import { tryOr } from '../shapes/errors.js'
import { clip, printValue } from '../shapes/print.js'
import { streamOf } from '../shapes/random.js'
import { settle } from '../shapes/settle.js'
import type { Recipe, Shape } from '../shapes/shape.js'
import { contentKey, saveValue } from '../shapes/stored.js'
import { sometimes } from '../shapes/suggested.js'
import { finishedBy } from '../shapes/wrapper.js'
import { isArbitrary, shapeOfArbitrary } from './handle.js'
import { type Combination, keysOf, listOf } from './uniques.js'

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

/** The draws from a function's arbitrary for a unique value: for each that is taken, after a first allowance. */
const UNIQUE_TRIES = { allowance: 20, perTaken: 20 }

const tooEarly = (): never => {
  throw TOO_EARLY
}

export const refusal = (path: string, codec: Codec, value: unknown): string =>
  `The override of ${path} gives ${clip(printValue(value), 80)}, which is not a valid ${codec.name}. Change the override.`

/** What stands at a function's place until it has run. In a realistic record, that is its result where this is known, for the rest to follow. */
export function foreseen(usual: Shape, { compute }: Computed): Shape {
  const unknown = { get: tooEarly }
  return sometimes(usual, ({ realism, position: { index } }) => {
    if (realism === 0) return undefined
    const context = Object.defineProperties({ index }, { siblings: unknown, root: unknown })
    const value = tryOr(() => compute(context as never))
    return tryOr(() => saveValue(value)) === undefined ? undefined : value
  })
}

/** The holder's own random fields are the seed, so the same recipe always builds the same value. */
function valueFrom(result: unknown, path: string, { holder, index }: Slot, isTaken?: IsTaken): unknown {
  if (!isArbitrary(result)) return result
  const shape = settle(shapeOfArbitrary(result))
  const draw = new Draw(streamOf(path + contentKey(holder)), index)
  const { partsLeft } = draw
  for (let tries = UNIQUE_TRIES.allowance + UNIQUE_TRIES.perTaken * index; ; tries--) {
    const value = shape.build(shape.draw(Object.assign(draw, { partsLeft })))
    if (tries === 0 || !isTaken?.(value)) return value
  }
}

type IsTaken = (value: unknown) => boolean

export function fill(computed: Computed, slot: Slot, root: () => unknown, isTaken?: IsTaken): void {
  const { path, compute, codec, isOptional } = computed
  const { holder, key, index } = slot
  const context = Object.defineProperty({ index, siblings: holder, root: undefined }, 'root', {
    get: root,
    enumerable: false,
  })
  const value = valueFrom(compute(context), path, slot, isTaken)
  if (value === undefined && isOptional) return void Reflect.deleteProperty(holder, key)
  if (codec && !passes(codec.is, value)) throw new TypeError(refusal(path, codec, value))
  holder[key] = value
}

/** Runs function overrides as their holders are built. One that reads `root` waits for it, as do those written later. */
export class Computing {
  /** Set while the whole value is being built. A filter also builds parts alone, and then nothing can wait. */
  private waiting: (readonly [Computed, Slot])[] | undefined

  /** By path, the keys of the items so far of the list that is being filled. */
  private readonly taken = new Map<string, Set<string>>()

  constructor(private readonly unique: readonly Combination[]) {}

  /** In a list, a unique place gets a value that no earlier item has. */
  private fillNow(computed: Computed, slot: Slot, root: () => unknown): void {
    const { path } = computed
    const [items, { holder, key, index }] = [listOf(path), slot]
    const own = this.unique.filter((paths) => items !== '' && paths.includes(path))
    if (own.length === 0) return fill(computed, slot, root)
    if (index === 0 || !this.taken.has(path)) this.taken.set(path, new Set())
    const taken = this.taken.get(path)!
    const beside = path.slice(0, path.lastIndexOf('.') + 1)
    const keysWith = (value: unknown): string[] =>
      own.flatMap((paths, at) => {
        const fields = paths.map((each) => (each === path ? key : each.slice(beside.length)))
        return keysOf({ ...holder, [key]: value }, fields).map((each) => `${at} ${each}`)
      })
    fill(computed, slot, root, (value) => keysWith(value).some((each) => taken.has(each)))
    for (const each of keysWith(holder[key])) taken.add(each)
  }

  fill(computed: Computed, slot: Slot): void {
    try {
      if (this.waiting?.some(([earlier]) => earlier.order <= computed.order)) tooEarly()
      this.fillNow(computed, slot, tooEarly)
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
      for (const [computed, slot] of waiting.toSorted(([a], [b]) => a.order - b.order))
        this.fillNow(computed, slot, () => root)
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
