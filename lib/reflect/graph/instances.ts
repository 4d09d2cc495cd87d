import type { Codec, Constructor } from '../../generate/descriptors/codec.js'
import { alias, either, lenient, ungenerated, unionOf } from '../../generate/descriptors/combinators.js'
import { instanceOf, type Maker } from '../../generate/descriptors/objects.js'
import { printAccess } from '../../generate/shapes/print.js'
import type { MakerNode, NodeId, Nodes, ParameterNode } from './graph.js'
import type { Runtime } from './runtime.js'

/** What a class needs of the reviver of its graph. */
interface Parts {
  readonly runtime: Runtime
  readonly checking: boolean
  codec(id: NodeId): Codec
  real(id: NodeId): Codec
  arguments(params: readonly ParameterNode[]): Codec
}

/** How much more often a maker gets all its optional arguments. They are the instance's parts, and would else be rare. */
const FULL_WEIGHT = 5

function argumentsOf({ params, settingsAt }: MakerNode, parts: Parts): Codec {
  const any = parts.arguments(params)
  if (settingsAt !== undefined) return unionOf([parts.arguments(params.slice(0, settingsAt)), lenient(any)], [1, 0])
  if (!params.some(({ optional }) => optional)) return any
  return unionOf(
    [any, lenient(parts.arguments(params.map((param) => ({ ...param, optional: false }))))],
    [1, FULL_WEIGHT],
  )
}

function makerOf(maker: MakerNode, { fields, args = [] }: Nodes['class'], parts: Parts): Maker {
  const { owner, method, isCall } = maker
  return {
    callee: isCall ? owner.printed : method ? owner.printed + printAccess(method) : `new ${owner.printed}`,
    typeArguments: isCall || method ? undefined : args.map((id) => parts.codec(id).name),
    params: argumentsOf(maker, parts),
    fields: fields === undefined || method || isCall ? undefined : parts.codec(fields),
    make: (values) => {
      const type = parts.runtime.valueOf(owner) as Constructor & Record<string, (...args: unknown[]) => unknown>
      if (isCall) return Reflect.apply(type, undefined, values) as unknown
      return method ? type[method](...values) : Reflect.construct(type, values)
    },
  }
}

export function instance(node: Nodes['class'], parts: Parts): Codec {
  const { name, self, makers, subclasses, obstacle, value: literals = {} } = node
  const { valueOf, hints, contain, unreachable } = parts.runtime
  const marks = { names: [name], class: (self && valueOf(self)) as Constructor | undefined, isClass: true }
  const making = { ...marks, contain: contain ?? ((make: () => unknown): unknown => make()), hasRealClock: !contain }
  if (parts.checking) return instanceOf({ ...making, makers: [] })
  const args = (node.args ?? []).map((id) => parts.codec(id))
  const fits = (made: Record<string, unknown>): boolean =>
    Object.entries(literals).every(([key, value]) => made[key] === value)
  const loaded = makers
    .filter(({ owner }) => typeof valueOf(owner) === 'function')
    .map((maker) => makerOf(maker, node, parts))
  const own =
    loaded.length > 0
      ? [instanceOf({ ...making, args, hints, fits, isForeign: self?.from !== undefined, makers: loaded })]
      : []
  if (subclasses.length > 0)
    return alias(either([...own, ...subclasses.map((id) => lenient(parts.real(id)))]), { ...marks, args })
  if (makers.length === 0) return ungenerated(name, obstacle, { ...marks, args })
  return (
    own[0] ??
    ungenerated(name, unreachable?.(name) ?? 'its module did not load', { ...marks, args }, unreachable !== undefined)
  )
}
