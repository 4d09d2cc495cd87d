import type { Node } from 'typescript/ast'
import type { Checker, Symbol, Type } from 'typescript/sync'
import { KINDS } from '../../../targets/index.js'
import type { NodeId, SchemaPlace, TypeNode } from '../../graph/graph.js'
import type { Scope } from '../program/scope.js'

/** Type variables that stand for nodes, by the id of their type. */
export type Bindings = ReadonlyMap<number, NodeId>

/** A type argument that says more as it was written than the checker's type for it, as `Pos` does beside `number`. */
export interface WrittenArgument {
  /** The name of its type parameter. */
  readonly name: string
  readonly type: Type
  readonly node: NodeId
}

/** What the reader of one form of type may ask for. */
export interface Reading {
  readonly checker: Checker
  readonly scope: Scope
  readonly bindings: Bindings
  /** The types whose makers' parameters are being read, by symbol, with their type arguments. */
  readonly making: ReadonlyMap<number, string>
  readonly toMake: (symbol: Symbol, args: readonly NodeId[]) => Reading
  readonly read: (type: Type) => NodeId
  /** Like `read`, with what only the source shows: names of aliases of primitives, and their constraints. */
  readonly written: (type: Type, syntax: Node | undefined) => NodeId
  /** Reads a type's own form, with some arguments as they were written. `generic` is the alias that it is written with. */
  readonly instance: (
    type: Type,
    args: readonly WrittenArgument[],
    generic?: readonly [Symbol, readonly NodeId[]],
  ) => NodeId
  /** The type that a symbol declares, under that symbol's name. */
  readonly declared: (symbol: Symbol) => NodeId
  /** An object that can take the place of a type's values, where the run allows that. */
  readonly standIn: (type: Type) => NodeId | undefined
  readonly add: (node: TypeNode) => NodeId
  /** A node that is read later, and only once for each key. */
  readonly defer: (key: string, read: (reading: Reading) => TypeNode) => NodeId
  readonly bind: (variables: readonly (readonly [Type, NodeId])[]) => Reading
}

export const unsupported = (name: string, reason: string): TypeNode => ({ kind: 'unsupported', name, reason })

export const arrayOf = (rest: NodeId): TypeNode => ({ kind: 'list', head: [], rest, tail: [], min: 0 })

/** A node, with the schema that stands behind it if there is one. */
export const backedBy = (place: SchemaPlace | undefined, node: TypeNode, { add }: Reading): TypeNode =>
  place ? { kind: 'schema', ...place, type: add(node) } : node

export const typeArgumentsOf = (checker: Checker, type: Type): readonly Type[] => {
  if (!type.isTypeReference()) return []
  const target = type.getTarget()
  // A class or an interface has its `this` type as a last, hidden argument.
  return checker
    .getTypeArguments(type)
    .slice(0, target.isClassOrInterface() ? target.getTypeParameters().length : undefined)
}

/** A type that a kind of target reads in its own way. */
export const readByKind = (type: Type): TypeNode | undefined => KINDS.map((kind) => kind.readType?.(type)).find(Boolean)
