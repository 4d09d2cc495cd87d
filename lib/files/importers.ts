import { existsSync, statSync } from 'node:fs'
import { basename, dirname, join, resolve, sep } from 'node:path'
import { createPathsMatcher } from 'get-tsconfig'
import { decodeFile } from './decode.js'
import { packageOf } from './packages.js'
import { ancestorsOf, isInside, packageFolder, SOURCE_GLOB, sourcesIn } from './sources.js'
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
const CODE = /\.[cm]?[jt]sx?$/

export const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile()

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

export const isCode = (path: string): boolean => CODE.test(path)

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
  private readonly matchers = new Map<Tsconfig | undefined, ReturnType<typeof createPathsMatcher>>()
  private readonly known = new Map<string, string[]>()

  constructor(private readonly options: ImportOptions = {}) {}

  private aliased(specifier: string, importer: string): string[] {
    const owner = this.tsconfigs.ownerOf(importer)
    if (!this.matchers.has(owner)) this.matchers.set(owner, owner ? createPathsMatcher(owner) : null)
    return this.matchers.get(owner)?.(specifier) ?? []
  }

  /** Files, and for a package of the same repository its folder, since any of its files may count. */
  private resolved(specifier: string, importer: string): string[] {
    const suffixes = this.tsconfigs.ownerOf(importer)?.config.compilerOptions?.moduleSuffixes ?? []
    if (specifier.startsWith('.')) return filesFor(resolve(dirname(importer), specifier), suffixes)
    const aliased = this.aliased(specifier, importer).flatMap((path) => filesFor(path, suffixes))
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
    return [
      ...this.importedIn(text, path),
      ...this.asConfigs(configs),
      ...data.filter((file) => names.has(basename(file))),
    ]
  }

  /** A file depends on its imports, its tsconfig and the data that it names. A folder depends on its source files. */
  dependenciesOf(path: string): string[] {
    return this.known.get(path) ?? this.known.set(path, [...new Set(this.read(path))]).get(path)!
  }

  /** Some files, and all that they depend on at any depth. */
  closureOf(files: readonly string[]): Set<string> {
    const all = new Set(files)
    for (const file of all) for (const imported of this.dependenciesOf(file)) all.add(imported)
    return all
  }
}

/** Whether a change reaches what a file declares. A declaration file does not say where its code is, so it may. */
export function reachOf(reached: readonly string[]): (file: string) => boolean {
  const paths = new Set(reached)
  return (file) => /\.d\.[cm]?ts$/.test(file) || ancestorsOf(resolve(file)).some((path) => paths.has(path))
}

/** What has changed, and what imports that at any depth, among some files and their own imports. */
export function reachedBy(files: readonly string[], changed: readonly string[], imports = new Imports()): string[] {
  if (changed.length === 0) return []
  const importers = new Map<string, string[]>()
  for (const file of imports.closureOf(files))
    for (const imported of imports.dependenciesOf(file))
      (importers.get(imported) ?? importers.set(imported, []).get(imported)!).push(file)
  const folders = [...importers.keys()].filter((path) => !isFile(path))
  const affected = new Set(changed)
  for (const path of affected) {
    const holders = CODE.test(path) || path.endsWith('.json') ? folders.filter((folder) => isInside(path, folder)) : []
    for (const other of [...holders, ...(importers.get(path) ?? [])]) affected.add(other)
  }
  return [...affected]
}
