import { type Codec, isObject } from '../../generate/descriptors/codec.js'
import { alias, refined } from '../../generate/descriptors/combinators.js'
import type { ParsedCodec } from '../../generate/descriptors/parsed.js'
import { toCodec } from '../../generate/schemas/translate.js'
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

/** The codec of the schema that a type is inferred from. Undefined if it was not loaded, or is of a library that is not read. */
export function ruledBy(schema: unknown, isInput: boolean): Codec | undefined {
  try {
    const codec = isObject(schema) ? toCodec(schema) : undefined
    const { type } = (codec?._tag === 'Parsed' ? codec : {}) as Partial<ParsedCodec>
    if (codec?._tag === 'Ungenerated' || (type && /^a \S+ schema$/.test(type.name))) return undefined
    return isInput && type ? refined(type, codec!.is) : codec
  } catch {
    return undefined
  }
}
