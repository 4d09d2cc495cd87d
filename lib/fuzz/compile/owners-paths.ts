import { createPathsMatcher } from 'get-tsconfig'
import type { Plugin } from 'esbuild'
import type { Tsconfigs } from '../../files/tsconfig.js'

/** The bundler takes `paths` from the nearest tsconfig. This takes them from the owner, where that is another. */
export const ownersPaths = (tsconfigs: Tsconfigs): Plugin => ({
  name: 'paths',
  setup(build) {
    build.onResolve({ filter: /^[^./]/, namespace: 'file' }, async ({ path, kind, importer, resolveDir }) => {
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
