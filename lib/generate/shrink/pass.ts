import type { ListShape } from '../shapes/list.js'
import type { Recipe } from '../shapes/shape.js'
import type { Edit, Site } from '../shapes/tree.js'

/** Proposes changes around one site. Each proposal is a set of edits that are made together. */
export type Pass = (site: Site, sites: readonly Site[]) => Iterable<readonly Edit[]>

/** How many later sites a pass pairs one site with. */
export const PARTNERS = 12

export const isList = (site: Site): site is Site<ListShape, readonly Recipe[]> => site.shape.kind === 'list'

export const after = (site: Site, sites: readonly Site[]): readonly Site[] => sites.slice(sites.indexOf(site) + 1)
