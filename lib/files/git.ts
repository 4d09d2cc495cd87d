import { spawnSync, type SpawnSyncReturns } from 'node:child_process'
import { existsSync, lstatSync, readFileSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { tryOr } from '../generate/shapes/errors.js'
import { folderWith } from './sources.js'
import { speltLike } from './spelling.js'
import { UsageError } from './usage-error.js'

/** A file of a commit. Its path is from the repository's root. */
export interface Blob {
  readonly path: string
  readonly id: string
  readonly size: number
  readonly isLink: boolean
}

const MAX_OUTPUT = 2 ** 30
/** The settings that only a partial clone has. */
const PARTIAL_CLONE = '^(remote\\..*\\.promisor|extensions\\.partialclone)$'
const UNSHALLOW = 'Fetch it with git fetch --unshallow, or check out with fetch-depth: 0.'

function spawnGit(cwd: string, args: readonly string[], input?: string): SpawnSyncReturns<Buffer> {
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: '0', GIT_NO_LAZY_FETCH: '1', GIT_TERMINAL_PROMPT: '0' }
  const result = spawnSync('git', args, { cwd, env, input, maxBuffer: MAX_OUTPUT })
  if ((result.error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    throw new UsageError('git is not installed, so no ref can be read. Install it, or name a folder with --base.')
  return result
}

function git(cwd: string, args: readonly string[], input?: string): Buffer | undefined {
  const { status, stdout } = spawnGit(cwd, args, input)
  return status === 0 ? stdout : undefined
}

const lineOf = (cwd: string, ...args: string[]): string | undefined => git(cwd, args)?.toString().trim()
const isInstalled = (path: string): boolean => /(^|\/)node_modules(\/|$)/.test(path)
const sameText = (a: Buffer, b: Buffer): boolean =>
  a.equals(b) || a.toString('latin1').replaceAll('\r\n', '\n') === b.toString('latin1').replaceAll('\r\n', '\n')

/** The root of the repository around a folder, spelt as that folder is. */
function rootOf(cwd: string, ref: string): string {
  const { status, stdout, stderr } = spawnGit(cwd, ['rev-parse', '--show-toplevel'])
  const root = status === 0 ? stdout.toString().trim() : ''
  if (root) return speltLike(realpathSync(root), cwd)
  // Git has its own words, and the remedy, for a repository that it refuses, such as one of another owner.
  if (folderWith('.git', cwd))
    throw new UsageError(`git does not read the repository at ${cwd}:\n${stderr.toString().trim()}`)
  throw new UsageError(
    `${cwd} is not in a git repository, so it has no ${ref}. Run this in one, or compare with a folder: arbitype diff src --base ../old/src`,
  )
}

const commitOf = (root: string, ref: string): string | undefined =>
  lineOf(root, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`)

/** The name of a branch or a tag that nothing else can have, such as `refs/heads/next`. */
export function fullNameOf(ref: string, cwd: string): string | undefined {
  // Without git there are no refs.
  return tryOr(() =>
    ref.startsWith('-')
      ? undefined
      : lineOf(cwd, 'rev-parse', '--verify', '--quiet', '--symbolic-full-name', ref) || undefined,
  )
}

/** A commit, read from git's objects. Nothing here writes to the repository, not even to its index. */
export class Commit {
  readonly root: string
  readonly blobs: ReadonlyMap<string, Blob>
  /** By path, the commit that each submodule was at. One that is not checked out, or lacks that commit, has none. */
  readonly submodules: ReadonlyMap<string, Commit | undefined>
  private readonly id: string

  /** `flag` is how the user named the ref. `main...` is the merge base of that ref and `HEAD`. */
  constructor(
    private readonly ref: string,
    cwd: string,
    flag: string,
  ) {
    this.root = rootOf(cwd, ref)
    this.id = this.resolve(flag)
    const entries = this.list('ls-tree', '-r', '-l', '--full-tree', this.id).flatMap((entry) => {
      const [, mode, type, id, size, path] = /^(\d+) (\w+) (\w+) +(\S+)\t(.*)/s.exec(entry) ?? []
      const isUsable = path !== undefined && !isInstalled(path) && !path.split('/').includes('..')
      return isUsable ? [{ path, type, id, size: Number(size), isLink: mode === '120000' }] : []
    })
    const blobs = entries.filter(({ type }) => type === 'blob')
    if (blobs.some(({ size }) => Number.isNaN(size))) throw new UsageError(this.whyUnread('ls-tree', ''))
    this.blobs = new Map(blobs.map((blob) => [blob.path, blob]))
    const submoduleAt = (folder: string, id: string): Commit | undefined =>
      existsSync(join(folder, '.git')) && commitOf(folder, id) ? new Commit(id, folder, flag) : undefined
    this.submodules = new Map(
      entries
        .filter(({ type }) => type === 'commit')
        .map(({ path, id }) => [path, submoduleAt(join(this.root, path), id)]),
    )
  }

  private resolve(flag: string): string {
    const { root, ref } = this
    const [, named = ref, other] = /^(.+)\.\.\.(.*)$/.exec(ref) ?? []
    const id = commitOf(root, named)
    if (!id) throw new UsageError(`${flag} ${ref}: ${this.whyUnknown(named)}`)
    if (other === undefined) return id
    if (other !== '' && commitOf(root, other) !== commitOf(root, 'HEAD'))
      throw new UsageError(
        `${flag} ${ref}: the new version is always the work tree. Check out ${other}, and use ${flag} ${named}...`,
      )
    const shared = lineOf(root, 'merge-base', id, 'HEAD')
    if (shared) return shared
    const remedy = this.isShallow ? ` This clone is shallow. ${UNSHALLOW}` : ''
    throw new UsageError(`${flag} ${ref}: ${named} and HEAD have no commit in common.${remedy}`)
  }

  private get isShallow(): boolean {
    return lineOf(this.root, 'rev-parse', '--is-shallow-repository') === 'true'
  }

  /** Whether it has commits that `HEAD` lacks, whose changes then show as undone. */
  get hasDiverged(): boolean {
    return (lineOf(this.root, 'merge-base', this.id, 'HEAD') ?? this.id) !== this.id
  }

  /** When it was made, in milliseconds. */
  get time(): number {
    return Number(lineOf(this.root, 'log', '-1', '--no-show-signature', '--format=%ct', this.id)) * 1000
  }

  private whyUnread(command: string, said: string): string {
    return lineOf(this.root, 'config', '--get-regexp', PARTIAL_CLONE)
      ? `This is a partial clone, which lacks files of ${this.ref}. Fetch them: git fetch --refetch --no-filter`
      : `git ${command} failed for ${this.ref}. Check the repository with git fsck.${said && `\n${said}`}`
  }

  private whyUnknown(ref: string): string {
    const { root } = this
    if (this.isShallow) return `this clone is shallow, and lacks that ref. ${UNSHALLOW}`
    if (!lineOf(root, 'rev-parse', '--verify', '--quiet', 'HEAD'))
      return 'this repository has no commit yet. Make one first.'
    const remote = lineOf(root, 'rev-parse', '--verify', '--quiet', `origin/${ref}`) && ` Did you mean origin/${ref}?`
    return `git knows no such ref.${remote || ' See git branch --all, or fetch it with git fetch.'}`
  }

  private list(command: string, ...args: string[]): string[] {
    const { status, stdout, stderr } = spawnGit(this.root, [command, '-z', ...args])
    if (status !== 0) throw new UsageError(this.whyUnread(command, stderr.toString().trim()))
    return stdout.toString().split('\0').filter(Boolean)
  }

  private untracked(...flags: string[]): string[] {
    return this.list('ls-files', '--others', ...flags, '--exclude-standard', '--exclude=node_modules')
  }

  contentsOf(blobs: readonly Blob[]): Buffer[] {
    const output = git(this.root, ['cat-file', '--batch'], blobs.map(({ id }) => `${id}\n`).join(''))
    let at = 0
    return blobs.map(({ size, path }) => {
      const start = (output?.indexOf('\n', at) ?? 0) + 1
      if (!output?.toString('latin1', at, start).includes(' blob '))
        throw new UsageError(
          `This clone lacks ${path} of ${this.ref}. Fetch it in full: git fetch --refetch --no-filter`,
        )
      at = start + size + 1
      return output.subarray(start, start + size)
    })
  }

  /** The paths that the work tree has otherwise, has lost, or has gained. */
  changedPaths(): string[] {
    const listed = [...this.list('diff-index', '--name-only', this.id, '--'), ...this.untracked()]
    const paths = [...new Set(listed)].filter((path) => !isInstalled(path))
    // The index may be out of date, and then git lists files that were only touched.
    const isFile = (path: string): boolean =>
      existsSync(join(this.root, path)) && lstatSync(join(this.root, path)).isFile()
    const doubtful = paths.filter(isFile).flatMap((path) => this.blobs.get(path) ?? [])
    const contents = this.contentsOf(doubtful)
    const isSame = ({ path }: Blob, index: number): boolean =>
      sameText(readFileSync(join(this.root, path)), contents[index])
    const same = new Set(doubtful.filter(isSame).map(({ path }) => path))
    const inner = [...this.submodules].flatMap(
      ([folder, commit]) => commit?.changedPaths().map((path) => `${folder}/${path}`) ?? [],
    )
    return [...paths.filter((path) => !same.has(path) && !this.submodules.get(path)), ...inner]
  }

  /** The files whose lines end in CRLF in the work tree, as after `core.autocrlf`. */
  crlfPaths(): Set<string> {
    const entries = this.list('ls-files', '--eol').filter((entry) => /^\S+ +w\/crlf /.test(entry))
    return new Set(entries.map((entry) => entry.slice(entry.indexOf('\t') + 1)))
  }

  /** What git ignores in the work tree: what was installed, built or generated. */
  ignoredPaths(): string[] {
    return this.untracked('--ignored', '--directory').map((path) => path.replace(/\/$/, ''))
  }
}
