import { Draw } from './draw.js'
import { isNumber } from './number.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import { applyEdits, type Edit, sitesOf } from './tree.js'

/** The values of a filter that luck alone seldom meets, or meets as the same few. */
export interface Variety {
  readonly pool: readonly Recipe[]
  /** Whether luck gives this one again and again. */
  readonly isCommon: (recipe: Recipe) => boolean
  /** The pool holds every value that there is. */
  readonly isComplete: boolean
}

export interface Narrow {
  readonly inner: Shape
  readonly allows: (recipe: Recipe) => boolean
  /** One try by luck. */
  readonly attempt: (draw: Draw, number: number) => Recipe
  readonly witnesses: readonly Recipe[]
  /** The numbers in the test's source. */
  readonly numbers: readonly number[]
}

/** A filter is varied enough if this many lucky draws come within the fuel, and most of them differ. */
const SURVEY = { hits: 24, distinct: 16, partsLeft: 6000 }
const SEARCH = { pool: 256, partsLeft: 40_000 }
const MAX_LISTED = 2000

/** All recipes of a shape, if it has few and can list them. */
function listed(shape: Shape): Recipe[] | undefined {
  const all: Recipe[] = []
  for (const recipe of shape.every()) if (all.push(recipe) > MAX_LISTED) return undefined
  return all.length > 0 ? all.filter((recipe) => shape.allows(recipe)) : undefined
}

/**
 * A recipe near one that passed. Numbers that pass often lie at even steps, which are a literal or the gap between two
 * of them, or keep their sum or difference with another number.
 */
function nearby({ inner, numbers }: Narrow, pool: readonly Recipe[], draw: Draw): Recipe {
  const sites = sitesOf(inner, draw.pick(pool))
  const at = draw.below(sites.length)
  const site = sites[at]
  if (!isNumber(site) || draw.chance(0.3)) return applyEdits([[site, site.shape.mutate(site.recipe, draw)]])
  const other = Number(sitesOf(inner, draw.pick(pool))[at]?.recipe)
  const steps = draw.pick([1, -1]) * (1 + draw.below(10 ** draw.below(4)))
  const moved = (each: typeof site, by: number): Edit => [each, each.shape.snap(each.recipe + by)]
  const partner = draw.pick(sites.filter(isNumber))
  return partner === site
    ? applyEdits([moved(site, draw.pick([other - site.recipe, ...numbers]) * steps)])
    : applyEdits([moved(site, steps), moved(partner, draw.pick([steps, -steps]))])
}

/** Undefined if luck is enough. The seeds are fixed, so the outcome depends on the type alone. */
export function varietyOf(narrow: Narrow): Variety | undefined {
  const { inner, allows, attempt, witnesses } = narrow
  const keyOf = (recipe: Recipe): string => JSON.stringify(inner.save(recipe))
  const counts = new Map<string, number>()
  const pool: Recipe[] = []
  const keep = (recipe: Recipe, weight: number): void => {
    const key = keyOf(recipe)
    if (!counts.has(key)) pool.push(recipe)
    counts.set(key, (counts.get(key) ?? 0) + weight)
  }
  let [seed, spent, hits] = [0, 0, 0]
  const tryOnce = (find: (draw: Draw) => Recipe, weight: number): void => {
    const draw = new Draw(++seed, 1)
    const { partsLeft } = draw
    const recipe = find(draw)
    spent += inner.bulk + partsLeft - draw.partsLeft + draw.wasted
    if (recipe !== MISFIT) keep(recipe, weight)
    if (recipe !== MISFIT) hits++
  }
  const byLuck = (draw: Draw): Recipe => attempt(draw, seed)
  while (hits < SURVEY.hits && spent < SURVEY.partsLeft) tryOnce(byLuck, 1)
  if (pool.length >= SURVEY.distinct) return undefined

  const all = listed(inner)
  for (const recipe of [...witnesses, ...(all?.filter(allows) ?? [])]) keep(recipe, 0)
  const byMutation = (draw: Draw): Recipe => {
    const recipe = nearby(narrow, pool, draw)
    return recipe !== MISFIT && allows(recipe) ? recipe : MISFIT
  }
  while (!all && pool.length < SEARCH.pool && spent < SEARCH.partsLeft) tryOnce(seed % 2 === 0 ? byLuck : byMutation, 0)
  return { pool, isCommon: (recipe) => (counts.get(keyOf(recipe)) ?? 0) > 1, isComplete: all !== undefined }
}
