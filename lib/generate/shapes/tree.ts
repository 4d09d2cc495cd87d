import { MISFIT, type Part, type Recipe, type Shape } from './shape.js'

/** One place in a recipe. */
export interface Site<S extends Shape = Shape, R = Recipe> {
  readonly shape: S
  readonly recipe: R
  readonly parent: Site | undefined
  /** The position among the parent's parts. */
  readonly index: number
}

export type Edit = readonly [Site, Recipe]

/** Every place in a recipe, each before its parts. */
export function sitesOf(shape: Shape, recipe: Recipe): Site[] {
  const sites: Site[] = []
  const visit = (part: Part, parent: Site | undefined, index: number): void => {
    const site = { shape: part.shape.actual(), recipe: part.recipe, parent, index }
    sites.push(site)
    const parts = site.shape.parts(site.recipe)
    for (let position = 0; position < parts.length; position++) visit(parts[position], site, position)
  }
  visit({ shape, recipe }, undefined, 0)
  return sites
}

export const depthOf = (site: Site): number => (site.parent ? depthOf(site.parent) + 1 : 0)

export function isWithin(site: Site | undefined, ancestor: Site): boolean {
  while (site && site !== ancestor) site = site.parent
  return site !== undefined
}

function applyEdit([edited, replacement]: Edit): Recipe {
  for (let site = edited, recipe = replacement; ; site = site.parent) {
    if (recipe === MISFIT || !site.shape.allows(recipe)) return MISFIT
    if (!site.parent) return recipe
    recipe = site.parent.shape.withPart(site.parent.recipe, site.index, recipe)
  }
}

/**
 * The whole recipe with some places replaced, or `MISFIT` if that breaks a rule on the way up.
 * No edited place may lie within another.
 */
export function applyEdits(edits: readonly Edit[]): Recipe {
  if (edits.length === 1) return applyEdit(edits[0])
  const changed = new Map<Site, Recipe>()
  let root = edits[0][0]
  for (const [site, replacement] of edits) {
    if (replacement === MISFIT) return MISFIT
    changed.set(site, replacement)
    for (root = site; root.parent; root = root.parent) {
      const { parent } = root
      const current = changed.has(parent) ? changed.get(parent) : parent.recipe
      changed.set(parent, parent.shape.withPart(current, root.index, changed.get(root)))
    }
  }
  // Inner rules first: an outer filter builds the value, which needs the inner rules to hold.
  const ordered = [...changed].toSorted(([a], [b]) => depthOf(b) - depthOf(a))
  for (const [site, recipe] of ordered) if (!site.shape.allows(recipe)) return MISFIT
  return changed.get(root)
}

export const hasExtreme = (shape: Shape, recipe: Recipe): boolean =>
  sitesOf(shape, recipe).some((site) => site.shape.isExtreme(site.recipe))
