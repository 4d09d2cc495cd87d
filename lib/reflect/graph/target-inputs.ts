import { resolverOf } from '../../generate/shape-of.js'
import type { NodeId, TypeGraph } from './graph.js'
import type { Callable } from './module-graph.js'
import { Reviver } from './revive.js'
import type { Runtime } from './runtime.js'
import type { Registry } from '../../generate/registry/registry.js'
import { isGenerationError } from '../../generate/shapes/errors.js'
import { settle } from '../../generate/shapes/settle.js'
import type { Shape } from '../../generate/shapes/shape.js'
import { Inputs, type Producer } from './inputs.js'

interface Setting extends Runtime {
  readonly registry?: Registry
  readonly standIns?: ReadonlySet<NodeId>
  readonly producer?: Producer
}

interface TargetInputs {
  readonly shape: Shape
  /** The nodes that a stand-in replaces, because nothing builds them. */
  readonly standIns: ReadonlySet<NodeId>
  readonly notes: ReadonlySet<string>
  /** The settled shape of another type of the graph. */
  readonly shapeOf: (id: NodeId) => Shape
}

function inputsWith(
  callable: Callable,
  graph: TypeGraph,
  setting: Setting,
  replaces?: (id: NodeId) => boolean,
): Omit<TargetInputs, 'standIns'> & { readonly hasStandIns: boolean } {
  const notes = new Set<string>()
  const note = (message: string): void => void notes.add(message)
  const reviver = new Reviver(graph, { ...setting, replaces })
  const resolver = resolverOf({ registry: setting.registry, note })
  const shape = new Inputs(reviver, resolver, note, setting.producer).of(callable)
  const shapeOf = (id: NodeId): Shape => settle(resolver.resolve(reviver.codec(id)))
  return { shape, shapeOf, notes, hasStandIns: reviver.hasStandIns }
}

function attempt<T>(make: () => T): T | undefined {
  try {
    return make()
  } catch (error) {
    if (!isGenerationError(error)) throw error
    return undefined
  }
}

/** The shape of a target's inputs: with real instances if that can be done, and otherwise with the stand-ins it needs. */
export function inputsFor(callable: Callable, graph: TypeGraph, setting: Setting): TargetInputs {
  const { standIns: chosen } = setting
  if (chosen) return { ...inputsWith(callable, graph, setting, (id) => chosen.has(id)), standIns: chosen }
  const standIns = new Set<NodeId>()
  const real = inputsWith(callable, graph, setting)
  // What an injected stand-in returns may need stand-ins of its own.
  if (!real.hasStandIns && attempt(() => settle(real.shape))) return { ...real, standIns }
  const [reviver, resolver] = [new Reviver(graph, setting), resolverOf({ registry: setting.registry })]
  const replaces = (id: NodeId): boolean => {
    if (!attempt(() => settle(resolver.resolve(reviver.codec(id))))) standIns.add(id)
    return standIns.has(id)
  }
  const inputs = inputsWith(callable, graph, setting, replaces)
  settle(inputs.shape)
  return { ...inputs, standIns }
}
