import { existsSync } from 'node:fs'
import { basename, extname, resolve } from 'node:path'
import type { Plugin } from 'esbuild'
import { decodeFile } from '../../files/decode.js'
import { NESTED } from './externals.js'

const STYLES = /\.(css|s[ac]ss|less|styl|pcss)$/
const FILES =
  /\.(svg|a?png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|wav|ogg|pdf|txt|wasm|webmanifest)$/
const COMPONENTS = /\.(vue|svelte)$/
const QUERY = /\?[\w&=-]+$/

const exported = (value: string): string => `export default ${value}`
const address = (file: string): string => JSON.stringify(`/${basename(file)}`)
const CLASS_NAMES =
  'module.exports = Object.create(new Proxy({}, { get: (_, name) => (typeof name === "string" && name !== "then" ? name : undefined) }))'

/** It renders nothing. Its other exports are unknown, and a call that reads one is refused, not crashed. */
const component = (file: string): string => `
  const component = (module.exports = () => null)
  Object.setPrototypeOf(component, new Proxy(Function.prototype, { get(base, name, reader) {
    if (reader === component || name in base || typeof name !== 'string' || /^(then$|__)/.test(name)) return base[name]
    throw new Error(name + ${JSON.stringify(` is exported by ${basename(file)}, which is not compiled. Move it to a module of its own.`)})
  } }))`

/** What a bundler for the web makes of a file that is not code: the first rule that fits decides. */
const RULES: readonly (readonly [RegExp, (file: string) => string])[] = [
  [/\?(raw|inline)$/, (file) => exported(JSON.stringify(existsSync(file) ? decodeFile(file) : ''))],
  [/\?(react|component)$/, () => exported('() => null')],
  [/\?(shared)?worker/, () => exported('class { postMessage() {} terminate() {} addEventListener() {} }')],
  [QUERY, (file) => exported(address(file))],
  [COMPONENTS, component],
  [/\.module\.\w+$/, () => CLASS_NAMES],
  [STYLES, () => exported('{}')],
  [/\.svg$/, (file) => `${exported(address(file))}; export const ReactComponent = () => null`],
  [FILES, (file) => exported(address(file))],
]

/** These packages only tell a framework's compiler where a module may run. */
const MARKERS = /^(server|client)-only$/

export const assets = (): Plugin => ({
  name: 'assets',
  setup(build) {
    const filter = new RegExp([STYLES, FILES, COMPONENTS, QUERY].map(({ source }) => source).join('|'))
    build.onResolve({ filter }, async ({ path, kind, importer, resolveDir, pluginData }) => {
      if (pluginData === NESTED) return undefined
      const bare = path.replace(QUERY, '')
      const found = await build.resolve(bare, { kind, importer, resolveDir, pluginData: NESTED })
      // `./theme.css` may be `theme.css.ts`, which is code.
      if (bare === path && /^\.[cm]?[jt]sx?$/.test(extname(found.path))) return found
      if (COMPONENTS.test(path) && path.startsWith('.') && !found.path) return found
      const file = found.path || resolve(resolveDir, bare)
      const [, make] = RULES.find(([pattern]) => pattern.test(path))!
      return { path: `${file}${path.slice(bare.length)}.js`, namespace: 'asset', pluginData: make(file) }
    })
    build.onResolve({ filter: MARKERS }, ({ path }) => ({ path, namespace: 'asset', pluginData: '' }))
    build.onLoad({ filter: /.*/, namespace: 'asset' }, ({ pluginData }) => ({ contents: pluginData as string }))
  },
})
