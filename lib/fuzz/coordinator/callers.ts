import { isAbsolute } from 'node:path'
import { faultKey } from '../../checks/fault.js'
import { checkNamed } from '../../checks/index.js'
import { type Mention, mentionsOf } from '../compile/mentions.js'
import type { ProbeTable } from '../../search/guidance/probes.js'
import type { Found } from '../../search/calls/subject.js'
import type { Task } from './task.js'

const MAX_NAMED = 3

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
      for (const id of task.progress.covered) {
        if (!this.byFunction.has(id)) this.byFunction.set(id, [])
        this.byFunction.get(id)!.push(task)
      }
    }
  }

  /** The probe of the first function that starts on or after a line, or with `exactly`, at a place. */
  private probeAt({ file, line, column }: Mention, exactly: boolean): number | undefined {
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
    const entered = id === undefined || !task.progress.covered.includes(id) ? [] : (this.byFunction.get(id) ?? [])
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

  /** Why an error is only a warning, if the target's callers show that they don't reach it. */
  excuse(task: Task, found: Found, asked: ReadonlySet<Task> = new Set()): string | undefined {
    const { isPublic, callable } = task.module.targets[task.index]
    // A caller may get a wrong result and show nothing, so its silence is no evidence about one.
    if (
      isPublic ||
      found.severity !== 'error' ||
      !checkNamed(found.check).propagates ||
      !isAbsolute(task.module.module)
    )
      return undefined
    const callers = this.of(task).filter((caller) => !asked.has(caller))
    if (callers.length === 0 || callable.form === 'new' || !this.isExercisedBy(this.of(task), task)) return undefined
    const reaches = (caller: Task): boolean =>
      caller.progress.findings.some(
        (theirs) =>
          faultKey(theirs) === faultKey(found) &&
          theirs.severity === 'error' &&
          !this.excuse(caller, theirs, new Set([...asked, task])),
      )
    if (callers.some(reaches)) return undefined
    const names =
      callers
        .slice(0, MAX_NAMED)
        .map(({ name }) => name)
        .join(', ') + (callers.length > MAX_NAMED ? ' and others' : '')
    return `It is not part of the package's public entry, and its callers (${names}) were exercised without reaching this.`
  }
}
