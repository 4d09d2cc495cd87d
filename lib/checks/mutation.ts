import { isObject } from '../generate/descriptors/codec.js'
import { printAccess } from '../generate/shapes/print.js'
import { nodeIn, type NodeId, type Nodes, type TypeGraph, type TypeNode } from '../reflect/graph/graph.js'
import type { Call } from '../targets/calls/inputs.js'
import type { FaultDetails, Check, Target } from './check.js'
import { fits } from './evidence/mismatch.js'

/** A part that is declared read-only: where it lies, and a way to read what it holds. */
type Guarded = readonly [path: string, read: () => readonly unknown[]]

interface Walk {
  readonly target: Target
  readonly guarded: Guarded[]
  readonly seen: Set<unknown>
}

type Walkers = { [Kind in keyof Nodes]?: (node: Nodes[Kind], value: never, path: string, walk: Walk) => void }

const MAX_OBJECTS = 300

const within = ({ type }: { type: NodeId }, value: unknown, path: string, walk: Walk): void =>
  visit(type, value, path, walk)

const walkers: Walkers = {
  named: within,
  constrained: within,
  schema: within,
  // A value that also fits a writable branch may be written to.
  union: ({ types }, value, path, walk) => {
    const fitting = types.length === 1 ? types : types.filter((type) => fits(walk.target.typeOf(type), value))
    if (fitting.length === 1) visit(fitting[0], value, path, walk)
  },
  list: ({ head, rest, tail, readonly }, items: unknown[], path, walk) => {
    if (!Array.isArray(items) || !isNew(items, walk)) return
    if (readonly) walk.guarded.push([path, () => items.slice()])
    for (const [index, item] of tail.length > 0 ? [] : items.entries())
      visit(head[index] ?? rest, item, `${path}[${index}]`, walk)
  },
  object: ({ members, indexes }, object: Record<string, unknown>, path, walk) => {
    if (!isNew(object, walk)) return
    for (const { key, type, readonly } of members) {
      const own = (): unknown => Object.getOwnPropertyDescriptor(object, key)?.value
      if (readonly) walk.guarded.push([path + printAccess(key), () => [own()]])
      visit(type, own(), path + printAccess(key), walk)
    }
    if (indexes.some(({ readonly }) => readonly)) walk.guarded.push([path, () => Object.entries(object).flat()])
    for (const [key, value] of indexes.length === 1 && members.length === 0 ? Object.entries(object) : [])
      visit(indexes[0].type, value, path + printAccess(key), walk)
  },
  global: ({ name, args }, collection: Map<unknown, unknown>, path, walk) => {
    if (!/^(Readonly)?(Map|Set)$/.test(name) || !isNew(collection, walk)) return
    if (name.startsWith('Readonly')) walk.guarded.push([path, () => [...collection.entries()].flat()])
    for (const item of collection.values()) visit(args.at(-1), item, `a value of ${path}`, walk)
  },
}

const isNew = (object: object, { seen }: Walk): boolean => seen.size < MAX_OBJECTS && seen.size < seen.add(object).size

function visit(id: NodeId | undefined, value: unknown, path: string, walk: Walk): void {
  if (id === undefined || !isObject(value)) return
  const node = nodeIn(walk.target.graph, id)
  walkers[node.kind]?.(node as never, value as never, path, walk)
}

function partsOf(node: TypeNode): readonly (NodeId | undefined)[] {
  const {
    type,
    types = [],
    head = [],
    rest,
    args = [],
  } = node as Partial<Nodes['named'] & Nodes['union'] & Nodes['list'] & Nodes['global']>
  return node.kind === 'object'
    ? [...node.members, ...node.indexes].map((part) => part.type)
    : [type, rest, ...types, ...head, ...args]
}

function hasReadonly(graph: TypeGraph, roots: readonly NodeId[]): boolean {
  const ids = new Set<NodeId | undefined>(roots)
  for (const id of ids) {
    const node = nodeIn(graph, id ?? -1)
    const marks = node.kind === 'object' ? [...node.members, ...node.indexes] : node.kind === 'list' ? [node] : []
    if (marks.some(({ readonly }) => readonly) || (node.kind === 'global' && node.name.startsWith('Readonly')))
      return true
    for (const part of partsOf(node)) ids.add(part)
  }
  return false
}

function around(target: Target, { signature, args }: Call): () => FaultDetails | undefined {
  const walk: Walk = { target, guarded: [], seen: new Set() }
  for (const [index, { name, type, rest }] of signature.params.entries())
    visit(type, rest ? args.slice(index) : args[index], name, walk)
  const before = walk.guarded.map(([, read]) => read())
  const isChanged = ([, read]: Guarded, index: number): boolean => {
    const now = read()
    return now.length !== before[index].length || now.some((part, at) => !Object.is(part, before[index][at]))
  }
  return () => {
    const [path] = walk.guarded.find(isChanged) ?? []
    return path === undefined ? undefined : { message: `The call changed ${path}, which is declared read-only` }
  }
}

/** The call changed something that its signature declares read-only. */
export const mutation: Check = {
  name: 'mutation',
  watch: (target) => {
    const later = target.signatures.flatMap(({ returns }) => {
      const returned = nodeIn(target.graph, returns)
      const calls = nodeIn(target.graph, returned.kind === 'function' ? returned.calls : -1)
      return calls.kind === 'calls' ? calls.signatures : []
    })
    const types = [...target.signatures, ...later].flatMap(({ params }) => params.map(({ type }) => type))
    return hasReadonly(target.graph, types) ? { around: (call) => around(target, call) } : undefined
  },
}
