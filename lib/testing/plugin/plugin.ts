import { isAbsolute } from 'node:path'
import type { Compiler } from '../../reflect/compiler/compiler.js'
import { findCalls, TEST_MODULE } from './calls.js'
import { rewrite } from './rewrite.js'

/** The part of Vite's plugin interface that is used, so that these types need no Vite. */
interface VitePlugin {
  readonly name: string
  readonly enforce: 'pre'
  transform(
    this: { addWatchFile(file: string): void },
    code: string,
    id: string,
  ): Promise<{ code: string; map: string } | undefined>
  watchChange(): void
  closeBundle(): void
}

/**
 * The Vite plugin that writes TypeScript types into calls of `forAll(predicate)`, `arbitraryOf<T>()` and `fuzz(fn)`.
 * They work without it, except with a class of the test file, in browser mode, and when watch mode must see a changed type.
 *
 * @example
 * export default { plugins: [arbitype()] }
 */
export function arbitype(): VitePlugin {
  let compiler: Compiler | undefined
  const close = (): void => {
    compiler?.close()
    compiler = undefined
  }
  return {
    name: 'arbitype',
    enforce: 'pre',
    async transform(code, id) {
      const [file] = id.split('?')
      const calls =
        code.includes(TEST_MODULE) && /\.[cm]?tsx?$/.test(file) && isAbsolute(file) ? findCalls(file, code) : []
      if (calls.length === 0) return undefined
      const [{ Compiler }, { reflectCalls }] = await Promise.all([
        import('../../reflect/compiler/compiler.js'),
        import('../../reflect/compiler/call-sites.js'),
      ])
      compiler ??= new Compiler(process.cwd(), (message) => console.warn(`arbitype: ${message}`))
      const { types, imports } = reflectCalls(compiler, file, code, calls)
      // An import of types alone is erased, so Vite would not know to run the test again.
      for (const each of imports) this.addWatchFile(each)
      const result = rewrite(file, code, calls, types)
      return { code: result.code, map: result.map.toString() }
    },
    // The compiler starts again in a few milliseconds, and then has no stale file or config.
    watchChange: close,
    closeBundle: close,
  }
}
