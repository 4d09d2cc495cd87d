import { resolve } from 'node:path'
import { decodeFile } from '../files/decode.js'

export interface Place {
  readonly file: string
  readonly line: number
  readonly column: number
}

export function placeOf(location: string): Place | undefined {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/s.exec(location) ?? []
  return file === undefined ? undefined : { file, line: Number(line), column: Number(column) }
}

/** The lines of a file, if it can be read. */
export function linesIn(file: string, cwd: string): string[] | undefined {
  try {
    return decodeFile(resolve(cwd, file)).split(/\r?\n/)
  } catch {
    return undefined
  }
}

/** The line that a location points into, if its file can be read. */
export function sourceAt(location: string, cwd: string): (Place & { text: string }) | undefined {
  const place = placeOf(location)
  const text = place && linesIn(place.file, cwd)?.at(place.line - 1)
  return text === undefined ? undefined : { ...place!, text }
}
