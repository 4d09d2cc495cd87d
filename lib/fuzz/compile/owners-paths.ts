import { createPathsMatcher } from 'get-tsconfig'
import type { Plugin } from 'esbuild'
import type { Tsconfigs } from '../../files/tsconfig.js'
import { WHOLE } from './whole-imports.js'

/** The bundler takes `paths` from the nearest tsconfig. This takes them from the owner, where that is another. */
export const ownersPaths = (tsconfigs: Tsconfigs): Plugin => ({
  name: 'paths',
  setup(build) {
    build.onResolve({ filter: /^[^./]/ }, async ({ path, kind, importer, namespace, resolveDir }) => {
      if (namespace !== 'file' && namespace !== WHOLE) return undefined
      const owner = tsconfigs.ownerOf(importer)
      if (!owner || owner === tsconfigs.nearestTo(importer) || /^\w:/.test(path)) return undefined
      for (const candidate of createPathsMatcher(owner)?.(path) ?? []) {
        const found = await build.resolve(candidate, { kind, importer, resolveDir })
        if (found.path) return found
      }
      return undefined
    })
  },
})
