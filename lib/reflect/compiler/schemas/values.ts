import { type Node, SyntaxKind } from 'typescript/ast'
import { type Checker, type Symbol, type Type, TypeFlags, TypePredicateKind } from 'typescript/sync'
import type { SchemaPlace } from '../../graph/graph.js'
import { HIDDEN_EXPORT } from '../../graph/module-graph.js'
import { type Reading, typeArgumentsOf } from '../types/reading.js'
import { declarationOf, unaliased } from '../program/symbols.js'

// What the type of a value says of it as a schema, and where that value is found at run time.

type Role = SchemaPlace['role']

/** The members by which each library's schemas give their types. */
const TYPE_MEMBERS: readonly (readonly [Role, string])[] = [
  ['output', '_A'],
  ['output', '~standard types output'],
  ['input', '~standard types input'],
  ['output', '_output'],
  ['input', '_input'],
  ['output', 'Type'],
  ['input', 'Encoded'],
  ['input', 'static'],
  ['output', '__outputType'],
]

/** These have their type as their last type argument, and no member for it. */
export function isTypedByArgument(schema: Type): boolean {
  const { name = '', declarations = [] } = schema.getSymbol() ?? {}
  return /^(Decoder|Codec|Guard|Prism)$/.test(name) && declarations.some(({ path }) => /\/(io|monocle)-ts\//.test(path))
}

function memberType(type: Type | undefined, key: string, checker: Checker): Type | undefined {
  const member = type && checker.getPropertyOfType(checker.getNonNullableType(type), key)
  return member && checker.getTypeOfSymbol(member)
}

function* typesGiven(schema: Type, checker: Checker): Iterable<readonly [Role, Type | undefined]> {
  if (!schema.isObjectType() && !schema.isIntersectionType()) return
  if (isTypedByArgument(schema)) return yield ['output', typeArgumentsOf(checker, schema).at(-1)]
  const names = new Set(schema.getProperties().map(({ name }) => name))
  // A newtype has `_A` too, and is no schema.
  if (names.has('_URI')) return
  for (const [role, path] of TYPE_MEMBERS) {
    const keys = path.split(' ')
    if (names.has(keys[0]))
      yield [role, keys.reduce<Type | undefined>((type, key) => memberType(type, key, checker), schema)]
  }
  const [signature] = schema.getCallSignatures()
  const predicate = signature?.getParameters().length === 1 ? checker.getTypePredicateOfSignature(signature) : undefined
  if (predicate?.kind === TypePredicateKind.Identifier) yield ['guard', predicate.type]
}

/** To the checker, a union or an intersection is another type under each alias. */
function areSame(a: Type, b: Type): boolean {
  if (a === b || a.flags !== b.flags) return a === b
  const [left, right] = [a, b].map((type) => (type.isUnionType() || type.isIntersectionType() ? type.getTypes() : []))
  return (
    left.length > 0 && left.length === right.length && left.every((part) => right.some((other) => areSame(part, other)))
  )
}

const MAX_LIST_DEPTH = 4
const VAGUE = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never

const areEqual = (a: Type, b: Type, checker: Checker): boolean =>
  a === b || (!((a.flags | b.flags) & VAGUE) && checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a))

/** The names of a type's members, or of its items' members. Types that differ in optional or unlisted ones are assignable. */
function keysOf(type: Type, checker: Checker, depth = 0): string {
  const item = depth < MAX_LIST_DEPTH ? type.getIndexInfos()[0]?.valueType : undefined
  const own = type.isObjectType() && !checker.isArrayType(type) ? type.getProperties().map(({ name }) => name) : []
  return `${own.toSorted().join()} ${type.getIndexInfos().length} ${item?.isObjectType() ? keysOf(item, checker, depth + 1) : ''}`
}

/** How alike a schema's type and another must be. */
const LIKENESSES = {
  same: areSame,
  /** But for null and undefined. A mapped type may have made it anew. */
  rebuilt: (a, b, checker) => {
    const [left, right] = [a, b].map((type) => checker.getNonNullableType(type))
    return areSame(left, right) || (areEqual(left, right, checker) && keysOf(left, checker) === keysOf(right, checker))
  },
  /** `Omit` leaves nothing of an open object but its index signature. */
  erased: (a, b, checker) =>
    b.isMappedType() &&
    b.getProperties().length === 0 &&
    b.getIndexInfos().length > 0 &&
    b.getIndexInfos().every(({ valueType }) => valueType.flags & VAGUE) &&
    a.getProperties().length > 0 &&
    checker.isTypeAssignableTo(a, b),
  /** They may be written apart. */
  equal: areEqual,
} satisfies Record<string, (a: Type, b: Type, checker: Checker) => boolean>

/** What a value of the type `schema` is to a type, if anything. */
export function roleFor(
  schema: Type | undefined,
  wanted: Type,
  checker: Checker,
  likeness: keyof typeof LIKENESSES,
): Role | undefined {
  for (const [role, given] of schema ? typesGiven(schema, checker) : [])
    if (given && LIKENESSES[likeness](given, wanted, checker)) return role
  return undefined
}

/** Where a variable or a function is found, even if its module keeps it to itself. */
export function placeOfVariable(symbol: Symbol, { scope }: Reading): Pick<SchemaPlace, 'reference'> | undefined {
  const declaration = declarationOf(symbol)
  if (declaration?.kind !== SyntaxKind.VariableDeclaration && declaration?.kind !== SyntaxKind.FunctionDeclaration)
    return undefined
  const { fileName, isDeclarationFile } = declaration.getSourceFile()
  const path = [isDeclarationFile ? symbol.name : HIDDEN_EXPORT + symbol.name]
  // A package's types may reach the project through another package, and are then found beside their declarations.
  const module = isDeclarationFile ? fileName.replace(/\.d\.([cm]?)ts$/, '.$1js') : fileName
  const reference = scope.locate(symbol) ?? (scope.hasFile(module) ? { module, path, printed: symbol.name } : undefined)
  return reference && { reference: { ...reference, offset: declaration.getStart() } }
}

/** Where the value of a name is found, such as `User` or `schemas.user`. */
export function placeOfName(name: Node, reading: Reading): Pick<SchemaPlace, 'reference' | 'members'> | undefined {
  const { checker } = reading
  const found = checker.getSymbolAtLocation(name)
  const place = found && placeOfVariable(unaliased(checker, found), reading)
  if (place) return place
  const { left, right } = name as Node & { left?: Node; right?: Node }
  const holder = left && placeOfName(left, reading)
  return holder && { ...holder, members: [...(holder.members ?? []), right!.getText()] }
}
