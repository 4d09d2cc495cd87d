import type { Json } from '../../generate/shapes/stored.js'

/** Reflection's result is plain data, so that it can be sent to a worker or written into a test file. */
export type NodeId = number

/** Where a value can be imported from. */
export interface Reference {
  /** An absolute file, or a package that is resolved from `from`. */
  readonly module: string
  readonly from?: string
  /** The export, and the members below it. */
  readonly path: readonly string[]
  /** What source text calls it. */
  readonly printed: string
  /** For a schema: where in its file it is declared. */
  readonly offset?: number
}

export const keyOf = ({ module, path, offset }: Reference): string => JSON.stringify([module, path, offset])

export interface MemberNode {
  readonly key: string
  readonly type: NodeId
  readonly optional: boolean
  readonly method?: boolean
  readonly readonly?: boolean
  /** `Required` made it so. That takes `undefined` away too, under the options of most projects but not under ours. */
  readonly isDefined?: boolean
}

/** How data from a request or a file gets to a function. */
export interface WayIn {
  /** Such as `req.body at src/routes.ts:12`. */
  readonly from: string
  /** What it can be: any JSON, an object of JSON, the fields of a query, or one of those. */
  readonly holds: 'json' | 'object' | 'fields' | 'field'
  /** A `try` lies on the way. */
  readonly isCaught: boolean
}

export interface ParameterNode {
  readonly name: string
  readonly type: NodeId
  readonly optional: boolean
  readonly rest: boolean
  /** A caller passes it data from outside. */
  readonly wayIn?: WayIn
}

export interface SignatureNode {
  readonly params: readonly ParameterNode[]
  readonly self?: NodeId
  readonly returns: NodeId
  /** Source text such as `<unknown>`, where the compiler could not infer it from the arguments. */
  readonly typeArguments?: string
  /** Tells a function's overloads apart. Choices of type arguments share it. */
  readonly overload?: string
  /** The methods of the object that it returns, unless they are targets in their own right. */
  readonly methods?: NodeId
  /** A parameter has no declared type. */
  readonly untyped?: boolean
  /**
   * Its result's type is worked out from type variables. Such a type holds for the narrow arguments that the compiler
   * infers, and not for our wider choice: `pick(user, [])` is no `Pick<User, 'id'>`. Only a missing result is a fault.
   */
  readonly computed?: boolean
  /**
   * For each type variable of the result that only optional parameters mention, their positions. A call that leaves
   * them all out has said nothing about the variable, so its result can't be checked.
   */
  readonly inferredFrom?: readonly (readonly number[])[]
}

export interface MakerNode {
  readonly owner: Reference
  /** A static factory. Without it, the constructor. */
  readonly method?: string
  /** The owner is a function that returns such a value. */
  readonly isCall?: boolean
  readonly params: readonly ParameterNode[]
  /** For a dependency's class: where its optional settings start. Odd ones would test the dependency, so none are drawn. */
  readonly settingsAt?: number
}

/** Where a schema is found at run time, and what it is to a type. */
export interface SchemaPlace {
  /** A variable. A schema that none holds, such as the result of a function, is out of reach. */
  readonly reference?: Reference
  /** What a schema that is out of reach is called. */
  readonly written?: string
  /** The members that lead from the variable to the schema, as in `schemas.user`. */
  readonly members?: readonly string[]
  /** The fields that lead from that schema to the part which is meant. */
  readonly fields?: readonly string[]
  /** Within a union: the literal members of the object that has the last field, which tell its branch. */
  readonly tags?: Readonly<Record<string, string>>
  /** The type is what it gives, what it takes in, or what it vouches for as a type guard. */
  readonly role: 'output' | 'input' | 'guard'
}

/** JSDoc constraints, by tag. */
export type Constraints = Readonly<Record<string, string>>

export type Primitive =
  | 'string'
  | 'number'
  | 'bigint'
  | 'boolean'
  | 'symbol'
  | 'any'
  | 'unknown'
  | 'void'
  | 'undefined'
  | 'null'
  | 'never'
  | 'object'

