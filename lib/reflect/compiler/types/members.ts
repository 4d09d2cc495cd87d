import { ModifierFlags, type Node } from 'typescript/ast'
import { CheckFlags, type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { MemberNode, TypeNode } from '../../graph/graph.js'
import { constraintsOf } from '../jsdoc/tags.js'
import type { Reading } from './reading.js'
import { schemaOfMember } from '../schemas/fields.js'
import { constrained, readFunction } from './signatures.js'
import { injectedAt } from '../frameworks/injection.js'
import { hasModifier, nodeOf } from '../program/symbols.js'
import { validated } from '../frameworks/class-validator.js'

/** A mapped type may add the modifier or take it away, which only the checker knows. */
const isReadonly = (member: Symbol, declaration: Node | undefined, { checker }: Reading): boolean =>
  member.checkFlags & (CheckFlags.Mapped | CheckFlags.SyntheticProperty)
    ? checker.isReadonlySymbol(member)
    : hasModifier(declaration, ModifierFlags.Readonly)

/** Whether a member was written as optional, in a type or in a schema. */
function wasOptional(declaration: Node | undefined): boolean {
  const { postfixToken, initializer } = (declaration ?? {}) as { postfixToken?: Node; initializer?: Node }
  return postfixToken?.getText() === '?' || /\b(optional|nullish)\b/.test(initializer?.getText() ?? '')
}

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
  // A member that several sides of an intersection declare has the rules of each.
  const isShared = (member.checkFlags & CheckFlags.SyntheticProperty) !== 0 && nodes.length > 1
  const sides = [...new Set((isShared ? nodes : nodes.slice(0, 1)).map((node) => reading.written(type, node?.type)))]
  const ruled = sides.length > 1 ? sides.filter((side) => side !== reading.read(type)) : sides
  const written =
    ruled.length > 1 ? reading.add({ kind: 'intersection', types: ruled }) : (ruled[0] ?? reading.read(type))
  const place = schemaOfMember(member, type, holder, reading)
  const own = place ? reading.add({ kind: 'schema', ...place, type: written }) : written
  const id = constrained(reading, injectedAt(nodes[0], type, reading) ?? own, Object.fromEntries(constraints))
  const readonly = isReadonly(member, nodes[0], reading) || undefined
  const isDefined = (!optional && (member.checkFlags & CheckFlags.Mapped) !== 0 && wasOptional(nodes[0])) || undefined
  return { key: member.name, optional, readonly, isDefined, type: validated(id, type, nodes[0], reading) }
}
