import type { Draw } from '../../generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { applyEdits, depthOf, type Edit, isWithin, type Site, sitesOf } from '../../generate/shapes/tree.js'
import { isList } from '../../generate/shrink/pass.js'
import { aimAt } from './aim.js'
import type { Corpus, Entry } from './corpus.js'
import { isLarge, SiteIndex } from './site-index.js'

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

  private sitesIn(entry: Entry): SiteIndex {
    return (entry.sites ??= new SiteIndex(this.shape, entry.recipe))
  }

  /** Leaves and lists, mostly. Replacing what lies above them throws away what made the input worth keeping. */
  private pickSite(sites: readonly Site[], draw: Draw): Site {
    for (let attempt = 0; attempt < 8; attempt++) {
      const site = draw.pick(sites)
      // In a long list the items would always win, so the list itself gets a share.
      const above = draw.chance(0.3) ? ancestorList(site) : undefined
      if (above) return above
      if (site.parent && canVary(site)) return site
    }
    return draw.pick(sites)
  }

  private blindEdit(sites: SiteIndex, draw: Draw): Edit {
    const site = this.pickSite(sites.all, draw)
    const roll = draw.below(10)
    const donors = roll > 1 ? undefined : roll === 0 ? this.sitesIn(this.corpus.other(draw)) : sites
    const donor = donors && draw.pick(donors.having(site.shape))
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
    const sites = entry && this.sitesIn(entry)
    if (!sites || (draw.fuzzing.smallNumbers && sites.hasLarge)) return MISFIT
    const { all } = sites
    if (all.length > MAX_SITES || depthOf(draw.pick(all)) > MAX_DEPTH) return MISFIT
    if (++entry.picks > FIRST_PICKS && !draw.chance(FAIR_SITES / all.length)) return MISFIT
    const aimed = miss && draw.chance(0.6) ? aimAt(miss, sites, draw, this.corpus.secretFilter.mayUse) : undefined
    const edits = aimed ?? [this.blindEdit(sites, draw)]
    for (let more = 0; more < 3 && draw.chance(aimed ? 0.1 : 0.3); more++) this.addEdit(edits, sites, draw)
    return applyIfSmall(edits, draw)
  }

  /** Edits one more place, or one of the places again. */
  private addEdit(edits: Edit[], sites: SiteIndex, draw: Draw): void {
    const edit = this.blindEdit(sites, draw)
    const index = edits.findIndex(([site]) => isWithin(site, edit[0]) || isWithin(edit[0], site))
    if (index < 0) return void edits.push(edit)
    const [site, recipe] = edits[index]
    if (recipe !== MISFIT && site.shape.allows(recipe)) edits[index] = [site, site.shape.mutate(recipe, draw)]
  }
}

/** Checked before the edits are applied, which may run a constructor. */
const applyIfSmall = (edits: readonly Edit[], { fuzzing }: Draw): Recipe =>
  fuzzing.smallNumbers && edits.some(([{ shape }, recipe]) => recipe !== MISFIT && sitesOf(shape, recipe).some(isLarge))
    ? MISFIT
    : applyEdits(edits)

const canVary = (site: Site): boolean =>
  isList(site)
    ? site.shape.rest !== undefined || site.shape.min < site.shape.head.length
    : site.shape.kind !== 'other' || site.shape.shapes().length > 1

function ancestorList({ parent }: Site): Site | undefined {
  return !parent || (isList(parent) && parent.shape.rest) ? parent : ancestorList(parent)
}
