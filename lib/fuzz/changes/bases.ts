import picomatch from 'picomatch'
import { existsSync, realpathSync } from 'node:fs'
import { basename, dirname, join, relative, resolve } from 'node:path'
import { isDynamicPattern } from 'tinyglobby'
import { changedSince, LOCKFILE, sourcesUnder } from '../../files/changed-files.js'
import { Commit, fullNameOf } from '../../files/git.js'
import { Imports, reachOf } from '../../files/importers.js'
import { link, writeOldTree } from '../../files/old-tree.js'
import {
  DECLARATIONS,
  findInputs,
  type Inputs,
  isCode,
  isFile,
  isFolder,
  isInside,
  isTestFile,
  packageFolder,
  slashed,
} from '../../files/sources.js'
import { UsageError } from '../../files/usage-error.js'
import { tryOr } from '../../generate/shapes/errors.js'
import type { EditedFiles } from './edits.js'
import { Unfollowed } from './unfollowed.js'

/** What to read on both sides. Some of it is read only to find where a target has moved. */
export interface Sides {
  readonly now: Inputs
  readonly old: Inputs
  /** Where the old side's packages are resolved from. */
  readonly oldCwd: string
  /** Where an old file or package lies today. */
  readonly today: (old: string) => string
  /** Whether the run is about a file or a package of today, which may be gone. */
  readonly isAsked: (module: string) => boolean
  /** Whether what a file of today declares may have changed. Without it, anything may. */
  readonly isReached?: (file: string) => boolean
  /** Where to look for hunks. A package has none, since its files are a build's. */
  readonly edited?: EditedFiles
  readonly unfollowed?: Unfollowed
}

interface Request {
  readonly inputs: readonly string[]
  readonly base: string
  readonly cwd: string
  readonly warn: (message: string) => void
  /** Gives a temporary folder, which is removed after the run. */
  readonly scratch: () => string
}

/** Marks a base as a package, where a git ref has the same name. */
const PACKAGE_PREFIX = /^npm:/
const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/

const filesOnly = (files: Iterable<string>): Inputs => ({ files: [...new Set(files)].toSorted(), packages: [] })
const isPackage = (input: string, cwd: string): boolean =>
  !existsSync(resolve(cwd, input)) && !isDynamicPattern(input) && packageFolder(input, cwd) !== undefined
const mayHaveHunks = (file: string): boolean =>
  isCode(file) && !DECLARATIONS.test(file) && !isTestFile(slashed(file)) && isFile(file)

function againstPackage({ inputs, base: named, cwd, scratch }: Request): Sides | undefined {
  const base = named.replace(PACKAGE_PREFIX, '')
  if (base !== named && !(inputs.length > 0 && isPackage(base, cwd)))
    throw new UsageError(`--base ${named} needs ${base} to be installed, and an input to compare with it.`)
  const baseIsFolder = isFolder(resolve(cwd, base))
  const arePackages = inputs.length > 0 && inputs.every((input) => isPackage(input, cwd))
  if (!(baseIsFolder && arePackages) && !(inputs.length > 0 && isPackage(base, cwd))) return undefined
  const ref = base === named && !arePackages ? fullNameOf(base, cwd) : undefined
  if (ref)
    throw new UsageError(
      `${base} is both a git ref and an installed package. Name the ref with --base ${ref}, or the package with --base npm:${base}`,
    )
  const now = findInputs(inputs, cwd)
  const oldCwd = baseIsFolder ? scratch() : cwd
  const names = new Set(now.packages.map((input) => PACKAGE_NAME.exec(input)![0]))
  if (names.size > 1)
    throw new UsageError(`--base ${base} is one package, and the inputs are ${names.size}. Compare one at a time.`)
  const [name] = names
  if (baseIsFolder) link(resolve(cwd, base), join(oldCwd, 'node_modules', name))
  const oldOf = (input: string): string =>
    baseIsFolder ? input : base.replace(PACKAGE_NAME, '') ? base : input.replace(name, () => base)
  const today = (old: string): string => now.packages.find((input) => oldOf(input) === old) ?? now.files[0]
  const old = { files: [], packages: arePackages ? now.packages.map(oldOf) : [base] }
  return { now, old, oldCwd, today, isAsked: () => true }
}

