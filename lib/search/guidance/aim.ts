import { entryOf, isObject } from '../../generate/descriptors/codec.js'
import type { Draw } from '../../generate/shapes/draw.js'
import type { Edit } from '../../generate/shapes/tree.js'
import { isList } from '../../generate/shrink/pass.js'
import { modestSource } from '../../generate/text/literals.js'
import type { PatternSource } from '../../generate/text/pattern.js'
import type { Miss } from './corpus.js'
import { isText, type SiteIndex } from './site-index.js'

/** Changes an input so that an operand which was `seen` may become `wanted`. */
type Aim<T> = (seen: T, wanted: T, sites: SiteIndex, draw: Draw) => Edit | undefined

const MAX_LENGTH = 2048

const around = (wanted: number, draw: Draw): number =>
  draw.chance(0.5) ? wanted : wanted + draw.pick([1, -1]) * (draw.chance(0.6) ? 1 : 10 ** -(1 + draw.below(9)))

const sameNumber: Aim<number> = (seen, wanted, sites, draw) => {
  const site = draw.pick(sites.numbers.filter(({ recipe }) => recipe === seen))
  return site && [site, site.shape.snap(around(wanted, draw))]
}

/** Guesses that the operand is a multiple of some number in the input, plus a constant. */
const arithmetic: Aim<number> = (seen, wanted, sites, draw) => {
  const { numbers } = sites
  const site = draw.pick(numbers)
  if (!site) return undefined
  const [small, other, hinted] = [1 + draw.below(12), draw.pick(numbers).recipe, draw.pick(draw.hints?.numbers ?? [])]
  const factors = [1, 1, small, other, hinted, 2 * site.recipe]
  const factor = draw.pick(factors) || 1
  const change = draw.pick([1, -1]) * (around(wanted, draw) - seen) * (draw.chance(0.85) ? 1 / factor : factor)
  const moved = site.recipe + (draw.chance(0.3) ? Math.round(change) : change)
  const guesses = [moved, moved, moved, site.recipe ^ seen ^ wanted, (site.recipe * wanted) / seen]
  return [site, site.shape.snap(draw.pick(guesses))]
}

/** Moves two numbers by one amount, which keeps their sum or their difference, and so an earlier condition on it. */
function together(seen: number, wanted: number, sites: SiteIndex, draw: Draw): Edit[] | undefined {
  const { numbers } = sites
  const [a, b] = [draw.pick(numbers), draw.pick(numbers)]
  if (a === b) return undefined
  const change = (draw.pick([1, -1]) * (around(wanted, draw) - seen)) / draw.pick([1, 2, 2, 1 + draw.below(12)])
  return [
    [a, a.shape.snap(a.recipe + change)],
    [b, b.shape.snap(b.recipe + change * draw.pick([1, -1, 1, -1, 1 + draw.below(12)]))],
  ]
}

const length: Aim<number> = (seen, wanted, sites, draw) => {
  const { sequences } = sites
  const exact = sequences.filter(({ recipe }) => (recipe as string).length === seen)
  const site = draw.pick(exact.length > 0 || draw.chance(0.7) ? exact : sequences)
  const size = site && (site.recipe as string).length + Math.round(around(wanted, draw) - seen)
  if (!site || !(size >= 0 && size <= MAX_LENGTH)) return undefined
  // A long list is slow to make, so a mere guess seldom does.
  if (exact.length === 0 && !draw.chance(8 / size)) return undefined
  if (isText(site)) return [site, site.recipe.padEnd(size, 'a').slice(0, size)]
  if (!isList(site) || site.shape.tail.length > 0) return undefined
  const { recipe: items, shape } = site
  const itemAt = (_: unknown, index: number): unknown =>
    index < items.length ? items[index] : shape.shapeAt(index, size).draw(draw)
  return [site, Array.from({ length: size }, itemAt)]
}

const sameText: Aim<string> = (seen, wanted, sites, draw) => {
  const site = draw.pick(sites.holding(seen))
  if (!site) return undefined
  const [text, lowered] = [site.recipe, site.recipe.toLowerCase()]
  if (seen === '') return [site, draw.chance(0.8) ? text + wanted : wanted]
  const later = lowered.indexOf(seen.toLowerCase(), draw.below(text.length))
  const at = later >= 0 ? later : lowered.indexOf(seen.toLowerCase())
  return [site, text.slice(0, at) + wanted + text.slice(at + seen.length)]
}

const characterCode: Aim<number> = (seen, wanted, sites, draw) => {
  const code = Math.round(around(wanted, draw))
  return code >= 0 && code < 0x10000
    ? sameText(seen >= 0 ? String.fromCharCode(seen) : '', String.fromCharCode(code), sites, draw)
    : undefined
}

const anyText: Aim<string> = (_seen, wanted, sites, draw) => {
  const site = draw.pick(sites.texts)
  return site && [site, wanted]
}

/** Text in the input that the code turns into a number. */
const digits: Aim<number> = (seen, wanted, sites, draw) =>
  sameText(String(seen), String(around(wanted, draw)), sites, draw)

const aims = {
  number: [sameNumber, sameNumber, arithmetic, arithmetic, arithmetic, length, characterCode, digits],
  string: [sameText, sameText, sameText, sameText, anyText],
}

const sources = new Map<string, PatternSource | undefined>()

function matchOf(pattern: RegExp, draw: Draw): string | undefined {
  const key = String(pattern)
  if (!sources.has(key) && sources.size < 1000) sources.set(key, modestSource(pattern.source, pattern.flags))
  return sources.get(key)?.write(draw, 0, 200)
}

function firstOf(items: Iterable<unknown>, draw: Draw): unknown {
  let [picked, count] = [undefined as unknown, 0]
  for (const item of items) {
    if (draw.below(++count) === 0) picked = item
    if (count > 200) break
  }
  return picked
}

/** One concrete value that would have matched: an operand may be a pattern, a table, or the pieces of a search. */
function wantedOf({ left, right }: Miss, draw: Draw): unknown {
  if (!isObject(right)) return right
  if (right instanceof RegExp) return matchOf(right, draw)
  if (Array.isArray(right) && right.length === 3 && right[0] + right[2] === left) {
    const at =
      right[0] !== '' && right[2] !== '' ? draw.below((left as string).length + 1) : (right[0] as string).length
    return (left as string).slice(0, at) + String(right[1]) + (left as string).slice(at)
  }
  if (right instanceof Map || right instanceof Set) return firstOf(right.keys(), draw)
  return firstOf(Array.isArray(right) ? right : Object.keys(right), draw)
}

/** Edits that aim at making a comparison come out the other way. */
export function aimAt(
  miss: Miss,
  sites: SiteIndex,
  draw: Draw,
  mayUse: (operand: unknown) => boolean,
): Edit[] | undefined {
  const operands = [miss.left, wantedOf(miss, draw)].map((operand) =>
    typeof operand === 'bigint' ? Number(operand) : operand,
  )
  if (!operands.every(mayUse)) return undefined
  const [seen, wanted] = draw.chance(0.7) && operands[1] !== undefined ? operands : operands.toReversed()
  const options = entryOf<readonly Aim<never>[]>(aims, typeof wanted) ?? []
  const known = typeof seen === typeof wanted ? seen : typeof wanted === 'string' ? '' : NaN
  if (typeof seen === 'number' && typeof wanted === 'number' && draw.chance(0.15))
    return together(seen, wanted, sites, draw)
  for (let attempt = 0; attempt < 6 && options.length > 0; attempt++) {
    const edit = draw.pick(options)(known as never, wanted as never, sites, draw)
    if (edit) return [edit]
  }
  return undefined
}
