import type { Breach, Witness } from '../../checks/check.js'
import type { Outcome } from '../../search/calls/outcome.js'
import type { Tracer } from '../../search/guidance/tracer.js'
import { leastCleared, type Progress, startingProgress } from '../../search/progress.js'

/** The changed code of one edit within one statement, branch or function, in either version. */
export interface Site {
  readonly id: number
  readonly edit: number
  /** The head of a class has none. */
  readonly probe?: number
  /** The probe of the function that it lies in, or -1. */
  readonly owner: number
  /** The probes at which a call reads what it made as the module loaded. */
  readonly readers: readonly number[]
}

/** Counts, for each piece of changed code, the calls that ran it with and without a difference. */
export class Blame implements Witness {
  /** The progress that the counts are kept in. */
  progress: Progress = startingProgress()
  /** Each site with the probes of which one has to run. */
  private readonly watched: readonly (readonly [Site, readonly number[]])[]
  private verdict: 'same' | 'different' | undefined
  private readonly offered = new Set<string>()
  private remark: string | undefined

  /** The modules have just loaded. */
  constructor(
    sites: readonly Site[],
    private readonly tracer: Tracer,
  ) {
    this.watched = sites.map((site) => {
      const { probe, readers } = site
      return [site, probe === undefined ? readers : tracer.hasEverRun(probe) ? [probe, ...readers] : [probe]]
    })
  }

  private get reached(): Site[] {
    return this.watched.filter(([, probes]) => probes.some(this.tracer.hasJustRun)).map(([site]) => site)
  }

  /** Whether calls enter a function with changed code that none has run yet. */
  get isNearMore(): boolean {
    const { sites = {} } = this.progress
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
    if (this.progress.reworded === undefined) this.remark = describe()
  }

  differed(): Pick<Breach, 'sites' | 'suspects'> {
    this.verdict = 'different'
    const { reached } = this
    const sites = reached.map(({ id }) => id)
    const likeliest = new Set(leastCleared(sites, this.progress))
    const edits = new Set(reached.filter(({ id }) => likeliest.has(id)).map(({ edit }) => edit))
    return { sites, suspects: [...edits].toSorted((a, b) => a - b).join() }
  }

  /** Counts the last call. Those of a shrink are not counted, so that its suspects stay the same. */
  learn({ is }: Outcome): void {
    if (this.verdict === undefined || is === 'blocked' || is === 'runaway') return
    this.progress.reworded ??= this.remark
    const counts = (this.progress.sites ??= {})
    for (const { id } of this.reached) (counts[id] ??= { same: 0, different: 0 })[this.verdict]++
  }
}
