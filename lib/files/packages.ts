import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { globSync } from 'tinyglobby'
import { tryOr } from '../generate/shapes/errors.js'
import { folderWith } from './sources.js'

const ENTRY_FIELDS = ['source', 'exports', 'main', 'module', 'browser', 'types', 'typings']
const SOURCE_ENDINGS = '{ts,tsx,mts,cts,js,jsx,mjs,cjs}'

/** The folder of the package that a file belongs to. */
export const packageOf = (file: string): string | undefined => folderWith('package.json', dirname(file))

export function manifestIn(folder: string | undefined): Readonly<Record<string, unknown>> {
  const read = (): unknown => JSON.parse(readFileSync(join(folder!, 'package.json'), 'utf8').replace(/^\uFEFF/, ''))
  return Object(tryOr(read)) as Record<string, unknown>
}

const pathsIn = (field: unknown): string[] =>
  typeof field === 'string' ? [field] : typeof field === 'object' && field ? Object.values(field).flatMap(pathsIn) : []

/** Where the source of an entry such as `./dist/esm/index.js` may lie. */
function sourcePatterns(entry: string): string[] {
  const parts = entry
    .replace(/^\.\//, '')
    .replace(/(\.d)?\.[cm]?[jt]sx?$/, '')
    .replaceAll('*', '**/*')
    .split('/')
  const stems = [0, 1, 2].filter((dropped) => dropped < parts.length).map((dropped) => parts.slice(dropped).join('/'))
  return stems.flatMap((stem) =>
    ['', 'src/', 'source/', 'lib/'].map((root) => `${root}${stem}{,/index}.${SOURCE_ENDINGS}`),
  )
}

/** The source files of a package's public entries. Undefined if it has entries whose source can't be found. */
export function publicSources(folder: string): string[] | undefined {
  const manifest = manifestIn(folder)
  const entries = ENTRY_FIELDS.flatMap((field) => pathsIn(manifest[field])).filter(
    (path) => !/\.(json|css)$/.test(path),
  )
  const find = (paths: readonly string[]): string[] =>
    globSync([...new Set(paths.flatMap(sourcePatterns))], {
      cwd: folder,
      absolute: true,
      expandDirectories: false,
      ignore: ['**/node_modules/**', 'dist/**', 'build/**'],
    })
  if (entries.length === 0) return manifest.private ? [] : find(['index'])
  const found = [find(entries), find(['index'])].find((files) => files.length > 0)
  return found ?? (manifest.private ? [] : undefined)
}

/** The file that a package, or a path within one, leads to from a folder. */
export function installedFile(name: string, home: string): string | undefined {
  return tryOr(() => createRequire(join(home, 'index.js')).resolve(name))
}
