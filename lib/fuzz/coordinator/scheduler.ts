import { CONFIRM_FACTOR } from '../../search/calls/time-limit.js'
import type { Secrets } from '../../files/secrets.js'
import { masked } from './masking.js'
import { domOf, homeOf, type WorkBuilder } from './work.js'
import type { ModuleNode } from '../../reflect/graph/module-graph.js'
import { messageOf } from '../../generate/shapes/errors.js'
import { startingProgress } from '../../search/progress.js'
import { type Job, publicTextOf, type Reply, type Work } from '../worker/protocol.js'
import type { Settings } from './options.js'
import type { Workers } from './workers.js'
import { defaultRunsOf, type Task } from './task.js'
import type { Death } from './worker-process.js'

/** The time after which a target gets no more calls, when no budget is given. */
const DEFAULT_TARGET_TIME = 10_000
const MAX_DEATHS = 24

interface Schedule {
  readonly tasks: readonly Task[]
  readonly settings: Settings
  /** Calls per target, if not the settings'. Zero tries only the saved failures. */
  readonly runs?: number
  readonly deadline: number
  readonly builder: WorkBuilder
  readonly secrets: Secrets
  readonly workers: Workers
  /** Hears of each change to a task. */
  readonly changed: (task: Task) => void
}

/** Hands targets to workers: each once, or with a time budget in slices, most to those that still find something new. */
export class Scheduler {
  private readonly works = new Map<ModuleNode, Promise<Work>>()
  private readonly runs: number | undefined
  /** Modules whose dependencies turned out to need a browser. */
  private readonly browserWorks = new Map<ModuleNode, Promise<Work>>()
  private readonly inBrowser = new Set<Task>()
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
      for (let task = this.pick(); task; task = this.pick()) await this.work(task, slot)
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

  private jobOf(task: Task, work: Work | undefined): Job {
    const { settings, deadline, tasks } = this.schedule
    const left = deadline - Date.now()
    const share = Math.min(left, Math.max(20, Math.min(1000, (left * settings.jobs) / tasks.length / 3)))
    const slice = settings.time === undefined ? (settings.runs === undefined ? DEFAULT_TARGET_TIME : Infinity) : share
    const { index: target, throws, progress, endings, deaths } = task
    const seed = ((settings.seed % 2 ** 32) ^ task.hash) + 2 ** 32 * (Math.floor(settings.seed / 2 ** 32) % 2 ** 20)
    return {
      work,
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

  private async work(task: Task, slot: number): Promise<void> {
    const { tasks, changed } = this.schedule
    const { module } = task
    task.state = 'running'
    let isFinished = await this.runSlice(task, slot, false)
    if (this.wantsDom(task)) {
      task.progress = { ...startingProgress(), pending: task.progress.findings.map(({ input }) => input) }
      isFinished = await this.runSlice(task, slot, true)
    }
    task.state = isFinished ? 'finished' : 'waiting'
    if (
      isFinished &&
      tasks[this.cursor]?.module !== module &&
      tasks.every((each) => each.module !== module || each.state === 'finished')
    )
      this.works.delete(module)
    changed(task)
  }

  private async runSlice(task: Task, slot: number, needsDom: boolean): Promise<boolean> {
    const { builder, secrets } = this.schedule
    if (needsDom) this.inBrowser.add(task)
    const works = this.inBrowser.has(task) ? this.browserWorks : this.works
    if (!works.has(task.module))
      works.set(
        task.module,
        builder
          .workFor(task.module, this.inBrowser.has(task))
          .then((work) => (secrets.spare(publicTextOf(work)), work)),
      )
    const work = await works
      .get(task.module)!
      .catch(
        (error: unknown) =>
          void (task.progress.obstacle = secrets.mask(`The module does not compile: ${messageOf(error)}`)),
      )
    return work ? this.runOnWorker(task, slot, work) : true
  }

  /** Whether the target missed a browser that the project has. */
  private wantsDom(task: Task): boolean {
    const reasons = [task.progress.obstacle ?? '', ...Object.values(task.progress.lacks)]
    const missedIt = !this.inBrowser.has(task) && reasons.some((reason) => reason.startsWith("It needs the browser's"))
    return missedIt && domOf(homeOf(task.module, this.schedule.settings.cwd)) !== undefined
  }

  /** Runs one slice, with a new worker after each death. Returns whether the task is finished. */
  private async runOnWorker(task: Task, slot: number, work: Work): Promise<boolean> {
    const { workers, settings, changed, secrets } = this.schedule
    const hear = (reply: Reply): void => {
      if (reply.is === 'stall') task.endings[reply.key] = reply.cause
      if (reply.is === 'checkpoint') changed(Object.assign(task, { progress: masked(reply.progress, secrets) }))
    }
    while (!workers.isClosed && task.progress.obstacle === undefined) {
      const worker = workers.at(slot, work.dom?.file)
      const start = Date.now()
      const job = this.jobOf(task, worker.holds === work ? undefined : work)
      worker.holds = work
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
      task.progress.obstacle = `Its worker ended ${MAX_DEATHS} times, so it was stopped.`
    // What kills a module as it loads would do so again for each of its targets.
    if (reply.key.startsWith('load ')) for (const each of this.schedule.tasks) each.endings[reply.key] = reply.cause
  }
}
