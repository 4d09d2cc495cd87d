import { nodeIn, type NodeId, type ParameterNode, type Reference, type TypeGraph } from '../../reflect/graph/graph.js'
import type { FaultDetails, Held, Returned, Target } from '../check.js'
import { awaited, type Steps } from '../../targets/calls/steps.js'

export const held = (cause?: string): Held => ({ held: true, cause })

/** The target's own name, without its class or its holder. */
export const wordOf = ({ node }: Target): string =>
  node.name === 'default' ? node.reference.printed : node.name.split('.').at(-1)!

/** Marks a fault as that of a guessed law. `tag` would declare the law. */
export const guessed = (check: string, from: string, tag?: string): Pick<FaultDetails, 'facts'> => ({
  facts: { guessedLaw: { check, from, tag } },
})

/** It is the one call of the target as a function, and not a call of something that it returned. */
export const isPlainCall = ({ call, first }: Returned, { signatures }: Target): boolean =>
  call === first && !call.step && !call.next && signatures.includes(call.signature)

export const callAgain = ({ callee, holder }: Target, args: readonly unknown[]): Steps<unknown> =>
  awaited(Reflect.apply(callee as () => unknown, holder, args))

export function callPartner({ valueOf }: Target, reference: Reference, args: readonly unknown[]): Steps<unknown> {
  const holder = reference.path.length > 1 ? valueOf({ ...reference, path: reference.path.slice(0, -1) }) : undefined
  return awaited(Reflect.apply(valueOf(reference) as () => unknown, holder, args))
}

export const requiredOf = (params: readonly ParameterNode[]): ParameterNode[] =>
  params.filter(({ optional, rest }) => !optional && !rest)

/** The primitive that a type is, or `open` for one that allows anything. */
export function primitiveOf(graph: TypeGraph, id: NodeId | undefined): string | undefined {
  const node = nodeIn(graph, id ?? -1)
  if (node.kind === 'named' || node.kind === 'constrained' || node.kind === 'schema')
    return primitiveOf(graph, node.type)
  if (node.kind === 'union' && node.types.length === 1) return primitiveOf(graph, node.types[0])
  if (node.kind === 'variable') return 'open'
  return node.kind === 'primitive' ? node.name.replace(/^(any|unknown|object)$/, 'open') : undefined
}

/** The type of both parameters of a function of two like values. */
export function pairTypeOf({ signatures, typeOf, node }: Target): NodeId | undefined {
  const fitting = signatures.filter(({ params }) => {
    const [a, b, ...more] = requiredOf(params)
    return b !== undefined && more.length === 0 && (a.type === b.type || typeOf(a.type).name === typeOf(b.type).name)
  })
  return node.callable.form === 'call' ? fitting.at(-1)?.params[0].type : undefined
}
