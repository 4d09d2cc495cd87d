import { createHash } from 'node:crypto'
import { type Dirent, readdirSync, readFileSync, readlinkSync, statSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { globSync } from 'tinyglobby'
import { tryOr } from '../generate/shapes/errors.js'
import { ancestorsOf, SOURCE_GLOB } from './sources.js'
import { Tsconfigs } from './tsconfig.js'

/** Something on disk that a result follows from: a way to look at it, and its path. */
export type Source = readonly [kind: keyof typeof READERS, path: string]

export const digest = (text: string | Buffer): string => createHash('sha256').update(text).digest('hex')

const FOLDERS_ONLY = { absolute: true, onlyDirectories: true, expandDirectories: false, deep: 1 }
const RESOLVABLE = /\.([cm]?[jt]sx?|json)$/

function nameIn(folder: string, entry: Dirent): string[] {
  if (entry.name.startsWith('.') || (entry.isFile() && !RESOLVABLE.test(entry.name))) return []
  return entry.isSymbolicLink() ? [entry.name, readlinkSync(join(folder, entry.name))] : [entry.name]
}

const READERS = {
  /** An installed file is known by its times. The time of its last change of status can't be set back. */
  file: (path: string): unknown => {
    if (!path.includes('node_modules')) return digest(readFileSync(path))
    const { size, mtimeMs, ctimeMs } = statSync(path)
    return [size, mtimeMs, ctimeMs]
  },
  /** A new file may be what an import now leads to. */
  folder: (path: string): unknown => readdirSync(path, { withFileTypes: true }).flatMap((entry) => nameIn(path, entry)),
  /** A tsconfig, with what it extends and refers to, and the files below it, any of which may declare a global. */
  project: (path: string): unknown => {
    const tsconfigs = new Tsconfigs()
    const nearest = tsconfigs.nearestTo(path)
    const files =
      nearest && globSync(SOURCE_GLOB, { cwd: dirname(nearest.path), ignore: ['**/node_modules/**'] }).toSorted()
    return nearest && [tsconfigs.withReferences(nearest).map((each) => [each.path, each.config]), files]
  },
}

export function fingerprintOf(sources: readonly Source[]): string {
  const read = ([kind, path]: Source): unknown => tryOr(() => READERS[kind](path), 'missing')
  return digest(JSON.stringify(sources.map(read)))
}

/** All that decides what some files hold, where their imports lead, and with which options they are compiled. */
export function sourcesOf(paths: Iterable<string>, cwd: string): Source[] {
  const files = Array.from(paths, (path) => resolve(path))
  const own = files.filter((file) => !file.includes('node_modules'))
  const homes = [...new Set([cwd, ...files.map((file) => dirname(file))])]
  const around = [...new Set(homes.flatMap(ancestorsOf))]
  const tsconfigs = new Tsconfigs()
  const installed = around.flatMap((folder) => [join(folder, 'node_modules'), join(folder, 'node_modules', '@types')])
  const scopes = ancestorsOf(cwd).flatMap((folder) => globSync('node_modules/@*', { cwd: folder, ...FOLDERS_ONLY }))
  const configs = around.flatMap((folder) =>
    ['package.json', 'tsconfig.json', 'jsconfig.json'].map((name) => join(folder, name)),
  )
  const folders = [...homes.filter((home) => home !== cwd || own.length > 0), ...installed, ...scopes]
  const projects = new Set(own.flatMap((file) => tsconfigs.nearestTo(file)?.path ?? []))
  const asKind = (kind: Source[0], all: Iterable<string>): Source[] => Array.from(all, (path) => [kind, path])
  return [...asKind('file', [...files, ...configs]), ...asKind('folder', folders), ...asKind('project', projects)]
}
