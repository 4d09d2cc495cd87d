import { type Node, SyntaxKind } from 'typescript/ast'
import { SymbolFlags, type Type } from 'typescript/sync'
import type { NodeId } from '../../graph/graph.js'
import type { Reading } from '../types/reading.js'
import { decoratorsOf } from './decorators.js'
import { isPlatform } from '../program/symbols.js'

/** Such a decorator describes data. Any other on a class hands it to a container. */
const DESCRIBES_DATA = /Entity|Schema|Type$|Table|Embeddable|Model/

export const isInjectedField = (field: Node | undefined): boolean =>
  decoratorsOf(field).some(({ name }) => /inject|autowired/i.test(name))

/** The stand-in for a parameter or a field that a container supplies, if its type has behaviour to stand in for. */
export function injectedAt(node: Node | undefined, declared: Type, reading: Reading): NodeId | undefined {
  const isOfConstructor = node?.kind === SyntaxKind.Parameter && node.parent.kind === SyntaxKind.Constructor
  const isManaged = (): boolean =>
    decoratorsOf(node).length > 0 || decoratorsOf(node!.parent.parent).some(({ name }) => !DESCRIBES_DATA.test(name))
  if (!(isOfConstructor ? isManaged() : isInjectedField(node))) return undefined
  const type = reading.checker.getNonNullableType(declared)
  const isObject = (type.isObjectType() || type.isIntersectionType()) && !isPlatform(type.getSymbol())
  const hasMethods =
    isObject && type.getProperties().some((member) => member.flags & SymbolFlags.Method && !isPlatform(member))
  return hasMethods ? reading.standIn(type) : undefined
}
