import { shownPath } from '../../files/sources.js'
import { grouped } from '../../generate/shapes/maps.js'
import { type HunkEvidence, sortHunks } from '../../report/hunks.js'
import type { Sides } from './bases.js'
import { type Edit, editsBetween } from './edits.js'
import { Sites } from './sites.js'

/** Edits on lines that follow each other, in order. */
function runsOf(edits: readonly Edit[]): Edit[][] {
  return grouped(edits, ({ file }) => file).flatMap((own) => {
    const runs: Edit[][] = []
    let end = -Infinity
    for (const edit of own.toSorted((a, b) => a.from - b.from)) {
      if (edit.from > end + 1) runs.push([])
      runs.at(-1)!.push(edit)
      end = Math.max(end, edit.isDeletion ? edit.from - 1 : edit.to)
    }
    return runs
  })
}

/** The changed code of a run. */
export class Hunks {
  readonly edits: readonly Edit[]
  readonly sites: Sites
  private readonly runs: readonly (readonly Edit[])[]
  private readonly byEdit: ReadonlyMap<Edit, number>

  constructor(readonly sides: Sides) {
    this.edits = sides.edited ? editsBetween(sides.edited, sides.today) : []
    this.sites = new Sites(this.edits)
    this.runs = runsOf(this.edits)
    this.byEdit = new Map(this.runs.flatMap((run, index) => run.map((edit) => [edit, index] as const)))
  }

  editAt(site: number): Edit {
    return this.edits[this.sites.edits[site]]
  }

  /** Some edits, by the hunk that they belong to. */
  byHunk(edits: Iterable<Edit>): Edit[][] {
    const sorted = [...new Set(edits)].toSorted((a, b) => a.from - b.from)
    return grouped(sorted, (edit) => this.byEdit.get(edit))
  }

  /** `cleared` has the sites that ran without a difference, and `changed` the edits that one was put down to. */
  evidence(
    cleared: ReadonlySet<number | undefined>,
    changed: ReadonlySet<Edit>,
    isExcused: (edit: Edit) => boolean,
    cwd: string,
  ): HunkEvidence[] {
    const counts = ({ file, spots }: Edit): boolean =>
      this.sides.isAsked(file) || spots.some((spot) => this.sites.idOf(spot) !== undefined)
    const runs = this.runs.filter((run) => run.some(counts) && !run.every(isExcused))
    return sortHunks(
      runs.map((run) => {
        const spots = run.flatMap((edit) =>
          edit.spots.map((spot) => isExcused(edit) || cleared.has(this.sites.idOf(spot))),
        )
        return {
          file: shownPath(run[0].file, cwd),
          from: run[0].from,
          to: Math.max(run[0].from, ...run.map(({ isDeletion, to }) => (isDeletion ? 0 : to))),
          isChanged: run.some((edit) => changed.has(edit)),
          missed: spots.flatMap((hasRun, index) => (hasRun ? [] : index)),
        }
      }),
    )
  }
}
