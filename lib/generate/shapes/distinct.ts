import type { Draw } from './draw.js'
import { GenerationError } from './errors.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import { contentKey } from './stored.js'
import { Transparent } from './wrapper.js'

const QUICK_TRIES = 10
/** How many free values are listed ahead, to pick among. */
const SPARES = 32
/** For a shape that can't list its values: the draws for each value that is taken, after a first allowance. */
const LAST_TRIES = { perTaken: 40, allowance: 1000 }
/** Listing stops after this many values in a row that break a rule, beyond those that are taken. */
const MAX_MISSES = 100_000

/** The values taken at one path, in one sample or one list. */
class Taken {
  readonly keys = new Set<string>()
  /** The latest claim. A filter may yet turn its holder down, and then the same position asks again. */
  last: { readonly position: number; readonly key: string } | undefined
  spares: (readonly [string, Recipe])[] = []
  listing: { readonly shape: Shape; readonly rest: Iterator<Recipe> } | undefined
}

interface DistinctRules {
  /** A repeated value will do, if there is no other. */
  readonly isWish?: boolean
  /** For a record of which only some fields count. */
  readonly keyOf?: (value: unknown) => string | undefined
}

export const ranOut = (path: string, count: number): string =>
  `No further unique value for ${path || 'the value'} could be found after ${count}. Ask for fewer, or widen its type.`

/** Draws no value twice: within the nearest list for a path through `[]`, and otherwise within the sample. */
export class Distinct extends Transparent {
  override readonly pinned: boolean
  readonly isWish: boolean
  private readonly isInList: boolean

  constructor(
    inner: Shape,
    private readonly path: string,
    private readonly rules: DistinctRules = {},
  ) {
    super(inner)
    const isWish = (this.isWish = rules.isWish ?? false)
    this.pinned = inner.pinned
    this.isInList = isWish || path.includes('[]')
  }

  /** The same rule around another way to draw the values. */
  around(inner: Shape): Distinct {
    return new Distinct(inner, this.path, this.rules)
  }

  /** As in SQL, a missing value repeats nothing, and so has no key. */
  private keyOf(recipe: Recipe): string | undefined {
    const value = this.inner.build(recipe)
    if (this.rules.keyOf) return this.rules.keyOf(value)
    return value === null || value === undefined ? undefined : contentKey(value)
  }

  private byLuck({ keys }: Taken, draw: Draw, tries: number): Recipe {
    const { partsLeft, position } = draw
    const { repeats } = position
    try {
      for (let attempt = 0; attempt < tries; attempt++) {
        draw.partsLeft = partsLeft
        if (!this.rules.keyOf) position.repeats = attempt
        const recipe = this.inner.draw(draw)
        const key = this.keyOf(recipe)
        if (key === undefined ? attempt === 0 : !keys.has(key)) return recipe
      }
      return MISFIT
    } finally {
      position.repeats = repeats
    }
  }

  private byListing(taken: Taken, draw: Draw): Recipe {
    const { inner } = this
    if (taken.listing?.shape !== inner) {
      taken.listing = { shape: inner, rest: inner.every()[Symbol.iterator]() }
      taken.spares = []
    }
    taken.spares = taken.spares.filter(([key]) => !taken.keys.has(key))
    for (let steps = taken.keys.size + MAX_MISSES; taken.spares.length < SPARES && steps > 0; steps--) {
      const { done, value: recipe } = taken.listing.rest.next() as IteratorResult<Recipe, undefined>
      if (done) break
      const key = inner.allows(recipe) ? this.keyOf(recipe) : undefined
      if (key !== undefined && !taken.keys.has(key)) taken.spares.push([key, recipe])
    }
    return taken.spares.length > 0 ? draw.pick(taken.spares)[1] : MISFIT
  }

  private find(taken: Taken, draw: Draw): Recipe {
    const { realism } = draw
    const lastTries = this.isWish
      ? 0
      : (this.isInList ? 0 : LAST_TRIES.allowance) + LAST_TRIES.perTaken * taken.keys.size
    let recipe = this.byLuck(taken, draw, QUICK_TRIES)
    // A whole record is too much to make unrealistic for one field's sake, while there is hope.
    if (recipe === MISFIT)
      recipe = this.rules.keyOf ? this.byLuck(taken, draw, lastTries >> 1) : this.byListing(taken, draw)
    draw.realism = 0
    if (recipe === MISFIT) recipe = this.byLuck(taken, draw, lastTries)
    draw.realism = realism
    return recipe
  }

  override draw(draw: Draw): Recipe {
    const claims = (draw.position.claims ??= { row: undefined, acrossRows: new Map(), inLists: new Map() })
    const position = this.isInList ? draw.position.index : claims.row
    if (position === undefined || (this.isWish && (draw.position.list === 0 || draw.realism === 0)))
      return this.inner.draw(draw)
    const [scope, name] = this.isInList
      ? [claims.inLists, `${draw.position.list} ${this.path}`]
      : [claims.acrossRows, this.path]
    const taken = (scope.get(name) ?? scope.set(name, new Taken()).get(name)) as Taken
    if (taken.last?.position === position) taken.keys.delete(taken.last.key)
    const recipe = this.find(taken, draw)
    if (recipe === MISFIT && this.isWish) return this.inner.draw(draw)
    // A list may end early for want of values. A sample may not, so nothing on the way up catches its error.
    if (recipe === MISFIT) throw new (this.isInList ? GenerationError : RangeError)(ranOut(this.path, taken.keys.size))
    const key = this.keyOf(recipe)
    taken.last = key === undefined ? undefined : { position, key }
    if (key !== undefined) taken.keys.add(key)
    return recipe
  }
}
