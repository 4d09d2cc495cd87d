import { isAbsolute, resolve } from 'node:path'
import { isCode } from '../../files/sources.js'
import { warnOnConsole } from '../../generate/text/warnings.js'
import type { Compiler } from '../../reflect/compiler/program/compiler.js'
import { findConfig } from '../../files/config-file.js'
import { reachedBy } from '../../files/importers.js'
import { handingOver } from '../configure.js'
import { SLICE } from '../typed.js'
import { findCalls, isImported, TEST_MODULE } from './calls.js'
import { rewrite } from './rewrite.js'

/** The part of Vite's plugin interface that is used, so that these types need no Vite. */
interface VitePlugin {
  readonly name: string
  readonly enforce: 'pre'
  configResolved(config: { readonly root: string }): void
  resolveId(id: string): string | undefined
  load(id: string): Promise<string | undefined>
  transform(
    this: { addWatchFile(file: string): void },
    code: string,
    id: string,
  ): Promise<{ code: string; map: string } | undefined>
  watchChange(): void
  closeBundle(): void
}

const CONFIG_MODULE = 'virtual:arbitype-config'

/**
 * The Vite plugin that writes TypeScript types into calls of `forAll(predicate)`, `arbitraryOf<T>()` and `fuzz(fn)`.
 * It also makes `arbitype.config.ts` their defaults. They work without it, except with a class of the test file, in browser mode, and when watch mode must see a changed type.
 *
 * @example
 * export default { plugins: [arbitype()] }
 */
export function arbitype(): VitePlugin {
  let compiler: Compiler | undefined
  let root = process.cwd()
  const configFile = (): string | undefined => findConfig(root) ?? findConfig(process.cwd())
  const close = (): void => {
    compiler?.close()
    compiler = undefined
  }
  return {
    name: 'arbitype',
    enforce: 'pre',
    configResolved: (config) => void (root = config.root),
    resolveId: (id) => (id === CONFIG_MODULE ? `\0${id}` : undefined),
    async load(id) {
      if (id === `\0${CONFIG_MODULE}`)
        return `import config from ${JSON.stringify(configFile())}; ${handingOver('config')}`
      const [file, query] = id.split(SLICE) as [string, string?]
      const [name, offset] = query?.split('-') ?? []
      return query && (await import('../../reflect/copies.js')).sliceOf(file, name, Number.parseInt(offset), true)
    },
    async transform(code, id) {
      const [file] = id.split('?')
      if (!code.includes(TEST_MODULE) || !isCode(file) || !isAbsolute(file) || id.includes(SLICE)) return undefined
      const calls = /\.[cm]?tsx?$/.test(file) ? findCalls(file, code) : []
      const config = file.includes('/node_modules/') || !isImported(file, code) ? undefined : configFile()
      // A module that the config needs can't wait for the config.
      const first = config && !reachedBy([config], [resolve(file)]).includes(config) ? CONFIG_MODULE : undefined
      if (calls.length === 0) return first && rewrite(file, code, [], [], first)
      const [{ Compiler }, { reflectCalls }] = await Promise.all([
        import('../../reflect/compiler/program/compiler.js'),
        import('../../reflect/compiler/targets/call-sites.js'),
      ])
      compiler ??= new Compiler(process.cwd(), warnOnConsole)
      const { types, imports } = reflectCalls(compiler, file, code, calls)
      // An import of types alone is erased, so Vite would not know to run the test again.
      for (const each of imports) this.addWatchFile(each)
      return rewrite(file, code, calls, types, first)
    },
    // The compiler starts again in a few milliseconds, and then has no stale file or config.
    watchChange: close,
    closeBundle: close,
  }
}
