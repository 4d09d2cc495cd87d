import { shownPath } from '../../files/sources.js'
import { type Changes, hunkOf } from '../../report/hunks.js'
import { type FileProbes, ProbeTable } from '../../search/guidance/probes.js'
import type { Settings } from '../coordinator/options.js'
import type { Comparison } from '../coordinator/selection.js'
import type { Compared, Task } from '../coordinator/task.js'
import type { PreparedModule } from '../worker/protocol.js'
import { differingProbes } from './differing.js'
import { Hunks } from './hunks.js'
import { Verdicts } from './verdicts.js'

/** Compares two versions by their hunks. */
export class HunkComparison implements Comparison {
  readonly differing = new Set<number>()
  readonly newFiles = new Set<FileProbes>()
  readonly broken = new Set<Compared>()
  /** By module, the files of both versions. */
  private readonly bundled = new Map<Compared, readonly string[]>()

  constructor(readonly hunks: Hunks) {}

  between(module: Compared, now: PreparedModule, old: PreparedModule): ReturnType<Comparison['between']> {
    const versions = [now.instrumented.probes, old.instrumented.probes] as const
    const differing = differingProbes(versions)
    for (const id of differing) this.differing.add(id)
    for (const file of versions[0]) this.newFiles.add(file)
    this.bundled.set(module, [...now.plain.files, ...old.plain.files])
    const { sites, wanted } = this.hunks.sites.within(versions)
    return { sites, differing: [...new Set([...differing, ...wanted])] }
  }

  settle(tasks: readonly Task[], table: ProbeTable, { ignore = [], cwd, strict, shard }: Settings): Changes {
    const { hunks } = this
    const verdicts = new Verdicts(tasks, table, this, ignore)
    const all = tasks.map((task) => verdicts.findingsOf(task))
    const { unfollowed } = hunks.sides
    for (const [index, { progress, module }] of tasks.entries()) {
      progress.findings = all[index]
      const unknown = unfollowed?.withoutBase(module.module, this.bundled.get(module) ?? [])
      if (unknown !== undefined)
        progress.remarks.unmetNeeds.base = `It imports ${shownPath(unknown, cwd)}, of which git has no old version, so both sides ran today's. Build a checkout of the base, and name its folder with --base.`
    }
    const cleared = tasks
      .filter(({ progress }) => Object.keys(progress.remarks.unmetNeeds).length === 0)
      .flatMap(({ progress }) => Object.entries(progress.comparisons.sites))
      .flatMap(([site, counts]) => (counts?.same ? Number(site) : []))
    const evidence = hunks.evidence(new Set(cleared), verdicts.changedEdits, verdicts.isExcused, cwd)
    const notFollowed = unfollowed?.given([...this.bundled.values()].flat()) ?? []
    return {
      hunks: evidence.map(hunkOf),
      notFollowed: notFollowed.map((file) => shownPath(file, cwd)).toSorted(),
      strict: strict || undefined,
      hunkEvidence: shard && evidence,
    }
  }
}
