import { OBLIGING, Open, Untyped } from '../../generate/shapes/untyped.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import type { Json } from '../../generate/shapes/stored.js'
import { isNumber } from '../../generate/shapes/number.js'
import { StandIn } from '../../generate/shapes/stand-in.js'
import { applyEdits, type Edit, isWithin, type Site, sitesOf } from '../../generate/shapes/tree.js'

const BUILT_IN_NAME = new RegExp(`(^|[."'[/])(${Object.getOwnPropertyNames(Object.prototype).join('|')})($|[."'\\]/=])`)

/** What everyday use would not bring, and the words for it. */
const ODDITIES: readonly (readonly [(site: Site) => boolean, string])[] = [
  [({ shape, recipe }) => shape.isExtreme(recipe), 'It needs an extreme argument.'],
  [
    ({ shape, recipe }) => shape.kind === 'text' && BUILT_IN_NAME.test(recipe as string),
    "It needs a built-in member's name as a key.",
  ],
]

export function oddityOf(shape: Shape, recipe: Recipe): string | undefined {
  const sites = sitesOf(shape, recipe)
  return ODDITIES.find(([isOdd]) => sites.some(isOdd))?.[1]
}

export const holdsStandIn = (shape: Shape, recipe: Recipe): boolean =>
  sitesOf(shape, recipe).some((site) => site.shape instanceof StandIn)

export const isUntyped = (site: Site): boolean => site.shape instanceof Untyped

/** The input with a value that has every member at some kind of place, or `MISFIT` if it has no such place. */
export function withObligingValues(shape: Shape, recipe: Recipe, isWanted: (site: Site) => boolean): Recipe {
  const untyped = sitesOf(shape, recipe).filter(isWanted)
  const outermost = untyped.filter((site) => !untyped.some((other) => other !== site && isWithin(site, other)))
  return outermost.length > 0 ? applyEdits(outermost.map((site): Edit => [site, OBLIGING])) : MISFIT
}

export const hasOpenValue = (shape: Shape, recipe: Recipe): boolean =>
  sitesOf(shape, recipe).some((site) => site.shape instanceof Open || isUntyped(site))

const isPlain = (site: Site): boolean =>
  !ODDITIES.some(([isOdd]) => isOdd(site)) &&
  (!isNumber(site) || site.shape.rules.usual !== undefined || (Number.isInteger(site.recipe) && 1 / site.recipe > 0))

/** Whether an input's numbers are all whole and not negative, and nothing in it is odd. */
export const isEveryday = (shape: Shape, recipe: Recipe): boolean => sitesOf(shape, recipe).every(isPlain)

/** A generated function that always returns a new object, to code that goes on into that object, makes a tree without end. */
export const feedsEndlessly = (stored: Json): boolean =>
  /"\$":"(threshold )?function[^"]*","of":(\[|\{(?!"\$":"(undefined|number|bigint|Date)"))/.test(JSON.stringify(stored))
