import { Draw } from './draw.js'
import { drawIfPossible } from './list.js'
import { reachable } from './maps.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import { type Site, sitesOf } from './tree.js'
import { Replaceable } from './untyped.js'
import { drawnBy, Transparent, Wrapper } from './wrapper.js'

/** Values that may lie outside their type, because nothing can tell. */
export class Unchecked extends Replaceable {
  draws = 0

  constructor(
    inner: Shape,
    /** What is not known of the type, and the entry that would settle it. */
    readonly doubt: string,
  ) {
    super(inner)
  }

  override draw(draw: Draw): Recipe {
    this.draws++
    return this.inner.draw(draw)
  }
}

/** Values that the type's own validator has accepted, with all their parts. */
export class Checked extends Wrapper {}

/** Values to try, for a schema that has a test and no type. */
export class Guessed extends Transparent {
  constructor(
    inner: Shape,
    /** They are instances of the class that the test asks for, and no type could say more. */
    readonly isKnownClass = false,
  ) {
    super(inner)
  }
}

/** The shapes that one may draw from, as far as `enters` lets them be reached. */
export function shapesUnder(root: Shape, enters: (shape: Shape) => boolean = () => true): Shape[] {
  return [...reachable([root], (shape) => (enters(shape) ? shape.shapes() : []))]
}

/** The outermost of these speaks for all within it. */
const isSettled = (shape: Shape): boolean => shape instanceof Checked || shape instanceof Unchecked

const isWithinSettled = ({ parent }: Site): boolean =>
  parent !== undefined && (isSettled(parent.shape) || isWithinSettled(parent))

export const isUnchecked = (site: Site): boolean => site.shape instanceof Unchecked && !isWithinSettled(site)

/** Why parts of a value may lie outside their types. */
export function doubtsAbout(shape: Shape, recipe: Recipe): string[] {
  const sites = sitesOf(shape, recipe).filter(isUnchecked)
  return [...new Set(sites.map((site) => (site.shape as Unchecked).doubt))]
}

const uncheckedUnder = (root: Shape): Unchecked[] =>
  shapesUnder(root, (shape) => !isSettled(shape)).filter((shape) => shape instanceof Unchecked)

const TRIAL_DRAWS = 30

/** The doubts about a settled shape's usual values. A last resort that is never drawn has none. */
export function likelyDoubts(root: Shape): string[] {
  if (uncheckedUnder(root).length === 0) return []
  const recipes = Array.from({ length: TRIAL_DRAWS }, (_, seed) => drawIfPossible(root, new Draw(seed)))
  return recipes.flatMap((recipe) => (recipe === MISFIT ? [] : doubtsAbout(root, recipe)))
}

/** A last resort may never be drawn, and looking for it in every value would be slow. Later looks need a sign of it. */
const MAX_LOOKS = 1000

/** A shape that warns when it first draws a value that may lie outside its type. */
export function warningOfUnchecked(root: Shape, warn: (message: string) => void): Shape {
  let unsaid = uncheckedUnder(root)
  if (unsaid.length === 0) return root
  const countDraws = (): number => unsaid.reduce((sum, { draws }) => sum + draws, 0)
  let looks = 0
  return drawnBy(root, (draw) => {
    const before = countDraws()
    const recipe = root.draw(draw)
    const isWorthLooking = unsaid.length > 0 && (looks++ < MAX_LOOKS || countDraws() > before)
    for (const doubt of isWorthLooking ? doubtsAbout(root, recipe) : []) {
      if (unsaid.some((each) => each.doubt === doubt)) warn(doubt)
      unsaid = unsaid.filter((each) => each.doubt !== doubt)
    }
    return recipe
  })
}
