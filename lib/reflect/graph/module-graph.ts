// What reflection knows of a module beyond its types: the targets, their laws and examples.
import type { Json } from '../../generate/shapes/stored.js'
import type { NodeId, Nodes, ParameterNode, Reference, SignatureNode, StepNode, TypeGraph, TypeNode } from './graph.js'

/** A class with one choice of type arguments. */
export interface ReceiverNode {
  readonly type: NodeId
  readonly steps: readonly StepNode[]
}

export type Callable =
  | { readonly form: 'call' | 'new'; readonly signatures: readonly SignatureNode[] }
  | { readonly form: 'member'; readonly member: string; readonly receivers: readonly ReceiverNode[] }

export interface Position {
  readonly file: string
  readonly line: number
  readonly column: number
}

/** Where a declaration starts and ends. */
export interface Span {
  readonly file: string
  readonly from: Omit<Position, 'file'>
  readonly to: Omit<Position, 'file'>
}

/** Another function that a law ties a target to. With `member`, it is a method of the same instance. */
export interface Partner {
  readonly reference: Reference
  readonly member?: string
  readonly isDeclared: boolean
  /** It converts between two forms, of which one may be the coarser. */
  readonly mayRound?: boolean
  /** For one that is guessed: its parameters after the first. */
  readonly further?: readonly Pick<ParameterNode, 'name' | 'optional'>[]
}

export interface Laws {
  /** It undoes the target. */
  readonly inverse?: Partner
  /** The target, a parser, undoes it. */
  readonly undoes?: Partner
  readonly same?: Partner
  readonly idempotent?: boolean
  readonly property?: boolean
}

/** A doc comment that has examples. */
export interface CommentNode {
  readonly text: string
  readonly file: string
  readonly line: number
}

/** One result that an example states. `code` runs the example up to there, and returns two functions: actual and stated. */
export interface ExampleNode {
  readonly source: string
  readonly stated: string
  readonly code: string
  readonly position: Position
}

/** A call in a test or an example. Its arguments are in stored form, by position. One that is not known is missing. */
export interface SeedCall {
  readonly name: string
  readonly args: Readonly<Record<number, Json>>
}

export interface Seed extends SeedCall {
  /** The call that made its instance or its state, and the calls on that since. */
  readonly before?: readonly SeedCall[]
  /** The arguments of a call of the function that it returns. */
  readonly next?: SeedCall['args']
  /** The missing result that a test expects of it. */
  readonly gives?: 'undefined' | 'null'
}

export interface TargetNode {
  readonly name: string
  /** The function, or for a member its class. */
  readonly reference: Reference
  readonly position: Position
  readonly span?: Span
  readonly signature: string
  readonly callable: Callable
  /** The name of its kind. */
  readonly kind: string
  /** A public entry of its package exports it, so it has callers that no run sees. */
  readonly isPublic?: boolean
  /** For a class with plugins: a public entry of its package, which may export their installer. */
  readonly publicEntry?: string
  /** If it is private and all its callers pass literals: their arguments, in stored form. */
  readonly literalCalls?: readonly (readonly Json[])[]
  /** The file that declares the export which it is, or is a member of. */
  readonly home?: string
  readonly skip?: string
  /** The compiler could not resolve its type. */
  readonly isUnresolved?: boolean
  /** What a limit kept from being tried. */
  readonly notes?: readonly string[]
  /** Names or messages of errors that it is meant to throw. */
  readonly throws: readonly string[]
  /** Checks that are not for it. */
  readonly ignore?: readonly string[]
  readonly laws?: Laws
  /** What is wrong with one of its tags. */
  readonly badTag?: string
  /** The start of its doc comment. */
  readonly comment?: string
  readonly documented?: readonly CommentNode[]
  readonly examples?: readonly ExampleNode[]
  readonly seeds?: readonly Seed[]
}

/** What can be done with the instances of a method's class. */
export const stepsOf = ({ callable }: TargetNode): readonly StepNode[] =>
  callable.form === 'member' ? callable.receivers.flatMap((receiver) => receiver.steps) : []

/** The signatures that a target is called by, with each choice of type arguments. */
export function signaturesOf(node: TargetNode): readonly SignatureNode[] {
  const { callable } = node
  if (callable.form !== 'member') return callable.signatures
  return stepsOf(node)
    .filter(({ member }) => member === callable.member)
    .map(({ signature }) => signature)
}

/** The fuzzer exports a schema that its module keeps to itself under this prefix. */
export const HIDDEN_EXPORT = '__arbitype_'

export const isDependency = ({ module, from }: Reference): boolean =>
  from !== undefined || module.includes('/node_modules/')

export const isHidden = ({ path }: Pick<Reference, 'path'>): boolean => path[0]?.startsWith(HIDDEN_EXPORT) ?? false

/** The name through which compiled code reaches the worker. */
export const HOOKS = '__arbitype'

/** Text to put in place of a range of a source file. */
export interface Rewrite {
  readonly start: number
  readonly end: number
  readonly text: string
}

export interface ModuleNode extends TypeGraph {
  /** An absolute file, or the name of a package. */
  readonly module: string
  readonly targets: readonly TargetNode[]
  readonly types: Readonly<Record<string, NodeId>>
  /** The names of the exported variables. */
  readonly variables: readonly string[]
  /** For an export that is a target of another module: that module, and its name there. */
  readonly passedOn: Readonly<Record<string, readonly [module: string, name: string]>>
  /** Workspace packages that have not been built, and their source. */
  readonly aliases: Readonly<Record<string, string>>
  /** By file of its project: what the compiler would write there, and a bundler would not. */
  readonly rewrites: Readonly<Record<string, readonly Rewrite[]>>
  /** The globals that its project declares. */
  readonly declared: readonly string[]
}

/** The types of one call of a test helper. */
export interface CallTypes extends TypeGraph {
  readonly type?: NodeId
  readonly params?: readonly ParameterNode[]
  readonly target?: TargetNode
  /** Why the call's types are not those that its author means. */
  readonly mistake?: string
}

/** Whether the compiler could not resolve some type. Its file may yet be generated or built, in any folder. */
export function hasUnresolved(graph: TypeGraph & Partial<Pick<ModuleNode, 'targets'>>): boolean {
  const isUnresolved = (node: TypeNode): boolean => node.kind === 'unsupported' && node.isUnresolved === true
  return Object.values(graph.nodes).some(isUnresolved) || (graph.targets ?? []).some((target) => target.isUnresolved)
}

/** The classes, values and other functions that a graph and its targets need at run time. */
export function referencesOf(graph: TypeGraph & Partial<Pick<ModuleNode, 'targets'> & CallTypes>): Reference[] {
  const { nodes, target, targets = target ? [target] : [] } = graph
  const ofTypes = Object.values(nodes).flatMap((node) => {
    const {
      self,
      reference,
      makers = [],
      steps = [],
    } = node as Partial<Nodes['class'] & Nodes['value'] & Nodes['methods']>
    return [
      self ?? reference ?? [],
      makers.map(({ owner }) => owner),
      steps.flatMap(({ outside }) => outside?.reference ?? []),
    ].flat()
  })
  const partners = targets.flatMap(({ laws = {} }) =>
    [laws.inverse, laws.undoes, laws.same].flatMap((each) => each?.reference ?? []),
  )
  const plugins = new Set(
    targets.flatMap((each) =>
      [...stepsOf(each).map(({ plugin }) => plugin), each.publicEntry].filter((file) => file !== undefined),
    ),
  )
  return [...ofTypes, ...partners, ...Array.from(plugins, (module) => ({ module, path: [], printed: 'a plugin' }))]
}
