import { isAbsolute } from 'node:path'
import type { Secrets } from '../../files/secrets.js'
import { testSetupIn } from '../../files/test-setup.js'
import { messageOf } from '../../generate/shapes/errors.js'
import { cached } from '../../generate/shapes/maps.js'
import type { ModuleNode } from '../../reflect/graph/module-graph.js'
import { CONFIRM_FACTOR } from '../../search/calls/time-limit.js'
import { startingProgress } from '../../search/progress.js'
import { type Job, type PreparedModule, publicTextOf, type Reply } from '../worker/protocol.js'
import { masked } from './masking.js'
import type { Settings } from './options.js'
import { domOf, homeOf, type ModulePreparer, type Supplies } from './prepare-module.js'
import { defaultRunsOf, type Task } from './task.js'
import type { Death } from './worker-process.js'
import type { Workers } from './workers.js'

/** The time after which a target gets no more calls, when no budget is given. */
const DEFAULT_TARGET_TIME = 10_000
const MAX_DEATHS = 24

interface Schedule {
  readonly tasks: readonly Task[]
  readonly settings: Settings
  /** Calls per target, if not the settings'. Zero tries only the saved failures. */
  readonly runs?: number
  readonly deadline: number
  readonly builder: ModulePreparer
  readonly secrets: Secrets
  readonly workers: Workers
  /** Hears of each change to a task. */
  readonly changed: (task: Task) => void
}

/** Hands targets to workers: each once, or with a time budget in slices, most to those that still find something new. */
export class Scheduler {
  /** By module, and then by what it is supplied with. */
  private readonly prepared = new Map<ModuleNode, Map<string, Promise<PreparedModule>>>()
  private readonly runs: number | undefined
  private readonly supplies = new Map<Task, Supplies>()
  private cursor = 0

  constructor(private readonly schedule: Schedule) {
    const { runs, settings } = schedule
    this.runs = runs ?? settings.runs ?? (settings.time === undefined ? undefined : Infinity)
  }

  async run(): Promise<void> {
    const { workers, deadline, settings, tasks } = this.schedule
    // A hang that is being confirmed when the time is up may finish.
    const overtime = deadline - Date.now() + settings.timeout * (CONFIRM_FACTOR + 1) + 1000
    const timer = Number.isFinite(overtime) ? setTimeout(() => void workers.close(), overtime) : undefined
    const slots = Array.from({ length: Math.min(settings.jobs, tasks.length) }, async (_, slot) => {
      for (let task = this.pick(); task; task = this.pick()) await this.runTask(task, slot)
    })
    await Promise.all(slots).finally(() => clearTimeout(timer))
  }

  private pick(): Task | undefined {
    const { tasks, deadline, workers } = this.schedule
    if (workers.isClosed || Date.now() >= deadline) return undefined
    while (this.cursor < tasks.length) if (tasks[this.cursor++].state === 'waiting') return tasks[this.cursor - 1]
    return tasks
      .filter(({ state }) => state === 'waiting')
      .reduce<Task | undefined>((best, task) => (best && best.stale <= task.stale ? best : task), undefined)
  }

  private jobOf(task: Task, prepared: PreparedModule | undefined): Job {
    const { settings, deadline, tasks } = this.schedule
    const left = deadline - Date.now()
    const share = Math.min(left, Math.max(20, Math.min(1000, (left * settings.jobs) / tasks.length / 3)))
    const slice = settings.time === undefined ? (settings.runs === undefined ? DEFAULT_TARGET_TIME : Infinity) : share
    const { index: target, throws, progress, endings, deaths } = task
    const seed = ((settings.seed % 2 ** 32) ^ task.hash) + 2 ** 32 * (Math.floor(settings.seed / 2 ** 32) % 2 ** 20)
    return {
      prepared,
      target,
      throws,
      progress,
      endings,
      deaths,
      slice,
      defers: this.runs === Infinity && this.cursor < tasks.length,
      deadline,
      seed,
      runs: this.runs ?? defaultRunsOf(task),
      timeout: settings.timeout,
      guided: settings.guidance,
    }
  }

