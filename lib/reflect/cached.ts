import { resolve } from 'node:path'
import { CacheEntry } from '../files/cache.js'
import type { Inputs } from '../files/sources.js'
import { hasUnresolved, type ModuleNode } from './graph/module-graph.js'

interface Options {
  readonly cwd: string
  readonly warn: (message: string) => void
  /** The files will be gone after the run, so their graphs are not worth keeping. */
  readonly isPassing?: boolean
}

/** What a project's modules have in common is kept once. */
type Toolchain = Pick<ModuleNode, 'rewrites' | 'declared'>

interface Reflection {
  readonly modules: readonly (readonly [Omit<ModuleNode, keyof Toolchain>, toolchain: number])[]
  readonly toolchains: readonly Toolchain[]
  readonly warnings: readonly string[]
}

function packed(all: readonly ModuleNode[], warnings: readonly string[]): Reflection {
  const toolchains: Toolchain[] = []
  const modules = all.map(({ rewrites, declared, ...module }) => {
    const known = toolchains.findIndex((each) => each.rewrites === rewrites)
    return [module, known < 0 ? toolchains.push({ rewrites, declared }) - 1 : known] as const
  })
  return { modules, toolchains, warnings }
}

/** The targets of some inputs, for fuzzing. If nothing that they follow from has changed, no compiler starts. */
export async function reflected(inputs: Inputs, { cwd, warn, isPassing }: Options): Promise<ModuleNode[]> {
  const entry = new CacheEntry<Reflection>(['targets', inputs], cwd)
  const kept = isPassing ? undefined : entry.read()
  if (kept) {
    for (const warning of kept.warnings) warn(warning)
    return kept.modules.map(([module, index]) => ({ ...module, ...kept.toolchains[index] }))
  }
  const { reflectModules } = await import('./compiler/modules.js')
  const [warnings, read] = [[] as string[], new Set<string>()]
  const isReached = inputs.reached && (await import('../files/importers.js')).reachOf(inputs.reached)
  const whole = new Set(inputs.whole)
  const modules = reflectModules(inputs, {
    cwd,
    read,
    fuzzes: true,
    isWanted: isReached && ((module, home) => whole.has(resolve(module)) || isReached(home)),
    warn: (message) => warn(warnings[warnings.push(message) - 1]),
  })
  if (!isPassing && !modules.some(hasUnresolved)) entry.write(packed(modules, warnings), read)
  return modules
}
