import { severityOf, withFacts } from '../../checks/severity.js'
import type { Secrets } from '../../files/secrets.js'
import { shownPath } from '../../files/sources.js'
import type { FindingReport, TargetReport } from '../../report/report.js'
import type { Finding } from '../../search/calls/checked-target.js'
import { isBranch, type ProbeTable } from '../../search/guidance/probes.js'
import type { Progress, Refusal } from '../../search/progress.js'
import type { Callers } from './callers.js'
import type { Reaches } from './reach.js'
import type { Task } from './task.js'

const EFFECTS = { write: 'write a file', spawn: 'run a process, a thread or a native add-on', net: 'use the network' }

function findingOf(finding: Finding, cwd: string): FindingReport {
  const { kind, check, cause, message, location, call, before, after, edits } = finding
  return {
    kind,
    check,
    cause,
    ...severityOf(finding),
    wayIn: finding.facts.wayIn,
    message,
    location: shownPath(location, cwd),
    call,
    before,
    after,
    edits,
  }
}

/** Of the branches in the functions that a target entered, how many it took. */
function coverageOf(covered: readonly number[], table: ProbeTable): TargetReport['coverage'] {
  const reached = new Set(covered)
  const files = new Set(covered.map((id) => table.fileOf(id)))
  const missed = [...files].flatMap(({ first, probes }) =>
    probes.filter((probe, index) => isBranch(probe) && reached.has(probe.owner) && !reached.has(first + index)),
  )
  return { covered: reached.size, total: reached.size + missed.length }
}

/** A target that refuses more than this share of its calls was tried less than its count of calls suggests. */
const MANY_REFUSED = 0.9

const commonestRefusal = ({ remarks }: Progress): Refusal | undefined =>
  remarks.refusals.toSorted((a, b) => b.count - a.count)[0]

function refusalsOf({ progress, module }: Task): string[] {
  const { calls, rejected } = progress.counts
  if (module.earlier || rejected >= calls || rejected <= calls * MANY_REFUSED) return []
  const { message } = commonestRefusal(progress) ?? {}
  const share = `${Math.floor((rejected / calls) * 1000) / 10}%`
  return [
    `It refused ${rejected} of ${calls} calls (${share})${message === undefined ? '.' : `, most often with: ${message}`}`,
  ]
}

/** Why a target's calls show nothing, if they don't. */
export function doubtAbout({ progress, state, module }: Task, interrupted: boolean): string | undefined {
  const { calls, rejected, cutOff } = progress.counts
  const { blocked, obstacle, notes } = progress.remarks
  const { findings } = progress
  if (blocked.length > 0)
    return `It tried to ${blocked.map((effect) => EFFECTS[effect]).join(' and ')}. If that is safe with random arguments, add --allow ${blocked.join(',')}.`
  if (obstacle !== undefined) return obstacle
  if (module.isGone) return undefined
  const [unmet] = Object.values(progress.remarks.unmetNeeds)
  if (unmet !== undefined) return unmet
  if (interrupted && state !== 'finished') return 'The run was interrupted.'
  // A saved input of a trial is no call, and may be all that a replay has.
  if (calls === 0 && state === 'finished' && progress.counts.trials > 0 && progress.counts.next === 0) return undefined
  if (calls === 0)
    return state === 'finished' && notes.length > 0
      ? notes[0]
      : 'The time ran out before a call of it ended. Raise --time.'
  if (state !== 'finished' && (progress.inputs.pending.length > 0 || progress.remarks.isUnconfirmed))
    return 'The time ran out before a slow call or a saved failure was checked. Raise --time.'
  if (rejected >= calls) {
    const { message, isCause } = commonestRefusal(progress) ?? {}
    if (message === undefined)
      return 'It rejected every call. Narrow its parameter types, or add a registry entry for them.'
    return isCause ? message : `It rejected every call, most often with: ${message}`
  }
  return findings.length === 0 && rejected + cutOff >= calls && progress.counts.timeouts > 0
    ? 'Every call was slow. Raise --timeout.'
    : undefined
}

interface Assessment {
  readonly cwd: string
  readonly table: ProbeTable
  readonly interrupted: boolean
  readonly callers: Callers
  readonly secrets: Secrets
  readonly reaches: Reaches | undefined
  /** Fewer calls than this are worth a note. */
  readonly expectedCalls: (task: Task) => number
}

/** A target's report, before a baseline or `--strict` has a say in its status. */
export function reportOf(
  task: Task,
  { cwd, table, interrupted, expectedCalls, callers, secrets, reaches }: Assessment,
): TargetReport {
  const { file, name, progress } = task
  const { calls, rejected } = progress.counts
  const { obstacle } = progress.remarks
  const { signature, position } = task.module.targets[task.index]
  const isSkipped = obstacle !== undefined && calls === 0 && !progress.remarks.hasUnmetNeed && task.deaths.length < 2
  const findings = progress.findings.map((found) =>
    findingOf(withFacts(found, { soundCallers: callers.clearing(task, found) }), cwd),
  )
  const reach = reaches?.of(task)
  const shortfall = findings.some(({ severity }) => severity === 'error') ? undefined : reach?.shortfall
  const reason = isSkipped ? obstacle : (doubtAbout(task, interrupted) ?? shortfall)
  const status = isSkipped ? 'skipped' : reason === undefined ? 'passed' : 'inconclusive'
  const early =
    status === 'passed' && calls > 0 && !task.module.earlier && calls < expectedCalls(task)
      ? [`It got ${calls} calls, because they were slow. --runs or --time gives it more.`]
      : []
  const notes = isSkipped
    ? []
    : [
        ...(progress.remarks.pollution ? [progress.remarks.pollution] : []),
        ...refusalsOf(task),
        ...(reach?.note === undefined ? [] : [reach.note]),
        ...progress.remarks.limits,
        ...progress.remarks.notes.map((note) => `Left out: ${note}`),
        ...early,
        ...Object.values(progress.comparisons.notes),
      ]
  const outer = progress.findings.length > 0 ? callers.of(task).map((caller) => caller.name) : []
  return {
    file,
    name,
    line: position.line,
    signature: secrets.mask(signature),
    status,
    reason,
    calls,
    rejected,
    seeds: progress.counts.seeds || undefined,
    findings,
    coverage: coverageOf(progress.coverage.covered, table),
    unreached: reach?.unreached,
    ...(outer.length > 0 ? { callers: outer } : {}),
    ...(notes.length > 0 ? { notes } : {}),
  }
}
