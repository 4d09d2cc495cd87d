import { ModifierFlags, type Node, SyntaxKind } from 'typescript/ast'
import { ElementFlags, type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { NodeId, TypeNode } from '../graph/graph.js'
import { heirsOf, producedAs, readClass } from './classes.js'
import { readMember } from './members.js'
import { type Reading, typeArgumentsOf, unsupported } from './reading.js'
import { readFunction } from './signatures.js'
import { declarationOf, hasModifier, isPlatform, isPublic } from './symbols.js'

/** Platform interfaces that have no class of their name, and still have an entry. */
const PROTOCOLS =
  /^(Readonly(Map|Set)|PromiseLike|ArrayLike|ArrayBufferView|TemplateStringsArray|(Async)?(Itera(ble|tor)\w*|Generator))$/

/** The interfaces of the NodeJS namespace that have an entry. Some share their name with a class of the web. */
const NODE_INTERFACES = /^((Readable|Writable|ReadWrite)Stream|EventEmitter)$/
/** A dependency's type with more members than this, such as the props of an element, is cut down for a target. */
const MANY_MEMBERS = 60

type ObjectForm = (type: Type, reading: Reading) => TypeNode | undefined

const tuple: ObjectForm = (type, { checker, read }) => {
  if (!type.isTupleType()) return undefined
  const { elementFlags: flags, readonly } = type.getTarget()
  if (flags.some((flag) => flag & ElementFlags.Variadic))
    return unsupported(checker.typeToString(type), 'it spreads a type variable')
  const items = checker.getTypeArguments(type).slice(0, flags.length).map(read)
  const restAt = flags.findIndex((flag) => flag & ElementFlags.Rest)
  const min = flags.filter((flag) => flag & ElementFlags.Required).length
  if (restAt < 0) return { kind: 'list', head: items, tail: [], min, readonly }
  return {
    kind: 'list',
    head: items.slice(0, restAt),
    rest: items[restAt],
    tail: items.slice(restAt + 1),
    min,
    readonly,
  }
}

const platform: ObjectForm = (type, { checker, read, standIn }) => {
  const symbol = type.getSymbol()
  if (!symbol || !isPlatform(symbol) || !(symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class))) return undefined
  const args = typeArgumentsOf(checker, type).map(read)
  if (/^(Readonly|Concat)?Array$/.test(symbol.name))
    return { kind: 'list', head: [], rest: args[0], tail: [], min: 0, readonly: symbol.name === 'ReadonlyArray' }
  const name = /^(Array|Map|Set|String|RegExpString)Iterator$/.test(symbol.name) ? 'IterableIterator' : symbol.name
  const isNodes = symbol.declarations.every(({ path }) => /\/(@types\/node|node-types)\//.test(path))
  if (isNodes && !(symbol.flags & SymbolFlags.Value) && NODE_INTERFACES.test(name))
    return { kind: 'global', name: `Node${name}`, args: [] }
  if (isNodes && symbol.flags & SymbolFlags.Class) return { kind: 'global', name, args, standIn: standIn(type) }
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

/** Without those that every function has, nor the optional ones of a wide type that nothing in the project reads. */
function relevantMembers(type: Type, { scope }: Reading): readonly Symbol[] {
  const all = type.getProperties().filter((member) => !isFunctions(member))
  const matters = (member: Symbol): boolean =>
    !(member.flags & SymbolFlags.Optional) ||
    member.name === 'children' ||
    member.declarations.some(({ path }) => scope.rules.owns(path)) ||
    scope.uses().reads(member)
  return scope.rules.standIns && all.length > MANY_MEMBERS ? all.filter(matters) : all
}

const isFunctions = (member: Symbol): boolean => isPlatform(member) && member.getParent()?.name === 'Function'

function structure(type: Type, reading: Reading): Extract<TypeNode, { kind: 'object' }> {
  const all = relevantMembers(type, reading)
  const isMachine =
    all.length > MANY_MEMBERS && all.filter(({ flags }) => flags & SymbolFlags.Method).length > MANY_MEMBERS / 2
  const named = all.filter(isPublic)
  const types = named.length > 0 ? reading.checker.getTypeOfSymbol(named) : []
  const blocker = all.find(
    (member) => !named.includes(member) && !(member.flags & SymbolFlags.Optional) && !isMarker(member, reading),
  )
  const indexes = type.getIndexInfos().filter(({ keyType }) => !(keyType.flags & TypeFlags.ESSymbolLike))
  return {
    kind: 'object',
    isBranded: all.some((member) => !named.includes(member) && !(member.flags & SymbolFlags.Optional)) || undefined,
    standIn: blocker || isMachine ? reading.standIn(type) : undefined,
    members: named.map((member, index) => readMember(member, types[index], type, reading)),
    indexes: indexes.map(({ keyType, valueType, isReadonly }) => ({
      key: reading.read(keyType),
      type: reading.read(valueType),
      readonly: isReadonly,
    })),
    obstacle: blocker && `its member ${blocker.name.replace(/^__@(\w+).*/, '[$1]')} is private or named by a symbol`,
  }
}

const callable: ObjectForm = (type, reading) => {
  const constructs = type.getConstructSignatures().length > 0
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()]
  if (signatures.length === 0) return undefined
  const statics = relevantMembers(type, reading).length > 0 ? structure(type, reading) : undefined
  const members =
    statics &&
    reading.add({ ...statics, standIn: undefined, members: statics.members.filter(({ key }) => key !== 'prototype') })
  const node: TypeNode = { kind: 'function', ...readFunction(signatures, reading), members, standIn: statics?.standIn }
  return constructs ? { ...node, constructs, calls: reading.add({ kind: 'calls', signatures: [] }) } : node
}

const anyObject = (type: Type, reading: Reading): TypeNode => {
  const symbol = type.getSymbol()
  const object = structure(type, reading)
  if (!symbol || isPlatform(symbol)) return object
  const args = typeArgumentsOf(reading.checker, type).map(reading.read)
  const classes = [...heirsOf(symbol, args, reading), ...producedAs(symbol, args, reading)]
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
    return {
      kind: 'intersection',
      types: [...solid, ...arrays.map(reading.read)],
      isBranded: others.some(
        (part) => !arrays.includes(part) && part.getProperties().some(({ flags }) => !(flags & SymbolFlags.Optional)),
      ),
    }
  }
  return parts.some((part) => part.isTypeParameter())
    ? { kind: 'intersection', types: parts.map(reading.read) }
    : {
        ...unsupported(reading.checker.typeToString(type), 'it adds members to an instance of a class'),
        standIn: reading.standIn(type),
      }
}
