import { isAbsolute, resolve } from 'node:path'
import { changed } from '../../checks/changed.js'
import type { FaultDetails } from '../../checks/check.js'
import { faultOf } from '../../checks/fault.js'
import { isIgnored } from '../../checks/index.js'
import { groupBy, grouped } from '../../generate/shapes/maps.js'
import type { TargetNode } from '../../reflect/graph/module-graph.js'
import { placeOf as splitLocation } from '../../report/source-line.js'
import type { Finding } from '../../search/calls/checked-target.js'
import type { ProbeTable } from '../../search/guidance/probes.js'
import type { Comparison } from '../coordinator/selection.js'
import type { Task } from '../coordinator/task.js'
import type { Causes } from './causes.js'
import type { Edit } from './edits.js'
import type { Hunks } from './hunks.js'

const nodeOf = ({ module, index }: Task): TargetNode => module.targets[index]
const placeOf = ({ position: { file, line, column } }: TargetNode): string => `${file}:${line}:${column}`

function foundWithoutCall(call: string, location: string, details: FaultDetails): Finding {
  return { ...faultOf(changed, details, location), call, input: null, isOdd: false }
}

/** The changes that no call shows: a target that is gone, and one whose two signatures share no input. */
function withoutCalls(task: Task): Finding[] {
  const { module, index, name, progress, state } = task
  const { signature } = nodeOf(task)
  const found = (details: FaultDetails): Finding[] => [foundWithoutCall(name, placeOf(nodeOf(task)), details)]
  const gone = { cause: 'gone', message: 'it is gone', before: name + signature, after: 'gone' }
  if (module.isGone) return progress.remarks.obstacle ? [] : found(gone)
  const old = module.earlier!.module.targets[index].signature
  if (state !== 'finished' || progress.counts.calls > 0 || progress.counts.trials === 0) return []
  const message = `no input fits both signatures: was ${old}, now ${signature}`
  if (old !== signature) return found({ cause: 'signature', message, before: old, after: signature })
  progress.remarks.obstacle = 'No input fits the types of both versions.'
  return []
}

/** The finding for a module that no longer loads. All its targets have the same one. */
function ofBrokenModule({ module, file, progress }: Task): Finding {
  const message = progress.remarks.obstacle!.split('\n')[0]
  const call = `import(${JSON.stringify(isAbsolute(module.module) ? `./${file}` : file)})`
  const location = progress.comparisons.brokenAt || `${module.module}:1:1`
  return foundWithoutCall(call, location, { cause: 'load', message, before: 'loads', after: 'does not load' })
}

/** An everyday call comes first, and then a short one. */
const byTelling = (a: Finding, b: Finding): number => Number(a.isOdd) - Number(b.isOdd) || a.call.length - b.call.length

/** What is known of the two versions, once their modules are compiled. */
interface Versions extends Pick<Comparison, 'broken' | 'newFiles'> {
  readonly hunks: Hunks
  /** The probes on lines that differ. */
  readonly differing: ReadonlySet<number>
}

/** Puts each difference down to the code that makes it. */
export class Verdicts {
  /** The edits that a difference was put down to. */
  readonly changedEdits = new Set<Edit>()
  private readonly byLine: ReadonlyMap<string, Task>
  private readonly byFile: ReadonlyMap<string, Task[]>

  constructor(
    tasks: readonly Task[],
    private readonly table: ProbeTable,
    private readonly versions: Versions,
    private readonly ignore: readonly string[],
  ) {
    this.byLine = new Map(tasks.map((task) => [`${nodeOf(task).position.file}:${nodeOf(task).position.line}`, task]))
    this.byFile = groupBy(tasks, (task) => resolve(nodeOf(task).position.file))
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

  private ownerOfProbe(id: number): Task | undefined {
    const { owner, line } = this.table.at(id)
    return owner >= 0 ? this.ownerOfProbe(owner) : this.byLine.get(`${this.table.fileOf(id).file}:${line}`)
  }

  /** A change that ran no hunk, as in a package, goes to the function that makes it. */
  private atFunction(task: Task, found: Finding): Finding[] {
    const { table, versions } = this
    const entered = (found.entered ?? []).filter((id) => versions.newFiles.has(table.fileOf(id)))
    const edited = entered.filter((id) => versions.differing.has(id))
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

  private atHunks(found: Finding, edits: readonly Edit[]): Finding[] {
    return this.versions.hunks.byHunk(edits.filter((edit) => !this.isExcused(edit))).map((own) => {
      for (const edit of own) this.changedEdits.add(edit)
      const [{ file, from, column }] = own
      return { ...found, location: `${file}:${from}:${column}`, edits: own.map(({ id }) => id) }
    })
  }

  private ofCalls(task: Task, { findings, unsettled }: Causes): Finding[] {
    for (const edit of unsettled) if (!this.isExcused(edit)) this.changedEdits.add(edit)
    const all = findings.flatMap(([found, edits]) =>
      edits.length > 0 ? this.atHunks(found, edits) : this.atFunction(task, found),
    )
    const merged = grouped(all, ({ location, edits, cause }) => `${location} ${edits ? '' : cause}`).map((same) => {
      const edits = [...new Set(same.flatMap((each) => each.edits ?? []))].toSorted()
      return { ...same.toSorted(byTelling)[0], edits: edits.length > 0 ? edits : undefined }
    })
    return merged.toSorted((a, b) => a.location.localeCompare(b.location, 'en', { numeric: true }))
  }

  findingsOf(task: Task, causes: Causes): Finding[] {
    if (this.isSilenced(task)) return []
    const { edits } = this.versions.hunks
    if (this.versions.broken.has(task.module) || task.progress.comparisons.brokenAt !== undefined) {
      const found = ofBrokenModule(task)
      const { file, line = 0 } = splitLocation(found.location) ?? {}
      for (const edit of edits)
        if (edit.file === file && edit.from <= line && line <= edit.to) this.changedEdits.add(edit)
      return [found]
    }
    const uncalled = withoutCalls(task)
    if (uncalled.length > 0)
      for (const edit of edits) if (this.ownersOf(edit).includes(task)) this.changedEdits.add(edit)
    return [...this.ofCalls(task, causes), ...uncalled]
  }
}
