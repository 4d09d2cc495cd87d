import type { FaultDetails, ComparisonListener } from '../../../checks/check.js'
import type { Outcome } from '../../../search/calls/outcome.js'
import type { Tracer } from '../../../search/guidance/tracer.js'
import { leastCleared, type Progress, startingProgress } from '../../../search/progress.js'

/** The changed code of one edit within one statement, branch or function, in either version. */
export interface ChangedSite {
  readonly id: number
  readonly edit: number
  /** 0 for the new version, and 1 for the old. */
  readonly version: number
  /** The head of a class has none. */
  readonly probe?: number
  /** The probe of the function that it lies in, or -1. */
  readonly owner: number
  /** The probes at which a call reads what it made as the module loaded. */
  readonly readers: readonly number[]
}

/** Counts, for each piece of changed code, the calls that ran it with and without a difference. */
export class ChangedCodeCounts implements ComparisonListener {
  /** The progress that the counts are kept in. */
  progress: Progress = startingProgress()
  /** Each site with the probes of which one has to run. */
  private readonly watched: readonly (readonly [ChangedSite, readonly number[]])[]
  /** The edits that have code in both versions. */
  private readonly parallel: ReadonlySet<number>
  private verdict: 'same' | 'different' | undefined
  private readonly offered = new Set<string>()
  private remark: string | undefined

  /** The modules have just loaded. */
  constructor(
    sites: readonly ChangedSite[],
    private readonly tracer: Tracer,
  ) {
    const edits = (version: number): Set<number> =>
      new Set(sites.flatMap((site) => (site.version === version ? site.edit : [])))
    const old = edits(1)
    this.parallel = new Set([...edits(0)].filter((edit) => old.has(edit)))
    this.watched = sites.map((site) => {
      const { probe, readers } = site
      return [site, probe === undefined ? readers : tracer.hasEverRun(probe) ? [probe, ...readers] : [probe]]
    })
  }

  private get reached(): ChangedSite[] {
    return this.watched.filter(([, probes]) => probes.some(this.tracer.hasJustRun)).map(([site]) => site)
  }

  /** Where only one version got to an edit that both have, they had parted before it. */
  private get involved(): ChangedSite[] {
    const { reached } = this
    const [now, old] = [0, 1].map(
      (each) => new Set(reached.filter(({ version }) => version === each).map(({ edit }) => edit)),
    )
    const early = reached.filter(({ edit }) => !this.parallel.has(edit) || (now.has(edit) && old.has(edit)))
    return early.length > 0 ? early : reached
  }

  /** Whether calls enter a function with changed code that none has run yet. */
  get isNearMore(): boolean {
    const { sites } = this.progress.comparisons
    return this.watched.some(([{ id, owner }]) => !sites[id] && owner >= 0 && this.tracer.hasEverRun(owner))
  }

  /** Whether it is asked about some suspects for the first time. */
  isFirstFor(suspects: string): boolean {
    return this.offered.size < this.offered.add(suspects).size
  }

  start(): void {
    this.verdict = this.remark = undefined
  }

  agreed(): void {
    this.verdict = 'same'
  }

  reworded(describe: () => string): void {
    if (this.progress.comparisons.reworded === undefined) this.remark = describe()
  }

  differed(): Pick<FaultDetails, 'sites' | 'suspects'> {
    this.verdict = 'different'
    const { involved } = this
    const sites = involved.map(({ id }) => id)
    const likeliest = new Set(leastCleared(sites, this.progress))
    const edits = new Set(involved.filter(({ id }) => likeliest.has(id)).map(({ edit }) => edit))
    return { sites, suspects: [...edits].toSorted((a, b) => a - b).join() }
  }

  /** Counts the last call. Those of a shrink are not counted, so that its suspects stay the same. */
  learn({ is }: Outcome): void {
    if (this.verdict === undefined || is === 'blocked' || is === 'runaway') return
    this.progress.comparisons.reworded ??= this.remark
    const counts = this.progress.comparisons.sites
    for (const { id } of this.verdict === 'same' ? this.reached : this.involved)
      (counts[id] ??= { same: 0, different: 0 })[this.verdict]++
  }
}
