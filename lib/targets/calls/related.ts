import { Draw } from '../../generate/shapes/draw.js'
import { MISFIT, type Recipe, Shape } from '../../generate/shapes/shape.js'
import { applyEdits, type Site, sitesOf } from '../../generate/shapes/tree.js'
import { Transparent } from '../../generate/shapes/wrapper.js'
import type { ParameterNode } from '../../reflect/graph/graph.js'

/** The chance that a call has two arguments that are nearly equal, and that a returned function's text follows an earlier one. */
const SHARE = { nearlyEqual: 0.12, following: 0.4 }

const argumentsIn = (sites: readonly Site[]): Site[] => {
  const list = sites.find(({ shape }) => shape.kind === 'list')
  return sites.filter(({ parent }) => parent === list)
}

/** An argument list in which one argument is now and then a copy of another, with at most one part changed. */
class NearlyEqual extends Transparent {
  constructor(
    inner: Shape,
    private readonly pairs: readonly (readonly [number, number])[],
  ) {
    super(inner)
  }

  override draw(draw: Draw): Recipe {
    const recipe = this.inner.draw(draw)
    if (!draw.fuzzing.isOn || !draw.chance(SHARE.nearlyEqual)) return recipe
    const args = argumentsIn(sitesOf(this.inner, recipe))
    const [from, to] = draw.pick(this.pairs).map((position) => args.at(position))
    const copy = from && to ? to.shape.load(from.shape.save(from.recipe)) : MISFIT
    if (copy === MISFIT) return recipe
    const leaves = sitesOf(to!.shape, copy)
    const site = draw.chance(0.5) ? leaves.at(-1)! : draw.pick(leaves)
    const changed = draw.chance(0.8) ? applyEdits([[site, site.shape.mutate(site.recipe, draw)]]) : copy
    const whole = applyEdits([[to!, changed === MISFIT ? copy : changed]])
    return whole === MISFIT ? recipe : whole
  }
}

export function withNearlyEqual(args: Shape, params: readonly ParameterNode[]): Shape {
  const pairs = params.flatMap(({ type }, to) => {
    const from = params.findIndex((other) => other.type === type)
    return from < to ? [[from, to] as const] : []
  })
  return pairs.length > 0 ? new NearlyEqual(args, pairs) : args
}

/** A text that a pattern such as `/:id-*` may match: each name in it is filled in, also with the pattern's own marks. */
function filledIn(pattern: string, draw: Draw): string {
  const marks = pattern.match(/[^\w\s:*{}()$<>]/g) ?? []
  const filling = (): string =>
    Array.from({ length: draw.pick([1, 1, 1, 2, 0]) }, () =>
      marks.length > 0 && draw.chance(0.4) ? draw.pick(marks) : draw.pick('xy1'),
    ).join('')
  return pattern.replace(/[:*$]\w+|\$?\{+\w*\}+|<\w+>|%[a-z]|\*+|\?/g, filling)
}

/** For a chain such as `f(a)(b)`: often the same input, but with a last text that follows from its first. */
export function withFollowingText(shape: Shape, recipe: Recipe, draw: Draw): Recipe {
  if (recipe === MISFIT || !draw.chance(SHARE.following)) return recipe
  const texts = sitesOf(shape, recipe).filter((site) => site.shape.kind === 'text')
  if (texts.length < 2) return recipe
  const [first, last] = [texts[0], texts.at(-1)!]
  const changed = applyEdits([[last, last.shape.load(filledIn(first.recipe as string, draw))]])
  return changed === MISFIT ? recipe : changed
}
