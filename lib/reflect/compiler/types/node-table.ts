import {
  MAX_CHAINED_CALLS,
  MAX_TYPE_DEPTH,
  MAX_TYPE_PARTS,
  type NodeId,
  TOO_LARGE,
  type TypeGraph,
  type TypeNode,
} from '../../graph/graph.js'

/** The parts that one target may have in what generated functions return. A fluent interface has no end of them. */
const MAX_STUB_PARTS = 600
/** A test has few types, and may call any function in them. */
export const MAX_STUB_PARTS_IN_TESTS = 6000
const MAX_STAND_IN_PARTS = 2000

/**
 * What a type is needed for, which decides how much of it is read: to be generated, to be returned by a generated
 * function, to be part of a stand-in, or only to check a result. A number is a result that is called in turn, after that many calls.
 */
type Role = 'input' | 'stub' | 'standIn' | 'result' | number
type Need = readonly [NodeId, Role]

const NOT_IDS = new Set(['min', 'value', 'echoes', 'arity', 'inferredFrom', 'position', 'settingsAt', 'offset', 'span'])

/** In a graph, every number is a node's id, except under a few keys. `calls` counts the calls that lead to a signature. */
function needsIn(data: unknown, role: Role, calls = 0): Need[] {
  if (typeof data === 'number') return [[data, role]]
  if (typeof data !== 'object' || data === null) return []
  return Object.entries(data).flatMap(([key, part]) =>
    NOT_IDS.has(key)
      ? []
      : needsIn(part, key === 'returns' ? calls + 1 : key === 'standIn' || key === 'methods' ? 'standIn' : role, calls),
  )
}

function needsOf(node: TypeNode, role: Role): Need[] {
  const isCalled = typeof role === 'number' && role < MAX_CHAINED_CALLS
  if (role === 'input' || role === 'stub' || role === 'standIn') {
    if (node.kind === 'standIn' && role !== 'standIn') return needsIn(node, 'standIn')
    if (node.kind !== 'function') return needsIn(node, role)
    const returned = needsIn(node.returns, role === 'input' ? 'stub' : role)
    return [
      ...needsIn(node.params, 'result'),
      ...returned,
      ...needsIn({ members: node.members, standIn: node.standIn }, role),
    ]
  }
  const partsToCheck: { [Kind in TypeNode['kind']]?: (node: Extract<TypeNode, { kind: Kind }>) => Need[] } = {
    named: ({ type }) => [[type, role]],
    function: ({ calls }) => (isCalled ? [[calls, role]] : []),
    calls: ({ signatures }) => needsIn(signatures, 'input', role as number),
    class: () => [],
    schema: ({ type }) => [[type, role]],
    object: ({ members, indexes }) => needsIn([members.filter(({ method }) => !method), indexes], 'result'),
  }
  return partsToCheck[node.kind]?.(node as never) ?? needsIn({ ...node, standIn: undefined }, 'result')
}

/** The part of a graph that one of its types reaches. */
export function nodesBelow(root: NodeId, { nodes }: TypeGraph): TypeGraph['nodes'] {
  const ids = new Set([root])
  for (const id of ids) for (const [part] of needsIn(nodes[id], 'input')) ids.add(part)
  return Object.fromEntries([...ids].filter((id) => id in nodes).map((id) => [id, nodes[id]]))
}

/** The nodes of all graphs. A node is read from the compiler only when a target is found to need it. */
export class NodeTable {
  private readonly nodes: TypeNode[] = []
  private readonly unread = new Map<NodeId, () => TypeNode>()

  add(node: TypeNode): NodeId {
    return this.nodes.push(node) - 1
  }

  defer(read: () => TypeNode): NodeId {
    const id = this.add(TOO_LARGE)
    this.unread.set(id, read)
    return id
  }

  private at(id: NodeId): TypeNode {
    const read = this.unread.get(id)
    if (read && this.unread.delete(id)) this.nodes[id] = read()
    return this.nodes[id]
  }

  /** Reads what some data needs, nearest first and up to the limits, and copies it into `into`. */
  collect(data: unknown, into: Record<NodeId, TypeNode>, stubParts = MAX_STUB_PARTS): void {
    const room = { input: MAX_TYPE_PARTS, stub: stubParts, standIn: MAX_STAND_IN_PARTS, result: MAX_TYPE_PARTS }
    const seen = new Set<string>()
    const isNew = ([id, role]: Need): boolean =>
      !seen.has(`${id} input`) || typeof role === 'number' ? seen.size < seen.add(`${id} ${role}`).size : false
    let level = needsIn(data, 'input')
    // A level of a type is often two nodes: its name and its form.
    for (let depth = 0; level.length > 0 && depth < MAX_TYPE_DEPTH * 2; depth++) {
      level = level
        .filter((need) => isNew(need) && room[typeof need[1] === 'number' ? 'result' : need[1]]-- > 0)
        .flatMap(([id, role]) => needsOf((into[id] = this.at(id)), role))
    }
  }
}
