import { isAbsolute, resolve } from 'node:path'
import { changed } from '../../checks/changed.js'
import { faultOf } from '../../checks/fault.js'
import { isIgnored } from '../../checks/index.js'
import { shownPath } from '../../files/sources.js'
import type { TargetNode } from '../../reflect/graph/module-graph.js'
import { grouped } from '../../report/causes.js'
import { type Changes, hunkOf } from '../../report/hunks.js'
import { placeOf as splitLocation } from '../../report/source-line.js'
import type { Found } from '../../search/calls/subject.js'
import type { ProbeTable } from '../../search/guidance/probes.js'
import type { Settings } from '../coordinator/options.js'
import type { WorkBuilder } from '../coordinator/work.js'
import type { Task } from '../coordinator/task.js'
import type { Edit } from './edits.js'
import type { Hunks } from './hunks.js'
import { suspectsIn } from './suspects.js'

const nodeOf = ({ module, index }: Task): TargetNode => module.targets[index]
const placeOf = ({ position: { file, line, column } }: TargetNode): string => `${file}:${line}:${column}`

function foundWithoutCall(task: Task, cause: string, message: string, before: string, after: string): Found {
  return {
    ...faultOf(changed, { cause, message, before, after }, placeOf(nodeOf(task))),
    call: task.name,
    input: null,
    isOdd: false,
  }
}

/** The changes that no call shows: a target that is gone, and one whose two signatures share no input. */
function withoutCalls(task: Task): Found[] {
  const { module, index, name, progress, state } = task
  const { signature } = nodeOf(task)
  if (module.isGone)
    return progress.obstacle ? [] : [foundWithoutCall(task, 'gone', 'it is gone', name + signature, 'gone')]
  const old = module.earlier!.module.targets[index].signature
  if (state !== 'finished' || progress.calls > 0 || progress.trials === 0) return []
  if (old === signature) progress.obstacle = 'No input fits the types of both versions.'
  return old === signature
    ? []
    : [
        foundWithoutCall(
          task,
          'signature',
          `no input fits both signatures: was ${old}, now ${signature}`,
          old,
          signature,
        ),
      ]
}

/** The finding for a module that no longer loads. All its targets have the same one. */
function ofBrokenModule({ module, file, progress }: Task): Found {
  const [before, after] = ['loads', 'does not load']
  const message = progress.obstacle!.split('\n')[0]
  return {
    ...faultOf(changed, { cause: 'load', message, before, after }, progress.brokenAt || `${module.module}:1:1`),
    call: `import(${JSON.stringify(isAbsolute(module.module) ? `./${file}` : file)})`,
    input: null,
    isOdd: false,
  }
}

/** An everyday call comes first, and then a short one. */
const byTelling = (a: Found, b: Found): number => Number(a.isOdd) - Number(b.isOdd) || a.call.length - b.call.length

type Builder = Pick<WorkBuilder, 'differing' | 'newFiles' | 'broken' | 'bundled'>

/** Puts each difference down to the code that makes it. */
class Verdicts {
  /** The edits that a difference was put down to. */
  readonly changedEdits = new Set<Edit>()
  private readonly byLine: ReadonlyMap<string, Task>
  private readonly byFile: ReadonlyMap<string, Task[]>

  constructor(
    tasks: readonly Task[],
    private readonly table: ProbeTable,
    private readonly builder: Builder,
    private readonly hunks: Hunks,
    private readonly ignore: readonly string[],
  ) {
    this.byLine = new Map(tasks.map((task) => [`${nodeOf(task).position.file}:${nodeOf(task).position.line}`, task]))
    this.byFile = new Map(grouped(tasks, (task) => resolve(nodeOf(task).position.file)))
  }

  private isSilenced(task: Task): boolean {
    return isIgnored(changed, [...this.ignore, ...(nodeOf(task).ignore ?? [])])
  }

  /** The targets whose own declaration an edit lies in. */
  private ownersOf({ file, declaration: { source, from, to, name } }: Edit): Task[] {
    // A target that is gone has its line in the old version.
    const isOld = source.file !== file
    const isIts = (task: Task): boolean =>
      isOld
        ? task.module.isGone === true && `${task.name}.`.startsWith(`${name.split(' ')[0]}.`)
        : !task.module.isGone && nodeOf(task).position.line >= from && nodeOf(task).position.line <= to
    return (this.byFile.get(file) ?? []).filter(isIts)
  }

  readonly isExcused = (edit: Edit): boolean => {
    const owners = this.ownersOf(edit)
    return owners.length > 0 && owners.every((task) => this.isSilenced(task))
  }

  /** It lies in another function, whose own calls ran it and showed no difference. */
  private hasAlibi(site: number, task: Task): boolean {
    const isWitness = (owner: Task): boolean =>
      owner !== task &&
      nodeOf(owner).callable.form === 'call' &&
      owner.progress.findings.length === 0 &&
      Boolean(owner.progress.sites?.[site]?.same)
    return this.ownersOf(this.hunks.editAt(site)).some(isWitness)
  }

