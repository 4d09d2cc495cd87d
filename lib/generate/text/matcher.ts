import { type AST, visitRegExpAST } from '@eslint-community/regexpp'
import { memoized } from '../shapes/maps.js'
import { syntaxOf } from './pattern.js'

// The engine backtracks, and on a pattern that repeats a repeat it may take for ever to refuse a text. Such a pattern is
// matched here by following all ways through it at once, as a set of positions.

type Positions = ReadonlySet<number>
type Step = (text: string, from: Positions) => Positions

/** The engine is quick on any text up to this length. */
const SHORT = 14

/** A part that matches in one way at most. The engine itself says where. */
function single({ raw }: AST.Node, flags: string): Step {
  const sticky = new RegExp(raw, `${flags}y`)
  return (text, from) => {
    const ends = new Set<number>()
    for (const start of from) {
      sticky.lastIndex = start
      if (sticky.test(text)) ends.add(sticky.lastIndex)
    }
    return ends
  }
}

function either({ alternatives }: { alternatives: AST.Alternative[] }, flags: string): Step {
  const ways = alternatives.map(({ elements }) => elements.map((element) => stepOf(element, flags)))
  return (text, from) =>
    new Set(ways.flatMap((steps) => [...steps.reduce((at, step) => (at.size > 0 ? step(text, at) : at), from)]))
}

function repeated({ element, min, max }: AST.Quantifier, flags: string): Step {
  const step = stepOf(element, flags)
  return (text, from) => {
    let front = from
    for (let count = 0; count < Math.min(min, text.length + 1) && front.size > 0; count++) front = step(text, front)
    const reached = new Set(front)
    for (let count = min; count < max && front.size > 0; count++) {
      front = new Set([...step(text, front)].filter((end) => !reached.has(end)))
      for (const end of front) reached.add(end)
    }
    return reached
  }
}

function stepOf(node: AST.Element, flags: string): Step {
  if (node.type === 'Quantifier') return repeated(node, flags)
  if (node.type === 'Group' || node.type === 'CapturingGroup') return either(node, flags)
  if (node.type !== 'Assertion' || node.kind !== 'lookahead') return single(node, flags)
  const ahead = either(node, flags)
  return (text, from) => new Set([...from].filter((start) => ahead(text, new Set([start])).size > 0 !== node.negate))
}

const isWithinRepeat = ({ parent }: AST.Node): boolean =>
  parent !== null && ((parent.type === 'Quantifier' && parent.max > 4) || isWithinRepeat(parent))

/** Undefined for a pattern that the engine matches quickly, and for one that refers back to a group. */
const safeMatcher = memoized((expression: RegExp): Step | undefined => {
  const { source, flags } = expression
  if (!/\)[*+{]/.test(source) || flags.includes('y')) return undefined
  const pattern = syntaxOf(expression)
  let [isRisky, refersBack] = [false, false]
  visitRegExpAST(pattern, {
    onQuantifierEnter: (node) => (isRisky ||= node.min < node.max && isWithinRepeat(node)),
    onAlternativeEnter: (node) => (isRisky ||= node.parent.alternatives.length > 1 && isWithinRepeat(node)),
    onBackreferenceEnter: () => (refersBack = true),
  })
  return isRisky && !refersBack ? either(pattern, flags.replace(/[gd]/g, '')) : undefined
})

/** Whether a pattern matches somewhere in a text. Unlike `test`, it ignores the position that a global pattern remembers. */
export function matches(pattern: RegExp, text: string): boolean {
  const step = text.length > SHORT ? safeMatcher(pattern) : undefined
  return step
    ? step(text, new Set(Array.from({ length: text.length + 1 }, (_, start) => start))).size > 0
    : text.search(pattern) >= 0
}
