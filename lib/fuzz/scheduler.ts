import { CONFIRM_FACTOR } from '../calls/time-limit.js'
import { bundle } from '../compile/bundle.js'
import type { Sources } from '../compile/sources.js'
import { type ModuleNode, referencesOf } from '../graph/graph.js'
import { messageOf } from '../shapes/errors.js'
import type { Job, Reply, Work } from '../worker/protocol.js'
import { DEFAULT_RUNS, type Settings } from './options.js'
import type { Pool } from './pool.js'
import type { Task } from './task.js'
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
  readonly sources: Sources
  readonly pool: Pool
  /** Hears of each change to a task. */
  readonly changed: (task: Task) => void
}

/** Hands targets to workers: each once, or with a time budget in slices, most to those that still find something new. */
export class Scheduler {
  private readonly works = new Map<ModuleNode, Promise<Work>>()
  private readonly runs: number
  private cursor = 0

  constructor(private readonly schedule: Schedule) {
    const { runs, settings } = schedule
    this.runs = runs ?? settings.runs ?? (settings.time === undefined ? DEFAULT_RUNS : Infinity)
  }

  async run(): Promise<void> {
    const { pool, deadline, settings, tasks } = this.schedule
    // A hang that is being confirmed when the time is up may finish.
    const overtime = deadline - Date.now() + settings.timeout * (CONFIRM_FACTOR + 1) + 1000
    const timer = Number.isFinite(overtime) ? setTimeout(() => void pool.close(), overtime) : undefined
    const slots = Array.from({ length: Math.min(settings.jobs, tasks.length) }, async (_, slot) => {
      for (let task = this.pick(); task; task = this.pick()) await this.work(task, slot)
    })
    await Promise.all(slots).finally(() => clearTimeout(timer))
  }

  private pick(): Task | undefined {
    const { tasks, deadline, pool } = this.schedule
    if (pool.isClosed || Date.now() >= deadline) return undefined
    while (this.cursor < tasks.length) if (tasks[this.cursor++].state === 'waiting') return tasks[this.cursor - 1]
    return tasks
      .filter(({ state }) => state === 'waiting')
      .reduce<Task | undefined>((best, task) => (best && best.stale <= task.stale ? best : task), undefined)
  }

  private async compile(module: ModuleNode): Promise<Work> {
    const {
      settings: { config, cwd },
      sources,
    } = this.schedule
    const modules = [
      { module: module.module },
      ...referencesOf(module),
      ...(config === undefined ? [] : [{ module: config }]),
    ]
    const request = { modules, aliases: module.aliases, cwd }
    const [plain, instrumented] = await Promise.all([
      bundle(request, sources, 'plain'),
      bundle(request, sources, 'instrumented').catch(() => undefined),
    ])
    return { module, config, plain, instrumented: instrumented ?? plain }
  }

  private jobOf(task: Task, work: Work | undefined): Job {
    const { settings, deadline, tasks } = this.schedule
    const left = deadline - Date.now()
    const share = Math.min(left, Math.max(20, Math.min(1000, (left * settings.jobs) / tasks.length / 3)))
    const slice = settings.time === undefined ? (settings.runs === undefined ? DEFAULT_TARGET_TIME : Infinity) : share
    const { index: target, throws, progress, fatalities, deaths } = task
    const seed = ((settings.seed % 2 ** 32) ^ task.hash) + 2 ** 32 * (Math.floor(settings.seed / 2 ** 32) % 2 ** 20)
    return {
      work,
      target,
      throws,
      progress,
      fatalities,
      deaths,
      slice,
      defers: this.runs === Infinity && this.cursor < tasks.length,
      deadline,
      seed,
      runs: this.runs,
      timeout: settings.timeout,
      guided: settings.guidance,
    }
  }

  private async work(task: Task, slot: number): Promise<void> {
    const { tasks, changed } = this.schedule
    const { module } = task
    task.state = 'running'
    if (!this.works.has(module)) this.works.set(module, this.compile(module))
    const work = await this.works
      .get(module)!
      .catch((error: unknown) => void (task.progress.obstacle = `The module does not compile: ${messageOf(error)}`))
    const isFinished = work ? await this.attend(task, slot, work) : true
    task.state = isFinished ? 'finished' : 'waiting'
    if (
      isFinished &&
      tasks[this.cursor]?.module !== module &&
      tasks.every((each) => each.module !== module || each.state === 'finished')
    )
      this.works.delete(module)
    changed(task)
  }

  /** Runs one slice, with a new worker after each death. Returns whether the task is finished. */
  private async attend(task: Task, slot: number, work: Work): Promise<boolean> {
    const { pool, settings, changed } = this.schedule
    const hear = (reply: Reply): void => {
      if (reply.is === 'stall') task.fatalities[reply.key] = reply.cause
      if (reply.is === 'checkpoint') changed(Object.assign(task, { progress: reply.progress }))
    }
    while (!pool.isClosed && task.progress.obstacle === undefined) {
      const worker = pool.at(slot)
      const start = Date.now()
      const job = this.jobOf(task, worker.holds === work ? undefined : work)
      worker.holds = work
      const reply = await worker.ask({ job }, hear)
      if (reply.is === 'done') {
        task.progress = reply.progress
        task.stale = (task.stale + Date.now() - start) / (reply.gained ? 4 : 1)
        if (worker.isBloated) await pool.discard(slot)
        return settings.time === undefined || reply.finished
      }
      if (pool.isClosed) return false
      await pool.discard(slot)
      this.mourn(task, reply)
    }
    return !pool.isClosed
  }

  private mourn(task: Task, reply: Reply | Death): void {
    if (reply.is !== 'death' || reply.key === 'start') {
      throw new Error(`A worker could not run: ${'error' in reply ? reply.error : (reply as Death).stderr.trim()}`)
    }
    task.fatalities[reply.key] = reply.cause
    if (task.deaths.push(reply.key) >= MAX_DEATHS)
      task.progress.obstacle = `Its worker ended ${MAX_DEATHS} times, so it was stopped.`
    // What kills a module as it loads would do so again for each of its targets.
    if (reply.key.startsWith('load ')) for (const each of this.schedule.tasks) each.fatalities[reply.key] = reply.cause
  }
}
