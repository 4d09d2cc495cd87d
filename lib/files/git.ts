import { spawnSync } from 'node:child_process'
import { existsSync, lstatSync, readFileSync, realpathSync } from 'node:fs'
import { join } from 'node:path'
import { UsageError } from './usage-error.js'

/** A file of a commit. Its path is from the repository's root. */
export interface Blob {
  readonly path: string
  readonly id: string
  readonly size: number
  readonly isLink: boolean
}

const MAX_OUTPUT = 2 ** 30

function git(cwd: string, args: readonly string[], input?: string): Buffer | undefined {
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: '0', GIT_NO_LAZY_FETCH: '1', GIT_TERMINAL_PROMPT: '0' }
  const { status, stdout, error } = spawnSync('git', args, { cwd, env, input, maxBuffer: MAX_OUTPUT })
  if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT')
    throw new UsageError('git is not installed, so no ref can be read. Install it, or name a folder with --base.')
  return status === 0 ? stdout : undefined
}

const lineOf = (cwd: string, ...args: string[]): string | undefined => git(cwd, args)?.toString().trim()
const isInstalled = (path: string): boolean => /(^|\/)node_modules(\/|$)/.test(path)
const sameText = (a: Buffer, b: Buffer): boolean =>
  a.equals(b) || a.toString('latin1').replaceAll('\r\n', '\n') === b.toString('latin1').replaceAll('\r\n', '\n')

/** A commit, read from git's objects. Nothing here writes to the repository, not even to its index. */
export class Commit {
  readonly root: string
  readonly blobs: ReadonlyMap<string, Blob>
  private readonly id: string

  /** `flag` is how the user named the ref. */
  constructor(
    private readonly ref: string,
    cwd: string,
    flag: string,
  ) {
    const root = lineOf(cwd, 'rev-parse', '--show-toplevel')
    if (!root)
      throw new UsageError(
        `${cwd} is not in a git repository, so it has no ${ref}. Run this in one, or compare with a folder: arbitype diff src --base ../old/src`,
      )
    this.root = realpathSync(root)
    const id = lineOf(root, 'rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`)
    if (!id) throw new UsageError(`${flag} ${ref}: ${this.whyUnknown()}`)
    this.id = id
    const blobs = this.list('ls-tree', '-r', '-l', '--full-tree', id).flatMap((entry): Blob[] => {
      const [, mode, object, size, path] = /^(\d+) blob (\w+) +(\d+)\t(.*)/s.exec(entry) ?? []
      const isUsable = path !== undefined && !isInstalled(path) && !path.split('/').includes('..')
      return isUsable ? [{ path, id: object, size: Number(size), isLink: mode === '120000' }] : []
    })
    this.blobs = new Map(blobs.map((blob) => [blob.path, blob]))
  }

  private whyUnknown(): string {
    const { root, ref } = this
    if (lineOf(root, 'rev-parse', '--is-shallow-repository') === 'true')
      return 'this clone is shallow, and lacks that ref. Fetch it with git fetch --unshallow, or check out with fetch-depth: 0.'
    if (!lineOf(root, 'rev-parse', '--verify', '--quiet', 'HEAD'))
      return 'this repository has no commit yet. Make one first.'
    const remote = lineOf(root, 'rev-parse', '--verify', '--quiet', `origin/${ref}`) && ` Did you mean origin/${ref}?`
    return `git knows no such ref.${remote || ' See git branch --all, or fetch it with git fetch.'}`
  }

  private list(command: string, ...args: string[]): string[] {
    const output = git(this.root, [command, '-z', ...args])
    if (!output) throw new UsageError(`git ${command} failed for ${this.ref}. Check the repository with git fsck.`)
    return output.toString().split('\0').filter(Boolean)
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
    const listed = [
      ...this.list('diff-index', '--name-only', this.id, '--'),
      ...this.list('ls-files', '--others', '--exclude-standard', '--exclude=node_modules'),
    ]
    const paths = [...new Set(listed)].filter((path) => !isInstalled(path))
    // The index may be out of date, and then git lists files that were only touched.
    const isFile = (path: string): boolean =>
      existsSync(join(this.root, path)) && lstatSync(join(this.root, path)).isFile()
    const doubtful = paths.filter(isFile).flatMap((path) => this.blobs.get(path) ?? [])
    const contents = this.contentsOf(doubtful)
    const same = new Set(
      doubtful
        .filter(({ path }, index) => sameText(readFileSync(join(this.root, path)), contents[index]))
        .map(({ path }) => path),
    )
    return paths.filter((path) => !same.has(path))
  }

  /** What git ignores in the work tree: what was installed, built or generated. */
  ignoredPaths(): string[] {
    const paths = this.list(
      'ls-files',
      '--others',
      '--ignored',
      '--directory',
      '--exclude-standard',
      '--exclude=node_modules',
    )
    return paths.map((path) => path.replace(/\/$/, ''))
  }
}
