import { MISFIT, type Recipe, type Shape } from '../shapes/shape.js'
import { applyEdits, type Edit, type Site, sitesOf } from '../shapes/tree.js'
import { isList } from './pass.js'
import { isNumber } from '../shapes/number.js'

/**
 * The recipe with each number from `least` up raised to a power of ten, and then to higher ones. The smallest input
 * that uses up time or stack does so only just, and only on this machine. These do so anywhere, and read better.
 */
export function enlargements(shape: Shape, recipe: Recipe, least: number): Recipe[] {
  const sizes = sitesOf(shape, recipe)
    .filter(isNumber)
    .filter((site) => !site.shape.rules.usual && Math.abs(site.recipe) >= least && Math.abs(site.recipe) < 1e15)
  return (sizes.length === 0 ? [] : [0, 1, 2, 4, 6])
    .map((more) =>
      applyEdits(
        sizes.map((site): Edit => {
          const power = Math.ceil(Math.log10(Math.abs(site.recipe) * 3)) + more
          return [site, Math.sign(site.recipe) * 10 ** power]
        }),
      ),
    )
    .filter((larger) => larger !== MISFIT)
}

/** The recipe with its sizes as they are, and the simplest text and items. Sizes are mostly what makes a call slow. */
export function withPlainItems(shape: Shape, recipe: Recipe): Recipe {
  const isItem = (site: Site | undefined): boolean =>
    site !== undefined && ((isList(site) && site.shape.rest !== undefined) || isItem(site.parent))
  const edits = sitesOf(shape, recipe)
    .filter((site) => site.shape.kind === 'text' || (isNumber(site) && isItem(site)))
    .map((site): Edit => [site, site.shape.simplest()])
  const plainer = edits.length > 0 ? applyEdits(edits) : MISFIT
  return plainer === MISFIT ? recipe : plainer
}
