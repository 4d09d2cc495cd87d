import type { Draw } from '../../generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { applyEdits, depthOf, type Edit, type Site, sitesOf } from '../../generate/shapes/tree.js'
import { isList, isNumber } from '../../generate/shrink/pass.js'
import { aimAt } from './aim.js'
import type { Corpus, Entry } from './corpus.js'

/** An input with more parts, or deeper ones, is not mutated further. */
const MAX_SITES = 12_000
const MAX_DEPTH = 150
/** Past its first picks, an input of more parts than this is mutated less often, so that it gets no more time than others. */
const FAIR_SITES = 60
const FIRST_PICKS = 12

/** Draws new inputs by changing those of a corpus. Every change goes through a shape, so it stays within the type. */
export class Mutator {
  constructor(
    private readonly shape: Shape,
    private readonly corpus: Corpus,
  ) {}

  private sitesIn(entry: Entry): readonly Site[] {
    return (entry.sites ??= sitesOf(this.shape, entry.recipe))
  }

  /** Leaves and lists, mostly. Replacing what lies above them throws away what made the input worth keeping. */
  private pickSite(sites: readonly Site[], draw: Draw): Site {
    for (let attempt = 0; attempt < 8; attempt++) {
      const site = draw.pick(sites)
      // In a long list the items would always win, so the list itself gets a share.
      const above = draw.chance(0.3) ? ancestorList(site) : undefined
      if (above) return above
      if (
        site.parent &&
        (isList(site)
          ? site.shape.rest || site.shape.min < site.shape.head.length
          : site.shape.kind !== 'other' || site.shape.shapes().length > 1)
      )
        return site
    }
    return draw.pick(sites)
  }

  private blindEdit(sites: readonly Site[], draw: Draw): Edit {
    const site = this.pickSite(sites, draw)
    const roll = draw.below(10)
    const donors = roll > 1 ? [] : roll === 0 ? this.sitesIn(this.corpus.other(draw)) : sites
    const donor = draw.pick(donors.filter(({ shape }) => shape === site.shape))
    if (!donor) return [site, site.shape.mutate(site.recipe, draw)]
    const isFlat = isList(site) && site.shape.head.length + site.shape.tail.length === 0
    if (!isFlat) return [site, donor.recipe]
    const other = donor.recipe as readonly Recipe[]
    return [
      site,
      [...site.recipe.slice(0, draw.below(site.recipe.length + 1)), ...other.slice(draw.below(other.length + 1))],
    ]
  }

  /** A changed input, or `MISFIT` if the corpus is empty or the change broke a rule. */
  next(draw: Draw): Recipe {
    const [entry, miss] = this.corpus.pick(draw) ?? []
    if (!entry || (draw.smallNumbers && this.sitesIn(entry).some(isLarge))) return MISFIT
    let sites = this.sitesIn(entry)
    if (sites.length > MAX_SITES || depthOf(draw.pick(sites)) > MAX_DEPTH) return MISFIT
    if (++entry.picks > FIRST_PICKS && !draw.chance(FAIR_SITES / sites.length)) return MISFIT
    const aimed = miss && draw.chance(0.6) ? aimAt(miss, sites, draw, this.corpus.discretion.mayUse) : undefined
    let recipe = applyIfSmall(aimed ?? [this.blindEdit(sites, draw)], draw)
    for (let more = 0; more < 3 && recipe !== MISFIT && draw.chance(aimed ? 0.1 : 0.3); more++) {
      sites = sitesOf(this.shape, recipe)
      recipe = applyIfSmall([this.blindEdit(sites, draw)], draw)
    }
    return recipe
  }
}

const isLarge = (site: Site): boolean => isNumber(site) && site.shape.isLarge(site.recipe)

/** Checked before the edits are applied, which may run a constructor. */
const applyIfSmall = (edits: readonly Edit[], { smallNumbers }: Draw): Recipe =>
  smallNumbers && edits.some(([{ shape }, recipe]) => recipe !== MISFIT && sitesOf(shape, recipe).some(isLarge))
    ? MISFIT
    : applyEdits(edits)

function ancestorList({ parent }: Site): Site | undefined {
  return !parent || (isList(parent) && parent.shape.rest) ? parent : ancestorList(parent)
}
