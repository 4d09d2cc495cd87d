import { statSync } from 'node:fs'
import { dirname } from 'node:path'
import { globSync } from 'tinyglobby'
import { BUILT_IN_NAMES } from '../generate/descriptors/names.js'
import { didYouMean } from '../generate/text/nearest.js'
import { decodeFile } from './decode.js'
import { shownPath, SOURCE_GLOB } from './sources.js'

const LIMITS = { files: 10_000, bytes: 1_000_000 }
const WORD = /[\p{ID_Continue}$]+/gu
const ADDED = /\.add\(\s*(['"`]).*?\1/g

/**
 * Warnings for the names of a config's entries that are most likely misspelt. One config serves a whole project, so a
 * name that this run did not meet is fine if the project's code has it. `met` holds the names that the run did meet.
 */
export function unmatchedNames(
  names: readonly string[],
  met: ReadonlySet<string>,
  config: string,
  cwd: string,
): string[] {
  const unmet = new Set(names.filter((name) => !met.has(name) && !BUILT_IN_NAMES.includes(name.toLowerCase())))
  if (unmet.size === 0) return []
  const files = globSync(SOURCE_GLOB, { cwd: dirname(config), absolute: true, ignore: ['**/node_modules/**'] })
  if (files.length > LIMITS.files) return []
  const words = new Set(met)
  for (const file of files) {
    const stats = statSync(file)
    if (unmet.size === 0 || !stats.isFile() || stats.size > LIMITS.bytes) continue
    const text = decodeFile(file).replace(ADDED, '')
    const own = new Set(text.match(WORD))
    for (const name of unmet)
      if (own.has(name) || (name.match(WORD)?.[0] !== name && text.includes(name))) unmet.delete(name)
    for (const word of own) if (/^\p{Lu}/u.test(word)) words.add(word)
  }
  return Array.from(
    unmet,
    (name) => `The entry '${name}' in ${shownPath(config, cwd)} matches no type.${didYouMean(name, [...words])}`,
  )
}
