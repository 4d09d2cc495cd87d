import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { basename, dirname, join, relative, sep } from 'node:path'
import { messageOf } from '../generate/shapes/errors.js'
import type { Commit } from './git.js'
import { findUp, isFolder, isInside } from './sources.js'
import { speltLike } from './spelling.js'
import { UsageError } from './usage-error.js'

/** Larger files, and media, are not what code imports. */
const MAX_BYTES = 8 * 2 ** 20
const MEDIA = /\.(a?png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|mp[34]|webm|pdf|zip|gz|snap)$/i

/** The link is there already, or it leads nowhere. Code that needs it says so when it is compiled. */
const HARMLESS = new Set(['EEXIST', 'ENOENT', 'ENOTDIR', 'ELOOP'])

export function link(target: string, path: string, symlink = symlinkSync): void {
  let isFile = false
  try {
    mkdirSync(dirname(path), { recursive: true })
    isFile = !statSync(target).isDirectory()
    symlink(target, path, isFile ? 'file' : 'junction')
  } catch (error) {
    if (HARMLESS.has((error as NodeJS.ErrnoException).code!)) return
    // Windows lets few users link a file.
    if (isFile) return copyFileSync(target, path)
    throw new UsageError(
      `The base needs a link to ${target}, which could not be made: ${messageOf(error)}. Set TMPDIR, or TEMP on Windows, to a folder on a local disk.`,
    )
  }
}

const withCrlf = (content: Buffer): Buffer =>
  Buffer.from(content.toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1')

const packagesIn = (folder: string): string[] =>
  readdirSync(folder).flatMap((name) =>
    name.startsWith('@') && isFolder(join(folder, name))
      ? readdirSync(join(folder, name)).map((inner) => join(name, inner))
      : name,
  )

/** Today's dependencies. A link to another package of the repository leads to that one's old version. */
function linkDependencies(installed: string, path: string, root: string, tree: string): void {
  const targets = packagesIn(installed).flatMap((name) => {
    const real = existsSync(join(installed, name)) ? speltLike(realpathSync(join(installed, name)), root) : undefined
    const old = real && isInside(real, root) && !real.includes(`${sep}node_modules`) && join(tree, relative(root, real))
    return real ? [{ name, real, old: old && existsSync(old) ? old : undefined }] : []
  })
  if (targets.every(({ old }) => !old)) return link(installed, path)
  for (const { name, real, old = real } of targets) link(old, join(path, name))
}

function writeCommit(commit: Commit, tree: string): void {
  const { root } = commit
  const blobs = [...commit.blobs.values()].filter(({ path, size }) => size <= MAX_BYTES && !MEDIA.test(path))
  const contents = commit.contentsOf(blobs)
  for (const each of new Set([tree, ...blobs.map(({ path }) => dirname(join(tree, path)))]))
    mkdirSync(each, { recursive: true })
  const crlf = commit.crlfPaths()
  for (const [index, { path, isLink }] of blobs.entries())
    if (!isLink) writeFileSync(join(tree, path), crlf.has(path) ? withCrlf(contents[index]) : contents[index])
  for (const [path, inner] of commit.submodules) {
    if (inner) writeCommit(inner, join(tree, path))
    else link(join(root, path), join(tree, path))
  }
  for (const [index, { path, isLink }] of blobs.entries()) {
    const target = isLink && join(tree, dirname(path), contents[index].toString())
    if (target) link(isInside(target, tree) ? target : join(root, path), join(tree, path))
  }
  const homes = ['package.json', ...commit.blobs.keys()]
    .filter((path) => basename(path) === 'package.json')
    .map(dirname)
  for (const path of new Set(homes.map((home) => join(home, 'node_modules'))))
    if (existsSync(join(root, path))) linkDependencies(join(root, path), join(tree, path), root, tree)
  // A parent that the commit lacks may itself be a link into the work tree, which must stay untouched.
  const isOurs = (path: string): boolean => existsSync(dirname(path)) && isInside(realpathSync(dirname(path)), tree)
  for (const path of commit.ignoredPaths()) if (isOurs(join(tree, path))) link(join(root, path), join(tree, path))
}

/** Writes a commit's files below a temporary folder, with what is installed and generated today. Returns their root. */
export function writeOldTree(commit: Commit, folder: string): string {
  const { root } = commit
  const tree = join(folder, basename(root))
  writeCommit(commit, tree)
  const above = findUp('node_modules', dirname(root))
  if (above) link(above, join(folder, 'node_modules'))
  return tree
}