  private ownerOfProbe(id: number): Task | undefined {
    const { owner, line } = this.table.at(id)
    return owner >= 0 ? this.ownerOfProbe(owner) : this.byLine.get(`${this.table.fileOf(id).file}:${line}`)
  }

  /** A change that ran no hunk, as in a package, goes to the function that makes it. */
  private atFunction(task: Task, found: Found): Found[] {
    const { table, builder } = this
    const entered = (found.entered ?? []).filter((id) => builder.newFiles.has(table.fileOf(id)))
    const edited = entered.filter((id) => builder.differing.has(id))
    if (edited.some((id) => this.ownerOfProbe(id) === task)) return [found]
    const showsIt = (id: number): boolean =>
      this.ownerOfProbe(id) !== task && Boolean(this.ownerOfProbe(id)?.progress.findings.length)
    const source =
      edited.findLast(showsIt) ?? edited.findLast((id) => table.at(id).owner < 0) ?? entered.findLast(showsIt)
    if (source === undefined) return [found]
    const owner = this.ownerOfProbe(source)
    if (owner && this.isSilenced(owner)) return []
    return [{ ...found, location: owner ? placeOf(nodeOf(owner)) : table.locationOf(source) }]
  }

  private atHunks(task: Task, found: Found, suspects: readonly number[]): Found[] {
    const left = suspects.filter((site) => !this.hasAlibi(site, task))
    const edits = (left.length > 0 ? left : suspects).map((site) => this.hunks.editAt(site))
    return this.hunks.byHunk(edits.filter((edit) => !this.isExcused(edit))).map((own) => {
      for (const edit of own) this.changedEdits.add(edit)
      const [{ file, from, column }] = own
      return { ...found, location: `${file}:${from}:${column}`, edits: own.map(({ id }) => id) }
    })
  }

  private ofCalls(task: Task): Found[] {
    const all = suspectsIn(task.progress).flatMap(([found, suspects]) =>
      suspects.length > 0 ? this.atHunks(task, found, suspects) : this.atFunction(task, found),
    )
    const merged = grouped(all, ({ location, edits, cause }) => `${location} ${edits ? '' : cause}`).map(([, same]) => {
      const edits = [...new Set(same.flatMap((each) => each.edits ?? []))].toSorted()
      return { ...same.toSorted(byTelling)[0], edits: edits.length > 0 ? edits : undefined }
    })
    return merged.toSorted((a, b) => a.location.localeCompare(b.location, 'en', { numeric: true }))
  }

  findingsOf(task: Task): Found[] {
    if (this.isSilenced(task)) return []
    const { edits } = this.hunks
    if (this.builder.broken.has(task.module) || task.progress.brokenAt !== undefined) {
      const found = ofBrokenModule(task)
      const { file, line = 0 } = splitLocation(found.location) ?? {}
      for (const edit of edits)
        if (edit.file === file && edit.from <= line && line <= edit.to) this.changedEdits.add(edit)
      return [found]
    }
    const uncalled = withoutCalls(task)
    if (uncalled.length > 0)
      for (const edit of edits) if (this.ownersOf(edit).includes(task)) this.changedEdits.add(edit)
    return [...this.ofCalls(task), ...uncalled]
  }
}

/** Gives each target its findings by hunk, and returns what the report says of the hunks and the files. */
export function settleChanges(
  tasks: readonly Task[],
  table: ProbeTable,
  builder: Builder,
  hunks: Hunks,
  { ignore = [], cwd, strict, shard }: Settings,
): Changes {
  const verdicts = new Verdicts(tasks, table, builder, hunks, ignore)
  const all = tasks.map((task) => verdicts.findingsOf(task))
  const { unfollowed } = hunks.sides
  for (const [index, { progress, module }] of tasks.entries()) {
    progress.findings = all[index]
    const unknown = unfollowed?.withoutBase(module.module, builder.bundled.get(module) ?? [])
    if (unknown !== undefined)
      progress.lacks.base = `It imports ${shownPath(unknown, cwd)}, of which git has no old version, so both sides ran today's. Build a checkout of the base, and name its folder with --base.`
  }
  const cleared = tasks
    .filter(({ progress }) => Object.keys(progress.lacks).length === 0)
    .flatMap(({ progress }) => Object.entries(progress.sites ?? {}))
    .flatMap(([site, { same }]) => (same > 0 ? Number(site) : []))
  const evidence = hunks.evidence(new Set(cleared), verdicts.changedEdits, verdicts.isExcused, cwd)
  const notFollowed = unfollowed?.given([...builder.bundled.values()].flat()) ?? []
  return {
    hunks: evidence.map(hunkOf),
    notFollowed: notFollowed.map((file) => shownPath(file, cwd)).toSorted(),
    strict: strict || undefined,
    hunkEvidence: shard && evidence,
  }
}
