import { type Node, SyntaxKind } from 'typescript/ast'
import { type Symbol, SymbolFlags } from 'typescript/sync'
import type { NodeId, TypeNode } from '../graph/graph.js'
import type { Reading } from './reading.js'
import { readSchemaType } from './schema-types.js'
import { isPlatform, unaliased } from './symbols.js'

// To the checker, `type Email = string` is just `string`. The alias, with its name and constraints, shows only in the source.

interface TypeSyntax extends Node {
  readonly type: TypeSyntax
  readonly elementType: TypeSyntax
  readonly types: readonly TypeSyntax[]
  readonly elements: readonly TypeSyntax[]
  readonly typeName: Node & { readonly text?: string }
  readonly typeArguments?: readonly TypeSyntax[]
  readonly operator: SyntaxKind
}

type ReadAlias = (symbol: Symbol) => NodeId | undefined
type Container = readonly [parts: readonly TypeSyntax[], make: (ids: NodeId[]) => TypeNode]

const array = ([rest]: NodeId[]): TypeNode => ({ kind: 'list', head: [], rest, tail: [], min: 0 })
const readonlyArray = (ids: NodeId[]): TypeNode => ({ ...array(ids), readonly: true }) as TypeNode
const same = (types: NodeId[]): TypeNode => ({ kind: 'union', types })
const IRREGULAR = new Set([SyntaxKind.OptionalType, SyntaxKind.RestType, SyntaxKind.NamedTupleMember])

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
  [SyntaxKind.TupleType]: ({ elements }) =>
    [...elements].some(({ kind }) => IRREGULAR.has(kind))
      ? undefined
      : [[...elements], (head) => ({ kind: 'list', head, tail: [], min: head.length })],
}

function genericOf(
  { typeName, typeArguments = [] }: TypeSyntax,
  symbol: Symbol,
  { checker }: Reading,
): Container | undefined {
  const args = [...typeArguments]
  if (!isPlatform(symbol)) return undefined
  if (
    typeName.text === 'Record' &&
    args.length === 2 &&
    checker.getTypeAtLocation(args[0]) === checker.getStringType()
  ) {
    return [args, ([key, type]) => ({ kind: 'object', members: [], indexes: [{ key, type }] })]
  }
  const make = generics[symbol.name]
  return make && args.length > 0 ? [args, make] : undefined
}

/** The node for a written type, if that mentions an alias. Otherwise the checker's type says it all. */
export function readSyntax(syntax: Node, reading: Reading, readAlias: ReadAlias): NodeId | undefined {
  const node = syntax as TypeSyntax
  const { checker } = reading
  const schema = readSchemaType(node, reading)
  if (schema !== undefined) return schema
  const found = node.kind === SyntaxKind.TypeReference ? checker.getSymbolAtLocation(node.typeName) : undefined
  const symbol = found && unaliased(checker, found)
  if (symbol && symbol.flags & SymbolFlags.TypeAlias && !node.typeArguments) return readAlias(symbol)
  const [parts = [], make] = (symbol ? genericOf(node, symbol, reading) : containers[node.kind]?.(node)) ?? []
  const ids = parts.map((part) => readSyntax(part, reading, readAlias))
  if (!make || ids.every((id) => id === undefined)) return undefined
  return reading.add(make(ids.map((id, index) => id ?? reading.read(checker.getTypeAtLocation(parts[index])!))))
}
