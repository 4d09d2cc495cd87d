import { ModifierFlags, type Node, SyntaxKind } from 'typescript/ast'
import { CheckFlags, ElementFlags, type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { MemberNode, NodeId, TypeNode } from '../graph/graph.js'
import { heirsOf, readClass } from './classes.js'
import { constraintsOf } from './docs.js'
import { type Reading, typeArgumentsOf, unsupported } from './reading.js'
import { constrained, readFunction } from './signatures.js'
import { declarationOf, hasModifier, isPlatform, isPublic, nodeOf } from './symbols.js'

/** Platform interfaces that have no class of their name, and still have an entry. */
const PROTOCOLS =
  /^(Readonly(Map|Set)|PromiseLike|ArrayLike|ArrayBufferView|TemplateStringsArray|(Async)?(Itera(ble|tor)\w*|Generator))$/

type ObjectForm = (type: Type, reading: Reading) => TypeNode | undefined

const tuple: ObjectForm = (type, { checker, read }) => {
  if (!type.isTupleType()) return undefined
  const flags = type.getTarget().elementFlags
  if (flags.some((flag) => flag & ElementFlags.Variadic))
    return unsupported(checker.typeToString(type), 'it spreads a type variable')
  const items = checker.getTypeArguments(type).slice(0, flags.length).map(read)
  const restAt = flags.findIndex((flag) => flag & ElementFlags.Rest)
  const min = flags.filter((flag) => flag & ElementFlags.Required).length
  if (restAt < 0) return { kind: 'list', head: items, tail: [], min }
  return { kind: 'list', head: items.slice(0, restAt), rest: items[restAt], tail: items.slice(restAt + 1), min }
}

const platform: ObjectForm = (type, { checker, read }) => {
  const symbol = type.getSymbol()
  if (!symbol || !isPlatform(symbol) || !(symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class))) return undefined
  const args = typeArgumentsOf(checker, type).map(read)
  if (/^(Readonly|Concat)?Array$/.test(symbol.name)) return { kind: 'list', head: [], rest: args[0], tail: [], min: 0 }
  const name = /^(Array|Map|Set|String|RegExpString)Iterator$/.test(symbol.name) ? 'IterableIterator' : symbol.name
  return symbol.flags & SymbolFlags.Value || PROTOCOLS.test(name) ? { kind: 'global', name, args } : undefined
}

const instance: ObjectForm = (type, reading) => {
  const symbol = type.getSymbol()
  if (!symbol || !(symbol.flags & (SymbolFlags.Class | SymbolFlags.Enum))) return undefined
  if (type.isTypeReference() || type.isClassOrInterface()) return readClass(type, symbol, reading)
  const reference = reading.scope.locate(symbol)
  return reference && { kind: 'value', reference }
}

/** An interface that extends an array, or an intersection with one. Members named by a number are its first items. */
const arrayLike: ObjectForm = (type, { checker, read }) => {
  const members = type.getProperties()
  if (!members.some((member) => member.name === 'concat' && isPlatform(member))) return undefined
  const rest = type.getIndexInfos().find(({ keyType }) => keyType.flags & TypeFlags.Number)?.valueType
  const own = members.filter(
    (member) =>
      !(member.flags & SymbolFlags.Optional) && !isPlatform(member) && !/^_|brand|^length$/i.test(member.name),
  )
  if (!rest || own.some(({ name }) => !/^\d+$/.test(name)))
    return unsupported(checker.typeToString(type), 'it is an array with further members')
  const head = Array.from({ length: Math.max(0, ...own.map(({ name }) => Number(name) + 1)) }, (_, index) => {
    const member = own.find(({ name }) => name === String(index))
    return read(member ? checker.getTypeOfSymbol(member) : rest)
  })
  return { kind: 'list', head, rest: read(rest), tail: [], min: head.length }
}

function readMember(member: Symbol, declared: Type, holder: Type, reading: Reading): MemberNode {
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
  return {
    key: member.name,
    optional,
    type: constrained(reading, reading.written(type, nodes[0]?.type), Object.fromEntries(constraints)),
  }
}

