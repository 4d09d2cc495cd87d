import { MISFIT } from '../shapes/shape.js'
import type { Json } from '../shapes/stored.js'
import { runs } from '../shapes/text.js'
import { applyEdits, type Edit, isWithin, sitesOf } from '../shapes/tree.js'
import { compareWeights, weigh } from './order.js'
import { after, isList, PARTNERS, type Pass } from './pass.js'
import { isNumber } from '../shapes/number.js'

export const replaceByDescendant: Pass = function* (site, sites) {
  for (const other of after(site, sites)) {
    if (!isWithin(other, site)) return
    const recipe = other.shape === site.shape ? other.recipe : site.shape.adopt(other)
    if (recipe !== MISFIT) yield [[site, recipe]]
  }
}

/** Deletes a run of items, and lowers the numbers that may be positions in the list or its length. */
export const deleteAndReindex: Pass = function* (site, sites) {
  if (!isList(site) || site.recipe.length > 200) return
  const { shape, recipe: items } = site
  for (const [offset, count] of runs(shape.freeCount(items))) {
    const start = shape.head.length + offset
    const isPosition = (value: number): boolean => value > start && value >= count && value <= items.length
    const shorter = items.toSpliced(start, count)
    const inner = sitesOf(shape, shorter).filter(isNumber)
    const lower = (numbers: typeof inner): Edit[] =>
      numbers.filter((number) => isPosition(number.recipe)).map((number) => [number, number.recipe - count])
    const inside = lower(inner)
    const outside = lower(sites.filter(isNumber).filter((number) => !isWithin(number, site)))
    const reindexed = inside.length > 0 ? applyEdits(inside) : MISFIT
    yield [[site, reindexed]]
    for (const edit of outside.slice(0, PARTNERS)) yield [[site, shorter], edit]
    if (outside.length > 0) yield [[site, reindexed], ...outside]
  }
}

/** Deletes an item, and adds it to a neighbour: numbers are summed and lists are joined. */
export const mergeNeighbours: Pass = function* (site) {
  if (!isList(site) || site.shape.freeCount(site.recipe) < 2) return
  const { shape, recipe: items } = site
  const [first, rest] = [shape.head.length, shape.rest!]
  for (let index = first; index < first + shape.freeCount(items) - 1; index++) {
    const [a, b] = [rest.save(items[index]), rest.save(items[index + 1])]
    const sum = typeof a === 'number' && typeof b === 'number' ? a + b : undefined
    const joined = Array.isArray(a) && Array.isArray(b) ? [...(a as Json[]), ...(b as Json[])] : sum
    const merged = joined === undefined ? MISFIT : rest.load(joined)
    if (merged !== MISFIT) yield [[site, items.toSpliced(index, 2, merged)]]
  }
}

/** Moves items from one list to a later one of the same kind. */
export const moveItems: Pass = function* (site, sites) {
  if (!isList(site) || site.shape.head.length + site.shape.tail.length > 0 || site.recipe.length === 0) return
  const others = after(site, sites).filter((other) => other.shape === site.shape && !isWithin(other, site))
  for (const other of others.filter(isList).slice(0, PARTNERS)) {
    for (const kept of [0, site.recipe.length - 1]) {
      yield [
        [site, site.recipe.slice(0, kept)],
        [other, [...site.recipe.slice(kept), ...other.recipe]],
      ]
    }
  }
}

export const reorder: Pass = function* (site, sites) {
  if (isList(site) && site.recipe.length > 2 && site.shape.freeCount(site.recipe) === site.recipe.length) {
    const weighed = site.recipe.map((item) => ({ item, weight: weigh(sitesOf(site.shape.rest!, item)) }))
    yield [[site, weighed.toSorted((a, b) => compareWeights(a.weight, b.weight)).map(({ item }) => item)]]
  }
  const others = after(site, sites).filter((other) => other.shape === site.shape && !isWithin(other, site))
  for (const other of others.slice(0, PARTNERS)) {
    if (other.recipe === site.recipe) continue
    yield [
      [site, other.recipe],
      [other, site.recipe],
    ]
  }
}
