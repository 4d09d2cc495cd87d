import { existsSync, mkdirSync, readdirSync, realpathSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, relative, sep } from 'node:path'
import type { Commit } from './git.js'
import { ancestorsOf, isInside } from './sources.js'

/** Larger files, and media, are not what code imports. */
const MAX_BYTES = 8 * 2 ** 20
const MEDIA = /\.(a?png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|mp[34]|webm|pdf|zip|gz|snap)$/i

export function link(target: string, path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true })
    symlinkSync(target, path, statSync(target).isDirectory() ? 'junction' : 'file')
  } catch {
    // It is there already, or it leads nowhere. Code that needs it says so when it is compiled.
  }
}

const packagesIn = (folder: string): string[] =>
  readdirSync(folder).flatMap((name) =>
    name.startsWith('@') && statSync(join(folder, name), { throwIfNoEntry: false })?.isDirectory()
      ? readdirSync(join(folder, name)).map((inner) => join(name, inner))
      : name,
  )

/** Today's dependencies. A link to another package of the repository leads to that one's old version. */
function linkDependencies(installed: string, path: string, root: string, tree: string): void {
  const targets = packagesIn(installed).flatMap((name) => {
    const real = existsSync(join(installed, name)) ? realpathSync(join(installed, name)) : undefined
    const old = real && isInside(real, root) && !real.includes(`${sep}node_modules`) && join(tree, relative(root, real))
    return real ? [{ name, real, old: old && existsSync(old) ? old : undefined }] : []
  })
  if (targets.every(({ old }) => !old)) return link(installed, path)
  for (const { name, real, old = real } of targets) link(old, join(path, name))
}

/** Writes a commit's files below a temporary folder, with what is installed and generated today. Returns their root. */
export function writeOldTree(commit: Commit, folder: string): string {
  const { root } = commit
  const tree = join(folder, basename(root))
  const blobs = [...commit.blobs.values()].filter(({ path, size }) => size <= MAX_BYTES && !MEDIA.test(path))
  const contents = commit.contentsOf(blobs)
  for (const each of new Set([tree, ...blobs.map(({ path }) => dirname(join(tree, path)))]))
    mkdirSync(each, { recursive: true })
  for (const [index, { path, isLink }] of blobs.entries()) if (!isLink) writeFileSync(join(tree, path), contents[index])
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
  const above = ancestorsOf(dirname(root))
    .map((each) => join(each, 'node_modules'))
    .find(existsSync)
  if (above) link(above, join(folder, 'node_modules'))
  return tree
}
