import type { Codec } from '../../generate/descriptors/codec.js'
import { alias } from '../../generate/descriptors/combinators.js'
import { nodeIn, type NodeId, type Nodes, type TypeGraph } from './graph.js'

/** No literal has a branded type, so a printed one needs a cast. This one serves where the brand has no name to import. */
export const castIf = (isBranded: boolean | undefined, codec: Codec): Codec =>
  isBranded ? alias(codec, { cast: 'never' }) : codec

export function isBrand(graph: TypeGraph, id: NodeId): boolean {
  const {
    isBranded,
    kind,
    type,
    types = [],
  } = nodeIn(graph, id) as Partial<Nodes['intersection'] & Nodes['named']> & { kind: string }
  const inner = /^(named|constrained|schema)$/.test(kind)
    ? type
    : kind === 'union' && types.length === 1
      ? types[0]
      : undefined
  return isBranded === true || (inner !== undefined && isBrand(graph, inner))
}
