import type { Codec } from './descriptors/codec.js'
import { flattened } from './descriptors/intersect.js'
import { isKind } from './descriptors/kinds.js'
import { checkSeed, type DrawOptions, type Seeded, settingsOf } from './options.js'
import { lookupOf } from './registry/lookup.js'
import { entriesOf } from './registry/registry.js'
import { type Combination, combinationsOf, keysOf, nameOf } from './registry/uniques.js'
import { toCodec } from './schemas/translate.js'
import { ranOut } from './shapes/distinct.js'
import { Draw, type DrawSettings } from './shapes/draw.js'
import { randomSeed, streamOf } from './shapes/random.js'
import type { Recipe, Shape } from './shapes/shape.js'

/** How often a whole value is drawn again, because a transform or an override gave one that was taken. */
const MAX_REDRAWS = { allowance: 1000, perTaken: 20 }

/** So that two models get other values from one seed. Realistic fields have streams of their own, and see to that themselves. */
function saltOf(codec: Codec, { registry }: DrawOptions): number {
  if (registry && lookupOf(entriesOf(registry)).isRealistic) return 0
  let found = flattened(codec)
  while (isKind(found, 'Parsed') || isKind(found, 'RefinementType')) found = flattened(found.type)
  return isKind(found, 'Struct') ? streamOf(found.members.map(({ key }) => key).join()) : 0
}

/** The values of one sample or factory. Each has a random stream of its own, so a longer sample starts with the shorter one. */
export class Sequence {
  private index = 0
  private readonly seed: number
  private readonly salt: number
  private readonly settings: DrawSettings
  private readonly claims = new Map<string, unknown>()
  /** For each unique combination, the finished values that were handed out. */
  private readonly given: readonly { readonly paths: Combination; readonly taken: Set<string> }[]

  constructor(descriptor: unknown, options: DrawOptions & Seeded & { readonly unique?: unknown }) {
    this.seed = checkSeed(options.seed ?? randomSeed())
    this.salt = saltOf(toCodec(descriptor), options)
    this.settings = settingsOf(options)
    this.given = combinationsOf(options.unique)
      .filter(([path]) => !path.includes('[]'))
      .map((paths) => ({ paths, taken: new Set() }))
  }

  /** `mayRepeat` says of a unique combination that the caller has chosen its value. */
  next(shape: Shape, mayRepeat: (paths: Combination) => boolean = () => false): { recipe: Recipe; value: unknown } {
    const draw = new Draw(this.seed, this.index + this.salt, this.settings)
    const { partsLeft, position } = draw
    position.index = this.index++
    position.isInSample = true
    if (this.given.length > 0) position.claims = { row: position.index, acrossRows: this.claims, inLists: new Map() }
    for (let attempt = 0; ; attempt++) {
      draw.partsLeft = partsLeft
      const recipe = shape.draw(draw)
      const value = shape.build(recipe)
      const found = this.given.map((each) => ({ ...each, keys: keysOf(value, each.paths) }))
      const clash = found.find(({ paths, taken, keys }) => keys.some((key) => taken.has(key)) && !mayRepeat(paths))
      if (clash && attempt >= MAX_REDRAWS.allowance + MAX_REDRAWS.perTaken * clash.taken.size)
        throw new RangeError(ranOut(nameOf(clash.paths), clash.taken.size))
      if (clash) continue
      for (const { taken, keys } of found) for (const key of keys) taken.add(key)
      return { recipe, value }
    }
  }

  *take(shape: Shape, count: number): Generator {
    for (let index = 0; index < count; index++) yield this.next(shape).value
  }
}
