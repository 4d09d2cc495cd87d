import { valuesAt } from './registry/paths.js'
import { keysAt } from './registry/uniques.js'
import { ranOut } from './shapes/distinct.js'
import { Draw, type DrawSettings } from './shapes/draw.js'
import type { Shape } from './shapes/shape.js'

/** How often a whole value is drawn again, because a transform or an override gave one that was taken. */
const MAX_REDRAWS = 1000

/** The values of one sample or factory. Each has a random stream of its own, so a longer sample starts with the shorter one. */
export class Sequence {
  private index = 0
  private readonly claims = new Map<string, unknown>()
  /** By unique path, the finished values that were handed out. */
  private readonly given: Map<string, Set<string>>

  constructor(
    private readonly seed: number,
    private readonly settings: DrawSettings,
    unique: readonly string[] = [],
  ) {
    this.given = new Map(unique.filter((path) => !path.includes('[]')).map((path) => [path, new Set()]))
  }

  /** `mayRepeat` says of a unique path that the caller has chosen its value. */
  next(shape: Shape, mayRepeat: (path: string) => boolean = () => false): unknown {
    const draw = new Draw(this.seed, this.index, this.settings)
    draw.position.index = this.index++
    if (this.given.size === 0) return shape.build(shape.draw(draw))
    const { partsLeft } = draw
    draw.position.claims = { row: draw.position.index, acrossRows: this.claims, inLists: new Map() }
    for (let attempt = 0; ; attempt++) {
      draw.partsLeft = partsLeft
      const value = shape.build(shape.draw(draw))
      const found = Array.from(this.given, ([path, taken]) => ({
        path,
        taken,
        keys: keysAt(valuesAt(value, path).flat()),
      }))
      const clash = found.find(({ path, taken, keys }) => !mayRepeat(path) && keys.some((key) => taken.has(key)))
      if (clash && attempt === MAX_REDRAWS) throw new RangeError(ranOut(clash.path, clash.taken.size))
      if (clash) continue
      for (const { taken, keys } of found) for (const key of keys) taken.add(key)
      return value
    }
  }

  *take(shape: Shape, count: number): Generator {
    for (let index = 0; index < count; index++) yield this.next(shape)
  }
}
