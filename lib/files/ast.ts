import { type Node, parseSync, type ParseResult, visitorKeys } from 'oxc-parser'

export type AnyNode = Node

export function childrenOf(node: AnyNode): AnyNode[] {
  const fields = node as unknown as Record<string, AnyNode | (AnyNode | null)[] | null | undefined>
  return (visitorKeys[node.type] ?? []).flatMap((key) => fields[key] ?? []).filter((child) => child !== null)
}

export function* descendantsOf(root: AnyNode): Iterable<AnyNode> {
  const stack = [root]
  for (let node = stack.pop(); node; node = stack.pop()) {
    yield node
    stack.push(...childrenOf(node).toReversed())
  }
}

export const parse = (file: string, text: string): ParseResult =>
  parseSync(file, text, { sourceType: 'unambiguous', lang: /\.[cm]?jsx?$/.test(file) ? 'jsx' : undefined })

/** Where a statement may be put first: directives such as 'use strict' must stay before it. */
export const startOfBody = (statements: readonly AnyNode[], opening: number): number =>
  statements.findLast((statement) => (statement as { directive?: string | null }).directive)?.end ?? opening

/** A place in a text. Both count from one. */
export interface LineAndColumn {
  readonly line: number
  readonly column: number
}

export function lineFinder(text: string): (offset: number) => LineAndColumn {
  const starts = [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)]
  return (offset) => {
    let [low, high] = [0, starts.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (starts[middle] <= offset) low = middle
      else high = middle - 1
    }
    return { line: low + 1, column: offset - starts[low] + 1 }
  }
}

export type FunctionNode = Extract<AnyNode, { params: unknown; async: unknown }>

export const isFunction = (node: AnyNode | null | undefined): node is FunctionNode =>
  /Function(Declaration|Expression)$/.test(node?.type ?? '')
