import { type Node, SyntaxKind } from 'typescript/ast'
import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import type { SchemaPlace } from '../../graph/graph.js'
import type { Reading } from '../types/reading.js'
import { placeOfName, placeOfVariable, roleFor } from './values.js'
import { nodeOf } from '../program/symbols.js'

// A member of an inferred type is still declared where its schema was written, however the type was then picked from,
// extended or passed through generics.

type Holder = Node & { readonly name: Node & { readonly text?: string }; readonly initializer?: Node }

const FIELDS = new Set([SyntaxKind.PropertyAssignment, SyntaxKind.ShorthandPropertyAssignment])

/** A field of an object literal, the fields around it, and last the variable that holds them all. */
function holdersOf(member: Symbol): Holder[] {
  const field = nodeOf(member.declarations[0])
  if (!field || !FIELDS.has(field.kind)) return []
  const holders: Holder[] = []
  for (let node: Node | undefined = field; node; node = node.parent) {
    if (node.kind === SyntaxKind.VariableDeclaration) return [...holders, node as Holder]
    // A function that makes schemas has none to find, unless it is a getter that a schema calls.
    const isFunction = /Function|Method/.test(SyntaxKind[node.kind])
    if (isFunction && node.parent.kind !== SyntaxKind.CallExpression) break
    if (FIELDS.has(node.kind)) holders.push(node as Holder)
  }
  return holders
}

function placeOf(holders: readonly Holder[], type: Type, reading: Reading): SchemaPlace | undefined {
  const { checker } = reading
  const [{ name, initializer, kind }] = holders
  const role = roleFor(
    checker.getTypeAtLocation(kind === SyntaxKind.PropertyAssignment ? initializer! : name),
    type,
    checker,
    'rebuilt',
  )
  if (!role || role === 'guard') return undefined
  const named = kind === SyntaxKind.PropertyAssignment && initializer!.kind === SyntaxKind.Identifier
  const own = named ? placeOfName(initializer!, reading) : undefined
  if (own) return { ...own, role }
  const variable = holders.at(-1)!
  const symbol =
    variable.kind === SyntaxKind.VariableDeclaration ? checker.getSymbolAtLocation(variable.name) : undefined
  const place = symbol && placeOfVariable(symbol, reading)
  const fields = holders.slice(0, -1).map((holder) => holder.name.text ?? '')
  if (place) return { ...place, role, fields: fields.toReversed() }
  return { role, written: `the schema of ${name.getText()}` }
}

/** The members of an object that have one text as their type. */
function tagsOf(holder: Type, { checker }: Reading): Record<string, string> {
  const members = holder.getProperties()
  const types = checker.getTypeOfSymbol(members) as readonly (Type & { value?: unknown })[]
  return Object.fromEntries(
    types.flatMap(({ value }, at) => (typeof value === 'string' ? [[members[at].name, value]] : [])),
  )
}

/** The schema of one member, if the member still has the type that it gives. */
export function schemaOfMember(member: Symbol, type: Type, holder: Type, reading: Reading): SchemaPlace | undefined {
  const holders = type.flags & (TypeFlags.Unit | TypeFlags.Boolean) ? [] : holdersOf(member)
  const place = holders.length > 0 ? placeOf(holders, type, reading) : undefined
  const isBranch = place?.fields && holders[0].parent.parent.parent.kind === SyntaxKind.ArrayLiteralExpression
  return isBranch ? { ...place, tags: tagsOf(holder, reading) } : place
}

/** The schema that gives exactly this object type, found from where its members were written. */
export function schemaOfObject(type: Type, reading: Reading): SchemaPlace | undefined {
  const members = type.getProperties()
  // A schema that extends another has the other's members first.
  for (const member of new Set([members.at(-1), members[0]])) {
    const holders = member ? holdersOf(member).slice(1) : []
    const place = holders.length > 0 ? placeOf(holders, type, reading) : undefined
    if (place?.reference) return place
  }
  return undefined
}
