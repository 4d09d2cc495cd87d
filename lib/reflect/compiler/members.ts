import { ModifierFlags, type Node } from 'typescript/ast'
import { CheckFlags, type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { MemberNode, TypeNode } from '../graph/graph.js'
import { constraintsOf } from './docs.js'
import type { Reading } from './reading.js'
import { constrained, readFunction } from './signatures.js'
import { injectedAt } from './injection.js'
import { hasModifier, nodeOf } from './symbols.js'
import { validated } from './validators.js'

/** A mapped type may add the modifier or take it away, which only the checker knows. */
const isReadonly = (member: Symbol, declaration: Node | undefined, { checker }: Reading): boolean =>
  member.checkFlags & (CheckFlags.Mapped | CheckFlags.SyntheticProperty)
    ? checker.isReadonlySymbol(member)
    : hasModifier(declaration, ModifierFlags.Readonly)

export function readMember(member: Symbol, declared: Type, holder: Type, reading: Reading): MemberNode {
  const optional = (member.flags & SymbolFlags.Optional) !== 0
  const type = optional ? reading.checker.getNonMissingTypeOfSymbol(member) : declared
  if (member.flags & SymbolFlags.Method) {
    const read = (inner: Reading): TypeNode => {
      const signatures = type.getCallSignatures()
      return signatures.length > 0
        ? { kind: 'function', ...readFunction(signatures, inner, holder) }
        : { kind: 'union', types: [inner.read(type)] }
    }
    const key = `${holder.id}.${member.name} ${[...reading.bindings].join()}`
    return { key: member.name, optional, method: true, type: reading.defer(key, read) }
  }
  const nodes = member.declarations.map(nodeOf) as ((Node & { type?: Node }) | undefined)[]
  // A mapped type keeps the declaration of a member whose type it may have changed.
  const keepsType = (node: (typeof nodes)[number]): boolean =>
    !(member.checkFlags & CheckFlags.Mapped) ||
    (node?.type !== undefined && reading.checker.getTypeAtLocation(node.type) === type)
  const constraints = nodes.flatMap((node) => {
    const found = Object.entries(constraintsOf(node))
    return found.length > 0 && keepsType(node) ? found : []
  })
  const id = constrained(
    reading,
    injectedAt(nodes[0], type, reading) ?? reading.written(type, nodes[0]?.type),
    Object.fromEntries(constraints),
  )
  const readonly = isReadonly(member, nodes[0], reading) || undefined
  return { key: member.name, optional, readonly, type: validated(id, type, nodes[0], reading) }
}