function againstFiles({ inputs, base, cwd }: Request): Sides | undefined {
  if (!existsSync(resolve(cwd, base))) return undefined
  if (inputs.length === 0) {
    if (/^[\w-]+$/.test(base) && isRef(base, cwd)) return undefined
    throw new UsageError(
      `${base} is a file or a folder. Name what to compare with it: arbitype diff <inputs> --base ${base}`,
    )
  }
  const [oldRoot, first] = [realpathSync(resolve(cwd, base)), resolve(cwd, inputs[0])]
  const baseIsFolder = isFolder(oldRoot)
  const found = findInputs(inputs, cwd)
  const files = found.files.filter((file) => !baseIsFolder || isInside(first, oldRoot) || !isInside(file, oldRoot))
  const root = inputs.length === 1 && existsSync(first) && isFolder(first) ? realpathSync(first) : undefined
  // The folder may be a copy of the input, or of the whole project.
  const mirrored = [cwd, root ?? dirname(files[0] ?? first)].find((each) =>
    files.some((file) => existsSync(join(oldRoot, relative(each, file)))),
  )
  const today = (old: string): string =>
    baseIsFolder
      ? join(mirrored ?? root ?? cwd, relative(oldRoot, old))
      : (files.find((file) => basename(file) === basename(old)) ?? files[0])
  const isAsked = (module: string): boolean =>
    files.includes(module) || (root !== undefined && (!mirrored || isInside(module, root)))
  const old = findInputs([base], cwd).files.filter((file) => isAsked(today(file)) || !mirrored)
  const own = old.filter((file) => !baseIsFolder || !files.includes(file) || file === today(file))
  const imports = new Imports()
  const [ours, theirs] = [imports.closureOf(files), imports.closureOf(own)]
  const onlyIn = (side: Set<string>, other: Set<string>): string[] =>
    [...side].filter((file) => !other.has(file) && mayHaveHunks(file))
  const edited = { now: onlyIn(ours, theirs), old: onlyIn(theirs, ours) }
  return { now: { ...found, files }, old: filesOnly(own), edited, oldCwd: cwd, today, isAsked }
}

const isRef = (ref: string, cwd: string): boolean => tryOr(() => Boolean(new Commit(ref, cwd, '')), false)

function againstCommit({ inputs, base, cwd, warn, scratch }: Request): Sides {
  const commit = new Commit(base, cwd, '--base')
  const { root } = commit
  const wasThere = (input: string): boolean =>
    [...commit.blobs.keys()].some((path) => isInside(join(root, path), resolve(cwd, input)))
  const present = inputs.filter((input) => existsSync(resolve(cwd, input)) || !wasThere(input))
  const since = changedSince(commit, present, cwd)
  const { all, changed, affected, reached } = since
  if (commit.hasDiverged)
    warn(
      `${base} and HEAD have diverged, so what ${base} has gained since shows as a change too. For the changes of this branch alone, use --base ${base}...`,
    )
  const lockfile = changed.find((path) => LOCKFILE.test(slashed(path)) && isInside(cwd, dirname(path)))
  if (lockfile)
    warn(
      `The lockfile ${basename(lockfile)} differs from ${base}. Both sides run with today's dependencies, so a change in one of those does not show.`,
    )
  const asked = new Set(inputs.length === 0 ? affected : present.length > 0 ? all : [])
  const matches = (file: string, input: string): boolean =>
    isInside(file, resolve(cwd, input)) || picomatch.isMatch(slashed(relative(cwd, file)), slashed(input))
  const isNamed = (file: string): boolean =>
    inputs.length === 0 ? isInside(file, cwd) : inputs.some((input) => matches(file, input))
  const isAsked = (file: string): boolean => asked.has(file) || (!existsSync(file) && isNamed(file))
  const unfollowed = new Unfollowed(commit, since)
  if (asked.size === 0 && !changed.some(isAsked))
    return { now: filesOnly([]), old: filesOnly([]), oldCwd: cwd, today: String, isAsked, unfollowed }
  const tree = writeOldTree(commit, scratch())
  const today = (old: string): string => join(root, relative(tree, old))
  const isChanged = new Set(changed)
  const oldOf = (file: string): string => join(tree, relative(root, file))
  // A file that is only linked is today's own.
  const isOld = (file: string): boolean => existsSync(file) && isInside(realpathSync(file), tree)
  const now = [...asked, ...sourcesUnder(root, since.nested).filter((file) => isChanged.has(file))]
  const old = [
    ...Array.from(asked, oldOf),
    ...sourcesUnder(tree, since.nested.map(oldOf)).filter((file) => isChanged.has(today(file))),
  ].filter(isOld)
  // A changed index may have lost an export, or pointed it elsewhere, so all of that one is read.
  const narrowed = (place: (file: string) => string): Partial<Inputs> =>
    inputs.length === 0 ? { reached: reached.map(place), whole: changed.map(place) } : {}
  // A file outside the usual sources has hunks too, if a target imports it.
  const sources = new Set([...now, ...old.map(today), ...since.dependencies])
  const edited = changed.filter((file) => sources.has(file))
  return {
    edited: { now: edited.filter(mayHaveHunks), old: edited.map(oldOf).filter(mayHaveHunks).filter(isOld) },
    unfollowed,
    now: { ...filesOnly(now), ...narrowed(String) },
    old: { ...filesOnly(old), ...narrowed(oldOf) },
    isReached: inputs.length === 0 ? reachOf(reached) : undefined,
    oldCwd: existsSync(oldOf(cwd)) ? oldOf(cwd) : tree,
    today,
    isAsked,
  }
}

/** The first kind of base that the request fits. */
export const sidesOf = (request: Request): Sides =>
  againstPackage(request) ?? againstFiles(request) ?? againstCommit(request)
