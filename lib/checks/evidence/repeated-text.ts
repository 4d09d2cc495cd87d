import { built } from '../../generate/shapes/built.js'
import type { Draw } from '../../generate/shapes/draw.js'
import { ListShape, tuple } from '../../generate/shapes/list.js'
import { number } from '../../generate/shapes/number.js'
import { printText } from '../../generate/shapes/print.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { applyEdits, type Site, sitesOf } from '../../generate/shapes/tree.js'
import { Wrapper } from '../../generate/shapes/wrapper.js'
import { sometimes } from '../../generate/shapes/suggested.js'
import { text } from '../../generate/shapes/text.js'
import { repeatablesOf } from '../../generate/text/repeatable.js'

/** A text with a part that is repeated, and the part that closes each repeat, for nesting. */
export type Repeated = readonly [before: string, part: string, middle: string, closing: string]

const UNITS = [' ', '\n', 'a', '0', '.', '/', '-', ',', '\\', '"', '%', 'a.', 'a ', 'a,', 'a/', '<', '\t', 'A', '*']
const NESTINGS = ['[]', '()', '{}', '<>']
const ENDINGS = ['!', 'a', '', '\n!', ' x']

/** Repeats what a pattern of the code repeats, or a piece of a text that the code has been given. */
function propose(draw: Draw): Repeated {
  const { patterns = [], texts = [] } = draw.hints ?? {}
  const [lead, ending] = [draw.pick(['', '', 'a']), draw.pick(ENDINGS)]
  const fromPattern =
    patterns.length > 0 && draw.chance(0.7) ? draw.pick(repeatablesOf(draw.pick(patterns), draw)) : undefined
  if (fromPattern) return [lead + fromPattern[0], fromPattern[1], ending, '']
  const given = draw.pick(draw.texts) ?? ''
  const at = draw.below(given.length + 1)
  const [open, close] = draw.pick(NESTINGS)
  const ways: Repeated[] = [
    [lead, draw.pick(UNITS), ending, ''],
    [lead, draw.pick(UNITS), ending, ''],
    [lead, draw.pick(texts)?.slice(0, 4) ?? 'a', ending, ''],
    ['', `${draw.pick(texts.filter(({ length }) => length <= 2)) ?? given.slice(0, 11)}\n`, '', ''],
    [given.slice(0, at), given.slice(at, at + 1 + draw.below(3)), given.slice(at), ''],
    [given.slice(0, at), open, '', close],
  ]
  return draw.pick(ways)
}

const grown = ([before, part, middle, closing]: Repeated, count: number): string =>
  before + part.repeat(count) + middle + closing.repeat(count)

function printGrown([before, part, middle, closing]: Repeated, count: number): string {
  const repeated = (piece: string): string => piece && `${printText(piece)}.repeat(${count})`
  return [before && printText(before), repeated(part), middle && printText(middle), repeated(closing)]
    .filter(Boolean)
    .join(' + ')
}

/** An input in which one text can be given any size. Building it throws if that text is outside its type. */
export interface Growing {
  readonly build: (count: number) => unknown
  readonly print: (count: number, printCall: (printed: string) => string) => string
  /** It is also to be tried at a length that uses up the stack. */
  readonly goesFar: boolean
}

const CHOICES = 8
const FAR_CHOICES = 4

/** Hands out its recipe, so that a part of it can be replaced. */
class Unbuilt extends Wrapper {
  override build(recipe: Recipe): Recipe {
    return recipe
  }
}

/** Of a sequence, only the last call is timed, so its earlier steps have no text that counts. */
const isEarlierStep = ({ parent, shape }: Site): boolean =>
  (shape instanceof ListShape && shape.isSteps) || (parent !== undefined && isEarlierStep(parent))

function growing(calls: Shape, [recipe, which, repeated]: [Recipe, number, Repeated]): Growing {
  const texts = sitesOf(calls, recipe).filter((site) => site.shape.kind === 'text' && !isEarlierStep(site))
  const withText = (count: number): Recipe => {
    const changed = texts.length > 0 ? applyEdits([[texts[which % texts.length], grown(repeated, count)]]) : MISFIT
    if (changed === MISFIT) throw new RangeError('The text is outside its type')
    return changed
  }
  const print: Growing['print'] = (count, printCall) => {
    // A few repeats are enough to find the place in the source text.
    const sample = Math.min(count, 8)
    return printCall(calls.print(withText(sample))).replace(printText(grown(repeated, sample)), () =>
      printGrown(repeated, count),
    )
  }
  return { build: (count) => calls.build(withText(count)), print, goesFar: which < FAR_CHOICES }
}

/** A call, which of its texts to replace, and with what. */
export function withRepeatedText(calls: Shape): Shape {
  const which = number({ min: 0, max: CHOICES - 1, integer: true })
  const repeated = sometimes(tuple([text(), text(1, 12), text(), text(0, 2)]), propose)
  return built(tuple([new Unbuilt(calls), which, repeated]), {
    make: (parts: [Recipe, number, Repeated]) => growing(calls, parts),
    print: (parts) => parts,
  })
}
