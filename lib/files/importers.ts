import { existsSync } from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { createPathsMatcher } from 'get-tsconfig'
import { cached, memoized, reachable } from '../generate/shapes/maps.js'
import { decodeFile } from './decode.js'
import { packageOf } from './packages.js'
import {
  ancestorsOf,
  DECLARATIONS,
  isCode,
  isFile,
  isInside,
  packageFolder,
  SOURCE_GLOB,
  sourcesIn,
} from './sources.js'
import { speltLike } from './spelling.js'
import { type Tsconfig, Tsconfigs } from './tsconfig.js'

const COMMENTS = String.raw`(?:\s|/\*(?:[^*]|\*(?!/))*\*/|//[^\n]*\n)*`
/** Text that only looks like an import costs some targets their time, and nothing else. */
const IMPORT = new RegExp(
  String.raw`(?:\bfrom|\bimport|\b(?:require|import)\s*\()${COMMENTS}(['"\x60])([^'"\x60\n]+)\1(\s*\+)?`,
  'g',
)
const QUOTED_NAME = /(?<=['"`/\\])[\w@.-]+\.\w+(?=['"`])/g
const EXTENDS = /"extends"\s*:\s*(\[[^\]]*\]|"[^"]*")/
const TYPES_ONLY = /^\s*(import|export) type [^;'"]*from\s*['"].*/gm
const ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.json', '.d.ts']

/** With `moduleSuffixes`, there may be one file for each suffix. */
function filesFor(path: string, suffixes: readonly string[]): string[] {
  const stem = path.replace(/\.[cm]?jsx?$/, '')
  return ['', ...suffixes].flatMap((suffix) => {
    const endings = ENDINGS.map((ending) => suffix + ending)
    const candidates = [
      ...(suffix === '' ? [path] : []),
      ...endings.map((ending) => stem + ending),
      ...endings.map((ending) => join(path, `index${ending}`)),
    ]
    return candidates.find(isFile) ?? []
  })
}

export interface ImportOptions {
  /** A file also depends on those from which it imports only types. */
  readonly followsTypes?: boolean
  /** Changed files that are not code. A file that has the name of one in a string depends on it. */
  readonly data?: readonly string[]
}

/** Finds what a project's files depend on, by reading their text. No compiler starts for this. */
export class Imports {
  /** The tsconfigs that it has met, and the files or packages that those extend. */
  readonly configs = new Set<string>()
  private readonly tsconfigs = new Tsconfigs()
  private readonly matcherOf = memoized((owner: Tsconfig | undefined) => owner && createPathsMatcher(owner))

  constructor(private readonly options: ImportOptions = {}) {}

  /** Files, and for a package of the same repository its folder, since any of its files may count. */
  private resolved(specifier: string, importer: string): string[] {
    const owner = this.tsconfigs.ownerOf(importer)
    const suffixes = owner?.config.compilerOptions?.moduleSuffixes ?? []
    if (specifier.startsWith('.')) return filesFor(resolve(dirname(importer), specifier), suffixes)
    const aliased = (this.matcherOf(owner)?.(specifier) ?? []).flatMap((path) => filesFor(path, suffixes))
    if (aliased.length > 0) return aliased
    const folder = specifier.startsWith('#') ? packageOf(importer) : packageFolder(specifier, dirname(importer))
    return folder && !folder.includes(`${sep}node_modules${sep}`) ? [speltLike(folder, importer)] : []
  }

  private importedIn(text: string, file: string): string[] {
    const code = this.options.followsTypes ? text : text.replace(TYPES_ONLY, '')
    const imported = Array.from(code.matchAll(IMPORT)).flatMap(([, , specifier, plus]) => {
      const [fixed, ...computed] = specifier.split('${')
      if (computed.length === 0 && !plus) return this.resolved(specifier.replace(/\?.*/, ''), file)
      // Any file of the folder that a computed path starts with may be meant.
      return fixed.startsWith('.') ? resolve(dirname(file), dirname(`${fixed}*`)) : []
    })
    return [...new Set(imported)]
  }

  /** What a file imports. */
  of(file: string): string[] {
    return isCode(file) && isFile(file) ? this.importedIn(decodeFile(file), file) : []
  }

  private asConfigs(paths: string[]): string[] {
    for (const path of paths) this.configs.add(path)
    return paths
  }

  private read(path: string): string[] {
    if (!isFile(path)) return existsSync(path) ? sourcesIn(SOURCE_GLOB, path).map((file) => resolve(file)) : []
    if (this.configs.has(path)) {
      const bases = (EXTENDS.exec(decodeFile(path))?.[1] ?? '').matchAll(/"([^"]+)"/g)
      return this.asConfigs(Array.from(bases).flatMap(([, name]) => this.resolved(name, path)))
    }
    if (!isCode(path)) return []
    const { data = [] } = this.options
    const text = decodeFile(path)
    const names = new Set(data.length > 0 ? text.match(QUOTED_NAME) : [])
    const configs = [this.tsconfigs.nearestTo(path), this.tsconfigs.ownerOf(path)].flatMap((each) =>
      each ? resolve(each.path) : [],
    )
    const named = data.filter((file) => names.has(basename(file)))
    return [...this.importedIn(text, path), ...this.asConfigs(configs), ...named]
  }

  /** A file depends on its imports, its tsconfig and the data that it names. A folder depends on its source files. */
  readonly dependenciesOf = memoized((path: string): string[] => [...new Set(this.read(path))])

  /** Some files, and all that they depend on at any depth. */
  closureOf(files: readonly string[]): Set<string> {
    return reachable(files, this.dependenciesOf)
  }
}

/** Whether a change reaches what a file declares. A declaration file does not say where its code is, so it may. */
export function reachOf(reached: readonly string[]): (file: string) => boolean {
  const paths = new Set(reached)
  return (file) => DECLARATIONS.test(file) || ancestorsOf(resolve(file)).some((path) => paths.has(path))
}

/** What has changed, and what imports that at any depth, among some files and their own imports. */
export function reachedBy(files: readonly string[], changed: readonly string[], imports = new Imports()): string[] {
  if (changed.length === 0) return []
  const importers = new Map<string, string[]>()
  for (const file of imports.closureOf(files))
    for (const imported of imports.dependenciesOf(file)) cached(importers, imported, () => []).push(file)
  const folders = [...importers.keys()].filter((path) => !isFile(path))
  const holdersOf = (path: string): string[] =>
    isCode(path) || path.endsWith('.json') ? folders.filter((folder) => isInside(path, folder)) : []
  return [...reachable(changed, (path) => [...holdersOf(path), ...(importers.get(path) ?? [])])]
}
