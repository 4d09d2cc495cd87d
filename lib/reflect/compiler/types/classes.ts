import { ModifierFlags } from 'typescript/ast'
import { type Signature, type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { Json } from '../../../generate/shapes/stored.js'
import type { MakerNode, NodeId, Reference, StepNode, TypeNode } from '../../graph/graph.js'
import { filledContext } from '../frameworks/handlers.js'
import { declarationOf, declaredName, hasModifier, isHidden, isPublic, nodeOf, symbolKey } from '../program/symbols.js'
import { type Reading, typeArgumentsOf } from './reading.js'
import { readSignature } from './signatures.js'
import { unsetFieldsOf } from './unset-fields.js'

const SETTINGS = /opt|config|settings|^init$/i

export const classNameOf = (symbol: Symbol): string => declaredName(symbol) ?? symbol.name

/** The constructors that code outside the class may call. */
export function constructorsOf({ checker }: Pick<Reading, 'checker'>, symbol: Symbol): readonly Signature[] {
  if (hasModifier(declarationOf(symbol), ModifierFlags.Abstract)) return []
  return checker
    .getTypeOfSymbol(symbol)
    .getConstructSignatures()
    .filter(({ declaration }) => !isHidden(nodeOf(declaration)))
}

/** The type arguments of a class, an interface, or an alias of an object type. */
export const argumentsOfGeneric = (type: Type, { checker }: Reading): readonly Type[] =>
  type.isTypeReference() ? typeArgumentsOf(checker, type) : type.getAliasTypeArguments()

/** Binds the variables in a maker's result to the arguments that are wanted. It fails if the result fixes one, or ties two. */
function bindTo(result: Type, args: readonly NodeId[], reading: Reading): Reading | undefined {
  const pairs = argumentsOfGeneric(result, reading).map((type, index) => [type, args[index]] as const)
  // A `DateTime<true>` is a `DateTime<boolean>`.
  const formsOf = (type: Type): Type[] => [type, reading.checker.getBaseTypeOfLiteralType(type) ?? type]
  const fits = pairs.every(([type, wanted]) =>
    type.isTypeParameter()
      ? pairs.every(([other, its]) => other !== type || its === wanted)
      : formsOf(type).some((form) => reading.read(form) === wanted),
  )
  return fits ? reading.bind(pairs.filter(([type]) => type.isTypeParameter())) : undefined
}

function makersOf(symbol: Symbol, owner: Reference, args: readonly NodeId[], reading: Reading): MakerNode[] {
  const { checker } = reading
  const constructors = constructorsOf(reading, symbol)
  // A dependency is not instrumented, so nothing cuts off a static method of it that computes at length.
  const isOwn = symbol.declarations.some(({ path }) => reading.scope.rules.owns(path))
  const statics = checker
    .getTypeOfSymbol(symbol)
    .getProperties()
    .filter((member) => (isOwn || constructors.length === 0) && member.name !== 'prototype' && isPublic(member))
  const candidates = [
    ...constructors.map((signature) => ({ signature, method: undefined })),
    ...statics.flatMap((member) =>
      checker
        .getTypeOfSymbol(member)
        .getCallSignatures()
        .map((signature) => ({ signature, method: member.name })),
    ),
  ]
  return candidates.flatMap(({ signature, method }) => {
    // A factory may answer null for input that it refuses.
    const result = checker.getNonNullableType(signature.getReturnType())
    const branches = result.isUnionType() ? result.getTypes() : [result]
    const isOurs = branches.every((branch) => branch.getSymbol() === symbol)
    const bound = isOurs ? branches.map((branch) => bindTo(branch, args, reading)).find(Boolean) : undefined
    if (!bound) return []
    const { params } = readSignature(signature, bound)
    const settingsAt = isOwn ? -1 : params.findIndex(({ name, optional }) => optional && SETTINGS.test(name))
    return [{ owner, method, params, settingsAt: settingsAt < 0 ? undefined : settingsAt }]
  })
}

/** The exported functions that return a type, as makers of it. */
function producersOf(symbol: Symbol, args: readonly NodeId[], reading: Reading): MakerNode[] {
  const { checker, scope, making, toMake } = reading
  // A function from `Box<T[]>` to `Box<T>` would call for one from `Box<T[][]>`, and so on.
  if ((making.get(symbol.id) ?? args.join()) !== args.join()) return []
  return scope.producersOf(symbol).flatMap(({ symbol: producer, reference }) =>
    checker
      .getTypeOfSymbol(producer)
      .getCallSignatures()
      .flatMap((signature) => {
        const result = checker.getNonNullableType(signature.getReturnType())
        const bound = result.getSymbol() === symbol ? bindTo(result, args, toMake(symbol, args)) : undefined
        return bound ? [{ owner: reference, isCall: true, params: readSignature(signature, bound).params }] : []
      })
      .slice(0, 2),
  )
}

/** For a type that is no class: the values that the project's own functions return, if any do. */
export function producedAs(symbol: Symbol, args: readonly NodeId[], reading: Reading): NodeId[] {
  if (reading.scope.producersOf(symbol).length === 0) return []
  const read = (inner: Reading): TypeNode => {
    const makers = producersOf(symbol, args, inner)
    // The functions may all give other type arguments. Nothing of the type is lost then.
    if (makers.length === 0) return { kind: 'primitive', name: 'never' }
    return { kind: 'class', name: 'a result', makers, subclasses: [], obstacle: 'no function returns it' }
  }
  return [reading.defer(`produced ${symbolKey(symbol)}<${args.join()}>`, read)]
}

/** For a type that is state: the exported functions that take it, as steps. */
export function operationsOn(symbol: Symbol, args: readonly NodeId[], reading: Reading): NodeId | undefined {
  const { checker, scope } = reading
  if (!scope.rules.operations?.has(symbolKey(symbol))) return undefined
  const stepsIn = (inner: Reading): StepNode[] =>
    scope.producersOf(symbol, scope.rules.operations).flatMap(({ symbol: operation, reference }) =>
      checker
        .getTypeOfSymbol(operation)
        .getCallSignatures()
        .slice(0, 2)
        .flatMap((signature): StepNode[] => {
          const types = checker.getTypeOfSymbol([...signature.getParameters()])
          const position = types.findIndex((type) => type.getSymbol() === symbol)
          const bound = position < 0 ? undefined : bindTo(types[position], args, inner)
          const outside = { reference, position }
          return bound
            ? [
                {
                  member: reference.printed,
                  form: 'call',
                  outside,
                  signature: { ...readSignature(signature, bound), computed: true },
                },
              ]
            : []
        }),
    )
  return reading.defer(`operations ${symbolKey(symbol)}<${args.join()}>`, (inner) => ({
    kind: 'methods',
    steps: stepsIn(inner),
  }))
}

/** The classes that extend or implement a type with the given arguments. */
export function heirsOf(symbol: Symbol, args: readonly NodeId[], reading: Reading, mapped?: Type): NodeId[] {
  const { checker, scope } = reading
  return scope.heirsOf(symbol).flatMap((heir) => {
    // All the results of one mapped type share its symbol.
    const bound = mapped && heir.base !== mapped ? undefined : bindTo(heir.base, args, reading)
    const isReachable = scope.locate(heir.symbol) !== undefined || scope.heirsOf(heir.symbol).length > 0
    return bound && isReachable ? [bound.read(checker.getDeclaredTypeOfSymbol(heir.symbol))] : []
  })
}

/** A type argument may decide a flag, as in `Result<true>`, and a factory may give either. */
function literalMembersOf(type: Type, { checker }: Reading): Record<string, Json> {
  const isLiteral = ({ flags }: Type): boolean => (flags & TypeFlags.Literal) !== 0
  if (!typeArgumentsOf(checker, type).some(isLiteral)) return {}
  const fields = type
    .getProperties()
    .filter(
      (member) =>
        isPublic(member) &&
        !(member.flags & (SymbolFlags.Method | SymbolFlags.Optional)) &&
        !member.name.startsWith('_'),
    )
  const literals = fields
    .map((member) => [member.name, checker.getTypeOfSymbol(member)] as const)
    .filter(([, each]) => each.flags & TypeFlags.BooleanLiteral)
  return Object.fromEntries(literals.map(([name, each]) => [name, (each as Type & { value: boolean }).value]))
}

/** Undefined for a class that can't be imported and has only public members: a plain object serves for that. */
export function readClass(type: Type, symbol: Symbol, reading: Reading): TypeNode | undefined {
  const name = classNameOf(symbol)
  const args = typeArgumentsOf(reading.checker, type).map(reading.read)
  const self = reading.scope.locate(symbol)
  const isData = (member: Symbol): boolean => isPublic(member) && !(member.flags & SymbolFlags.Method)
  if (!self && type.getProperties().every(isData)) return undefined
  const makersIn = (inner: Reading): MakerNode[] => {
    const own = self ? makersOf(symbol, self, args, inner) : []
    return [...own, ...producersOf(symbol, args, inner)]
  }
  // Keyed by the arguments' nodes, so that a constructor that takes its own class finds this node again.
  const id = reading.defer(`${symbolKey(symbol)}<${args.join()}>`, (inner) => ({
    kind: 'class',
    name,
    self,
    makers: makersIn(inner),
    subclasses: heirsOf(symbol, args, inner),
    args,
    shown: type
      .getProperties()
      .filter(isPublic)
      .map((member) => member.name),
    value: args.length > 0 ? literalMembersOf(type, inner) : undefined,
    fields: self && unsetFieldsOf(type, inner),
    standIn: inner.standIn(type),
    obstacle: !self
      ? 'the class is not exported'
      : hasModifier(declarationOf(symbol), ModifierFlags.Abstract)
        ? 'the class is abstract, and no exported class extends it'
        : 'the class has no public constructor and no static factory',
  }))
  return { kind: 'union', types: [filledContext(type, symbol, id, reading)] }
}
