import { readFileSync } from 'node:fs'
import { isBuiltin } from 'node:module'
import { dirname, join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { OnResolveResult, Plugin } from 'esbuild'
import type { TsConfigJson } from 'get-tsconfig'
import { findUp } from '../../files/sources.js'
import { HOOKS } from '../../search/guidance/probes.js'
import { WHOLE } from './whole-imports.js'

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url))
/** A config may use these where only the command is installed. */
const LENT = /^(fast-check|io-ts|fp-ts)($|\/)/
/** Marks a plugin's own question to the bundler, which no plugin may answer with another. */
export const NESTED = Symbol('nested resolution')

function isEsModule(file: string): boolean {
  if (!file.endsWith('.js')) return file.endsWith('.mjs')
  const manifest = findUp('package.json', dirname(file))
  return manifest !== undefined && /"type"\s*:\s*"module"/.test(readFileSync(manifest, 'utf8'))
}

/** Leaves dependencies out of the bundle, for Node to load as it always does. `bundled` is a package that is the target. */
export const externals = (
  bundled: string | undefined,
  options: TsConfigJson.CompilerOptions,
  lender: string,
): Plugin => ({
  name: 'externals',
  setup(build) {
    // With the ending of the real file, such as .mjs, the bundler would not take the stand-in for CommonJS.
    const required = (path: string): OnResolveResult => ({
      path: `${path}.cjs`,
      namespace: 'required',
      pluginData: path,
    })
    // The compiler turns such a project's imports into `require`, which may get another build of a package.
    const isCommonJs = options.module === 'commonjs'
    // A bundler takes `default` from a module that was compiled to CommonJS, where Node takes the whole module.
    const isBundled = options.moduleResolution === 'bundler'
    build.onResolve({ filter: /.*/, namespace: 'imported' }, ({ path }) => required(path))
    build.onResolve(
      { filter: /^[^./]/ },
      async ({ path, kind: given, importer, namespace, resolveDir, pluginData }) => {
        if (pluginData === NESTED) return undefined
        const kind = namespace === WHOLE ? 'import-statement' : given
        if (isBuiltin(path)) return required(path)
        const from = async (folder: string): ReturnType<typeof build.resolve> => {
          const request = { importer, resolveDir: folder, pluginData: NESTED }
          const asRequired = isCommonJs ? await build.resolve(path, { ...request, kind: 'require-call' }) : undefined
          return asRequired?.path ? asRequired : build.resolve(path, { ...request, kind })
        }
        const own = /^arbitype(\/node|\/realistic)?$/.test(path)
          ? join(OWN_FOLDER, `${path.split('/')[1] ?? 'index'}.js`)
          : undefined
        const file =
          own ??
          ((await from(resolveDir)).path ||
            (LENT.test(path) ? (await from(OWN_FOLDER)).path : bundled ? (await from(lender)).path : ''))
        const isDependency =
          file.includes(`${sep}node_modules${sep}`) &&
          /\.([cm]?js|node)$/.test(file) &&
          !(bundled && file.startsWith(bundled + sep))
        if (!own && !isDependency) return undefined
        return kind !== 'require-call' && (isBundled || isEsModule(file))
          ? { path: file, namespace: 'imported' }
          : required(file)
      },
    )
    const load = (path: string): string => `${HOOKS}.require(${JSON.stringify(path)})`
    build.onLoad({ filter: /.*/, namespace: 'required' }, ({ pluginData }) => ({
      contents: `module.exports = ${load(pluginData as string)}`,
    }))
    build.onLoad({ filter: /.*/, namespace: 'imported' }, ({ path }) => ({
      contents: `export * from ${JSON.stringify(path)}; export default ((all) => (${isEsModule(path)} || all?.__esModule && 'default' in all ? all.default : all))(${load(path)})`,
    }))
  },
})
