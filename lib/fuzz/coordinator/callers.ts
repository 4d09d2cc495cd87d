import { isAbsolute } from 'node:path'
import { faultKey } from '../../checks/fault.js'
import { checkNamed } from '../../checks/index.js'
import { isError } from '../../checks/severity.js'
import type { Position } from '../../reflect/graph/module-graph.js'
import type { Finding } from '../../search/calls/checked-target.js'
import type { ProbeTable } from '../../search/guidance/probes.js'
import { mentionsOf } from '../callers/mentions.js'
import type { Task } from './task.js'

/** Who calls whom among the targets of a run, as their coverage shows. */
export class Callers {
  private readonly byFunction = new Map<number, Task[]>()

  /** `files` are the run's source files, and `isSound` says whether a target's calls show anything. */
  constructor(
    tasks: readonly Task[],
    private readonly table: ProbeTable,
    private readonly files: readonly string[],
    private readonly isSound: (task: Task) => boolean,
  ) {
    for (const task of tasks) {
      for (const id of task.progress.coverage.covered) {
        if (!this.byFunction.has(id)) this.byFunction.set(id, [])
        this.byFunction.get(id)!.push(task)
      }
    }
  }

  /** The probe of the first function that starts on or after a line, or with `exactly`, at a place. */
  private probeAt({ file, line, column }: Position, exactly: boolean): number | undefined {
    const found = this.table.files.find((each) => each.file === file)
    const index = found?.probes.findIndex(
      (probe) =>
        probe.kind === 'function' &&
        (exactly
          ? probe.line === line && probe.column === column
          : probe.line > line ||
            (probe.line === line && probe.endLine! > line) ||
            (probe.line === line && probe.endColumn! > column)),
    )
    return found && index! >= 0 ? found.first + index! : undefined
  }

  /** The other targets whose calls entered this one. */
  of(task: Task): Task[] {
    const { position, reference } = task.module.targets[task.index]
    const id = this.probeAt(position, false)
    const isSibling = (other: Task): boolean => {
      const { callable, reference: theirs } = other.module.targets[other.index]
      return other.module === task.module && callable.form === 'member' && theirs.printed === reference.printed
    }
    // A method's inputs call the other methods of its class by themselves, which makes it no caller of theirs.
    const entered =
      id === undefined || !task.progress.coverage.covered.includes(id) ? [] : (this.byFunction.get(id) ?? [])
    return entered.filter((other) => other !== task && !isSibling(other))
  }

  /** Whether each place that names the target lies in a function that a sound caller entered. */
  private isExercisedBy(callers: readonly Task[], task: Task): boolean {
    const { position, name, reference } = task.module.targets[task.index]
    const sound = callers.filter(this.isSound)
    const own = this.probeAt(position, false)
    const places = mentionsOf({ name, file: position.file, isDefault: reference.path[0] === 'default' }, this.files)
      .map((mention) => mention && this.probeAt(mention, true))
      .filter((id) => id !== own)
    return (
      places.length > 0 &&
      places.every((id) => id !== undefined && sound.some((caller) => this.byFunction.get(id)?.includes(caller)))
    )
  }

  /** The names of a target's callers, if they show that they don't reach an error. */
  clearing(task: Task, found: Finding, asked: ReadonlySet<Task> = new Set()): string[] | undefined {
    const { isPublic, callable } = task.module.targets[task.index]
    // A caller may get a wrong result and show nothing. In a library, its public functions answer for that.
    const isEvidence =
      checkNamed(found.check).propagates || this.of(task).some((caller) => caller.module.targets[caller.index].isPublic)
    if (isPublic || !isError(found) || !isEvidence || !isAbsolute(task.module.module)) return undefined
    const callers = this.of(task).filter((caller) => !asked.has(caller))
    if (callers.length === 0 || callable.form === 'new' || !this.isExercisedBy(this.of(task), task)) return undefined
    const reaches = (caller: Task): boolean =>
      caller.progress.findings.some(
        (theirs) =>
          faultKey(theirs) === faultKey(found) &&
          isError(theirs) &&
          !this.clearing(caller, theirs, new Set([...asked, task])),
      )
    return callers.some(reaches) ? undefined : callers.map(({ name }) => name)
  }
}
