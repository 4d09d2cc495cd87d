import { createRequire } from 'node:module'
import { LoadError } from './load-errors.js'

const { cache } = createRequire(import.meta.url)

const packageOf = (file: string): string | undefined =>
  /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+[\\/]/.exec(file)?.[0]

/** The loaded modules of some files' packages, and of the packages that hold on to those. */
function modulesBehind(files: readonly string[]): NodeJS.Module[] {
  const loaded = Object.values(cache).flatMap((module) => module ?? [])
  const packages = new Set(files.flatMap((file) => packageOf(file) ?? []))
  for (const folder of packages) {
    const users = loaded.filter(({ children }) => children.some(({ filename }) => filename?.startsWith(folder)))
    for (const user of users.flatMap(({ filename }) => packageOf(filename) ?? [])) packages.add(user)
  }
  // A native add-on can't be loaded twice.
  return loaded.filter(({ filename }) => packages.has(packageOf(filename) ?? '') && !filename.endsWith('.node'))
}

/**
 * Node runs a dependency once, so it remembers what an earlier instance of a module registered with it, and may refuse
 * the same again. A load that fails within dependencies is therefore repeated with fresh copies of them.
 */
export async function withFreshDependencies<T>(load: () => Promise<T>): Promise<T> {
  try {
    return await load()
  } catch (error) {
    const stale = error instanceof LoadError ? modulesBehind(error.thrownThrough) : []
    if (stale.length === 0) throw error
    for (const { filename } of stale) Reflect.deleteProperty(cache, filename)
    return load().catch((again: unknown) => {
      // Their state was not the cause, and other code holds values of the first copies.
      for (const module of stale) cache[module.filename] = module
      throw again
    })
  }
}
