import { reachable } from './maps.js'
import type { Recipe, Shape } from './shape.js'
import { type Site, sitesOf } from './tree.js'
import { Replaceable } from './untyped.js'
import { drawnBy, Transparent, Wrapper } from './wrapper.js'

/** Values that may lie outside their type, because nothing can tell. */
export class Unchecked extends Replaceable {
  constructor(
    inner: Shape,
    /** What is not known of the type, and the entry that would settle it. */
    readonly doubt: string,
  ) {
    super(inner)
  }
}

/** Values that the type's own validator has accepted, with all their parts. */
export class Checked extends Wrapper {}

/** Values of any everyday kind, for a schema that has a test and no type. */
export class Guessed extends Transparent {}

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

/** A last resort may never be drawn, and looking for it in every value would be slow. */
const MAX_LOOKS = 1000

/** A shape that warns when it first draws a value that may lie outside its type. */
export function warningOfUnchecked(root: Shape, warn: (message: string) => void): Shape {
  const doubts = shapesUnder(root, (shape) => !isSettled(shape))
    .filter((shape) => shape instanceof Unchecked)
    .map(({ doubt }) => doubt)
  if (doubts.length === 0) return root
  const unsaid = new Set(doubts)
  let looks = 0
  return drawnBy(root, (draw) => {
    const recipe = root.draw(draw)
    if (unsaid.size > 0 && looks++ < MAX_LOOKS)
      for (const doubt of doubtsAbout(root, recipe)) if (unsaid.delete(doubt)) warn(doubt)
    return recipe
  })
}
