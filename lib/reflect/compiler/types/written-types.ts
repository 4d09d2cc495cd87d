import { type Node, SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { NodeId, TypeNode } from '../../graph/graph.js'
import { readMember } from './members.js'
import { arrayOf, type Reading, type WrittenArgument } from './reading.js'
import { hasRules, symbolNamedBy, type TypeSyntax } from './rule-syntax.js'
import { schemaOfSyntax } from '../schemas/inferred-types.js'
import { aliasDeclarationOf, isPlatform, nodeOf } from '../program/symbols.js'
import { mentions } from '../generics/type-arguments.js'

// To the checker, `type Email = string` is just `string`. The alias, with its name and constraints, shows only in the source.

const MAX_INNER_DEPTH = 4

type ReadAlias = (symbol: Symbol) => NodeId | undefined
type Container = readonly [parts: readonly TypeSyntax[], make: (ids: NodeId[]) => TypeNode]

const array = ([rest]: NodeId[]): TypeNode => arrayOf(rest)
const readonlyArray = (ids: NodeId[]): TypeNode => ({ ...array(ids), readonly: true }) as TypeNode
const same = (types: NodeId[]): TypeNode => ({ kind: 'union', types })

/** An element of a tuple, without its label and its marks. That of a rest is its item, if it is written as `T[]`. */
function elementOf(element: TypeSyntax): { type: TypeSyntax | undefined; isOptional: boolean; isRest: boolean } {
  const { kind, questionToken, dotDotDotToken } = element as TypeSyntax & Record<string, unknown>
  const isOptional = kind === SyntaxKind.OptionalType || Boolean(questionToken)
  const isRest = kind === SyntaxKind.RestType || Boolean(dotDotDotToken)
  const type = isOptional || isRest || kind === SyntaxKind.NamedTupleMember ? element.type : element
  return { type: isRest ? type.elementType : type, isOptional, isRest }
}

function tupleOf({ elements }: TypeSyntax): Container | undefined {
  const all = Array.from(elements, elementOf)
  if (all.some(({ type }) => !type)) return undefined
  const restAt = all.findIndex(({ isRest }) => isRest)
  const [end, min] = [restAt < 0 ? all.length : restAt, all.filter((each) => !each.isOptional && !each.isRest).length]
  return [
    all.map(({ type }) => type!),
    (ids) => ({ kind: 'list', head: ids.slice(0, end), rest: ids[end], tail: ids.slice(end + 1), min }),
  ]
}

const generics: Record<string, ((ids: NodeId[]) => TypeNode) | undefined> = {
  Array: array,
  ReadonlyArray: readonlyArray,
  ...Object.fromEntries(
    ['Set', 'ReadonlySet', 'Map', 'ReadonlyMap', 'Promise', 'Iterable'].map((name) => [
      name,
      (args: NodeId[]): TypeNode => ({ kind: 'global', name, args }),
    ]),
  ),
}

const containers: Partial<Record<SyntaxKind, (node: TypeSyntax) => Container | undefined>> = {
  [SyntaxKind.ArrayType]: ({ elementType }) => [[elementType], array],
  [SyntaxKind.ParenthesizedType]: ({ type }) => [[type], same],
  [SyntaxKind.TypeOperator]: ({ operator, type }) => {
    const [parts, make] = (operator === SyntaxKind.ReadonlyKeyword && containers[type.kind]?.(type)) || []
    return parts && make && [parts, (ids) => ({ ...make(ids), readonly: true }) as TypeNode]
  },
  [SyntaxKind.UnionType]: ({ types }) => [[...types], same],
  [SyntaxKind.TupleType]: tupleOf,
}

function genericOf({ typeArguments = [] }: TypeSyntax, symbol: Symbol, { checker }: Reading): Container | undefined {
  const args = [...typeArguments]
  if (!isPlatform(symbol) || args.length === 0) return undefined
  const hasOpenKeys = (): boolean =>
    (checker.getTypeAtLocation(args[0])!.flags & (TypeFlags.String | TypeFlags.Number)) !== 0
  if (symbol.name === 'Record' && args.length === 2 && hasOpenKeys())
    return [args, ([key, type]) => ({ kind: 'object', members: [], indexes: [{ key, type }] })]
  const make = generics[symbol.name]
  return make && [args, make]
}

/** The arguments that a declaration's written type takes its own from. Another generic on the way may have renamed them. */
export function argumentsUsedBy(syntax: Node, args: readonly WrittenArgument[]): readonly WrittenArgument[] {
  const used = args.filter(({ name }) => mentions(syntax.getText(), name))
  return used.length > 0 ? used : args
}

/** Reads one written type, and those within it. */
class Syntax {
  constructor(
    private readonly reading: Reading,
    private readonly readAlias: ReadAlias,
  ) {}

  private typeOf(syntax: Node): Type {
    return this.reading.checker.getTypeAtLocation(syntax)!
  }

  private whole(syntax: TypeSyntax): NodeId {
    return this.read(syntax) ?? this.reading.read(this.typeOf(syntax))
  }

  private argumentsOf({ typeArguments = [] }: TypeSyntax, symbol: Symbol): WrittenArgument[] {
    const declarations = symbol.declarations.map(nodeOf) as (
      | { typeParameters?: readonly { name: Node }[] }
      | undefined
    )[]
    const parameters = declarations.find((each) => each?.typeParameters)?.typeParameters ?? []
    return Array.from(typeArguments, (each, index) => ({
      name: parameters[index]?.name.getText() ?? '',
      type: this.typeOf(each),
      node: this.whole(each),
    }))
  }

  /** A mapped type takes its argument apart, as in `Partial<Record<Day, Pos>>`, so the arguments within that count too. */
  private innerArguments(syntax: TypeSyntax, depth = 0): WrittenArgument[] {
    const symbol = depth < MAX_INNER_DEPTH ? symbolNamedBy(syntax, this.reading) : undefined
    if (!symbol || !hasRules(syntax, this.reading)) return []
    const { typeArguments } = syntax
    const inner = typeArguments ?? [aliasDeclarationOf(symbol)?.type as TypeSyntax | undefined]
    return [
      ...this.argumentsOf(syntax, symbol),
      ...[...inner].flatMap((each) => (each ? this.innerArguments(each, depth + 1) : [])),
    ]
  }

  /** Any other generic type: its form, in which each argument is as it was written. */
  private instance(node: TypeSyntax, symbol: Symbol): NodeId | undefined {
    const { reading } = this
    const [type, all] = [this.typeOf(node), this.argumentsOf(node, symbol)]
    const inner = type.isMappedType()
      ? [...(node.typeArguments ?? [])].flatMap((each) => this.innerArguments(each))
      : []
    const args = [...all, ...inner].filter((each) => each.node !== reading.read(each.type))
    const isAlias = (symbol.flags & SymbolFlags.TypeAlias) !== 0 && !isPlatform(symbol)
    // The checker forgets a generic alias that another alias names, that stands for a type of its own, or that has no arguments.
    const isForgotten =
      isAlias &&
      (type.getAliasSymbol() !== symbol || !node.typeArguments) &&
      (type.isTypeReference() || reading.scope.rules.owns(symbol.declarations[0]?.path ?? ''))
    if (type.isErrorType() || (args.length === 0 && !isForgotten)) return undefined
    const same = args.find((each) => each.type === type)?.node
    return isAlias
      ? reading.instance(type, args, [symbol, all.map((each) => each.node)])
      : (same ?? reading.instance(type, args))
  }

  /** Parts that have rules are kept apart, since the checker's one type for them all has lost those. */
  private intersection(node: TypeSyntax): NodeId | undefined {
    const { reading } = this
    const [type, parts] = [this.typeOf(node), [...node.types]]
    const ruled = parts.filter((part) => hasRules(part, reading))
    if (ruled.length === 0) return undefined
    const isBranded = type.isIntersectionType() && type.getTypes().some((part) => !part.isObjectType())
    const types = (isBranded ? ruled : parts).map((part) => this.whole(part))
    return reading.add({ kind: 'intersection', types, isBranded })
  }

  private template(node: TypeSyntax): NodeId | undefined {
    const { reading } = this
    const [type, spans] = [this.typeOf(node), [...node.templateSpans]]
    if (type.isErrorType() || !spans.some((span) => hasRules(span.type, reading))) return undefined
    const texts = [node.head.text, ...spans.map(({ literal }) => literal.text)]
    const types = spans.map((span) => this.whole(span.type))
    return reading.add({ kind: 'joined', texts, types, type: reading.read(type) })
  }

  /** `User['email']` has what the member has. */
  private member({ objectType, indexType }: TypeSyntax): NodeId | undefined {
    const { checker, defer, add } = this.reading
    const [holder, { value }] = [this.typeOf(objectType), this.typeOf(indexType) as Type & { value?: unknown }]
    const member =
      typeof value === 'string' && holder.isObjectType() ? checker.getPropertyOfType(holder, value) : undefined
    if (!member || member.flags & SymbolFlags.Method) return undefined
    return defer(`member ${holder.id}.${member.name} ${[...this.reading.bindings].join()}`, (inner) => {
      const { type, optional } = readMember(member, checker.getTypeOfSymbol(member), holder, inner)
      return same(optional ? [type, add({ kind: 'primitive', name: 'undefined' })] : [type])
    })
  }

  read(node: TypeSyntax): NodeId | undefined {
    const { reading } = this
    const place = schemaOfSyntax(node, reading)
    if (place) return reading.add({ kind: 'schema', ...place, type: reading.read(this.typeOf(node)) })
    if (node.kind === SyntaxKind.IntersectionType) return this.intersection(node)
    if (node.kind === SyntaxKind.TemplateLiteralType) return this.template(node)
    if (node.kind === SyntaxKind.IndexedAccessType) return this.member(node)
    const symbol = symbolNamedBy(node, reading)
    if (symbol && symbol.flags & SymbolFlags.TypeAlias && !node.typeArguments)
      return this.readAlias(symbol) ?? this.instance(node, symbol)
    const [parts = [], make] = (symbol ? genericOf(node, symbol, reading) : containers[node.kind]?.(node)) ?? []
    if (!make) return symbol && node.typeArguments ? this.instance(node, symbol) : undefined
    const ids = parts.map((part) => this.read(part))
    if (ids.every((id) => id === undefined)) return undefined
    return reading.add(make(ids.map((id, index) => id ?? reading.read(this.typeOf(parts[index])))))
  }
}

/** The node for a written type, if that mentions an alias or a schema. Otherwise the checker's type says it all. */
export const readSyntax = (syntax: Node, reading: Reading, readAlias: ReadAlias): NodeId | undefined =>
  new Syntax(reading, readAlias).read(syntax as TypeSyntax)
