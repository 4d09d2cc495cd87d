import { type CallExpression, type Node, type PropertyAccessExpression, SyntaxKind } from 'typescript/ast'
import type { Checker, Symbol, Type } from 'typescript/sync'
import { keyOf } from './symbols.js'

/** Where the project's own code reads members, so that a type of hundreds can be cut down to those that matter. */
export class Uses {
  private readonly accesses = new Map<string, PropertyAccessExpression[]>()
  private readonly destructured = new Set<string>()
  private readonly declarations = new Map<string, Set<string>>()

  constructor(
    private readonly checker: Checker,
    files: readonly Node[],
  ) {
    const visit = (node: Node): void => {
      const { name, propertyName } = node as { name?: { text?: string }; propertyName?: { text?: string } }
      if (node.kind === SyntaxKind.BindingElement) this.destructured.add((propertyName ?? name)?.text ?? '')
      if (node.kind === SyntaxKind.PropertyAccessExpression) {
        if (!this.accesses.has(name!.text!)) this.accesses.set(name!.text!, [])
        this.accesses.get(name!.text!)!.push(node as PropertyAccessExpression)
      }
      node.forEachChild(visit)
    }
    files.forEach(visit)
  }

  /** Whether some code may read this very member. */
  reads({ name, declarations }: Symbol): boolean {
    if (this.destructured.has(name)) return true
    const accesses = this.accesses.get(name)
    if (!accesses) return false
    if (!this.declarations.has(name)) {
      const symbols = this.checker.getSymbolAtLocation(accesses.map((access) => access.name))
      this.declarations.set(name, new Set(symbols.flatMap((symbol) => symbol?.declarations.map(keyOf) ?? [])))
    }
    return declarations.some((declaration) => this.declarations.get(name)!.has(keyOf(declaration)))
  }

  /** The calls of a method on values of exactly one type. */
  callsOf(holder: Type, name: string): CallExpression[] {
    const callees = (this.accesses.get(name) ?? []).filter(
      (access) =>
        access.parent.kind === SyntaxKind.CallExpression && (access.parent as CallExpression).expression === access,
    )
    const types = callees.length > 0 ? this.checker.getTypeAtLocation(callees.map(({ expression }) => expression)) : []
    return callees
      .filter((_, index) => types[index] && this.checker.getNonNullableType(types[index]) === holder)
      .map(({ parent }) => parent as CallExpression)
  }
}
