import { createRequire } from 'node:module'
import { isAbsolute, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { Tsconfigs } from '../files/tsconfig.js'
import type { Reference } from './graph/graph.js'

type Loader = { import: (url: string, parent: string) => Promise<unknown> }

const tsconfigs = new Tsconfigs()
/** One loader for all files of a project, so that a class imported along two ways is one class. */
const loaders = new Map<string | undefined, Loader>()

async function loaderFor(file: string): Promise<Loader> {
  const tsconfig = tsconfigs.ownerOf(file)?.path
  const [modules, commonJs] = await Promise.all([import('tsx/esm/api'), import('tsx/cjs/api')])
  const namespace = `arbitype-${loaders.size}`
  if (!loaders.has(tsconfig)) {
    // In a CommonJS package, a file's own imports go through `require`.
    commonJs.register({ namespace })
    loaders.set(tsconfig, modules.register({ namespace, tsconfig }))
  }
  return loaders.get(tsconfig)!
}

/** Imports a user's module into this process. */
export async function loadModule({
  module,
  from = process.cwd(),
}: Pick<Reference, 'module' | 'from'>): Promise<unknown> {
  const url = pathToFileURL(isAbsolute(module) ? module : createRequire(join(from, 'index.js')).resolve(module)).href
  try {
    // If this process can import the file, its classes are the very ones that the caller has.
    return (await import(url)) as unknown
  } catch (error) {
    const { code = '', name } = error as { code?: string; name?: string }
    if (name !== 'SyntaxError' && !/^ERR_(UNKNOWN_FILE|UNSUPPORTED|MODULE_NOT_FOUND|INVALID_TYPESCRIPT)/.test(code))
      throw error
    return (await loaderFor(fileURLToPath(url))).import(url, import.meta.url)
  }
}
