import { createRequire } from 'node:module'
import { isAbsolute, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { once } from '../descriptors/codec.js'
import type { Reference } from '../graph/graph.js'

/** One loader for all files, so that a class imported along two ways is one class. */
const typeScriptLoader = once(async () => (await import('tsx/esm/api')).register({ namespace: 'arbitype' }))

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
    return (await typeScriptLoader()).import(url, import.meta.url) as Promise<unknown>
  }
}
