import { extname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { type Loader, type TransformOptions, transformSync } from 'esbuild'
import type { Tsconfigs } from './tsconfig.js'

const LOADERS: Record<string, Loader | undefined> = {
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
  '.json': 'json',
}

export const loaderOf = (file: string): Loader => LOADERS[extname(file)] ?? 'jsx'

/** Compiles one of the user's files for this Node, with the options of the tsconfig that owns it. */
export function transpile(code: string, file: string, tsconfigs: Tsconfigs, more: TransformOptions): string {
  const { compilerOptions = {} } = tsconfigs.ownerOf(file)?.config ?? {}
  const jsx = compilerOptions.jsx === 'preserve' ? 'react-jsx' : compilerOptions.jsx
  const tsconfigRaw = JSON.stringify({ compilerOptions: { ...compilerOptions, jsx } })
  const options = { tsconfigRaw, loader: loaderOf(file), sourcefile: pathToFileURL(file).href }
  return transformSync(code, { ...options, target: `node${process.versions.node}`, logLevel: 'silent', ...more }).code
}
