import { dirname } from 'node:path'
import { manifestIn, packageOf } from './packages.js'
import { packageFolder } from './sources.js'
import type { Tsconfig } from './tsconfig.js'

// What a tsconfig leaves unsaid depends on the version of the project's own TypeScript.

/** This version turned `esModuleInterop` on, and left CommonJS and `node10` out of the defaults. */
const MODERN_DEFAULTS = 6

function hasOldDefaults({ path }: Tsconfig): boolean {
  const { version } = manifestIn(packageFolder('typescript', dirname(path)))
  return typeof version !== 'string' || Number.parseInt(version) < MODERN_DEFAULTS
}

function isCommonJs(tsconfig: Tsconfig): boolean {
  const { module, moduleResolution = 'node10' } = tsconfig.config.compilerOptions ?? {}
  if (module !== undefined) return module === 'commonjs'
  // An ES package can't run CommonJS, so tsc is not what compiles it.
  return (
    moduleResolution === 'node10' && hasOldDefaults(tsconfig) && manifestIn(packageOf(tsconfig.path)).type !== 'module'
  )
}

/** Whether `import * as d from 'd'` becomes a bare `require('d')`. */
export function lacksInterop(tsconfig: Tsconfig): boolean {
  const hasInterop = tsconfig.config.compilerOptions?.esModuleInterop ?? !hasOldDefaults(tsconfig)
  return !hasInterop && isCommonJs(tsconfig)
}

/** Whether the types of a package are found without a look at its `exports`. */
export function ignoresExports(tsconfig: Tsconfig): boolean {
  const { moduleResolution, resolvePackageJsonExports } = tsconfig.config.compilerOptions ?? {}
  if (moduleResolution === undefined) return isCommonJs(tsconfig) && hasOldDefaults(tsconfig)
  return moduleResolution === 'node10' || resolvePackageJsonExports === false
}
