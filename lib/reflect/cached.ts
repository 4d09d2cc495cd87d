import type { Inputs } from '../files/sources.js'
import type { ModuleNode } from './graph/graph.js'

export async function reflected(
  inputs: Inputs,
  options: { cwd: string; warn: (message: string) => void; keeps: boolean },
): Promise<ModuleNode[]> {
  const { reflectModules } = await import('./compiler/modules.js')
  return reflectModules(inputs, { ...options, fuzzes: true })
}
