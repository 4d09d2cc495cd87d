import { memoized } from '../../generate/shapes/maps.js'
import type { FileProbes } from '../../search/guidance/probes.js'
import { linesOf } from './pairing.js'

/** A formatter's choices are no difference. */
const bare = (text: string): string => text.replace(/[\s;,]/g, '').replaceAll('"', "'")

/** By probe: its line, or for a function all its lines. A minified file is one line, which is cut short. */
const textsOf = memoized((file: FileProbes): readonly string[] => {
  const lines = linesOf(file.file).map((line) => (/^(\/\/|\/?\*)/.test(line) ? '' : bare(line)))
  return file.probes.map(({ line, endLine = line, kind }) => {
    const own = lines.slice(line - 1, kind === 'function' ? endLine : line)
    return kind + own.join('').slice(0, 20_000)
  })
})

/** The probes of two versions whose line, or whose function, the other version lacks. */
export function differingProbes(versions: readonly [readonly FileProbes[], readonly FileProbes[]]): number[] {
  return versions.flatMap((files, side) => {
    const others = new Set(versions[1 - side].flatMap((file) => textsOf(file)))
    return files.flatMap((file) => textsOf(file).flatMap((text, index) => (others.has(text) ? [] : file.first + index)))
  })
}
