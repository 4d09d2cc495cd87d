import { type Node, SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import { constraintsOf } from '../jsdoc/tags.js'
import type { Reading } from './reading.js'
import { schemaOfSyntax } from '../schemas/inferred-types.js'
import { aliasDeclarationOf, nodeOf, unaliased } from '../program/symbols.js'

/** A written type, with the members that its kinds have between them. */
export interface TypeSyntax extends Node {
  readonly type: TypeSyntax
  readonly elementType: TypeSyntax
  readonly objectType: TypeSyntax
  readonly indexType: TypeSyntax
  readonly types: readonly TypeSyntax[]
  readonly elements: readonly TypeSyntax[]
  readonly typeName?: Node
  /** In an `extends` clause. */
  readonly expression?: Node
  readonly typeArguments?: readonly TypeSyntax[]
  readonly operator: SyntaxKind
  readonly head: { readonly text: string }
  readonly templateSpans: readonly { readonly type: TypeSyntax; readonly literal: { readonly text: string } }[]
}

const NAMING = new Set([SyntaxKind.TypeReference, SyntaxKind.ExpressionWithTypeArguments])

export function symbolNamedBy({ kind, typeName, expression }: TypeSyntax, { checker }: Reading): Symbol | undefined {
  const found = NAMING.has(kind) ? checker.getSymbolAtLocation((typeName ?? expression)!) : undefined
  return found && unaliased(checker, found)
}

/** The types that an interface is written to extend. */
export const basesOf = (symbol: Symbol): TypeSyntax[] =>
  symbol.declarations
    .map(nodeOf)
    .filter((node) => node?.kind === SyntaxKind.InterfaceDeclaration)
    .flatMap((node) => [
      ...((node as { heritageClauses?: readonly Pick<TypeSyntax, 'types'>[] }).heritageClauses ?? []),
    ])
    .flatMap(({ types }) => [...types])

/** Whether a written type leads to a schema, or to an alias with constraints, without passing a member. */
export function hasRules(syntax: TypeSyntax, reading: Reading, seen = new Set<Symbol>()): boolean {
  if (schemaOfSyntax(syntax, reading)) return true
  const symbol = symbolNamedBy(syntax, reading)
  const isNew =
    symbol?.declarations.some(({ path }) => reading.scope.rules.owns(path)) && seen.size < seen.add(symbol).size
  const alias = isNew && symbol!.flags & SymbolFlags.TypeAlias ? aliasDeclarationOf(symbol!) : undefined
  if (alias && Object.keys(constraintsOf(alias)).length > 0) return true
  const { typeArguments = [], types = [], templateSpans = [] } = syntax as Partial<TypeSyntax>
  const inner = [
    alias?.type as TypeSyntax | undefined,
    syntax.kind === SyntaxKind.ParenthesizedType ? syntax.type : syntax.elementType,
    ...Array.from(templateSpans, ({ type }) => type),
  ]
  const parts = [...inner, ...typeArguments, ...types, ...(isNew ? basesOf(symbol!) : [])]
  return parts.some((part) => part && hasRules(part, reading, seen))
}
