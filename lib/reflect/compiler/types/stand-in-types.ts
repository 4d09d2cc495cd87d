import { type CallExpression, SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { MemberNode, NodeId, TypeNode } from '../../graph/graph.js'
import { readMember } from './members.js'
import { type Reading, unsupported } from './reading.js'
import { readFunction } from './signatures.js'
import { isPlatform, isPublic } from '../program/symbols.js'

/** A type with more members than this gets only those that the project reads. */
const FEW_MEMBERS = 12
const MANY_FUNCTIONS = 30

const isOwn = (symbol: Symbol | undefined, { scope }: Reading): boolean =>
  symbol?.declarations.some(({ path }) => scope.rules.owns(path)) ?? false

/** A builder or a query of a dependency, which means nothing apart from the object that made it. */
function isMachinery(type: Type, reading: Reading): boolean {
  const symbol = type.getSymbol()
  if (!symbol || !(symbol.flags & SymbolFlags.Class) || isOwn(symbol, reading) || isPlatform(symbol)) return false
  return type.getProperties().filter(({ flags }) => flags & SymbolFlags.Method).length > FEW_MEMBERS
}

const resultOf = (type: Type, reading: Reading): NodeId =>
  (isMachinery(type, reading) ? standInFor(type, reading) : undefined) ?? reading.read(type)

const firstText = ({ arguments: [first] }: CallExpression): string | undefined =>
  first?.kind === SyntaxKind.StringLiteral ? (first as unknown as { text: string }).text : undefined

/** The result of a generic or overloaded method depends on its arguments, so it is taken from the project's own calls. */
function readMethod(member: Symbol, holder: Type, reading: Reading): TypeNode {
  const { checker, scope } = reading
  const signatures = checker.getNonNullableType(checker.getTypeOfSymbol(member)).getCallSignatures()
  const declared: TypeNode = { kind: 'function', ...readFunction(signatures, reading, holder), params: [], echoes: [] }
  const isSimple = signatures.length === 1 && signatures[0].getTypeParameters().length === 0
  const calls = isSimple ? [] : scope.uses().callsOf(holder, member.name)
  const results = isSimple ? [signatures[0].getReturnType()] : calls.map((call) => checker.getTypeAtLocation(call)!)
  if (results.length === 0) return declared
  if (results.every((result) => result === holder)) return { ...declared, returnsThis: true }
  if (new Set(results).size > 1 && calls.every((call) => firstText(call) !== undefined)) {
    const keys = [...new Set(calls.map(firstText))] as string[]
    const typesAt = (key: string): NodeId[] =>
      results.filter((_, index) => firstText(calls[index]) === key).map(reading.read)
    return {
      kind: 'lookup',
      members: keys.map((key) => ({
        key,
        optional: false,
        type: reading.add({ kind: 'intersection', types: typesAt(key) }),
      })),
    }
  }
  // A written result keeps its alias and its constraints.
  const isPlain = isSimple && !isMachinery(results[0], reading)
  return isPlain ? declared : { ...declared, returns: [...new Set(results)].map((result) => resultOf(result, reading)) }
}

/** A field that holds a generic or overloaded function, which the project calls as a method. */
function isCalledField(member: Symbol, holder: Type, { checker, scope }: Reading): boolean {
  const signatures = checker.getTypeOfSymbol(member).getCallSignatures()
  const isVaried = signatures.length > 1 || signatures.some((each) => each.getTypeParameters().length > 0)
  return isVaried && scope.uses().callsOf(holder, member.name).length > 0
}

function readStandIn(type: Type, reading: Reading): TypeNode {
  const { checker, scope } = reading
  const all = type.getProperties().filter(({ name }) => !name.startsWith('__@'))
  const awaited = all.some(({ name }) => name === 'then') ? checker.getAwaitedType(type) : undefined
  const isMethod = (member: Symbol): boolean => (member.flags & SymbolFlags.Method) !== 0
  const isWanted = (member: Symbol): boolean =>
    all.length <= FEW_MEMBERS || (isOwn(member, reading) && !isMethod(member)) || scope.uses().reads(member)
  const inherited = (name: string): boolean =>
    name in Object.prototype || (awaited !== undefined && name in Promise.prototype)
  const declared = all.filter(({ name }) => !inherited(name))
  const members = declared
    .filter((member) => isWanted(member) && isPublic(member))
    .map((member): MemberNode => {
      if (!isMethod(member) && !isCalledField(member, type, reading))
        return readMember(member, checker.getTypeOfSymbol(member), type, reading)
      const read = reading.defer(`stand-in ${type.id}.${member.name}`, (inner) => readMethod(member, type, inner))
      return { key: member.name, optional: (member.flags & SymbolFlags.Optional) !== 0, method: true, type: read }
    })
  const [constructs, calls] = [type.getConstructSignatures(), type.getCallSignatures()]
  const callable = (): TypeNode => ({
    kind: 'function',
    ...readFunction(constructs.length > 0 ? constructs.slice(0, 1) : calls, reading),
    constructs: constructs.length > 0,
  })
  const promise = (): TypeNode => ({ kind: 'global', name: 'Promise', args: [reading.read(awaited!)] })
  const base = awaited ? promise() : constructs.length + calls.length > 0 ? callable() : undefined
  return {
    kind: 'standIn',
    name: (type.getAliasSymbol() ?? type.getSymbol())?.name ?? 'an object',
    members,
    base: base && reading.add(base),
    declared: declared.filter(({ flags }) => !(flags & SymbolFlags.Optional)).map(({ name }) => name),
  }
}

/** The node of an object that can take the place of a type's values, where the run allows that. */
export function standInFor(type: Type, reading: Reading): NodeId | undefined {
  if (!reading.scope.rules.standIns) return undefined
  return reading.defer(`stand-in ${type.id} ${[...reading.bindings].join()}`, (inner) => readStandIn(type, inner))
}

/** A dependency's interface with so many functions is a framework's own object. Reading them all is slow, and has no end. */
export function readFrameworkObject(type: Type, reading: Reading): TypeNode | undefined {
  const { checker, scope } = reading
  const required = type.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Optional))
  if (!scope.rules.standIns || required.length <= MANY_FUNCTIONS) return undefined
  const foreign = required.filter((member) => !isPlatform(member) && !isOwn(member, reading))
  const types = foreign.length > MANY_FUNCTIONS ? checker.getTypeOfSymbol(foreign) : []
  if (types.filter((each) => each.getCallSignatures().length > 0).length <= MANY_FUNCTIONS) return undefined
  const name = (type.getAliasSymbol() ?? type.getSymbol())?.name ?? 'an object'
  return { ...unsupported(name, 'only its own package makes one'), standIn: reading.standIn(type) }
}
