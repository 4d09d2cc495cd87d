import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import type { NodeId } from '../../graph/graph.js'
import type { Reading } from '../types/reading.js'

/** The declared type stays behind the first, so that stored inputs still load. */
const inPlaceOf = (declared: NodeId, first: NodeId, { add }: Reading): NodeId =>
  add({ kind: 'union', types: [first, declared], isOrdered: true })

/** `(error, request, response, next)` is called only when there is an error, whatever type it declares for that. */
export function handledError(parameters: readonly Symbol[], type: Type, id: NodeId, reading: Reading): NodeId {
  const isHandler = parameters.length === 4 && /^_?next/i.test(parameters[3].name)
  return isHandler && type.flags & (TypeFlags.Any | TypeFlags.Unknown)
    ? inPlaceOf(id, reading.add({ kind: 'global', name: 'Error', args: [] }), reading)
    : id
}

/** A new context of a framework lacks what its middleware would have put in. A stand-in answers as the types say. */
export function filledContext(type: Type, symbol: Symbol, id: NodeId, reading: Reading): NodeId {
  const isForeign = !symbol.declarations.some(({ path }) => reading.scope.rules.owns(path))
  const standIn = isForeign && symbol.name.endsWith('Context') ? reading.standIn(type) : undefined
  return standIn === undefined ? id : inPlaceOf(id, standIn, reading)
}
