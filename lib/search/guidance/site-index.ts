import { cached } from '../../generate/shapes/maps.js'
import type { NumberShape } from '../../generate/shapes/number.js'
import type { Recipe, Shape } from '../../generate/shapes/shape.js'
import { type Site, sitesOf } from '../../generate/shapes/tree.js'
import { isList } from '../../generate/shrink/pass.js'
import { isNumber } from '../../generate/shapes/number.js'

type TextSite = Site<Shape, string>

/** How many texts that were looked for are remembered. */
const MAX_SOUGHT = 64

export const isText = (site: Site): site is TextSite => site.shape.kind === 'text'

export const isLarge = (site: Site): boolean => isNumber(site) && site.shape.isLarge(site.recipe)

/** The places of one input, by kind. A kept input is mutated thousands of times, so each list is made once. */
export class SiteIndex {
  readonly all: readonly Site[]
  readonly numbers: readonly Site<NumberShape, number>[]
  readonly texts: readonly TextSite[]
  /** Texts, and lists that can grow. */
  readonly sequences: readonly Site[]
  readonly hasLarge: boolean
  private readonly byShape = new Map<Shape, Site[]>()
  private readonly byText = new Map<string, TextSite[]>()

  constructor(shape: Shape, recipe: Recipe) {
    this.all = sitesOf(shape, recipe)
    this.numbers = this.all.filter(isNumber)
    this.texts = this.all.filter(isText)
    this.sequences = this.all.filter(
      (site) => isText(site) || (isList(site) && (site.shape.rest?.height ?? Infinity) < Infinity),
    )
    this.hasLarge = this.numbers.some(isLarge)
  }

  having(shape: Shape): readonly Site[] {
    return cached(this.byShape, shape, () => this.all.filter((site) => site.shape === shape))
  }

  /** The texts that hold another, in any case of letters. */
  holding(text: string): readonly TextSite[] {
    const known = this.byText.get(text)
    if (known) return known
    const lowered = text.toLowerCase()
    const found = this.texts.filter(({ recipe }) => recipe.toLowerCase().includes(lowered))
    if (this.byText.size < MAX_SOUGHT) this.byText.set(text, found)
    return found
  }
}
