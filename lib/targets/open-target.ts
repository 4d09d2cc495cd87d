import type { Registry } from '../generate/registry/registry.js'
import { Resolver } from '../generate/registry/resolver.js'
import { resolverOf } from '../generate/shape-of.js'
import { unlessUngenerated } from '../generate/shapes/errors.js'
import { settle } from '../generate/shapes/settle.js'
import type { Shape } from '../generate/shapes/shape.js'
import type { NodeId, TypeGraph } from '../reflect/graph/graph.js'
import type { TargetNode } from '../reflect/graph/module-graph.js'
import { Reviver } from '../reflect/graph/revive.js'
import type { Runtime } from '../reflect/graph/runtime.js'
import { Inputs } from './calls/inputs.js'
import type { Callee } from './calls/run-calls.js'
import type { TargetKind } from './kind.js'

interface Setting extends Runtime {
  readonly registry?: Registry
  readonly standIns?: ReadonlySet<NodeId>
}

interface OpenTarget {
  readonly callee: Callee
  /** Some of its inputs have state that the project's own functions build. */
  readonly buildsState: boolean
  readonly shape: Shape
  /** The nodes that a stand-in replaces, because nothing builds them. */
  readonly standIns: ReadonlySet<NodeId>
  readonly notes: ReadonlySet<string>
  /** The settled shape of another type of the graph. */
  readonly shapeOf: (id: NodeId) => Shape
}

function inputsWith(
  shapeIn: (reviver: Reviver, resolver: Resolver, note: (message: string) => void) => readonly [Shape, Inputs],
  graph: TypeGraph,
  setting: Setting,
  replaces?: (id: NodeId) => boolean,
): Omit<OpenTarget, 'standIns' | 'callee'> & { readonly hasStandIns: boolean } {
  const notes = new Set<string>()
  const note = (message: string): void => void notes.add(message)
  const reviver = new Reviver(graph, { ...setting, replaces })
  const resolver = resolverOf({ registry: setting.registry, note })
  const [shape, { states }] = shapeIn(reviver, resolver, note)
  const shapeOf = (id: NodeId): Shape => settle(resolver.resolve(reviver.codec(id)))
  const buildsState = states.some((each) => attempt(() => settle(each)))
  return { buildsState, shape, shapeOf, notes, hasStandIns: reviver.hasStandIns }
}

const attempt = (make: () => Shape): Shape | undefined => unlessUngenerated(make, () => undefined)

/**
 * A target's callee and its inputs: with real instances if that can be done, and otherwise with the stand-ins it needs.
 * Throws a `GenerationError` if it can't be called.
 */
export function openTarget(kind: TargetKind, node: TargetNode, graph: TypeGraph, setting: Setting): OpenTarget {
  const callee = kind.callee(node, setting)
  const shapeIn: Parameters<typeof inputsWith>[0] = (reviver, resolver, note) => {
    const inputs = new Inputs(reviver, resolver, note, node.reference)
    return [kind.inputs(node, inputs, callee), inputs]
  }
  const { standIns: chosen } = setting
  if (chosen) return { ...inputsWith(shapeIn, graph, setting, (id) => chosen.has(id)), callee, standIns: chosen }
  const standIns = new Set<NodeId>()
  const real = inputsWith(shapeIn, graph, setting)
  // What an injected stand-in returns may need stand-ins of its own.
  if (!real.hasStandIns && attempt(() => settle(real.shape))) return { ...real, callee, standIns }
  const [reviver, resolver] = [new Reviver(graph, setting), resolverOf({ registry: setting.registry })]
  const replaces = (id: NodeId): boolean => {
    if (!attempt(() => settle(resolver.resolve(reviver.codec(id))))) standIns.add(id)
    return standIns.has(id)
  }
  const inputs = inputsWith(shapeIn, graph, setting, replaces)
  settle(inputs.shape)
  return { ...inputs, callee, standIns }
}