/** A symbol that is only declared marks a type, and does not exist at run time. */
function isMarker(member: Symbol, { checker }: Reading): boolean {
  const name = (declarationOf(member) as { name?: Node & { expression?: Node } } | undefined)?.name
  const key = name?.kind === SyntaxKind.ComputedPropertyName ? checker.getSymbolAtLocation(name.expression!) : undefined
  const declaration = key && declarationOf(key)
  return (
    declaration !== undefined &&
    hasModifier(declaration.parent?.parent, ModifierFlags.Ambient) &&
    !declaration.getSourceFile().isDeclarationFile
  )
}

function structure(type: Type, reading: Reading): Extract<TypeNode, { kind: 'object' }> {
  const all = type.getProperties()
  const named = all.filter(isPublic)
  const types = named.length > 0 ? reading.checker.getTypeOfSymbol(named) : []
  const blocker = all.find(
    (member) => !named.includes(member) && !(member.flags & SymbolFlags.Optional) && !isMarker(member, reading),
  )
  const indexes = type.getIndexInfos().filter(({ keyType }) => !(keyType.flags & TypeFlags.ESSymbolLike))
  return {
    kind: 'object',
    members: named.map((member, index) => readMember(member, types[index], type, reading)),
    indexes: indexes.map(({ keyType, valueType }) => ({ key: reading.read(keyType), type: reading.read(valueType) })),
    obstacle: blocker && `its member ${blocker.name.replace(/^__@(\w+).*/, '[$1]')} is private or named by a symbol`,
  }
}

const callable: ObjectForm = (type, reading) => {
  const constructs = type.getConstructSignatures().length > 0
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()]
  if (signatures.length === 0) return undefined
  const statics = type.getProperties().length > 0 ? structure(type, reading) : undefined
  const members =
    statics && reading.add({ ...statics, members: statics.members.filter(({ key }) => key !== 'prototype') })
  const node: TypeNode = { kind: 'function', ...readFunction(signatures, reading), members }
  return constructs ? { ...node, constructs, calls: reading.add({ kind: 'calls', signatures: [] }) } : node
}

const anyObject = (type: Type, reading: Reading): TypeNode => {
  const symbol = type.getSymbol()
  const object = structure(type, reading)
  if (!symbol || isPlatform(symbol)) return object
  const classes = heirsOf(symbol, typeArgumentsOf(reading.checker, type).map(reading.read), reading)
  const isNamed = (symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class)) !== 0
  return isNamed
    ? { kind: 'named', names: [symbol.name], type: reading.add({ ...object, classes, name: symbol.name }) }
    : { ...object, classes }
}

const forms: readonly ObjectForm[] = [tuple, platform, instance, arrayLike, callable]

export function readObject(type: Type, reading: Reading): TypeNode {
  for (const form of forms) {
    const node = form(type, reading)
    if (node) return node
  }
  return anyObject(type, reading)
}

/** With a primitive, a platform class or a tuple, the other members of an intersection are a brand. */
export function readIntersection(type: Type, reading: Reading): TypeNode {
  const parts = type.isIntersectionType() ? type.getTypes() : []
  const isSolid = (part: Type): boolean =>
    !part.isObjectType() ||
    part.isTupleType() ||
    /global|union/.test((platform(part, reading) ?? instance(part, reading))?.kind ?? '')
  const solid: NodeId[] = parts.filter(isSolid).map(reading.read)
  if (solid.length === 0) return readObject(type, reading)
  const isBrand = (part: Type): boolean =>
    part
      .getProperties()
      .every((member) => /^_|brand|tag|kind|type/i.test(member.name) || member.flags & SymbolFlags.Optional)
  const others = parts.filter((part) => !isSolid(part))
  const arrays = others.filter((part) => reading.checker.isArrayType(part))
  const hasPrimitive = parts.some((part) => !part.isObjectType() && !part.isTypeParameter())
  if (hasPrimitive || others.every((part) => arrays.includes(part) || isBrand(part))) {
    return { kind: 'intersection', types: [...solid, ...arrays.map(reading.read)] }
  }
  return parts.some((part) => part.isTypeParameter())
    ? { kind: 'intersection', types: parts.map(reading.read) }
    : unsupported(reading.checker.typeToString(type), 'it adds members to an instance of a class')
}
