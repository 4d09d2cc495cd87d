import { changed } from '../../checks/changed.js'
import { faultOf } from '../../checks/fault.js'
import { isIgnored } from '../../checks/index.js'
import type { TargetNode } from '../../reflect/graph/module-graph.js'
import type { Found } from '../../search/calls/subject.js'
import type { ProbeTable } from '../../search/guidance/probes.js'
import type { Settings } from '../coordinator/options.js'
import type { WorkBuilder } from '../coordinator/work.js'
import type { Task } from '../coordinator/task.js'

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

/** Moves each change to the function that makes it, so that the callers who only pass it on are shown with that one. */
export function settleChanges(
  tasks: readonly Task[],
  table: ProbeTable,
  { differing, newFiles }: Pick<WorkBuilder, 'differing' | 'newFiles'>,
  { ignore = [] }: Settings,
): void {
  const isSilenced = (task: Task): boolean => isIgnored(changed, [...ignore, ...(nodeOf(task).ignore ?? [])])
  const owners = new Map(tasks.map((task) => [`${nodeOf(task).position.file}:${nodeOf(task).position.line}`, task]))
  const ownerOf = (id: number): Task | undefined => {
    const { owner, line } = table.at(id)
    return owner >= 0 ? ownerOf(owner) : owners.get(`${table.fileOf(id).file}:${line}`)
  }
  const moved = (task: Task, found: Found): Found[] => {
    const entered = (found.entered ?? []).filter((id) => newFiles.has(table.fileOf(id)))
    const edited = entered.filter((id) => differing.has(id))
    if (edited.some((id) => ownerOf(id) === task)) return [found]
    const showsIt = (id: number): boolean => ownerOf(id) !== task && Boolean(ownerOf(id)?.progress.findings.length)
    const source =
      edited.findLast(showsIt) ?? edited.findLast((id) => table.at(id).owner < 0) ?? entered.findLast(showsIt)
    const owner = source === undefined ? undefined : ownerOf(source)
    if (owner && isSilenced(owner)) return []
    return source === undefined
      ? [found]
      : [{ ...found, location: owner ? placeOf(nodeOf(owner)) : table.locationOf(source) }]
  }
  const all = tasks.map((task) =>
    isSilenced(task) ? [] : [...task.progress.findings.flatMap((found) => moved(task, found)), ...withoutCalls(task)],
  )
  for (const [index, task] of tasks.entries()) task.progress.findings = all[index]
}
