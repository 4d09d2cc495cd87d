import { everydayText, type TextSource } from '../shapes/text.js'
import { matches } from './matcher.js'
import { type PatternSource, patternSource } from './pattern.js'

const FILLER = patternSource(/^[a-z0-9]*$/)

/** Joins a match of each pattern, those tied to the start first and those tied to the end last, with filler between. */
function joined(sources: readonly PatternSource[]): TextSource {
  const placeOf = (source: PatternSource): number => (source.anchoredStart ? 0 : source.anchoredEnd ? 2 : 1)
  const ordered = sources.toSorted((a, b) => placeOf(a) - placeOf(b))
  return (draw, min, max) => {
    const pieces = ordered.map((source) => source.write(draw, 0, Math.floor(max / ordered.length)))
    const length = pieces.join('').length
    const [least, most] = [Math.max(0, min - length), Math.max(0, max - length)]
    const gap = draw.nextInt(ordered[0].anchoredStart ? 1 : 0, ordered.length - (ordered.at(-1)!.anchoredEnd ? 1 : 0))
    return pieces.toSpliced(gap, 0, (draw.chance(0.7) ? FILLER.write : everydayText)(draw, least, most)).join('')
  }
}

/** Text that aims at several patterns at once. The caller tests the result. */
export function composeText(patterns: readonly RegExp[]): TextSource {
  const all = patterns.map((pattern) => ({ pattern, source: patternSource(pattern) }))
  const whole = all.filter(({ source }) => source.anchoredStart && source.anchoredEnd)
  const partial = all.filter((each) => !whole.includes(each))
  const join = partial.length > 0 ? joined(partial.map(({ source }) => source)) : undefined
  const least = Math.max(0, ...all.map(({ source }) => source.min))
  if (whole.length === 0) return join ? Object.assign(join, { least }) : everydayText
  const write: TextSource = (draw, min, max) => {
    if (join && draw.chance(0.15)) return join(draw, min, max)
    let text = draw.pick(whole).source.write(draw, min, max)
    for (const { pattern, source } of partial) {
      if (matches(pattern, text)) continue
      const piece = source.write(draw, 0, source.min + draw.below(3))
      // Writing over the text keeps its length; adding to it, or cutting it short, keeps more of its form.
      const removed = draw.chance(0.5) ? piece.length : draw.below(text.length + 1)
      const room = Math.max(0, text.length - removed)
      const at = source.anchoredStart ? 0 : source.anchoredEnd ? room : draw.below(room + 1)
      text = text.slice(0, at) + piece + text.slice(at + removed)
    }
    return text
  }
  return Object.assign(write, {
    every: whole[0].source.every,
    least,
    most: Math.min(...whole.map(({ source }) => source.max)),
  })
}
