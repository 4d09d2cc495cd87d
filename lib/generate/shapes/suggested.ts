import { Draw } from './draw.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import { saveValue } from './stored.js'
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