export interface Nodes {
  primitive: { name: Primitive }
  literal: { value: Json; member?: Reference }
  /** With `isOrdered`, a branch is generated only if no earlier one can be. */
  union: { types: readonly NodeId[]; isOrdered?: boolean }
  /** A large union of literals, as one node. */
  literals: { value: readonly Json[] }
  intersection: { types: readonly NodeId[]; isBranded?: boolean }
  list: { head: readonly NodeId[]; rest?: NodeId; tail: readonly NodeId[]; min: number; readonly?: boolean }
  object: {
    members: readonly MemberNode[]
    indexes: readonly { key: NodeId; type: NodeId; readonly?: boolean }[]
    /** Why no plain object can stand for it. */
    obstacle?: string
    name?: string
    isBranded?: boolean
    /** Classes that implement it. */
    classes?: readonly NodeId[]
    /** For state, which the project's functions make and change: those that take it. */
    methods?: NodeId
  }
  /** All matches of `pattern` are values, and those of `model` are everyday ones. A result need only match `loose`. */
  template: { loose: string; pattern: string; model: string }
  /** A template whose holes have rules of their own. `type` is the template without them. */
  joined: { texts: readonly string[]; types: readonly NodeId[]; type: NodeId }
  /** With `isOpen`, its values need not be objects. */
  global: { name: string; args: readonly NodeId[]; isOpen?: boolean }
  function: {
    /** The node of its signatures, which only a function that is called needs. */
    calls: NodeId
    /** The first parameters that every caller passes. */
    params: readonly NodeId[]
    /** What a generated function must return, to satisfy every signature. */
    returns: readonly NodeId[]
    /** How many parameters a function may need and still have this type. Without it, any number. */
    arity?: number
    echoes: readonly number[]
    returnsThis: boolean
    /** It is called with `new`. */
    constructs?: boolean
    members?: NodeId
  }
  methods: { steps: readonly StepNode[] }
  calls: { signatures: readonly SignatureNode[] }
  class: {
    name: string
    self?: Reference
    makers: readonly MakerNode[]
    subclasses: readonly NodeId[]
    obstacle: string
    args?: readonly NodeId[]
    /** The names of its public members. */
    shown?: readonly string[]
    /** The flags whose type is `true` or `false`, which tell it from the same class with other type arguments. */
    value?: Readonly<Record<string, Json>>
    /** An object of the fields that `new` leaves unset. */
    fields?: NodeId
  }
  /** A value that is its own type, such as a class object. */
  value: { reference: Reference }
  /** With `isNameable`, a printed call may name it. */
  named: { names: readonly string[]; type: NodeId; isNameable?: boolean; args?: readonly NodeId[] }
  /** A type that a schema stands behind, which knows more. `type` is what the compiler knows. */
  schema: SchemaPlace & { type: NodeId }
  /** With `whereSuited`, a constraint that suits no branch of the type is no mistake. */
  constrained: { constraints: Constraints; type: NodeId; whereSuited?: boolean }
  /** An object in place of a dependency. It may be built on a `base`: a function or a promise. */
  standIn: { name: string; members: readonly MemberNode[]; declared: readonly string[]; base?: NodeId }
  /** A method of a stand-in that answers by its first argument. */
  lookup: { members: readonly MemberNode[] }
  /** A type variable that was left open. It is generated as `type`, and accepts anything. */
  variable: { type: NodeId }
  unsupported: { name: string; reason: string; essential?: boolean; isUnresolved?: boolean; advice?: string }
}

export type TypeNode = { [Kind in keyof Nodes]: { readonly kind: Kind } & Readonly<Nodes[Kind]> }[keyof Nodes] & {
  /** What takes its place, if none of its own values can be built. */
  readonly standIn?: NodeId
}

export const MAX_TYPE_DEPTH = 100
export const MAX_TYPE_PARTS = 20_000
/** How many calls may follow each other, as in `f(a)(b)(c)`. */
export const MAX_CHAINED_CALLS = 3

/** Stands for each node that a graph leaves out. */
export const TOO_LARGE: TypeNode = {
  kind: 'unsupported',
  name: 'a large type',
  reason: `it lies past the limit of ${MAX_TYPE_DEPTH} levels deep or ${MAX_TYPE_PARTS} parts in one type, or the lower one for what its functions return`,
  advice: 'Use a smaller type, or add an entry for a named type on the way to it.',
}

export const nodeIn = ({ nodes }: TypeGraph, id: NodeId): TypeNode => nodes[id] ?? TOO_LARGE

/** The names of the types in a graph. */
export const namesIn = ({ nodes }: TypeGraph): string[] =>
  Object.values(nodes).flatMap((node) => ('names' in node ? node.names : 'name' in node ? (node.name ?? []) : []))

/** How many parameters a function may need and still fit a node. */
export function arityOf(graph: TypeGraph, id: NodeId | undefined): number {
  const node = nodeIn(graph, id ?? -1)
  return node.kind === 'named'
    ? arityOf(graph, node.type)
    : ((node.kind === 'function' ? node.arity : undefined) ?? Infinity)
}

export interface TypeGraph {
  readonly nodes: Readonly<Record<NodeId, TypeNode>>
  /** The project has no `strictNullChecks`, so null and undefined belong to every type. */
  readonly nullable: boolean
}

/** One thing to do with an instance. */
export interface StepNode {
  readonly member: string
  readonly form: 'call' | 'get' | 'set'
  readonly signature: SignatureNode
  /** It is no member, but a function that takes the instance as its argument at `position`. */
  readonly outside?: { readonly reference: Reference; readonly position: number }
  /** The file of the plugin that adds it to its class. */
  readonly plugin?: string
}

/** Reads a reference out of its module's namespace. A CommonJS module keeps its members under `default`. */
export function valueAt(namespace: unknown, path: readonly string[]): unknown {
  const follow = (start: unknown): unknown =>
    path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], start)
  return follow(namespace) ?? follow((namespace as { default?: unknown } | undefined)?.default)
}

/** The signatures of a function's type. */
export function signaturesAt(graph: TypeGraph, id: NodeId): readonly SignatureNode[] {
  const node = nodeIn(graph, id)
  if (node.kind === 'calls') return node.signatures
  return node.kind === 'named' || node.kind === 'function'
    ? signaturesAt(graph, node.kind === 'named' ? node.type : node.calls)
    : []
}

/** By custom, such a member is for its own class to call. */
export const isInternal = ({ member, outside }: Pick<StepNode, 'member' | 'outside'>): boolean =>
  !outside && /^_[a-z]/i.test(member)
