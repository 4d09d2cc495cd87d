import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'

/** The line that a location points into, if its file can be read. */
export function sourceAt(location: string, cwd: string): { text: string; line: number; column: number } | undefined {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(location) ?? []
  try {
    const text = readFileSync(resolve(cwd, file), 'utf8')
      .replace(/^\uFEFF/, '')
      .split(/\r?\n/)
      .at(Number(line) - 1)
    return text === undefined ? undefined : { text, line: Number(line), column: Number(column) }
  } catch {
    return undefined
  }
}
