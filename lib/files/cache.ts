import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { writeAtomically } from './atomic.js'
import { digest, fingerprintOf, type Source, sourcesOf } from './fingerprints.js'
import { findUp } from './sources.js'

interface Kept<T> {
  readonly sources: readonly Source[]
  readonly fingerprint: string
  readonly value: T
}

const LIMITS = { entries: 1000, bytes: 200 * 2 ** 20 }
const OWN_FILE = fileURLToPath(import.meta.url)

/** One result that is kept for as long as the files that it follows from stay as they are. A cache that fails is none. */
export class CacheEntry<T> {
  private readonly folder: string | undefined
  private readonly name: string
  private readonly started = Date.now()

  constructor(
    key: unknown,
    private readonly cwd: string,
  ) {
    const installed = findUp('node_modules', cwd)
    this.folder = installed && process.env.ARBITYPE_CACHE !== '0' ? join(installed, '.cache', 'arbitype') : undefined
    // No other build of arbitype reads the entry, so it needs no version of its own.
    const build = fingerprintOf([
      ['file', OWN_FILE],
      ['folder', join(OWN_FILE, '..')],
    ])
    this.name = `${digest(JSON.stringify([build, process.version, cwd, key])).slice(0, 32)}.json`
  }

  read(): T | undefined {
    try {
      const path = join(this.folder!, this.name)
      const { sources, fingerprint, value } = JSON.parse(readFileSync(path, 'utf8')) as Kept<T>
      if (fingerprintOf(sources) !== fingerprint) return undefined
      utimesSync(path, new Date(), new Date())
      return value
    } catch {
      return undefined
    }
  }

  /** `files` are those that were read to make the value. */
  write(value: T, files: Iterable<string>): void {
    if (!this.folder) return
    try {
      const sources = sourcesOf(files, this.cwd)
      const fingerprint = fingerprintOf(sources)
      // A file that was saved meanwhile may have been read as it was before.
      const isFresh = ([kind, path]: Source): boolean =>
        kind === 'file' && (statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0) > this.started
      if (sources.some(isFresh)) return
      writeAtomically(join(this.folder, this.name), JSON.stringify({ sources, fingerprint, value }))
      this.prune(this.folder)
    } catch {
      // The folder is read-only, or another process has pruned it.
    }
  }

  /** Removes the entries that were used longest ago. */
  private prune(folder: string): void {
    const paths = readdirSync(folder).map((name) => join(folder, name))
    const entries = paths.map((path) => ({ path, stats: statSync(path) }))
    let bytes = 0
    for (const [index, { path, stats }] of entries.toSorted((a, b) => b.stats.mtimeMs - a.stats.mtimeMs).entries()) {
      bytes += stats.size
      if (index >= LIMITS.entries || bytes > LIMITS.bytes) rmSync(path, { force: true })
    }
  }
}
