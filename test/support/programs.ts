import { existsSync } from 'node:fs'

/** A program that only some tests need. `.ci/run` installs it and names it in a variable; elsewhere those tests are skipped. */
export function programIn(variable: string, what: string): string | undefined {
  const path = process.env[variable]
  if (path && existsSync(path)) return path
  if (path) throw new Error(`${variable} names ${path}, which does not exist.`)
  process.stderr.write(`Skipped: the tests that need ${what}. Set ${variable} to run them.\n`)
  return undefined
}

/** The same for a server on this machine, by its URL. */
export function serverIn(variable: string, what: string): string | undefined {
  const url = process.env[variable]
  if (url && new URL(url).hostname !== '127.0.0.1') throw new Error(`${variable} must name a server on 127.0.0.1.`)
  if (!url) process.stderr.write(`Skipped: the tests that need ${what}. Set ${variable} to run them.\n`)
  return url
}
