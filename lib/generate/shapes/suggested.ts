import { Draw } from './draw.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import { saveValue } from './stored.js'
import { INHERITED_KEYS } from './text.js'
import { Transparent } from './wrapper.js'

/** Proposes a value, which need not fit. It may give `undefined` or throw if it has none. */
export type Suggestion = (draw: Draw) => unknown

const TRIES = 8

class Suggested extends Transparent {
  /** Whether each suggestion has been seen to fit, as far as they have been asked. */
  private readonly fits: boolean[] = []

  constructor(
    inner: Shape,
    private readonly suggestions: readonly Suggestion[],
  ) {
    super(inner)
  }

  private recipeFrom(suggest: Suggestion, draw: Draw): Recipe {
    for (let attempt = 0; attempt < TRIES; attempt++) {
      try {
        const value = suggest(draw)
        const recipe = value === undefined ? MISFIT : this.inner.load(saveValue(value))
        if (recipe !== MISFIT) return recipe
      } catch {
        return MISFIT
      }
    }
    return MISFIT
  }

  override draw(draw: Draw): Recipe {
    if (!draw.isRealistic()) return this.inner.draw(draw)
    for (const [index, suggest] of this.suggestions.entries()) {
      // A fixed seed, so that the answer depends on the type alone.
      this.fits[index] ??= this.recipeFrom(suggest, new Draw(index)) !== MISFIT
      const recipe = this.fits[index] ? this.recipeFrom(suggest, draw) : MISFIT
      if (recipe !== MISFIT) return recipe
    }
    return this.inner.draw(draw)
  }
}

/** In a realistic draw, the first suggestion that a shape accepts. The shape has the last word. */
export const suggested = (inner: Shape, suggestions: readonly Suggestion[]): Shape => new Suggested(inner, suggestions)

class Sometimes extends Transparent {
  constructor(
    inner: Shape,
    private readonly suggest: Suggestion,
  ) {
    super(inner)
  }

  override draw(draw: Draw): Recipe {
    const value = this.suggest(draw)
    const recipe = value === undefined ? MISFIT : this.inner.load(saveValue(value))
    return recipe === MISFIT ? this.inner.draw(draw) : recipe
  }
}

/** In any draw, a suggestion if there is one and the shape accepts it. */
export const sometimes = (inner: Shape, suggest: Suggestion): Shape => new Sometimes(inner, suggest)

/** Code that uses an object as a table trips over the names that every object has. */
export const withInheritedKeys = (inner: Shape, share: number): Shape =>
  sometimes(inner, (draw) => (draw.isFuzzing && draw.chance(share) ? draw.pick(INHERITED_KEYS) : undefined))
