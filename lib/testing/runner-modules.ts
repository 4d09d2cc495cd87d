import { createRequire, Module } from 'node:module'
import { dirname, isAbsolute } from 'node:path'
import { isInside, packageFolder } from '../files/sources.js'
import { type Reference, valueAt } from '../reflect/graph/graph.js'

// A class or a schema must be the very one that the test has, so it is taken from the runner where that can be seen.

interface VitestModules {
  readonly fileToModulesMap?: ReadonlyMap<string, Iterable<{ readonly exports?: unknown }>>
}

const vitestModules = (): VitestModules | undefined =>
  (Reflect.get(globalThis, '__vitest_worker__') as { evaluatedModules?: VitestModules } | undefined)?.evaluatedModules

/**
 * `require` gives an ES module that is already loaded without reading its source, and otherwise compiles that. So a
 * source that does not compile asks for the module without ever loading it.
 */
function loadedAsEsModule(file: string): unknown {
  const module = new Module(file) as Module & { _compile(source: string, file: string, format: string): void }
  try {
    module._compile('!', file, 'module')
    return module.exports
  } catch (error) {
    return (error as Error).name === 'SyntaxError' ? undefined : null
  }
}

/** The exports of one of the project's modules. Undefined if the runner has not loaded it, and null if it hides them. */
export function runnersOwn(file: string, testFile: string): unknown {
  const require = createRequire(testFile)
  const vitest = vitestModules()
  if (vitest) return [...(vitest.fileToModulesMap?.get(file) ?? [])][0]?.exports
  if (Reflect.has(globalThis, '__vitest_worker__')) return null
  const isNative = Boolean(Reflect.get(process.features, 'typescript')) && !require.extensions['.tsx']
  try {
    return process.env.JEST_WORKER_ID !== undefined || isNative || require.cache[file]
      ? require(file)
      : loadedAsEsModule(file)
  } catch {
    return undefined
  }
}

/** A dependency's export. A package may have two builds, so the one that vitest has imported comes first. */
export function dependencyAt({ module, from, path }: Reference, testFile: string): unknown {
  const require = createRequire(testFile)
  const folder = isAbsolute(module) ? undefined : packageFolder(module, from ?? dirname(testFile))
  const imported = [...(vitestModules()?.fileToModulesMap ?? [])]
    .filter(([file]) => folder !== undefined && isInside(file.replace(/^file:\/\//, ''), folder))
    .flatMap(([, modules]) => Array.from(modules, ({ exports }) => valueAt(exports, path)))
  try {
    const found = new Set(imported.filter(Boolean))
    if (found.size === 1) return [...found][0]
    const exports: unknown = require(require.resolve(module, { paths: from ? [from] : undefined }))
    return valueAt(exports, path) ?? valueAt({ default: exports }, path)
  } catch {
    return undefined
  }
}
