import { resolve } from 'node:path'
import { decodeFile } from '../files/decode.js'
import { tryOr } from '../generate/shapes/errors.js'
import type { Position } from '../reflect/graph/module-graph.js'

export function placeOf(location: string): Position | undefined {
  const [, file, line, column] = /^(.*):(\d+):(\d+)$/s.exec(location) ?? []
  return file === undefined ? undefined : { file, line: Number(line), column: Number(column) }
}

/** The lines of a file, if it can be read. */
export const linesIn = (file: string, cwd: string): string[] | undefined =>
  tryOr(() => decodeFile(resolve(cwd, file)).split(/\r?\n/))

/** The line that a location points into, if its file can be read. */
export function sourceAt(location: string, cwd: string): (Position & { text: string }) | undefined {
  const place = placeOf(location)
  const text = place && linesIn(place.file, cwd)?.at(place.line - 1)
  return text === undefined ? undefined : { ...place!, text }
}
