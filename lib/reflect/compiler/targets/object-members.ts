import { type Node, SyntaxKind } from 'typescript/ast'
import { type Signature, type Symbol, SymbolFlags, type Type } from 'typescript/sync'
import type { NodeId, StepNode } from '../../graph/graph.js'
import { declarationOf, isPublic, nodeOf } from '../program/symbols.js'
import type { Reading } from '../types/reading.js'
import { readSignature } from '../types/signatures.js'

const MAX_RESULT_METHODS = 60

/** The methods of a returned object. Those of a class that can be imported are targets already, unless it is handed code. */
export function methodsOf(returned: Type, hasCallbacks: boolean, reading: Reading): NodeId | undefined {
  const { checker, scope } = reading
  const type = returned.isUnionType() ? checker.getNonNullableType(returned) : returned
  const symbol = type.isObjectType() ? type.getSymbol() : undefined
  const isOwn = (each: Symbol): boolean => each.declarations.some(({ path }) => scope.rules.owns(path))
  if (
    !scope.rules.producers ||
    !symbol ||
    !isOwn(symbol) ||
    (symbol.flags & SymbolFlags.Class && !hasCallbacks && scope.locate(symbol))
  )
    return undefined
  const signaturesOf = (member: Symbol): readonly Signature[] => checker.getTypeOfSymbol(member).getCallSignatures()
  const isMethod = (member: Symbol): boolean =>
    (member.flags & SymbolFlags.Method) !== 0 ||
    (!(member.flags & SymbolFlags.Optional) &&
      checker.getTypeOfSymbol(member).isObjectType() &&
      signaturesOf(member).length > 0)
  const members = type.getProperties().filter((member) => isOwn(member) && isPublic(member) && isMethod(member))
  if (members.length === 0) return undefined
  return reading.defer(`methods ${type.id}`, (inner) => ({
    kind: 'methods',
    steps: members.slice(0, MAX_RESULT_METHODS).flatMap((member) =>
      signaturesOf(member)
        .slice(0, 2)
        .map((signature): StepNode => {
          const computed = signature.getTypeParameters().length > 0 || signaturesOf(member).length > 1
          return {
            member: member.name,
            form: 'call',
            signature: { ...readSignature(signature, inner), computed },
            plugin: pluginOf(member),
          }
        }),
    ),
  }))
}

/** The public methods and accessors of an instance that are declared in the code under test. */
export function membersOf(type: Type, { checker, scope }: Reading): Symbol[] {
  const isCode = (member: Symbol): boolean =>
    (member.flags & (SymbolFlags.Method | SymbolFlags.Accessor)) !== 0 ||
    ((declarationOf(member) as { initializer?: unknown } | undefined)?.initializer !== undefined &&
      checker.getTypeOfSymbol(member).getCallSignatures().length > 0)
  return type
    .getProperties()
    .filter(
      (member) => member.declarations.some(({ path }) => scope.rules.owns(path)) && isPublic(member) && isCode(member),
    )
}

export function accessorSteps(member: Symbol, reading: Reading): StepNode[] {
  const type = reading.checker.getTypeOfSymbol(member)
  const setter = member.declarations
    .map(nodeOf)
    .find((node) => (node as { parameters?: unknown[] } | undefined)?.parameters?.length === 1)
  const written = setter && reading.checker.getSignatureFromDeclaration(setter as never)
  const nothing = reading.add({ kind: 'primitive', name: 'void' })
  // The setter's own declaration has the constraints, but in a generic class only the member has the chosen type.
  const isSame = written && reading.checker.getParameterType(written, 0) === type
  const params = isSame
    ? readSignature(written, reading).params
    : [{ name: 'value', type: reading.read(type), optional: false, rest: false }]
  return [
    ...(member.flags & SymbolFlags.GetAccessor
      ? [{ form: 'get' as const, signature: { params: [], returns: reading.read(type) } }]
      : []),
    ...(member.flags & SymbolFlags.SetAccessor
      ? [{ form: 'set' as const, signature: { params, returns: nothing } }]
      : []),
  ].map((step) => ({ ...step, member: member.name }))
}

/** The file that adds a member to a class through `declare module`. */
export function pluginOf(member: Symbol): string | undefined {
  const declaration = declarationOf(member)
  const { name } = (declaration?.parent?.parent?.parent ?? {}) as { name?: Node }
  const file = declaration?.getSourceFile()
  return name?.kind === SyntaxKind.StringLiteral && !file!.isDeclarationFile ? file!.fileName : undefined
}
