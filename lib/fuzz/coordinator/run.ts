import { lawOf } from '../../checks/fault.js'
import { unmatchedNames } from '../../files/entry-names.js'
import { digest } from '../../files/fingerprints.js'
import { Secrets } from '../../files/secrets.js'
import { findInputs } from '../../files/sources.js'
import { UsageError } from '../../files/usage-error.js'
import { namesIn } from '../../reflect/graph/graph.js'
import { branchesOf, type FileBranches, joinBranches } from '../../report/branches.js'
import { type FileLines, sumOfLines } from '../../report/lines.js'
import { idOf, type Report, type Seconds, sortTargets, type TargetReport } from '../../report/report.js'
import { ProbeTable } from '../../search/guidance/probes.js'
import { Store } from '../../search/store/store.js'
import type { SavedFailure } from '../../search/store/stored-formats.js'
import { Compilation } from './compiled.js'
import { settingsFor } from './config.js'
import { withDiscovered } from './discovery.js'
import { Experiments } from './experiments.js'
import { NEEDS_NODE } from './needs-node.js'
import { type ParsedOptions, type Settings, withDefaults } from './options.js'
import { ModulePreparer } from './prepare-module.js'
import { Reaches } from './reach.js'
import { Reaper } from './reaper.js'
import { doubtAbout, reportOf } from './results.js'
import { Scheduler } from './scheduler.js'
import { type Select, selectInputs } from './selection.js'
import { defaultRunsOf, selectTasks, type Task } from './task.js'
import { Workers } from './workers.js'

/** How a command differs from a plain run, and what it wants to hear. */
export interface RunMode {
  /** `list` makes no call, and `replay` only those of the saved failures. */
  readonly mode?: 'list' | 'replay'
  /** Finds the modules, in place of reading the inputs. */
  readonly select?: Select
  /** What the code is compared with. Such a run neither reads nor writes saved failures. */
  readonly base?: string
  /** In place of the saved failures. */
  readonly inputsOf?: (task: Task) => readonly Pick<SavedFailure, 'input' | 'law'>[]
  /** Hears of each saved failure that can't be read, in place of `warn`. */
  readonly unreadable?: (message: string) => void
  readonly signal?: AbortSignal
  readonly warn: (message: string) => void
  readonly progress?: (tasks: readonly Task[], changed: Task) => void
}

interface Run {
  readonly report: Report
  readonly settings: Settings
  readonly tasks: readonly Task[]
  readonly table: ProbeTable
  readonly secrets: Secrets
  readonly seconds: Seconds
  readonly branches: () => FileBranches[]
  readonly lines: readonly FileLines[] | undefined
}

/** The share of a time budget that is left for calls, however long start-up takes. */
const LEAST_SHARE = 0.25

function recall(
  tasks: readonly Task[],
  store: Store | undefined,
  { mode, inputsOf }: RunMode,
  { guidance }: Settings,
): void {
  for (const task of mode === 'list' ? [] : tasks) {
    const saved = inputsOf?.(task) ?? store?.failuresOf(task) ?? []
    task.progress.inputs.pending = saved.map(({ input }) => input)
    task.progress.inputs.laws = saved.flatMap(({ law }) => law ?? [])
    if (mode === undefined && guidance) task.progress.inputs.corpus = store?.corpusOf(task) ?? []
  }
}

function remember(task: Task, store: Store, { mode }: RunMode, { guidance }: Settings, secrets: Secrets): void {
  // An older release may have stored an input that holds a secret.
  const isClean = (text: string): boolean => !secrets.holdsSecret(text)
  for (const found of task.progress.findings)
    if (isClean(JSON.stringify(found.input)))
      store.saveFailure(task, found.call, found.input, found.facts.guessedLaw && lawOf(found))
  if (task.progress.inputs.misfits.length > 0) store.noteMisfits(task, task.progress.inputs.misfits)
  if (mode === undefined && guidance && task.progress.counts.calls > 0)
    store.saveCorpus(task, task.progress.inputs.corpus.filter(isClean))
}

