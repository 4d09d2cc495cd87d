import { type AST, RegExpParser, visitRegExpAST } from '@eslint-community/regexpp'
import type { Draw } from '../shapes/draw.js'
import { modestSource } from './literals.js'

/** The source of what a match must hold before it reaches a node. */
function sourceBefore(node: AST.Node): string {
  const { parent } = node
  if (!parent) return ''
  const earlier = parent.type === 'Alternative' ? parent.elements.filter(({ end }) => end <= node.start) : []
  return sourceBefore(parent) + earlier.map(({ raw }) => raw).join('')
}

/** For each part that a pattern repeats without limit: text that leads up to it, and text to repeat. */
export function repeatablesOf({ source, flags }: RegExp, draw: Draw): (readonly [lead: string, part: string])[] {
  const loops: AST.Quantifier[] = []
  try {
    const pattern = new RegExpParser().parsePattern(source, 0, source.length, { unicode: flags.includes('u') })
    visitRegExpAST(pattern, { onQuantifierEnter: (node) => void loops.push(node) })
  } catch {
    return []
  }
  const loop = draw.pick(loops.filter(({ max }) => max === Infinity)) as AST.Quantifier | undefined
  if (!loop) return []
  const write = (part: string, least: number): string => modestSource(part, flags)?.write(draw, least, least) ?? ''
  const [lead, part] = [write(sourceBefore(loop), 0), write(loop.element.raw, 1)]
  // A pattern that is not anchored starts again at each lead.
  return [
    [lead, part],
    [lead, part],
    ['', lead + part],
    ['', lead || part],
  ]
}
