import type { NodeId, TypeNode } from '../graph/graph.js'

/** How many levels a type may nest, and how many new parts one target may have. */
const MAX_DEPTH = 100
const MAX_PARTS = 4000

const TOO_LARGE: TypeNode = {
  kind: 'unsupported',
  name: 'a large type',
  reason: `it nests more than ${MAX_DEPTH} levels deep, or has more than ${MAX_PARTS} parts`,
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

  /** Reads everything that some data refers to, nearest first, and copies it into `into`. */
  collect(data: unknown, into: Record<NodeId, TypeNode>): void {
    let budget = MAX_PARTS
    let level = idsIn(data)
    for (let depth = 0; level.length > 0; depth++) {
      const next: NodeId[] = []
      for (const id of level) {
        const read = this.unread.get(id)
        if (id in into && !read) continue
        if (read && depth < MAX_DEPTH * 2 && budget-- > 0) {
          this.unread.delete(id)
          this.nodes[id] = read()
        }
        into[id] = this.nodes[id]
        next.push(...idsIn(into[id]))
      }
      level = next
    }
  }
}

const NOT_IDS = new Set(['min', 'value', 'echoes', 'position'])

/** In a graph, every number is a node's id, except under a few keys. */
function idsIn(data: unknown): NodeId[] {
  if (typeof data === 'number') return [data]
  if (typeof data !== 'object' || data === null) return []
  return Object.entries(data).flatMap(([key, part]) => (NOT_IDS.has(key) ? [] : idsIn(part)))
}