async function carryOut(
  inputs: readonly string[],
  settings: Settings,
  workers: Workers,
  runMode: RunMode,
  start: number,
): Promise<Run> {
  const { cwd, shard, seed } = settings
  const { mode, warn, signal } = runMode
  // The first worker starts while the compilers load and read.
  workers.at(0)
  const selection = await (runMode.select ?? selectInputs)(inputs, settings, warn)
  const { comparison } = selection
  const isJudged = !comparison && mode !== 'list'
  const called = isJudged ? (await import('../callers/with-callers.js')).withCallers(selection.modules, cwd) : selection
  const modules = called.modules.filter(({ isGone }) => !isGone)
  const { entryNames = [], config } = settings
  if (entryNames.length > 0)
    for (const warning of unmatchedNames(entryNames, new Set(modules.flatMap(namesIn)), config!, cwd)) warn(warning)
  const compilation = new Compilation(
    settings,
    modules.flatMap((module) => (module.earlier ? [module, module.earlier.module] : module)),
  )
  const builder = new ModulePreparer(settings, compilation, comparison)
  const secrets = new Secrets(
    [...new Set(modules.map((module) => builder.environmentOf(module)))].flatMap(({ known }) => known),
  )
  const whole = await withDiscovered(called.modules, builder, workers, (message) => warn(secrets.mask(message)))
  const all = selectTasks(whole, selection.mayBeEmpty, inputs, settings)
  const mine = all.filter(({ hash }) => !shard || hash % shard.count === shard.index - 1)
  const store = settings.save && mode !== 'list' && !runMode.base ? new Store(cwd, warn, runMode.unreadable) : undefined
  recall(mine, store, runMode, settings)
  const tasks = mode === 'replay' ? mine.filter(({ progress }) => progress.inputs.pending.length > 0) : mine
  // Start-up may use up the whole budget, and a run without a call would show nothing.
  const { time = Infinity } = settings
  const deadline = mode ? Infinity : Math.max(start + time, Date.now() + time * LEAST_SHARE)
  const changed = (task: Task): void => {
    if (task.state === 'finished' && store) remember(task, store, runMode, settings, secrets)
    // A finished target's corpus is on disk, and many targets would otherwise add up.
    if (task.state === 'finished') task.progress.inputs.corpus = []
    runMode.progress?.(tasks, task)
  }
  const scheduler = new Scheduler({
    tasks: comparison?.inOrder(tasks) ?? tasks,
    settings: mode ? { ...settings, time: undefined, runs: 1 } : settings,
    runs: mode && 0,
    deadline,
    builder,
    secrets,
    workers,
    changed,
  })
  await scheduler.run()
  if (store) for (const task of tasks) if (task.state !== 'finished') remember(task, store, runMode, settings, secrets)
  const table = new ProbeTable(compilation.probes)
  const prepare = scheduler.prepare.bind(scheduler)
  const experiments = new Experiments({ prepare, compilation, workers, secrets, timeout: settings.timeout })
  const changes = await comparison?.settle(tasks, table, settings, experiments)
  const expectedCalls = (task: Task): number =>
    mode || settings.time !== undefined ? 0 : (settings.runs ?? defaultRunsOf(task))
  const interrupted = signal?.aborted ?? false
  const { Callers } = await import('./callers.js')
  const callers = new Callers(
    tasks,
    table,
    [...new Set([...selection.files, ...called.files])],
    (task) => !mode && doubtAbout(task, interrupted) === undefined,
  )
  // A replay makes too few calls to run much, and a comparison answers by hunk.
  const isMeasured = !mode && !runMode.base
  const reaches = isMeasured ? new Reaches(table, cwd) : undefined
  const { linesOfInputs } = await import('./input-lines.js')
  const measured = settings.changed === undefined ? selection.files : modules.map(({ module }) => module)
  const ran = new Set(tasks.flatMap(({ progress }) => progress.coverage.ran))
  const lines = isMeasured ? linesOfInputs(measured, table, ran, cwd) : undefined
  const targets: TargetReport[] = tasks.map((task) =>
    reportOf(task, { cwd, table, expectedCalls, interrupted, callers, secrets, reaches }),
  )
  const identity = JSON.stringify([
    all.map(({ file, name }) => [file, name]),
    settings.runs,
    settings.time,
    settings.strict,
  ])
  const seconds = Object.fromEntries(tasks.map((task) => [idOf(task), Number(task.seconds.toFixed(3))]))
  const branches = (): FileBranches[] => {
    // The base of a comparison is not the user's source.
    const own = comparison ? new ProbeTable([...comparison.newFiles]) : table
    return joinBranches(
      branchesOf(
        own,
        tasks.flatMap(({ progress }) => [...progress.coverage.covered, ...progress.coverage.ran]),
        cwd,
      ),
    )
  }
  const report: Report = {
    version: 1,
    seed,
    base: runMode.base,
    ...(shard
      ? { shard: { ...shard, run: digest(identity).slice(0, 16) }, seconds, branches: branches(), linesByFile: lines }
      : {}),
    lines: lines && sumOfLines(lines),
    targets: sortTargets(targets),
    ...changes,
  }
  return { report, settings, tasks, table, secrets, seconds, branches, lines }
}

/** Reflects the inputs and runs their targets in workers, all of which have ended when this does. */
export async function runTargets(inputs: readonly string[], options: ParsedOptions, runMode: RunMode): Promise<Run> {
  const start = Date.now()
  if (process.versions.bun) throw new UsageError(`arbitype can't start its workers. ${NEEDS_NODE} Run this with node.`)
  // A wrong path is reported before any process starts.
  if (!runMode.select) findInputs(inputs, withDefaults(options).cwd)
  const reaper = new Reaper()
  let workers: Workers | undefined
  const stop = (): void => void workers?.close()
  runMode.signal?.addEventListener('abort', stop)
  try {
    const settings = await settingsFor(options, reaper)
    workers = new Workers(settings, reaper)
    runMode.signal?.throwIfAborted()
    return await carryOut(inputs, settings, workers, runMode, start)
  } finally {
    runMode.signal?.removeEventListener('abort', stop)
    await workers?.close()
    await reaper.close()
  }
}
