import { dirname } from 'node:path'
import type { Plugin } from 'esbuild'
import type { Directive, Statement } from 'oxc-parser'
import type { Rewrite } from '../../reflect/graph/module-graph.js'

// Without `esModuleInterop`, `import * as d from 'd'` gives `module.exports` itself, which may be a function or a class.
// A bundler gives a copy of its members. So the import goes through a module whose default export is the whole.

/** The bundler's namespace of those modules. */
export const WHOLE = 'whole'

/** Each stays an import, so that it keeps its place in the order of loading, and is dropped if only types use it. */
export const wholeImportsIn = (statements: readonly (Statement | Directive)[]): Rewrite[] =>
  statements.flatMap((statement) => {
    if (statement.type !== 'ImportDeclaration' || statement.importKind === 'type') return []
    const { specifiers, source, end } = statement
    const last = specifiers.at(-1)
    if (last?.type !== 'ImportNamespaceSpecifier') return []
    const [plain, whole] = [source.value, `${WHOLE}:${source.value}`].map((path) => JSON.stringify(path))
    const first = specifiers.length > 1 ? `${specifiers[0].local.name} from ${plain}; import ` : ''
    return { start: specifiers[0].start, end, text: `${first}${last.local.name} from ${whole};` }
  })

export const wholeImports = (): Plugin => ({
  name: WHOLE,
  setup(build) {
    // Its path is the importer's, so that it resolves a name as the importer would.
    build.onResolve({ filter: new RegExp(`^${WHOLE}:`) }, ({ path, importer }) => ({
      path: importer,
      suffix: `?${path.slice(WHOLE.length + 1)}`,
      namespace: WHOLE,
    }))
    build.onLoad({ filter: /.*/, namespace: WHOLE }, ({ path, suffix }) => ({
      contents: `export default require(${JSON.stringify(suffix.slice(1))})`,
      resolveDir: dirname(path),
    }))
  },
})
