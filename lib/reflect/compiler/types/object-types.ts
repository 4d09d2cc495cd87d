import { ModifierFlags, type Node, SyntaxKind } from 'typescript/ast'
import { ElementFlags, type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { MemberNode, NodeId, TypeNode } from '../../graph/graph.js'
import { declarationOf, hasModifier, isPlatform, isPublic, nodeOf } from '../program/symbols.js'
import { schemaOfObject } from '../schemas/fields.js'
import { schemaBeside, schemaOfBrand } from '../schemas/search.js'
import { argumentsOfGeneric, heirsOf, operationsOn, producedAs, readClass } from './classes.js'
import { readDataType } from './data-types.js'
import { readMember } from './members.js'
import { backedBy, type Reading, typeArgumentsOf, unsupported } from './reading.js'
import { basesOf, hasRules, symbolNamedBy, type TypeSyntax } from './rule-syntax.js'
import { readFunction } from './signatures.js'
import { readFrameworkObject } from './stand-in-types.js'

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

export const platform: ObjectForm = (type, { checker, read, standIn }) => {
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

export const instance: ObjectForm = (type, reading) => {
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
export function isMarker(member: Symbol, { checker }: Reading): boolean {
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

/** In an intersection, a member must also suit the index signatures of the other sides. */
function withinIndex(member: MemberNode, index: NodeId, { add }: Reading): MemberNode {
  const both = add({ kind: 'intersection', types: [member.type, index] })
  // No literal has such a type if the two disagree. People write it all the same, and mean the member's own type.
  return {
    ...member,
    type: member.optional ? both : add({ kind: 'union', types: [both, member.type], isOrdered: true }),
  }
}

/** A framework's context is wide, and its parts point back at it, so no literal has its type. */
const isContext = (members: readonly Symbol[], { scope }: Reading): boolean =>
  members.filter(
    ({ flags, declarations }) =>
      !(flags & SymbolFlags.Optional) && !declarations.some(({ path }) => scope.rules.owns(path)),
  ).length >
  MANY_MEMBERS / 2

function structure(type: Type, reading: Reading): Extract<TypeNode, { kind: 'object' }> {
  const all = relevantMembers(type, reading)
  const isMachine =
    all.length > MANY_MEMBERS && all.filter(({ flags }) => flags & SymbolFlags.Method).length > MANY_MEMBERS / 2
  const named = all.filter(isPublic)
  const types = named.length > 0 ? reading.checker.getTypeOfSymbol(named) : []
  // A type that shows nothing but its marker hides what its values are.
  const isShown = named.length > 0 || type.getIndexInfos().length > 0 || type.getCallSignatures().length > 0
  const blocker = all.find(
    (member) =>
      !named.includes(member) && !(member.flags & SymbolFlags.Optional) && !(isShown && isMarker(member, reading)),
  )
  const indexes = type
    .getIndexInfos()
    .filter(({ keyType }) => !(keyType.flags & TypeFlags.ESSymbolLike))
    .map(({ keyType, valueType, isReadonly, declaration }) => {
      const { type: syntax, parameters } = (nodeOf(declaration) ?? {}) as {
        type?: Node
        parameters?: { type?: Node }[]
      }
      const key = reading.written(keyType, parameters?.[0].type)
      const isBinding =
        type.isIntersectionType() &&
        keyType.flags & TypeFlags.String &&
        !(valueType.flags & (TypeFlags.Any | TypeFlags.Unknown))
      return {
        node: { key, type: reading.written(valueType, syntax), readonly: isReadonly },
        binds: isBinding ? valueType : undefined,
      }
    })
  const members = named.map((member, at) =>
    indexes
      .filter(({ binds }) => binds && !reading.checker.isTypeAssignableTo(types[at], binds))
      .reduce((read, { node }) => withinIndex(read, node.type, reading), readMember(member, types[at], type, reading)),
  )
  return {
    kind: 'object',
    isBranded: all.some((member) => !named.includes(member) && !(member.flags & SymbolFlags.Optional)) || undefined,
    standIn: blocker || isMachine || isContext(all, reading) ? reading.standIn(type) : undefined,
    members,
    indexes: indexes.map(({ node }) => node),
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

/** newtype-ts declares a newtype as an object with two members. At run time it is its carrier. */
const newtype: ObjectForm = (type, reading) => {
  const members = type.getProperties()
  const carrier =
    members.length === 2 && members.some(({ name }) => name === '_URI') && members.find(({ name }) => name === '_A')
  if (!carrier) return undefined
  const node: TypeNode = {
    kind: 'intersection',
    types: [reading.read(reading.checker.getTypeOfSymbol(carrier))],
    isBranded: true,
  }
  return backedBy(schemaOfBrand(type, [], reading), node, reading)
}

/** An interface that extends a type with rules is that type, and its own members. */
function withBases(
  object: Extract<TypeNode, { kind: 'object' }>,
  type: Type,
  symbol: Symbol,
  reading: Reading,
): TypeNode {
  const { checker } = reading
  const isOwn = symbol.declarations.some(({ path }) => reading.scope.rules.owns(path))
  // An instance can't be merged with other members.
  const isClass = (base: TypeSyntax): boolean => Boolean((symbolNamedBy(base, reading)?.flags ?? 0) & SymbolFlags.Class)
  const ruled =
    isOwn && typeArgumentsOf(checker, type).length === 0
      ? basesOf(symbol).filter((base) => hasRules(base, reading) && !isClass(base))
      : []
  if (ruled.length === 0) return object
  const bases = ruled.map((base) => [checker.getTypeAtLocation(base)!, base] as const)
  const isInherited = ({ key }: MemberNode): boolean =>
    bases.some(([base]) => checker.getPropertyOfType(base, key) === checker.getPropertyOfType(type, key))
  const members = object.members.filter((member) => !isInherited(member))
  const own = members.length > 0 ? [reading.add({ ...object, members })] : []
  return { kind: 'intersection', types: [...bases.map(([base, syntax]) => reading.written(base, syntax)), ...own] }
}

const anyObject = (type: Type, reading: Reading): TypeNode => {
  const symbol = type.getSymbol()
  const object = structure(type, reading)
  if (!symbol || isPlatform(symbol)) return backedBy(schemaOfObject(type, reading), object, reading)
  const args = argumentsOfGeneric(type, reading).map(reading.read)
  const mapped = declarationOf(symbol)?.kind === SyntaxKind.MappedType ? type : undefined
  const classes = [...heirsOf(symbol, args, reading, mapped), ...producedAs(symbol, args, reading)]
  const methods = operationsOn(symbol, args, reading)
  if (!isNamed(symbol)) return backedBy(schemaOfObject(type, reading), { ...object, classes, methods }, reading)
  const whole = withBases({ ...object, classes, methods, name: symbol.name }, type, symbol, reading)
  return backedBy(whole.kind === 'object' ? schemaBeside(symbol, type, reading) : undefined, whole, reading)
}

const isNamed = (symbol: Symbol): boolean =>
  (symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class)) !== 0 && !isPlatform(symbol)

/** These know their own name, if they have one. */
const selfNamed: readonly ObjectForm[] = [tuple, platform, readDataType, instance]
const structural: readonly ObjectForm[] = [newtype, arrayLike, callable, readFrameworkObject]

function firstOf(forms: readonly ObjectForm[], type: Type, reading: Reading): TypeNode | undefined {
  for (const form of forms) {
    const node = form(type, reading)
    if (node) return node
  }
  return undefined
}

export function readObject(type: Type, reading: Reading): TypeNode {
  const known = firstOf(selfNamed, type, reading)
  if (known) return known
  const node = firstOf(structural, type, reading) ?? anyObject(type, reading)
  const symbol = type.getSymbol()
  if (!symbol || !isNamed(symbol)) return node
  const args = typeArgumentsOf(reading.checker, type).map(reading.read)
  return { kind: 'named', names: [symbol.name], type: reading.add(node), args }
}
