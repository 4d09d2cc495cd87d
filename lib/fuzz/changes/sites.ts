import { cached } from '../../generate/shapes/maps.js'
import type { FileProbes } from '../../search/guidance/probes.js'
import type { ChangedSite } from '../worker/execute/changed-code-counts.js'
import type { Edit, Spot } from './edits.js'
import { probeAround, Readers } from './readers.js'

/** Ties the edits to the probes that tell whether they ran. Sites are numbered across a run. */
export class Sites {
  /** By site, the index of its edit. */
  readonly edits: number[] = []
  private readonly ids = new Map<string, number>()
  private readonly bySpot = new Map<Spot, Pick<ChangedSite, 'id' | 'probe'>>()
  private readonly readers = new Readers()

  constructor(private readonly all: readonly Edit[]) {}

  /** A spot has no site until its file is part of a comparison. */
  idOf(spot: Spot): number | undefined {
    return this.bySpot.get(spot)?.id
  }

  private place(spot: Spot, edit: number, file: FileProbes): Pick<ChangedSite, 'id' | 'probe'> {
    return cached(this.bySpot, spot, () => {
      const probe = probeAround(spot.token.node, spot.declaration.source, file)
      return { id: cached(this.ids, `${edit} ${probe ?? file.file}`, () => this.edits.push(edit) - 1), probe }
    })
  }

  /** The sites in the two versions of a module, and the probes that the search is to steer by. */
  within(versions: readonly (readonly FileProbes[])[]): { sites: ChangedSite[]; wanted: number[] } {
    const sites = versions.flatMap((files, version) => this.sitesIn(files, version))
    const own = sites.flatMap(({ probe = [], owner, readers }) =>
      (owner < 0 ? [probe, readers] : [probe, owner]).flat(),
    )
    return { sites, wanted: [...own, ...comparisonsBefore(sites, versions.flat())] }
  }

  private sitesIn(files: readonly FileProbes[], version: number): ChangedSite[] {
    const byPath = new Map(files.map((each) => [each.file, each]))
    const sites = new Map<number, ChangedSite>()
    const known = new Map<string, number[]>()
    for (const [edit, { spots }] of this.all.entries()) {
      for (const spot of spots) {
        const file = byPath.get(spot.declaration.source.file)
        const place = file && this.place(spot, edit, file)
        if (!place || sites.has(place.id)) continue
        const { kind, owner = -1 } = place.probe === undefined ? {} : file.probes[place.probe - file.first]
        const isCode = owner >= 0 || kind === 'function'
        const { statement, field, name } = spot.declaration
        const key = `${file.file} ${statement.start} ${isCode || field}`
        const find = (): number[] =>
          field === undefined || isCode
            ? this.readers.of(statement.start, isCode, file, files)
            : this.readers.ofField(field, file, files, name.split('.')[0])
        sites.set(place.id, { ...place, edit, version, owner, readers: cached(known, key, find) })
      }
    }
    return [...sites.values()]
  }
}

/** The comparisons that decide whether a call gets to a site, once it is in that one's function. */
function comparisonsBefore(sites: readonly ChangedSite[], files: readonly FileProbes[]): number[] {
  const last = new Map<number, number>()
  for (const { owner, probe = -1 } of sites) if (owner >= 0) last.set(owner, Math.max(probe, last.get(owner) ?? -1))
  return files.flatMap(({ first, probes }) =>
    probes.flatMap(({ kind, owner, line }, index) =>
      kind === 'comparison' && last.has(owner) && line <= probes[last.get(owner)! - first].line ? first + index : [],
    ),
  )
}
