import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { tryOr } from '../generate/shapes/errors.js'

const TEMPORARY = /^\.arbitype-[\w-]+\.tmp$/
const ABANDONED_AFTER = 60_000
/** Windows refuses to replace a file that another program has open, such as a virus scanner or a parallel run. */
const IN_USE = new Set(['EPERM', 'EBUSY', 'EACCES'])
const PAUSES = [10, 20, 40, 80, 160, 320, 640]
const swept = new Set<string>()

function discard(temporary: string): void {
  // It is in use. A later run sweeps it.
  tryOr(() => rmSync(temporary, { force: true }))
}

/** Removes what a process left when it was killed between writing and renaming. */
function sweep(folder: string): void {
  if (swept.size === swept.add(folder).size) return
  const paths = readdirSync(folder).flatMap((name) => (TEMPORARY.test(name) ? join(folder, name) : []))
  for (const path of paths)
    if (Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > ABANDONED_AFTER) discard(path)
}

function replace(path: string, temporary: string): void {
  for (const pause of [...PAUSES, undefined]) {
    try {
      return renameSync(temporary, path)
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException
      if (!IN_USE.has(code)) throw error
      if (pause === undefined) {
        const message = `${path} could not be replaced (${code}). Close the program that has it open, or check its permissions`
        throw Object.assign(new Error(message, { cause: error }), { code })
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause)
    }
  }
}

/** A reader sees the old file or the new one, never a part, whoever else is writing. */
export function writeAtomically(path: string, text: string): void {
  const folder = dirname(path)
  // A device such as /dev/stdout must be written to, not replaced.
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(path, text)
  mkdirSync(folder, { recursive: true })
  sweep(folder)
  const temporary = join(folder, `.arbitype-${randomUUID()}.tmp`)
  try {
    writeFileSync(temporary, text)
    replace(path, temporary)
  } finally {
    discard(temporary)
  }
}
