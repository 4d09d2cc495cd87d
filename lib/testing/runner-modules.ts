import { createRequire, Module } from 'node:module'
import { dirname, isAbsolute, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { digest } from '../files/fingerprints.js'
import { isInside, packageFolder } from '../files/sources.js'
import { tryOr } from '../generate/shapes/errors.js'
import { isPlainObject } from '../generate/shapes/print.js'
import { type Reference, valueAt } from '../reflect/graph/graph.js'

// A class or a schema must be the very one that the test has, so it is taken from the runner where that can be seen.

interface Evaluated {
  readonly exports?: unknown
}

type VitestModules = ReadonlyMap<string, Iterable<Evaluated>>

interface VitestWorker {
  /** From version 4 on. */
  readonly evaluatedModules?: { readonly fileToModulesMap?: VitestModules }
  /** Up to version 3. Its `get` adds what it lacks, so it is only gone through. */
  readonly moduleCache?: Iterable<readonly [string, Evaluated]>
}

/** The modules that vitest has run, by file. */
function vitestModules(): VitestModules | undefined {
  const { evaluatedModules, moduleCache } = Object(Reflect.get(globalThis, '__vitest_worker__')) as VitestWorker
  if (evaluatedModules) return evaluatedModules.fileToModulesMap
  return moduleCache && new Map(Array.from(moduleCache, ([file, module]) => [file, [module]]))
}

/** Runs a source as `require` runs an ES module. For a file that is already loaded, it gives that and reads no source. */
function asEsModule(source: string, file: string): unknown {
  const module = new Module(file) as Module & { _compile(source: string, file: string, format: string): void }
  module._compile(source, file, 'module')
  return module.exports
}

/** A source that does not compile asks for a module without ever loading it. */
function loadedAsEsModule(file: string): unknown {
  try {
    return asEsModule('!', file)
  } catch (error) {
    return (error as Error).name === 'SyntaxError' ? undefined : null
  }
}

/** A package may have two builds, each with classes of its own. This gives the one that the test file would get. */
export function packageFor(testFile: string, specifier: string, folder: string): unknown {
  const require = createRequire(join(folder, 'index.js'))
  if (process.env.JEST_WORKER_ID !== undefined || require.cache[testFile]) return require(specifier)
  try {
    const source = `export * as all from ${JSON.stringify(isAbsolute(specifier) ? pathToFileURL(specifier).href : specifier)}`
    const { all } = asEsModule(source, join(folder, `arbitype-${digest(specifier)}.mjs`)) as {
      all: { default?: object }
    }
    // Node does not see every export of a CommonJS module, and takes the whole for its default.
    const isCompiled = Object.hasOwn(Object(all.default), '__esModule')
    return isCompiled ? all.default : { ...(isPlainObject(all.default) && all.default), ...all, __esModule: true }
  } catch (error) {
    try {
      return require(specifier)
    } catch (other) {
      if ((error as { code?: string }).code !== 'ERR_REQUIRE_ASYNC_MODULE') throw other
      throw new Error(`it needs ${specifier}, whose top-level await only vitest can wait for. Pass the schema itself`, {
        cause: other,
      })
    }
  }
}

/** The exports of one of the project's modules. Undefined if the runner has not loaded it, and null if it hides them. */
export function runnersOwn(file: string, testFile: string): unknown {
  const require = createRequire(testFile)
  const vitest = vitestModules()
  if (vitest) return [...(vitest.get(file) ?? [])][0]?.exports
  if (Reflect.has(globalThis, '__vitest_worker__')) return null
  const isNative = Boolean(Reflect.get(process.features, 'typescript')) && !require.extensions['.tsx']
  return tryOr(() =>
    process.env.JEST_WORKER_ID !== undefined || isNative || require.cache[file]
      ? require(file)
      : loadedAsEsModule(file),
  )
}

/** A dependency's export. The one that vitest has imported comes first. */
export function dependencyAt({ module, from, path }: Reference, testFile: string): unknown {
  const folder = isAbsolute(module) ? undefined : packageFolder(module, from ?? dirname(testFile))
  const imported = [...(vitestModules() ?? [])]
    .filter(([file]) => folder !== undefined && isInside(file.replace(/^file:\/\//, ''), folder))
    .flatMap(([, modules]) => Array.from(modules, ({ exports }) => valueAt(exports, path)))
  try {
    const found = new Set(imported.filter(Boolean))
    if (found.size === 1) return [...found][0]
    const exports: unknown = packageFor(testFile, module, from ?? dirname(testFile))
    return valueAt(exports, path) ?? valueAt({ default: exports }, path)
  } catch {
    return undefined
  }
}
