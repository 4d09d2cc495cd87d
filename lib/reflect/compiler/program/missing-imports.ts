import { dirname, join } from 'node:path'
import { decodeFile } from '../../../files/decode.js'
import { tryOr } from '../../../generate/shapes/errors.js'

/** Asking the compiler would fetch each file's tree. A match in a comment only has one more path watched. */
const RELATIVE_IMPORT = /\b(?:from|import|require)[\s(]*['"](\.\.?\/[^'"\n]*)['"]/g

const stemOf = (path: string): string => path.replace(/(\/index)?(\.d)?\.[cm]?[jt]sx?$|\/$/, '')

/** Where the relative imports of a program's own files that lead nowhere would be found. They may yet be generated. */
export function missingImportsIn(files: readonly string[]): string[] {
  const found = new Set(files.map(stemOf))
  return files
    .filter((file) => !file.includes('/node_modules/'))
    .flatMap((file) => {
      const imports = tryOr(() => decodeFile(file), '').matchAll(RELATIVE_IMPORT)
      return Array.from(imports, ([, path]) => join(dirname(file), path).replaceAll('\\', '/'))
    })
    .filter((path) => !found.has(stemOf(path)))
    .flatMap((path) => [path, join(path, 'index.ts')])
}
