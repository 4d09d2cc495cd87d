import { resolve } from 'node:path'
import { shownPath } from '../../files/sources.js'
import { groupBy } from '../../generate/shapes/maps.js'
import { type Changes, hunkOf } from '../../report/hunks.js'
import { type FileProbes, ProbeTable } from '../../search/guidance/probes.js'
import type { Experiments } from '../coordinator/experiments.js'
import type { Settings } from '../coordinator/options.js'
import type { Comparison } from '../coordinator/selection.js'
import type { Compared, Task } from '../coordinator/task.js'
import type { PreparedModule } from '../worker/protocol.js'
import { CauseFinder, type Causes } from './causes.js'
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

  inOrder(tasks: readonly Task[]): Task[] {
    const byFile = groupBy(this.hunks.edits, ({ file }) => file)
    const rankOf = ({ module, index }: Task): number => {
      const { file, line } = module.targets[index].position
      const edits = byFile.get(resolve(file))
      return edits?.some(({ declaration: { from, to } }) => from <= line && line <= to) ? 0 : edits ? 1 : 2
    }
    return tasks.toSorted((a, b) => rankOf(a) - rankOf(b))
  }

  async settle(
    tasks: readonly Task[],
    table: ProbeTable,
    { ignore = [], cwd, strict, shard }: Settings,
    experiments: Experiments,
  ): Promise<Changes> {
    const { hunks } = this
    const verdicts = new Verdicts(tasks, table, this, ignore)
    const causes: Causes[] = []
    for (const task of tasks) causes.push(await new CauseFinder(hunks, task.progress, experiments.on(task)).find())
    const all = tasks.map((task, index) => verdicts.findingsOf(task, causes[index]))
    const { unfollowed } = hunks.sides
    for (const [index, { progress, module }] of tasks.entries()) {
      progress.findings = all[index]
      const unknown = unfollowed?.withoutBase(module.module, this.bundled.get(module) ?? [])
      if (unknown !== undefined)
        progress.remarks.unmetNeeds.base = `It imports ${shownPath(unknown, cwd)}, of which git has no old version, so both sides ran today's. Build a checkout of the base, and name its folder with --base.`
    }
    const cleared = tasks.flatMap(({ progress: { remarks, comparisons } }, index) => {
      if (Object.keys(remarks.unmetNeeds).length > 0) return []
      const agreed = Object.entries(comparisons.sites).flatMap(([site, count]) => (count ? Number(site) : []))
      return [...agreed, ...causes[index].cleared]
    })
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
