import { type Node, SyntaxKind } from 'typescript/ast'
import { type Signature, type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { once } from '../../../generate/descriptors/codec.js'
import { clip } from '../../../generate/shapes/print.js'
import { KINDS } from '../../../targets/index.js'
import type { Declared } from '../../../targets/kind.js'
import type { Reference } from '../../graph/graph.js'
import type { Callable, TargetNode } from '../../graph/module-graph.js'
import { directivesOf } from '../jsdoc/directives.js'
import { below, type Export } from '../program/exports.js'
import {
  declarationOf,
  declaredName,
  isPlatform,
  isPublic,
  nodeOf,
  positionOf,
  spanOf,
  unaliased,
} from '../program/symbols.js'
import { constructorsOf } from '../types/classes.js'
import type { Reading } from '../types/reading.js'
import { type Plan, planCalls, type Planning, planReceivers, signatureText } from './callables.js'
import { accessorSteps, membersOf } from './object-members.js'

/** An exported value, or a member of one. */
export interface Value {
  readonly name: string
  readonly symbol: Symbol
  readonly reference: Reference
  /** The text of its type, for a type query. */
  readonly text: string
  /** The declarations around it, whose doc comments count for it too. */
  readonly owners: readonly (Node | undefined)[]
}

const MAX_OBJECT_DEPTH = 3

const NOT_CODE = new Set([
  SyntaxKind.InterfaceDeclaration,
  SyntaxKind.TypeAliasDeclaration,
  SyntaxKind.ModuleDeclaration,
])

/** The declarations that hold a target's own code. For a class, that is its constructor. */
function codeOf(symbol: Symbol): Node[] {
  const nodes = symbol.declarations.flatMap((each) => nodeOf(each) ?? []).filter(({ kind }) => !NOT_CODE.has(kind))
  if (!(symbol.flags & SymbolFlags.Class)) return nodes
  return nodes
    .flatMap((node) => [...((node as { members?: readonly Node[] }).members ?? [])])
    .filter(({ kind }) => kind === SyntaxKind.Constructor)
}

function kindFor({ name, symbol }: Value, form: Callable['form'], { checker }: Reading, signature?: Signature): string {
  const declared: Declared = {
    name,
    form,
    file: symbol.declarations[0]?.path ?? '',
    params: () => (signature?.getParameters() ?? []).map((each) => checker.typeToString(checker.getTypeOfSymbol(each))),
    result: () => (signature ? checker.typeToString(signature.getReturnType()) : 'unknown'),
  }
  return KINDS.find(({ claims }) => claims?.(declared))!.name
}

function target(
  value: Value,
  signature: string,
  callable: Plan<Callable>,
  { reading }: Planning,
  kind = kindFor(value, 'member', reading),
): Plan<TargetNode> {
  const { name, symbol, reference, owners } = value
  const declarations = symbol.declarations.map(nodeOf)
  const node = [declarationOf(symbol), ...owners.toReversed()].find(Boolean)
  const position = node ? positionOf(node) : { file: reference.module, line: 1, column: 1 }
  return (answered) => ({
    name,
    kind,
    reference,
    position,
    span: spanOf(codeOf(symbol)),
    signature,
    callable: callable(answered),
    ...directivesOf(declarations, owners, reference, reading),
  })
}

/** The compiler may write a conditional type out in full, at any length. */
const MAX_SIGNATURE = 4000

const textOf = (signatures: readonly Signature[], { reading }: Planning): string =>
  clip(signatures.map((each) => signatureText(reading, each)).join('; '), MAX_SIGNATURE)

export function planFunction(
  value: Value,
  signatures: readonly Signature[],
  planning: Planning,
  form: 'call' | 'new' = 'call',
): Plan<TargetNode> {
  const plan = planCalls(signatures, { ...value, isFunction: form === 'call' }, planning, form === 'new')
  const kind = kindFor(value, form, planning.reading, signatures[0])
  return target(
    value,
    textOf(signatures, planning),
    (answered) => ({ form, signatures: plan(answered) }),
    planning,
    kind,
  )
}

const memberOf = (value: Value, symbol: Symbol): Value => ({
  name: `${value.name}.${symbol.name}`,
  symbol,
  reference: below(value.reference, symbol.name),
  text: `(${value.text})[${JSON.stringify(symbol.name)}]`,
  owners: [...value.owners, declarationOf(value.symbol)],
})

function planClass(value: Value, typeText: string, planning: Planning): Plan<TargetNode>[] {
  const { reading } = planning
  const { checker } = reading
  const planned = planReceivers(value.symbol, typeText, planning)
  let receivers: (() => ReturnType<typeof planned>) | undefined
  const members = membersOf(checker.getDeclaredTypeOfSymbol(value.symbol), reading).map((member) => {
    const type = checker.getTypeOfSymbol(member)
    const signature =
      member.flags & SymbolFlags.Accessor
        ? `: ${checker.typeToString(type)}`
        : textOf(type.getCallSignatures(), planning)
    const callable: Plan<Callable> = (answered) => ({
      form: 'member',
      member: member.name,
      receivers: (receivers ??= once(() => planned(answered)))(),
    })
    return target({ ...memberOf(value, member), reference: value.reference }, signature, callable, planning)
  })
  // A class that declares no constructor has no code of its own there.
  const constructors = constructorsOf(reading, value.symbol).filter(
    ({ declaration }) => nodeOf(declaration)?.parent === declarationOf(value.symbol),
  )
  const constructor = {
    ...value,
    name: `${value.name}.constructor`,
    owners: [...value.owners, nodeOf(constructors[0]?.declaration)],
  }
  return [...(constructors.length > 0 ? [planFunction(constructor, constructors, planning, 'new')] : []), ...members]
}

/** Whether a declaration's value is written out as an object, whatever type it is given. */
function isWrittenOut(node: Node | undefined): boolean {
  const {
    initializer,
    expression,
    arguments: args,
  } = (node ?? {}) as { initializer?: Node; expression?: Node; arguments?: readonly Node[] }
  if (node?.kind === SyntaxKind.CallExpression)
    return /^Object\.(freeze|seal)$/.test(expression!.getText()) && isWrittenOut(args?.[0])
  return (
    node !== undefined &&
    (node.kind === SyntaxKind.ObjectLiteralExpression ||
      (node.kind !== SyntaxKind.NewExpression && isWrittenOut(initializer ?? expression)))
  )
}

function planAccessor(value: Value, holder: Value, planning: Planning): Plan<TargetNode> {
  const { reading } = planning
  const type = reading.add({ kind: 'value', reference: holder.reference })
  const receivers = [{ type, steps: accessorSteps(value.symbol, reading) }]
  const signature = `: ${reading.checker.typeToString(reading.checker.getTypeOfSymbol(value.symbol))}`
  return target(
    { ...value, reference: holder.reference },
    signature,
    () => ({
      form: 'member',
      member: value.symbol.name,
      receivers,
    }),
    planning,
  )
}

/** A value of no known type may be a function, so it is not passed over in silence. */
function planUnknown(value: Value, type: Type, planning: Planning): Plan<TargetNode>[] {
  const plan = target(
    value,
    ': any',
    () => ({ form: 'call', signatures: [] }),
    planning,
    kindFor(value, 'call', planning.reading),
  )
  const skip = type.isErrorType()
    ? 'The compiler could not resolve its type. Check its imports, and install their packages.'
    : 'Its type is any, so nothing says how to call it. If it is a function, declare its type.'
  return [(answered) => ({ ...plan(answered), skip: plan(answered).skip ?? skip, isUnresolved: type.isErrorType() })]
}

/** Whether a value is a dependency's, or one that a dependency made with none of the project's code. */
function isBorrowed(declaration: Node | undefined, { reading: { checker, scope } }: Planning): boolean {
  type Parts = { initializer?: Node; expression?: Node; arguments?: readonly Node[] }
  const isForeign = (symbol: Symbol | undefined): boolean => {
    const { declarations = [] } = (symbol && unaliased(checker, symbol)) ?? {}
    return declarations.length > 0 && !declarations.some(({ path }) => scope.rules.owns(path))
  }
  const holdsCode = (node: Node): boolean =>
    /Function|Method|Class|Accessor/.test(SyntaxKind[node.kind]) ||
    (node.kind === SyntaxKind.Identifier &&
      !isForeign(checker.getSymbolAtLocation(node)) &&
      (checker.getTypeAtLocation(node)?.getCallSignatures().length ?? 0) > 0) ||
    node.forEachChild(holdsCode) === true
  const holder = declaration?.kind === SyntaxKind.BindingElement ? declaration.parent.parent : declaration
  const { initializer, expression } = (holder ?? {}) as Parts
  const isPart = holder !== declaration || (initializer ?? expression)?.kind === SyntaxKind.PropertyAccessExpression
  const comesFromOutside = (node: Node | undefined, depth = 0): boolean => {
    const { expression, arguments: args = [] } = (node ?? {}) as Parts
    if (node?.kind !== SyntaxKind.Identifier)
      return (
        expression !== undefined && comesFromOutside(expression, depth) && (depth > 0 || ![...args].some(holdsCode))
      )
    const symbol = checker.getSymbolAtLocation(node)
    if (isForeign(symbol)) return true
    // A member of an object that a dependency made is the dependency's, whatever that was configured with.
    const isMember = node.parent.kind !== SyntaxKind.CallExpression
    const variable = symbol && declarationOf(unaliased(checker, symbol))
    const made = variable?.kind === SyntaxKind.VariableDeclaration ? (variable as Parts).initializer : undefined
    return (
      isMember &&
      depth < MAX_OBJECT_DEPTH &&
      made?.kind === SyntaxKind.CallExpression &&
      isPart &&
      comesFromOutside(made, depth + 1)
    )
  }
  if (declaration?.kind === SyntaxKind.ShorthandPropertyAssignment)
    return isForeign(checker.getShorthandAssignmentValueSymbol(declaration))
  return !isWrittenOut(declaration) && comesFromOutside(initializer ?? expression)
}

/** The function that a value is, and those that it holds. */
function planValue(value: Value, type: Type, planning: Planning, within: readonly Type[] = []): Plan<TargetNode>[] {
  const { checker, scope } = planning.reading
  if (isBorrowed(declarationOf(value.symbol), planning)) return []
  if (type.isErrorType() || (within.length === 0 && type.flags & TypeFlags.Any))
    return planUnknown(value, type, planning)
  if (!type.isObjectType() && !type.isIntersectionType()) return []
  const signatures = type.getCallSignatures()
  const own = signatures.length > 0 ? [planFunction(value, signatures, planning)] : []
  const isClass = (value.symbol.flags & SymbolFlags.Class) !== 0
  const isOpaque = isPlatform(type.getSymbol()) && !type.isMappedType()
  if (within.length >= MAX_OBJECT_DEPTH || within.includes(type) || isOpaque || type.isTupleType()) return own
  // Within an object, an instance is data. Its class has the targets.
  if (within.length > 0 && !isClass && (type.getSymbol()?.flags ?? 0) & SymbolFlags.Class) return own
  const isOwn = (member: Symbol): boolean =>
    isWrittenOut(declarationOf(value.symbol)) || member.declarations.some(({ path }) => scope.rules.owns(path))
  // Members of a namespace that is merged with the value are exports in their own right.
  const isMember = ({ flags, name }: Symbol): boolean =>
    name !== 'prototype' && (flags & (SymbolFlags.ClassMember | SymbolFlags.Assignment)) !== 0
  const members = type.getProperties().filter((member) => isMember(member) && isOwn(member) && isPublic(member))
  return own.concat(
    members.flatMap((member) =>
      member.flags & SymbolFlags.Accessor
        ? [planAccessor(memberOf(value, member), value, planning)]
        : planValue(memberOf(value, member), checker.getTypeOfSymbol(member), planning, [...within, type]),
    ),
  )
}

export const nameOf = ({ symbol, reference: { path, printed } }: Export): string =>
  path[0] === 'default'
    ? [path.length > 1 ? printed.split('.')[0] : (declaredName(symbol) ?? 'default'), ...path.slice(1)].join('.')
    : path.join('.')

/** The targets of one export. `specifier` is how a type query imports its module. */
export function planExport(exported: Export, specifier: string, planning: Planning): Plan<TargetNode>[] {
  const { symbol, reference, typePath } = exported
  const module = `import(${JSON.stringify(specifier)})`
  const text = `typeof ${module}${typePath.map((key) => `[${JSON.stringify(key)}]`).join('')}`
  const value = { name: nameOf(exported), symbol, reference, text, owners: [] }
  const instances = symbol.flags & SymbolFlags.Class ? planClass(value, [module, ...typePath].join('.'), planning) : []
  return [...instances, ...planValue(value, planning.reading.checker.getTypeOfSymbol(symbol), planning)]
}
