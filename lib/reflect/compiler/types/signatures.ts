import { type Node, type ParameterDeclaration, SyntaxKind } from 'typescript/ast'
import { type Signature, type Symbol, type Type, TypeFlags, TypePredicateKind } from 'typescript/sync'
import type { Constraints, NodeId, Nodes, ParameterNode, SignatureNode } from '../../graph/graph.js'
import { constraintsOf, parameterConstraints, tagsOf } from '../jsdoc/tags.js'
import { type Reading, unsupported } from './reading.js'
import { handledError } from '../frameworks/handlers.js'
import { injectedAt } from '../frameworks/injection.js'
import { nodeOf } from '../program/symbols.js'

export const constrained = (reading: Reading, type: NodeId, constraints: Constraints): NodeId =>
  Object.keys(constraints).length > 0 ? reading.add({ kind: 'constrained', constraints, type }) : type

/** A platform's parameters are read too, since only the declaration says whether one is optional. */
export function parameterNode(symbol: Symbol): ParameterDeclaration | undefined {
  const node = symbol.valueDeclaration?.resolve()
  return node?.kind === SyntaxKind.Parameter ? (node as ParameterDeclaration) : undefined
}

export const isOptional = (node: ParameterDeclaration | undefined): boolean =>
  (node?.questionToken ?? node?.initializer) !== undefined

export function readSignature(signature: Signature, reading: Reading): SignatureNode {
  const { checker } = reading
  const symbols = signature.getParameters()
  const types = symbols.length > 0 ? checker.getTypeOfSymbol([...symbols]) : []
  const declaration = nodeOf(signature.declaration)
  const tags = tagsOf(declaration)
  let untyped = false
  const params = symbols.map((symbol, index): ParameterNode => {
    const node = parameterNode(symbol)
    const name = symbol.name.replace(/^__(\d+)$/, (_, position: string) => `argument ${Number(position) + 1}`)
    const constraints = { ...parameterConstraints(tags, name), ...constraintsOf(node) }
    untyped ||= node !== undefined && !node.type && /\bany\b/.test(checker.typeToString(types[index]))
    const rest = signature.hasRestParameter && index === symbols.length - 1
    const optional = !rest && isOptional(node)
    const declared = injectedAt(node, types[index], reading) ?? reading.written(types[index], node?.type)
    const type = index === 0 ? handledError(symbols, types[0], declared, reading) : declared
    return { name, optional, rest, type: constrained(reading, type, constraints) }
  })
  const self = signature.getThisParameter()
  const selfType = self && checker.getTypeOfSymbol(self)
  return {
    params,
    self: selfType && !(selfType.flags & (TypeFlags.Void | TypeFlags.Unknown)) ? reading.read(selfType) : undefined,
    returns: reading.written(signature.getReturnType(), (declaration as { type?: Node } | undefined)?.type),
    untyped,
    overload: String(signature.declaration?.index),
  }
}

/** A generated function must be right for every choice of its own type variables, so it can make no value of them. */
function stubResult(signature: Signature, reading: Reading): NodeId {
  const { checker, add } = reading
  const returns = signature.getReturnType()
  const predicate =
    returns.flags & (TypeFlags.Boolean | TypeFlags.Void) ? checker.getTypePredicateOfSignature(signature) : undefined
  if (predicate?.kind === TypePredicateKind.Identifier) {
    const always = checker.isTypeAssignableTo(
      checker.getParameterType(signature, predicate.parameterIndex),
      predicate.type,
    )
    return add(
      always
        ? { kind: 'literal', value: true }
        : unsupported('a type guard', "a generated function can't tell the truth about a type"),
    )
  }
  const variables = signature.getTypeParameters()
  if (variables.length === 0)
    return reading.written(returns, (nodeOf(signature.declaration) as { type?: Node } | undefined)?.type)
  const never = reading.defer('never', () => ({ kind: 'primitive', name: 'never' }))
  return reading.bind(variables.map((variable) => [variable, never])).read(returns)
}

/** `holder` is the type whose member the function is. */
export function readFunction(signatures: readonly Signature[], reading: Reading, holder?: Type): Nodes['function'] {
  const [first] = signatures
  const returns = first.getReturnType()
  const symbols = signatures.length === 1 ? first.getParameters().slice(0, first.hasRestParameter ? -1 : undefined) : []
  const required = symbols.slice(0, 4).filter((symbol) => !isOptional(parameterNode(symbol)))
  const types = required.length > 0 ? reading.checker.getTypeOfSymbol(required) : []
  const params = types.map((type, index) => reading.written(type, parameterNode(required[index])?.type))
  const results = signatures.map((signature) => stubResult(signature, reading))
  const isEcho = (index: number): boolean =>
    types[index] === returns && (first.getTypeParameters().length > 0 || params[index] === results[0])
  const key = `calls ${signatures.map(({ id }) => id).join()} ${[...reading.bindings].join()}`
  return {
    calls: reading.defer(key, (inner) => ({
      kind: 'calls',
      signatures: signatures.map((each) => readSignature(each, inner)),
    })),
    params,
    returns: results,
    arity: signatures.length === 1 && !first.hasRestParameter ? symbols.length : undefined,
    echoes: [...params.keys()].filter(isEcho),
    returnsThis: signatures.every((signature) => signature.getReturnType() === returns) && returns === holder,
  }
}
