import { isDeepStrictEqual } from 'node:util'
import type { Facts } from '../../checks/severity.js'
import { Built } from '../../generate/shapes/built.js'
import { Choice } from '../../generate/shapes/choice.js'
import { Marked } from '../../generate/shapes/marked.js'
import { isNumber } from '../../generate/shapes/number.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { StandIn } from '../../generate/shapes/stand-in.js'
import { isStoredObject, saveValue } from '../../generate/shapes/stored.js'
import { applyEdits, type Edit, isWithin, type Site, sitesOf } from '../../generate/shapes/tree.js'
import { BuiltInKey, CATCH_ALL, Open, Untyped } from '../../generate/shapes/untyped.js'

const BUILT_IN_NAME = new RegExp(`(^|[."'[/])(${Object.getOwnPropertyNames(Object.prototype).join('|')})($|[."'\\]/=])`)

/** From here on, a count may take all the time or memory, though the work is only in proportion to it. */
const LARGE = 10_000

const isExtreme = ({ shape, recipe }: Site): boolean => shape.isExtreme(recipe)
const isBuiltInKey = ({ shape, recipe }: Site): boolean =>
  shape instanceof BuiltInKey || (shape.kind === 'text' && BUILT_IN_NAME.test(recipe as string))
const isForged = ({ shape }: Site): boolean => shape instanceof Marked && shape.provenance === 'forged'
const isOutside = ({ shape }: Site): boolean => shape instanceof Marked && shape.provenance === 'outside'
const isStandIn = ({ shape }: Site): boolean => shape instanceof StandIn
const isOddPart = (site: Site): boolean => isExtreme(site) || isBuiltInKey(site) || isForged(site)

/** Whether an input has something that everyday use would not bring. */
export const isOdd = (shape: Shape, recipe: Recipe): boolean => sitesOf(shape, recipe).some(isOddPart)

const liesIn = (site: Site | undefined, isOuter: (site: Site) => boolean): boolean =>
  site !== undefined && (isOuter(site) || liesIn(site.parent, isOuter))

export const holdsForged = (shape: Shape, recipe: Recipe): boolean => sitesOf(shape, recipe).some(isForged)

/** Whoever sends a request chooses any text and any finite number. */
const isSent = (site: Site): boolean =>
  (site.shape.kind === 'text' || site.shape instanceof BuiltInKey || Number.isFinite(site.recipe)) &&
  liesIn(site, isOutside)

export function factsOfInput(shape: Shape, recipe: Recipe): Facts {
  const sites = sitesOf(shape, recipe)
  const unsent = sites.filter((site) => !isSent(site))
  return {
    hasExtreme: unsent.some(isExtreme),
    hasBuiltInKey: unsent.some(isBuiltInKey),
    hasForgedState: sites.some(isForged),
  }
}

export const hasLargeNumber = (shape: Shape, recipe: Recipe): boolean =>
  sitesOf(shape, recipe).some((site) => isNumber(site) && Math.abs(site.recipe) >= LARGE && !isSent(site))

export const holdsStandIn = (shape: Shape, recipe: Recipe): boolean => sitesOf(shape, recipe).some(isStandIn)

export const isUntyped = (site: Site): boolean => site.shape instanceof Untyped

/** Its only values of type `any` are answers of stand-ins. */
export function hasOnlyUntypedAnswers(shape: Shape, recipe: Recipe): boolean {
  return sitesOf(shape, recipe)
    .filter(isUntyped)
    .every((site) => liesIn(site, isStandIn))
}

/** The input with a value that has every member at some kind of place, or `MISFIT` if it has no such place. */
export function withCatchAllValues(shape: Shape, recipe: Recipe, isWanted: (site: Site) => boolean): Recipe {
  const untyped = sitesOf(shape, recipe).filter(isWanted)
  const outermost = untyped.filter((site) => !untyped.some((other) => other !== site && isWithin(site, other)))
  return outermost.length > 0 ? applyEdits(outermost.map((site): Edit => [site, CATCH_ALL])) : MISFIT
}

/** The input with other values in place of `any`, if all that it has there is `undefined`. */
export function withPresentValues(shape: Shape, recipe: Recipe): Recipe[] {
  const untyped = sitesOf(shape, recipe).filter(isUntyped)
  const isAbsent = (site: Site): boolean => isDeepStrictEqual(site.shape.save(site.recipe), saveValue(undefined))
  if (untyped.length === 0 || !untyped.every(isAbsent)) return []
  const outermost = untyped.filter((site) => !liesIn(site.parent, isUntyped))
  const others = [null, 0, 'a', {}].map((value) =>
    applyEdits(outermost.map((site): Edit => [site, site.shape.load(value)])),
  )
  return others.includes(MISFIT) ? [] : others
}

export const hasOpenValue = (shape: Shape, recipe: Recipe): boolean =>
  sitesOf(shape, recipe).some((site) => site.shape instanceof Open || isUntyped(site))

/** Whether it has words where the type takes a number or its text. */
export const hasWordsForNumber = (shape: Shape, recipe: Recipe): boolean =>
  sitesOf(shape, recipe).some(
    ({ shape: own, recipe: text, parent }) =>
      own.kind === 'text' &&
      Number.isNaN(Number.parseFloat(text as string)) &&
      parent?.shape instanceof Choice &&
      parent.shape.shapes().some((branch) => branch.actual().kind === 'number'),
  )

const isPlain = (site: Site): boolean =>
  !isOddPart(site) &&
  (!isNumber(site) || site.shape.rules.usual !== undefined || (Number.isInteger(site.recipe) && 1 / site.recipe > 0))

/** Whether an input's numbers are all whole and not negative, and nothing in it is odd. */
export const isEveryday = (shape: Shape, recipe: Recipe): boolean => sitesOf(shape, recipe).every(isPlain)

/** A generated function that always returns a new object, to code that goes on into that object, makes a tree without end. */
export const feedsEndlessly = (shape: Shape, recipe: Recipe): boolean =>
  sitesOf(shape, recipe).some(
    (site) =>
      site.shape instanceof Built &&
      site.shape.role === 'callback' &&
      isStoredObject(site.shape.inner.save(site.recipe)),
  )
