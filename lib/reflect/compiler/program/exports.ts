import { basename } from 'node:path'
import { type Node, SyntaxKind } from 'typescript/ast'
import { type Checker, type Symbol, SymbolFlags } from 'typescript/sync'
import type { Reference } from '../../graph/graph.js'
import { isIdentifier, printAccess } from '../../../generate/shapes/print.js'
import { declaredName, nodeOf, symbolKey, unaliased } from './symbols.js'

export interface Export {
  readonly symbol: Symbol
  readonly reference: Reference
  /** How a type names it, after `import(…)`. */
  readonly typePath: readonly string[]
  /** It was exported with `export type`, so it has no value. */
  readonly typeOnly: boolean
}

const MAX_NAMESPACE_DEPTH = 4

function identifierFor(name: string, symbol: Symbol, module: string): string {
  if (isIdentifier(name)) return name
  const stem = name === 'default' ? (declaredName(symbol) ?? basename(module).replace(/\..*/, '')) : name
  const word = stem.replace(/[^\w$]+(.?)/g, (_, letter: string) => letter.toUpperCase())
  return isIdentifier(word) ? word : `_${word}`
}

function isTypeOnly(symbol: Symbol): boolean {
  const node = symbol.flags & SymbolFlags.Alias ? nodeOf(symbol.declarations[0]) : undefined
  return (
    node?.kind === SyntaxKind.ExportSpecifier &&
    [node, node.parent.parent].some((each: Node) => (each as { isTypeOnly?: boolean }).isTypeOnly)
  )
}

export const below = (reference: Reference, key: string): Reference => ({
  ...reference,
  path: [...reference.path, key],
  printed: reference.printed + printAccess(key),
})

/** Everything that a module exports, through namespaces too, in the order of its source. */
export function exportsOf(checker: Checker, moduleSymbol: Symbol, home: Pick<Reference, 'module' | 'from'>): Export[] {
  const found: Export[] = []
  const seen = new Set([moduleSymbol])
  const add = (exported: Symbol, name: string, outer: Export | undefined, typePath: readonly string[]): void => {
    const symbol = unaliased(checker, exported)
    const reference = outer
      ? below(outer.reference, name)
      : { ...home, path: [name], printed: identifierFor(name, symbol, home.module) }
    const entry = { symbol, reference, typePath, typeOnly: (outer?.typeOnly ?? false) || isTypeOnly(exported) }
    found.push(entry)
    const isNamespace =
      (symbol.flags & SymbolFlags.Module) !== 0 && typePath.length > 0 && typePath.length < MAX_NAMESPACE_DEPTH
    if (isNamespace && seen.size < seen.add(symbol).size) addAll(symbol, entry)
  }
  const addAll = (module: Symbol, outer?: Export): void => {
    for (const member of checker.getExportsOfModule(module)) {
      // A class's statics come with its type.
      if (
        member.flags & (SymbolFlags.Prototype | SymbolFlags.Method | SymbolFlags.Accessor) &&
        module.flags & SymbolFlags.Class
      )
        continue
      if (member.name !== 'export=' && member.name !== 'prototype')
        add(member, member.name, outer, [...(outer?.typePath ?? []), member.name])
    }
  }
  const whole = [...moduleSymbol.getExports().values()].find(({ name }) => name === 'export=')
  const type = whole && checker.getTypeOfSymbol(unaliased(checker, whole))
  // The members of `module.exports = { a, b }` are imported by name.
  if (type?.getSymbol()?.flags === SymbolFlags.ObjectLiteral)
    for (const member of type.getProperties()) add(member, member.name, undefined, [member.name])
  else if (whole) add(whole, 'default', undefined, [])
  addAll(moduleSymbol)
  return found
}

export const byDeclaration = (all: readonly Export[]): Map<string, Reference> =>
  new Map(
    all
      .toReversed()
      .filter(({ typeOnly }) => !typeOnly)
      .map(({ symbol, reference }) => [symbolKey(symbol), reference]),
  )
