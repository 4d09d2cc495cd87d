import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { compileFunction } from 'node:vm'
import { messageOf } from '../generate/shapes/errors.js'
import { warnOnce } from '../generate/text/warnings.js'
import { keyOf, type Reference, valueAt } from './graph/graph.js'

/** A CommonJS module, with the file of each of the project's modules that it requires. */
export interface Source {
  readonly file: string
  readonly code: string
  readonly imports: Readonly<Record<string, string | undefined>>
}

/** By file; and by the key of a reference, a module whose default export is its value. */
export type Sources = Readonly<Record<string, Source | undefined>>

/** Names the form of a slice that imports what its own file exports. */
export const linkedKeyOf = (reference: Reference): string => `linked ${keyOf(reference)}`

const PARAMETERS = ['module', 'exports', 'require', '__filename', '__dirname']

/** Makes copies of values that the caller has not loaded, or can't import. They use each module that it has loaded. */
export class Copier {
  private readonly modules = new Map<string, { exports: unknown }>()

  constructor(
    private readonly sources: Sources,
    /** The exports of a module, if the caller has it. */
    private readonly loaded: (file: string) => unknown,
    private readonly packageIn = (specifier: string, folder: string): unknown =>
      createRequire(join(folder, 'index.js'))(specifier),
  ) {}

  private run(key: string): unknown {
    if (this.modules.has(key)) return this.modules.get(key)!.exports
    const { file, code, imports } = this.sources[key]!
    const module = this.modules.set(key, { exports: {} }).get(key)!
    const require = (specifier: string): unknown => {
      const path = imports[specifier]
      const own = path && this.loaded(path)
      return own
        ? { ...(own as object), __esModule: true }
        : path
          ? this.run(path)
          : this.packageIn(specifier, dirname(file))
    }
    // Under Jest, only the global `Function` belongs to the test's own realm.
    const make =
      process.env.JEST_WORKER_ID === undefined
        ? compileFunction(code, PARAMETERS)
        : Reflect.construct(Function, [...PARAMETERS, code])
    try {
      Reflect.apply(make, undefined, [module, module.exports, require, file, dirname(file)])
    } catch (error) {
      this.modules.delete(key)
      throw error
    }
    return module.exports
  }

  valueOf(reference: Reference): unknown {
    const { module, path, printed } = reference
    const slices = [...(this.loaded(module) ? [linkedKeyOf(reference)] : []), keyOf(reference)]
    const slice = slices.find((key) => this.sources[key])
    try {
      if (slice) return valueAt(this.run(slice), ['default'])
      return this.sources[module] && valueAt(this.run(module), path)
    } catch (error) {
      warnOnce(`${printed} could not be loaded, so only its type counts: ${messageOf(error).split('\n')[0]}`)
      return undefined
    }
  }
}
