import { resolve } from 'node:path'
import { decodeFile } from '../files/decode.js'

/** The line that a location points into, if its file can be read. */
export function sourceAt(location: string, cwd: string): { text: string; line: number; column: number } | undefined {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/.exec(location) ?? []
  try {
    const text = decodeFile(resolve(cwd, file))
      .split(/\r?\n/)
      .at(Number(line) - 1)
    return text === undefined ? undefined : { text, line: Number(line), column: Number(column) }
  } catch {
    return undefined
  }
}
