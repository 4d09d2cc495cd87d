import { type Node, SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { MemberNode, NodeId } from '../../graph/graph.js'
import { decoratorsOf } from '../frameworks/decorators.js'
import { isInjectedField } from '../frameworks/injection.js'
import { readMember } from './members.js'
import type { Reading } from './reading.js'
import { isPublic, nodeOf } from '../program/symbols.js'

type Field = Node & { readonly initializer?: Node }

const constructorOf = ({ parent }: Node): Node | undefined =>
  [...(parent as Node & { members: readonly Node[] }).members].find(({ kind }) => kind === SyntaxKind.Constructor)

/** The fields that `new` leaves unset, for a framework or a caller to fill. */
export function unsetFieldsOf(type: Type, reading: Reading): NodeId | undefined {
  const { checker, scope } = reading
  const own = type
    .getProperties()
    .filter(({ declarations: [first] }) => first && scope.rules.owns(first.path) && !/\.d\.[cm]?ts$/.test(first.path))
  const isData = own.every(({ flags }) => !(flags & SymbolFlags.Method))
  const mayBeUndefined = (member: Symbol): boolean => {
    const found = checker.getTypeOfSymbol(member)
    return (found.isUnionType() ? found.getTypes() : [found]).some(
      ({ flags }) => flags & (TypeFlags.Undefined | TypeFlags.Any),
    )
  }
  const isUnset = (member: Symbol, field: Field): boolean => {
    if (isInjectedField(field)) return true
    const constructor = constructorOf(field)
    const isDecorated = decoratorsOf(field).length > 0
    if (!isPublic(member) || constructor?.getText().includes(`this.${member.name}`)) return false
    if (field.initializer) return isData && isDecorated
    // In a class with methods, a field that may be empty is state that only those methods should set.
    return isData || (!constructor && (isDecorated || !mayBeUndefined(member)))
  }
  const members = own.flatMap((member): MemberNode[] => {
    const field = nodeOf(member.declarations[0]) as Field | undefined
    if (field?.kind !== SyntaxKind.PropertyDeclaration || !isUnset(member, field)) return []
    const read = readMember(member, checker.getTypeOfSymbol(member), type, reading)
    return [{ ...read, optional: read.optional || field.initializer !== undefined }]
  })
  return members.length > 0 ? reading.add({ kind: 'object', members, indexes: [] }) : undefined
}
