import { existsSync, realpathSync } from 'node:fs'
import { isAbsolute, join, resolve } from 'node:path'
import type { Plugin } from 'esbuild'
import { createPathsMatcher } from 'get-tsconfig'
import type { Tsconfig } from '../../files/tsconfig.js'

/** By the ending that an import has, those that the compiler tries, in its order. */
const ENDINGS: Record<string, readonly string[]> = {
  '': ['.ts', '.tsx', '.js', '.jsx'],
  '.js': ['.ts', '.tsx', '.js', '.jsx'],
  '.jsx': ['.tsx', '.ts', '.jsx', '.js'],
  '.ts': ['.ts'],
  '.tsx': ['.tsx'],
  '.mjs': ['.mts', '.mjs'],
  '.mts': ['.mts'],
  '.cjs': ['.cts', '.cjs'],
  '.cts': ['.cts'],
  '.json': ['.json'],
}

function candidatesFor(path: string, suffixes: readonly string[]): { file: string; suffix: string }[] {
  const written = Object.keys(ENDINGS).findLast((ending) => path.endsWith(ending))!
  const stems = written ? [path.slice(0, -written.length)] : [path, join(path, 'index')]
  return stems.flatMap((stem) =>
    ENDINGS[written].flatMap((ending) => suffixes.map((suffix) => ({ file: stem + suffix + ending, suffix }))),
  )
}

/** With `moduleSuffixes: ['.ios', '']`, `./store` is `store.ios.ts` if there is one. */
export const moduleSuffixes = (tsconfig: Tsconfig | undefined): Plugin => ({
  name: 'suffixes',
  setup(build) {
    const suffixes = tsconfig?.config.compilerOptions?.moduleSuffixes
    if (!suffixes) return
    const aliasesOf = createPathsMatcher(tsconfig)
    build.onResolve({ filter: /.*/ }, ({ path, resolveDir }) => {
      // A file that is fuzzed is named in full, and means itself.
      if (isAbsolute(path)) return undefined
      const paths = path.startsWith('.') ? [resolve(resolveDir, path)] : (aliasesOf?.(path) ?? [])
      const found = paths.flatMap((each) => candidatesFor(each, suffixes)).find(({ file }) => existsSync(file))
      return found?.suffix ? { path: realpathSync(found.file) } : undefined
    })
  },
})
