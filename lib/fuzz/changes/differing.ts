import { once } from '../../generate/descriptors/codec.js'
import type { FileProbes } from '../../search/guidance/probes.js'
import { linesOf } from './pairing.js'

/** A formatter's choices are no difference. */
const bare = (text: string): string => text.replace(/[\s;,]/g, '').replaceAll('"', "'")

interface Texts {
  /** By probe: its line, or for a function all its lines. */
  readonly ofProbes: readonly string[]
}

const known = new WeakMap<FileProbes, () => Texts>()

function textsOf(file: FileProbes): Texts {
  const read = (): Texts => {
    const lines = linesOf(file.file).map((line) => (/^(\/\/|\/?\*)/.test(line) ? '' : bare(line)))
    // A minified file is one line, which would be repeated for each probe.
    return {
      ofProbes: file.probes.map(
        ({ line, endLine = line, kind }) =>
          kind +
          lines
            .slice(line - 1, kind === 'function' ? endLine : line)
            .join('')
            .slice(0, 20_000),
      ),
    }
  }
  return (known.get(file) ?? known.set(file, once(read)).get(file)!)()
}

/** The probes of two versions whose line, or whose function, the other version lacks. */
export function differingProbes(versions: readonly [readonly FileProbes[], readonly FileProbes[]]): number[] {
  return versions.flatMap((files, side) => {
    const others = new Set(versions[1 - side].flatMap((file) => textsOf(file).ofProbes))
    return files.flatMap((file) =>
      textsOf(file).ofProbes.flatMap((text, index) => (others.has(text) ? [] : file.first + index)),
    )
  })
}
