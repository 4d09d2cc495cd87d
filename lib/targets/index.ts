import type { TargetNode } from '../reflect/graph/module-graph.js'
import { functions } from './function.js'
import type { TargetKind } from './kind.js'
import { methods } from './method.js'
import { components, hooks } from './react/index.js'

/** The ways to find code and call it. They are asked in this order. */
export const KINDS: readonly TargetKind[] = [methods, hooks, components, functions]

export const kindOf = ({ kind }: TargetNode, kinds = KINDS): TargetKind => kinds.find(({ name }) => name === kind)!
