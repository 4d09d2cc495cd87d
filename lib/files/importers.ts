import { existsSync, statSync } from 'node:fs'
import { dirname, extname, join, resolve, sep } from 'node:path'
import { createPathsMatcher } from 'get-tsconfig'
import { decodeFile } from './decode.js'
import { packageOf } from './packages.js'
import { ancestorsOf, isInside, packageFolder } from './sources.js'
import { type Tsconfig, Tsconfigs } from './tsconfig.js'

/** Text that only looks like an import costs some targets their time, and nothing else. */
const IMPORT = /(?:\bfrom|\bimport|\b(?:require|import)\s*\()\s*(['"`])([^'"`\n]+)\1/g
const TYPES_ONLY = /^\s*(import|export) type [^;'"]*from\s*['"].*/gm
const ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs', '.json', '.d.ts']
const CODE = /\.[cm]?[jt]sx?$/

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile()

function filesFor(path: string): string[] {
  const stem = path.replace(/\.[cm]?jsx?$/, '')
  const candidates = [
    path,
    ...ENDINGS.map((ending) => stem + ending),
    ...ENDINGS.map((ending) => join(path, `index${ending}`)),
  ]
  return [candidates.find(isFile) ?? []].flat()
}

/** Finds what a project's files import, by reading their text. No compiler starts for this. */
export class Imports {
  private readonly tsconfigs = new Tsconfigs()
  private readonly matchers = new Map<Tsconfig | undefined, ReturnType<typeof createPathsMatcher>>()

  private aliased(specifier: string, importer: string): string[] {
    const owner = this.tsconfigs.ownerOf(importer)
    if (!this.matchers.has(owner)) this.matchers.set(owner, owner ? createPathsMatcher(owner) : null)
    return this.matchers.get(owner)?.(specifier).flatMap(filesFor) ?? []
  }

  /** Files, and for a package of the same repository its folder, since any of its files may count. */
  private resolved(specifier: string, importer: string): string[] {
    if (specifier.startsWith('.')) return filesFor(resolve(dirname(importer), specifier))
    const aliased = this.aliased(specifier, importer)
    if (aliased.length > 0) return aliased
    const folder = specifier.startsWith('#') ? packageOf(importer) : packageFolder(specifier, dirname(importer))
    return folder && !folder.includes(`${sep}node_modules${sep}`) ? [folder] : []
  }

  of(file: string): string[] {
    if (!CODE.test(extname(file)) || !isFile(file)) return []
    const specifiers = Array.from(decodeFile(file).replace(TYPES_ONLY, '').matchAll(IMPORT), (found) =>
      found[2].replace(/\?.*/, ''),
    )
    return [...new Set(specifiers)].flatMap((specifier) => this.resolved(specifier, file))
  }
}

/** Whether a change reaches what a file declares. A declaration file does not say where its code is, so it may. */
export function reachOf(reached: readonly string[]): (file: string) => boolean {
  const paths = new Set(reached)
  return (file) => /\.d\.[cm]?ts$/.test(file) || ancestorsOf(resolve(file)).some((path) => paths.has(path))
}

/** What has changed, and what imports that at any depth, among some files and their own imports. */
export function reachedBy(files: readonly string[], changed: readonly string[]): string[] {
  if (changed.length === 0) return []
  const imports = new Imports()
  const importers = new Map<string, string[]>()
  const all = new Set(files)
  for (const file of all) {
    for (const imported of imports.of(file)) {
      all.add(imported)
      ;(importers.get(imported) ?? importers.set(imported, []).get(imported)!).push(file)
    }
  }
  const folders = [...importers.keys()].filter((path) => !isFile(path))
  const affected = new Set(changed)
  for (const path of affected) {
    const holders = CODE.test(path) || path.endsWith('.json') ? folders.filter((folder) => isInside(path, folder)) : []
    for (const other of [...holders, ...(importers.get(path) ?? [])]) affected.add(other)
  }
  return [...affected]
}
