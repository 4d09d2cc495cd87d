import { type Node, SyntaxKind } from 'typescript/ast'

export interface Decoration {
  readonly node: Node
  readonly name: string
  readonly args: readonly Node[]
}

export function decoratorsOf(holder: Node | undefined): Decoration[] {
  const { modifiers = [] } = (holder ?? {}) as { modifiers?: readonly Node[] }
  return [...modifiers]
    .filter(({ kind }) => kind === SyntaxKind.Decorator)
    .map((node) => {
      const { expression } = node as Node & { expression: Node & { expression?: Node; arguments?: readonly Node[] } }
      const callee = expression.kind === SyntaxKind.CallExpression ? expression.expression! : expression
      return { node, name: callee.getText().split('.').at(-1)!, args: [...(expression.arguments ?? [])] }
    })
}
