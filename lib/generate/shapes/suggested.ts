import { Draw } from './draw.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import { saveValue } from './stored.js'
import { INHERITED_KEYS } from './text.js'
import { drawnBy } from './wrapper.js'

/** Proposes a value, which need not fit. It may give `undefined` or throw if it has none. */
export type Suggestion = (draw: Draw) => unknown

const TRIES = 8

export const recipeOf = (shape: Shape, value: unknown): Recipe =>
  value === undefined ? MISFIT : shape.load(saveValue(value))

function firstFitting(shape: Shape, suggest: Suggestion, draw: Draw): Recipe {
  try {
    for (let attempt = 0; attempt < TRIES; attempt++) {
      const recipe = recipeOf(shape, suggest(draw))
      if (recipe !== MISFIT) return recipe
    }
  } catch {
    // The suggestion has no value.
  }
  return MISFIT
}

/** In a realistic draw, the first suggestion that a shape accepts. The shape has the last word. */
export function suggested(inner: Shape, suggestions: readonly Suggestion[]): Shape {
  /** Whether each suggestion has been seen to fit, as far as they have been asked. */
  const fits: boolean[] = []
  return drawnBy(inner, (draw) => {
    if (!draw.isRealistic()) return inner.draw(draw)
    for (const [index, suggest] of suggestions.entries()) {
      // A fixed seed, so that the answer depends on the type alone.
      fits[index] ??= firstFitting(inner, suggest, new Draw(index)) !== MISFIT
      const recipe = fits[index] ? firstFitting(inner, suggest, draw) : MISFIT
      if (recipe !== MISFIT) return recipe
    }
    return inner.draw(draw)
  })
}

/** In any draw, a suggestion if there is one and the shape accepts it. */
export const sometimes = (inner: Shape, suggest: Suggestion): Shape =>
  drawnBy(inner, (draw) => {
    const recipe = recipeOf(inner, suggest(draw))
    return recipe === MISFIT ? inner.draw(draw) : recipe
  })

/** Code that uses an object as a table trips over the names that every object has. */
export const withInheritedKeys = (inner: Shape, share: number): Shape =>
  sometimes(inner, (draw) => (draw.fuzzing.isOn && draw.chance(share) ? draw.pick(INHERITED_KEYS) : undefined))
