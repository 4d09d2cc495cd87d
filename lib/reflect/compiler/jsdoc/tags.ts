import { type Node, SyntaxKind } from 'typescript/ast'
import { isConstraint } from '../../graph/constraints.js'
import type { Constraints } from '../../graph/graph.js'
import type { CommentNode } from '../../graph/module-graph.js'

interface DocTag {
  readonly name: string
  readonly text: string
}

const HOLDERS = new Set([
  SyntaxKind.VariableDeclaration,
  SyntaxKind.VariableDeclarationList,
  SyntaxKind.PropertyAssignment,
])
const EXPRESSIONS = new Set([SyntaxKind.ArrowFunction, SyntaxKind.FunctionExpression])

/** Read from the text, because the compiler misses a comment that shares its line with other code. */
function commentOf(node: Node): string | undefined {
  const trivia = node.pos < 0 ? '' : node.getSourceFile().text.slice(node.pos, node.getStart())
  const comment = trivia.match(/\/\*\*[^]*?\*\//g)?.at(-1)
  const climbs = EXPRESSIONS.has(node.kind)
    ? HOLDERS.has(node.parent.kind)
    : HOLDERS.has(node.kind) && node.kind !== SyntaxKind.PropertyAssignment
  return comment ?? (climbs ? commentOf(node.parent) : undefined)
}

/** The tags of a node's doc comment. Several may share a line, and each ends with its line. */
export function tagsOf(node: Node | undefined): DocTag[] {
  const text = (node && commentOf(node))?.slice(3, -2).replace(/```[^]*?```/g, '') ?? ''
  return text
    .split(/(?<=^|[\s*])@(?=[a-zA-Z])/)
    .slice(1)
    .map((tag) => /^([\w-]+)(.*)/.exec(tag)!)
    .map(([, name, rest]) => ({ name, text: rest.trim() }))
}

function leading(tags: readonly DocTag[]): Constraints {
  const end = tags.findIndex(({ name }) => !isConstraint(name))
  return Object.fromEntries(tags.slice(0, end < 0 ? undefined : end).map(({ name, text }) => [name, text]))
}

export const constraintsOf = (node: Node | undefined): Constraints =>
  leading(tagsOf(node).filter(({ name }) => isConstraint(name)))

/** The constraints that follow `@param name` in a function's comment. */
export function parameterConstraints(tags: readonly DocTag[], parameter: string): Constraints {
  const index = tags.findIndex(
    ({ name, text }) => name === 'param' && /^(?:\{.*?\}+\s+)?\[?(?:\.\.\.)?([\w$.]+)/.exec(text)?.[1] === parameter,
  )
  return index < 0 ? {} : leading(tags.slice(index + 1))
}

/** The doc comment of a declaration, with its place. */
export function placedCommentOf(node: Node | undefined): CommentNode | undefined {
  const text = node && commentOf(node)
  if (!text) return undefined
  const file = node.getSourceFile()
  const { line } = file.getLineAndCharacterOfPosition(file.text.lastIndexOf(text, node.getStart()))
  return { text, file: file.fileName, line: line + 1 }
}
