import type { FaultDetails, ComparisonListener } from '../../../checks/check.js'
import { answerOf } from '../../../checks/fault.js'
import type { Json } from '../../../generate/shapes/stored.js'
import type { Outcome } from '../../../search/calls/outcome.js'
import type { Tracer } from '../../../search/guidance/tracer.js'
import { type Progress, startingProgress } from '../../../search/progress.js'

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

const MAX_DIFFERENCES = 5000

/** Counts, for each piece of changed code, the calls that ran it and agreed, and keeps the calls that did not. */
export class ChangedCodeCounts implements ComparisonListener {
  /** The progress that the counts are kept in. */
  progress: Progress = startingProgress()
  /** Each site with the probes of which one has to run. */
  private readonly watched: readonly (readonly [ChangedSite, readonly number[]])[]
  private verdict: 'same' | 'different' | undefined
  private answer = ''
  private notes: Record<string, string> = {}

  /** The modules have just loaded. */
  constructor(
    sites: readonly ChangedSite[],
    private readonly tracer: Tracer,
  ) {
    this.watched = sites.map((site) => {
      const { probe, readers } = site
      return [site, probe === undefined ? readers : tracer.hasEverRun(probe) ? [probe, ...readers] : [probe]]
    })
  }

  private get reached(): ChangedSite[] {
    return this.watched.filter(([, probes]) => probes.some(this.tracer.hasJustRun)).map(([site]) => site)
  }

  get hasAgreed(): boolean {
    return this.verdict === 'same'
  }

  /** Whether calls enter a function with changed code that none has run yet. */
  get isNearMore(): boolean {
    const { sites } = this.progress.comparisons
    return this.watched.some(([{ id, owner }]) => !(id in sites) && owner >= 0 && this.tracer.hasEverRun(owner))
  }

  start(): void {
    this.verdict = undefined
    this.notes = {}
  }

  agreed(): void {
    this.verdict = 'same'
  }

  noted(subject: string, describe: () => string): void {
    if (!(subject in this.progress.comparisons.notes)) this.notes[subject] = describe()
  }

  /** The edits that agreed least often tell which differences are worth shrinking apart. They decide no verdict. */
  differed(how: Pick<FaultDetails, 'message' | 'after'>): Pick<FaultDetails, 'sites' | 'suspects'> {
    this.verdict = 'different'
    this.answer = answerOf(how)
    const { reached } = this
    const sites = reached.map(({ id }) => id)
    const agreedAt = (site: number): number => this.progress.comparisons.sites[site] ?? 0
    const least = sites.reduce((min, site) => Math.min(min, agreedAt(site)), Infinity)
    const edits = new Set(reached.filter(({ id }) => agreedAt(id) === least).map(({ edit }) => edit))
    return { sites, suspects: [...edits].toSorted((a, b) => a - b).join() }
  }

  /** Counts the last call. Those of a shrink are not counted, so that its suspects stay the same. */
  learn({ is }: Outcome, stored: () => Json): void {
    if (this.verdict === undefined || is === 'blocked' || is === 'runaway') return
    Object.assign(this.progress.comparisons.notes, this.notes)
    const { sites: counts, differences } = this.progress.comparisons
    const sites = this.reached.map(({ id }) => id)
    for (const site of sites) counts[site] = (counts[site] ?? 0) + Number(this.hasAgreed)
    if (!this.hasAgreed && sites.length > 0 && differences.length < MAX_DIFFERENCES)
      differences.push({ input: JSON.stringify(stored()), answer: this.answer, sites })
  }
}
