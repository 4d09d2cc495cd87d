import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const TEMPORARY = /^\.arbitype-[\w-]+\.tmp$/
const ABANDONED_AFTER = 60_000
const swept = new Set<string>()

/** Removes what a process left when it was killed between writing and renaming. */
function sweep(folder: string): void {
  if (swept.size === swept.add(folder).size) return
  for (const path of readdirSync(folder)
    .filter((name) => TEMPORARY.test(name))
    .map((name) => join(folder, name))) {
    if (Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > ABANDONED_AFTER)
      rmSync(path, { force: true })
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
    renameSync(temporary, path)
  } finally {
    rmSync(temporary, { force: true })
  }
}
