// Which files differ from a commit, and which source files that reaches.
import { existsSync } from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { tryOr } from '../generate/shapes/errors.js'
import { decodeFile } from './decode.js'
import type { Commit } from './git.js'
import { type ImportOptions, Imports, reachedBy } from './importers.js'
import { packageOf } from './packages.js'
import {
  ancestorsOf,
  findInputs,
  isCode,
  isFile,
  isInside,
  isTestFile,
  slashed,
  SOURCE_GLOB,
  sourcesIn,
} from './sources.js'
import { UsageError } from './usage-error.js'

export interface ChangedFiles {
  /** The source files among the inputs, or else below the working folder. */
  readonly all: string[]
  /** Those of them whose code or imports differ. */
  readonly affected: string[]
  readonly changed: string[]
  /** What has changed, and each file or folder that depends on that. */
  readonly reached: string[]
  /** All that the source files depend on, themselves included. */
  readonly dependencies: ReadonlySet<string>
  /** Those of them that git has no old version of, and that may have been made from something that changed. */
  readonly rebuilt: string[]
  /** The tsconfigs of the source files, and what those extend. */
  readonly configs: ReadonlySet<string>
  /** Whether git lacks the old version of a file. */
  readonly hasNoBase: (file: string) => boolean
  /** Folders of tracked source whose names are those of a build's output, such as `src/build`. */
  readonly nested: string[]
}

export const LOCKFILE = /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/
const OUTPUT_FOLDER = /(?<=^|\/)(dist|build|out|coverage)(?=\/)/g
const TEST_FOLDER = /(^|\/)(tests?|__\w+__)\//
/** Prose, and the settings of tools. */
const INERT =
  /(^|\/)(\.[^/]+(\/|$)|(licen[cs]e|readme|changelog)[^/]*$|[tj]sconfig[^/]*\.json$|package\.json$)|\.(mdx?|snap)$/i
/** The fields of a manifest that decide which code an import gets. */
const RESOLUTION = ['type', 'main', 'module', 'browser', 'exports', 'imports']

export const sourcesUnder = (folder: string, nested: readonly string[]): string[] =>
  [folder, ...nested.filter((each) => isInside(each, folder))]
    .filter((each) => existsSync(each))
    .flatMap((each) => sourcesIn(SOURCE_GLOB, each).map((file) => resolve(file)))

/** Whether code may read a file, or a generator may. `root` is the repository's. */
export function mayBeData(file: string, root: string): boolean {
  const path = slashed(relative(root, file))
  return !isCode(path) && !INERT.test(path) && !LOCKFILE.test(path) && !TEST_FOLDER.test(path) && !isTestFile(path)
}

/** A build writes beside its package's manifest. Deeper down, what git tracks under such a name is source. */
function nestedFolders(paths: readonly string[], root: string): string[] {
  const folders = paths
    .filter((path) => isCode(path) && !TEST_FOLDER.test(path) && !/(^|\/)\./.test(path))
    .flatMap((path) => Array.from(path.matchAll(OUTPUT_FOLDER), ({ 0: name, index }) => path.slice(0, index) + name))
  const all = Array.from(new Set(folders), (path) => join(root, path))
  const outputs = all.filter((folder) => dirname(folder) === root || existsSync(join(dirname(folder), 'package.json')))
  return all.filter((folder) => !outputs.some((output) => isInside(folder, output)))
}

function resolvesOtherwise(commit: Commit, manifest: string): boolean {
  const blob = commit.blobs.get(slashed(relative(commit.root, manifest)))
  if (basename(manifest) !== 'package.json' || !blob || !isFile(manifest)) return false
  const resolutionIn = (text: string): string => {
    const fields = JSON.parse(text) as Record<string, unknown>
    return JSON.stringify(RESOLUTION.map((key) => fields[key]))
  }
  return tryOr(() => resolutionIn(commit.contentsOf([blob])[0].toString()) !== resolutionIn(decodeFile(manifest)), true)
}

export function changedSince(
  commit: Commit,
  inputs: readonly string[],
  cwd: string,
  options: Pick<ImportOptions, 'followsTypes'> = {},
): ChangedFiles {
  const { root } = commit
  const paths = commit.changedPaths()
  const changed = paths.map((path) => join(root, path))
  const nested = nestedFolders([...commit.blobs.keys(), ...paths], root)
  const folders = inputs.length > 0 ? inputs.map((input) => resolve(cwd, input)) : [cwd]
  const tracked = nested.filter((each) => folders.some((folder) => isInside(each, folder)))
  const holdsTracked = (folder: string): boolean => existsSync(folder) && tracked.some((each) => isInside(each, folder))
  const others = inputs.filter((input) => !holdsTracked(resolve(cwd, input)))
  const { files, packages } = findInputs(others, cwd)
  if (packages.length > 0)
    throw new UsageError(
      `${packages[0]} is an installed package, which git does not track. Name another version of it with diff --base.`,
    )
  const searched = inputs.length > 0 ? folders.filter(holdsTracked) : folders
  const found = [...searched.flatMap((folder) => sourcesUnder(folder, tracked)), ...files]
  const all = [...new Set(found)].toSorted()
  const data = changed.filter((file) => mayBeData(file, root) || /\.mdx?$/.test(file))
  const imports = new Imports({ ...options, data })
  const dependencies = changed.length > 0 ? imports.closureOf(all) : new Set<string>()

  const unread = [...commit.submodules].flatMap(([path, old]) => (!old && paths.includes(path) ? join(root, path) : []))
  const baseless = new Set([...commit.ignoredPaths().map((path) => join(root, path)), ...unread])
  const hasNoBase = (file: string): boolean =>
    !/[\\/]node_modules[\\/]/.test(file) && ancestorsOf(file).some((path) => baseless.has(path))
  // Nothing says what a generated file is made from. Data in its package may be, and so may code that names it.
  const mayMake = (file: string, source: string): boolean =>
    packageOf(source) === packageOf(file) &&
    (isCode(source)
      ? isFile(source) && !imports.of(source).includes(file) && decodeFile(source).includes(basename(file))
      : mayBeData(source, root))
  const rebuilt = [...dependencies].filter(
    (file) =>
      hasNoBase(file) &&
      (unread.some((folder) => isInside(file, folder)) || changed.some((source) => mayMake(file, source))),
  )

  const homes = changed.filter((file) => resolvesOtherwise(commit, file)).map(dirname)
  const redirected = all.filter((file) => homes.length > 0 && homes.includes(packageOf(file)!))
  const reached = reachedBy(all, [...changed, ...rebuilt, ...redirected], imports)
  const isReached = new Set(reached)
  const affected = all.filter((file) => isReached.has(file))
  return { all, affected, changed, reached, dependencies, rebuilt, hasNoBase, configs: imports.configs, nested }
}
