import { ModifierFlags, type Node, SyntaxKind, type TypeAliasDeclaration } from 'typescript/ast'
import { type Checker, type Symbol, SymbolFlags } from 'typescript/sync'
import type { Position, Span } from '../../graph/module-graph.js'

interface Handle {
  readonly path: string
  readonly index: number
  resolve(): Node | undefined
}

/** The compiler's own declarations, and Node's. */
export const isPlatformPath = (path: string): boolean =>
  /^bundled:|\/(@typescript\/[^/]+|typescript)\/lib\/lib\.[\w.]+\.ts$|\/node_modules\/(@types\/node|node-types|undici-types)\//.test(
    path,
  )

export const isPlatform = (symbol: Symbol | undefined): boolean =>
  symbol?.declarations.some(({ path }) => isPlatformPath(path)) ?? false

/** A platform declaration has nothing that we read, and fetching its file is slow. */
export const nodeOf = (handle: Handle | undefined): Node | undefined =>
  handle && !isPlatformPath(handle.path) ? handle.resolve() : undefined

export const declarationOf = (symbol: Symbol): Node | undefined =>
  nodeOf(symbol.valueDeclaration ?? symbol.declarations[0])

/** A variable or a function may share the name, and come first. */
export const aliasDeclarationOf = (symbol: Symbol): TypeAliasDeclaration | undefined => {
  const nodes = symbol.declarations.map(nodeOf)
  return (nodes.find((node) => node?.kind === SyntaxKind.TypeAliasDeclaration) ?? nodes[0]) as
    | TypeAliasDeclaration
    | undefined
}

/** Names a declaration across snapshots, where ids differ. */
export const keyOf = (handle: Handle | undefined): string => `${handle?.path}#${handle?.index}`

export const symbolKey = (symbol: Symbol): string => keyOf(symbol.valueDeclaration ?? symbol.declarations[0])

export const hasModifier = (node: Node | undefined, flags: ModifierFlags): boolean =>
  (((node as { modifierFlags?: number } | undefined)?.modifierFlags ?? 0) & flags) !== 0

export const isHidden = (node: Node | undefined): boolean =>
  hasModifier(node, ModifierFlags.Private | ModifierFlags.Protected)

export const isPublic = (symbol: Symbol): boolean =>
  !/^(#|__[#@])/.test(symbol.name) && !isHidden(declarationOf(symbol))

export const unaliased = (checker: Checker, symbol: Symbol): Symbol =>
  symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol

/** The name that a declaration gives itself, which a default export does not go by. */
export const declaredName = (symbol: Symbol): string | undefined =>
  (declarationOf(symbol) as { name?: { text?: string } } | undefined)?.name?.text

export function positionOf(node: Node): Position {
  const file = node.getSourceFile()
  const { line, character } = file.getLineAndCharacterOfPosition(((node as { name?: Node }).name ?? node).getStart())
  return { file: file.fileName, line: line + 1, column: character + 1 }
}

/** From the first of some declarations in one file to the last, as overloads and accessors are written. */
export function spanOf(nodes: readonly Node[]): Span | undefined {
  const file = nodes[0]?.getSourceFile()
  if (!file || file.isDeclarationFile) return undefined
  const own = nodes.filter((node) => node.getSourceFile().fileName === file.fileName)
  const [from, to] = [Math.min(...own.map((node) => node.getStart())), Math.max(...own.map(({ end }) => end))].map(
    (offset) => {
      const { line, character } = file.getLineAndCharacterOfPosition(offset)
      return { line: line + 1, column: character + 1 }
    },
  )
  return { file: file.fileName, from, to }
}
