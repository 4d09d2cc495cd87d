import { Draw } from '../generate/shapes/draw.js'
import { unlessUngenerated } from '../generate/shapes/errors.js'
import { MISFIT, type Recipe, type Shape } from '../generate/shapes/shape.js'
import type { Json } from '../generate/shapes/stored.js'
import { applyEdits, depthOf, type Site, sitesOf } from '../generate/shapes/tree.js'
import { isList } from '../generate/shrink/pass.js'

/** The inputs whose parts are emptied in turn. Each may have other optional parts, or be of another overload. */
const BASES = 4
const MAX_INPUTS = 24

/** Names a place in an input. The items of one list are the same place, and the arguments of a call are not. */
function placeOf({ parent, index }: Site): string {
  if (!parent) return ''
  return `${placeOf(parent)} ${isList(parent) ? Math.min(index, parent.shape.head.length) : index}`
}

/** A constructor may refuse its arguments, which only costs that input. */
const unlessRefused = (make: () => Recipe): Recipe => unlessUngenerated(make, () => MISFIT)

/**
 * The inputs that no seed may miss, in stored form: the simplest one, and for each text, list and number, one in which
 * that alone is empty or zero.
 */
export function simpleInputsOf(shape: Shape): Json[] {
  const bases = Array.from({ length: BASES }, (_, seed) => {
    const draw = new Draw(seed, 0, { size: 3, maxDepth: 1, optional: 'always' })
    draw.fuzzing.smallNumbers = true
    return unlessRefused(() => shape.draw(draw))
  })
  const sites = bases
    .flatMap((base) => (base === MISFIT ? [] : sitesOf(shape, base)))
    .filter((site) => site.shape.kind !== 'other')
  const places = new Map(sites.toReversed().map((site) => [`${placeOf(site)} ${site.shape.kind}`, site]))
  const outermost = [...places.values()]
    .toReversed()
    .toSorted((a, b) => depthOf(a) - depthOf(b))
    .slice(0, MAX_INPUTS)
  const makers = [() => shape.simplest(), ...outermost.map((site) => () => applyEdits([[site, site.shape.simplest()]]))]
  const inputs = makers.map(unlessRefused).flatMap((recipe) => (recipe === MISFIT ? [] : [shape.save(recipe)]))
  return [...new Map(inputs.map((input) => [JSON.stringify(input), input])).values()]
}
