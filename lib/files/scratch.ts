// Temporary folders for the base of a comparison. Each has its process in its name, since a killed one can't remove it.
import { lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs'
import { hostname, tmpdir } from 'node:os'
import { join } from 'node:path'
import { tryOr } from '../generate/shapes/errors.js'
import { digest } from './fingerprints.js'

const NAME = /^arbitype-base-(?:([\da-f]{8})-(\d+)-)?[A-Za-z\d]{6}$/
/** A folder of another machine, or of an earlier release, tells of no process here. It goes after this long. */
const MAX_AGE = 24 * 60 * 60 * 1000

/** Containers may share a temporary folder, and not their process ids. */
const machine = (): string => digest(hostname()).slice(0, 8)

export const makeScratch = (): string =>
  realpathSync(mkdtempSync(join(tmpdir(), `arbitype-base-${machine()}-${process.pid}-`)))

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH'
  }
}

function clearIfAbandoned(name: string): void {
  const [, host, id] = NAME.exec(name)!
  const folder = join(tmpdir(), name)
  const stats = lstatSync(folder)
  const isOurs = stats.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid)
  const isAbandoned = host === machine() ? !isRunning(Number(id)) : Date.now() - stats.mtimeMs > MAX_AGE
  if (isOurs && isAbandoned) rmSync(folder, { recursive: true, force: true })
}

/** Removes what killed runs have left. Another run may be clearing the same folder, which is no failure. */
export function clearAbandoned(): void {
  for (const name of tryOr(() => readdirSync(tmpdir())) ?? []) if (NAME.test(name)) tryOr(() => clearIfAbandoned(name))
}