  private async runTask(task: Task, slot: number): Promise<void> {
    const { tasks, changed } = this.schedule
    const { module } = task
    task.state = 'running'
    let isFinished = await this.runSlice(task, slot)
    for (let more = this.moreFor(task); more; more = this.moreFor(task)) {
      const [without, hadSupplies] = [task.progress, this.supplies.get(task)]
      this.supplies.set(task, { ...hadSupplies, ...more })
      task.progress = startingProgress()
      task.progress.inputs.pending = without.findings.map(({ input }) => input)
      isFinished = await this.runSlice(task, slot)
      // Set-up files may need more of their runner than they get here.
      if (more.testSetup && task.progress.remarks.obstacle !== undefined) [task.progress, isFinished] = [without, true]
    }
    task.state = isFinished ? 'finished' : 'waiting'
    if (
      isFinished &&
      tasks[this.cursor]?.module !== module &&
      tasks.every((each) => each.module !== module || each.state === 'finished')
    )
      this.prepared.delete(module)
    changed(task)
  }

  /** A task's module, with what that task was supplied with. */
  prepare(task: Task): Promise<PreparedModule> {
    const { builder, secrets } = this.schedule
    const supplies = this.supplies.get(task) ?? {}
    const prepare = (): Promise<PreparedModule> =>
      builder.prepare(task.module, supplies).then((prepared) => (secrets.spare(publicTextOf(prepared)), prepared))
    const variants = cached(this.prepared, task.module, () => new Map())
    return cached(variants, Object.keys(supplies).join(), prepare)
  }

  private async runSlice(task: Task, slot: number): Promise<boolean> {
    const { secrets } = this.schedule
    const prepared = await this.prepare(task).catch(
      (error: unknown) =>
        void (task.progress.remarks.obstacle = secrets.mask(`The module does not compile: ${messageOf(error)}`)),
    )
    return prepared ? this.runOnWorker(task, slot, prepared) : true
  }

  /** What the project has that a target missed: a DOM, or the set-up of its tests. That may have effects, so none may be allowed. */
  private moreFor(task: Task): Supplies | undefined {
    const { cwd, allow, setup } = this.schedule.settings
    const { needsDom, hasUnmetNeed, unmetNeeds, blocked } = task.progress.remarks
    const { dom, testSetup } = this.supplies.get(task) ?? {}
    const isUnmet = (hasUnmetNeed && blocked.length === 0) || Object.keys(unmetNeeds).length > 0
    if (!isUnmet) return undefined
    const home = homeOf(task.module, cwd)
    if (needsDom && !dom && domOf(home)) return { dom: true }
    const maySetUp =
      !testSetup && !setup && allow.length === 0 && !task.module.earlier && isAbsolute(task.module.module)
    return maySetUp && testSetupIn(home).length > 0 ? { testSetup: true } : undefined
  }

  /** Runs one slice, with a new worker after each death. Returns whether the task is finished. */
  private async runOnWorker(task: Task, slot: number, prepared: PreparedModule): Promise<boolean> {
    const { workers, settings, changed, secrets } = this.schedule
    const hear = (reply: Reply): void => {
      if (reply.is === 'stall') task.endings[reply.key] = reply.cause
      if (reply.is === 'checkpoint') changed(Object.assign(task, { progress: masked(reply.progress, secrets) }))
    }
    while (!workers.isClosed && task.progress.remarks.obstacle === undefined) {
      const worker = workers.at(slot, prepared.dom?.file)
      const start = Date.now()
      const job = this.jobOf(task, worker.holds === prepared ? undefined : prepared)
      worker.holds = prepared
      const reply = await worker.ask({ job }, hear)
      task.seconds += (Date.now() - start) / 1000
      if (reply.is === 'done') {
        task.progress = masked(reply.progress, secrets)
        task.stale = (task.stale + Date.now() - start) / (reply.gained ? 4 : 1)
        if (worker.isBloated) await workers.discard(worker)
        return settings.time === undefined || reply.finished
      }
      if (workers.isClosed) return false
      await workers.discard(worker)
      this.recordDeath(task, reply)
    }
    return !workers.isClosed
  }

  private recordDeath(task: Task, reply: Reply | Death): void {
    if (reply.is !== 'death' || reply.key === 'start') {
      throw new Error(`A worker could not run: ${'error' in reply ? reply.error : (reply as Death).stderr.trim()}`)
    }
    task.endings[reply.key] = reply.cause
    if (task.deaths.push(reply.key) >= MAX_DEATHS)
      task.progress.remarks.obstacle = `Its worker ended ${MAX_DEATHS} times, so it was stopped.`
    // What kills a module as it loads would do so again for each of its targets.
    if (reply.key.startsWith('load ')) for (const each of this.schedule.tasks) each.endings[reply.key] = reply.cause
  }
}
