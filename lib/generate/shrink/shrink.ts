import { MISFIT, type Recipe, type Shape } from '../shapes/shape.js'
import { applyEdits, type Site, sitesOf } from '../shapes/tree.js'
import { lowerEqualValues, lowerPairs, simplifyOne, tradeNumbers } from './leaf-passes.js'
import { compareWeights, weigh } from './order.js'
import type { Pass } from './pass.js'
import { deleteAndReindex, mergeNeighbours, moveItems, reorder, replaceByDescendant } from './structure-passes.js'

const PASSES: readonly Pass[] = [
  replaceByDescendant,
  simplifyOne,
  lowerEqualValues,
  mergeNeighbours,
  deleteAndReindex,
  moveItems,
  reorder,
  lowerPairs,
  tradeNumbers,
]

/** The candidates that one shrink may try. */
const MAX_CANDIDATES = 10_000
/** The sites that one shrink may weigh, which bounds the time spent between candidates on a large recipe. */
const MAX_WORK = 30_000_000

/** A pass that keeps making tiny steps at one site gives way after this many, since another may make a large one. */
const MAX_REPEATS = 16

class Search {
  sites: readonly Site[]
  work = 0
  private weight: readonly number[]
  private readonly tried = new Set<string>()

  constructor(
    private readonly shape: Shape,
    public best: Recipe,
  ) {
    this.sites = sitesOf(shape, best)
    this.weight = weigh(this.sites)
  }

  accept(recipe: Recipe): void {
    this.best = recipe
    this.sites = sitesOf(this.shape, recipe)
    this.weight = weigh(this.sites)
  }

  /** The proposals of a pass that keep every rule, are smaller, and are new. */
  *candidates(pass: Pass, site: Site): Generator {
    for (const edits of pass(site, this.sites)) {
      if ((this.work += this.sites.length) > MAX_WORK) return
      const recipe = applyEdits(edits)
      if (recipe === MISFIT) continue
      const weight = weigh(sitesOf(this.shape, recipe))
      if (compareWeights(weight, this.weight) >= 0) continue
      const key = JSON.stringify(this.shape.save(recipe))
      if (this.tried.size < this.tried.add(key).size) yield recipe
    }
  }
}

/** Smaller recipes, for a runner that starts over from the first one that fails, as fast-check's does. */
export function* smallerRecipes(shape: Shape, recipe: Recipe): Generator {
  const search = new Search(shape, recipe)
  for (const pass of PASSES) for (const site of search.sites) yield* search.candidates(pass, site)
}

/**
 * Yields candidates, is told whether each still fails, and returns the smallest that did.
 * As a generator it serves synchronous and asynchronous callers alike.
 */
export function* shrink(shape: Shape, failing: Recipe): Generator<Recipe, Recipe, boolean> {
  const search = new Search(shape, failing)
  let budget = MAX_CANDIDATES
  for (let improved = true; improved;) {
    improved = false
    for (const pass of PASSES) {
      for (let index = 0, repeats = 0; index < search.sites.length && search.work <= MAX_WORK; index++) {
        for (const candidate of search.candidates(pass, search.sites[index])) {
          if (budget-- === 0) return search.best
          if (!(yield candidate)) continue
          search.accept(candidate)
          improved = true
          if (++repeats % MAX_REPEATS !== 0) index--
          break
        }
      }
    }
  }
  return search.best
}
