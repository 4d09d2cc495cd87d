import { createRequire } from 'node:module'
import { compileFunction } from 'node:vm'
import { messageOf } from '../generate/shapes/errors.js'
import { warnOnce } from '../generate/text/warnings.js'

/** CommonJS modules whose default export is a copy of a schema or a function that can't be imported. */
export interface Copy {
  /** It holds copies of the project's modules too. */
  readonly code: string
  /** It requires the project's modules. */
  readonly linked?: string
  /** The file of each of those. */
  readonly files?: Readonly<Record<string, string | undefined>>
}

function evaluated(code: string, require: (specifier: string) => unknown): unknown {
  const module = { exports: {} as { default?: unknown } }
  // Under Jest, only the global `Function` belongs to the test's own realm.
  const make =
    process.env.JEST_WORKER_ID === undefined
      ? compileFunction(code, ['module', 'require'])
      : Reflect.construct(Function, ['module', 'require', code])
  Reflect.apply(make, undefined, [module, require])
  return module.exports.default
}

/**
 * Runs a copy. It is made of the caller's own modules if `loaded` has them all, so that entries find its parts by
 * identity. `file` is where its packages are found from.
 */
export function valueOfCopy(
  { code, linked, files = {} }: Copy,
  file: string,
  name: string,
  loaded: (file: string) => unknown,
): unknown {
  const require = createRequire(file)
  const modules = Object.entries(files).filter(([specifier]) =>
    linked?.includes(`require(${JSON.stringify(specifier)})`),
  )
  const own = new Map(modules.map(([specifier, path]) => [specifier, loaded(path!)]))
  const linking = (specifier: string): unknown =>
    own.has(specifier) ? { ...(own.get(specifier) as object), __esModule: true } : require(specifier)
  try {
    return linked && [...own.values()].every(Boolean) ? evaluated(linked, linking) : evaluated(code, require)
  } catch (error) {
    warnOnce(`${name} could not be loaded, so only its type counts: ${messageOf(error).split('\n')[0]}`)
    return undefined
  }
}
