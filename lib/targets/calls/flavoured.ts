import type { Draw } from '../../generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { applyEdits, type Site, sitesOf } from '../../generate/shapes/tree.js'
import { Transparent } from '../../generate/shapes/wrapper.js'
import { FLAVOURS, flavoursOf } from '../../generate/text/flavours.js'
import type { ParameterNode } from '../../reflect/graph/graph.js'

/** The chance that an argument is well-formed text: if its own name asks for that, if only the function's does, and if the code parses it. */
const SHARE = { named: 0.45, implied: 0.3, used: 0.5 }
const NONE: readonly string[] = []

/** An argument list whose texts, for the fuzzer, are often well-formed. */
class Flavoured extends Transparent {
  constructor(
    inner: Shape,
    private readonly byPosition: readonly (readonly string[])[],
    private readonly ofFunction: readonly string[],
  ) {
    super(inner)
  }

  private replace(
    recipe: Recipe,
    pick: (sites: Site[]) => Site | undefined,
    flavours: readonly string[],
    draw: Draw,
  ): Recipe {
    const site = pick(sitesOf(this.inner, recipe))
    const changed = site ? applyEdits([[site, site.shape.load(FLAVOURS[draw.pick(flavours)].write(draw))]]) : MISFIT
    return changed === MISFIT ? recipe : changed
  }

  override draw(draw: Draw): Recipe {
    let recipe = this.inner.draw(draw)
    if (!draw.fuzzing.isOn || draw.fuzzing.fewValues) return recipe
    const argumentAt = (position: number) => (sites: Site[]) => {
      const list = sites.find(({ shape }) => shape.kind === 'list')
      return sites.find(({ parent, index }) => parent === list && index === position)
    }
    const used = draw.hints?.flavours ?? NONE
    if (this.ofFunction.length + used.length > 0 && draw.chance(used.length > 0 ? SHARE.used : SHARE.implied)) {
      const anyText = (sites: Site[]): Site | undefined => draw.pick(sites.filter(({ shape }) => shape.kind === 'text'))
      recipe = this.replace(recipe, draw.chance(0.5) ? argumentAt(0) : anyText, [...this.ofFunction, ...used], draw)
    }
    for (const [position, flavours] of this.byPosition.entries())
      if (flavours.length > 0 && draw.chance(SHARE.named))
        recipe = this.replace(recipe, argumentAt(position), flavours, draw)
    return recipe
  }
}

export const flavoured = (args: Shape, params: readonly ParameterNode[], callee: string): Shape =>
  new Flavoured(
    args,
    params.map(({ name }) => flavoursOf(name)),
    flavoursOf(callee),
  )
