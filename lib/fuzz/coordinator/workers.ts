import type { Settings } from './options.js'
import type { Reaper } from './reaper.js'
import { WorkerProcess } from './worker-process.js'

/** The worker processes of one run, each started when it is first needed. */
export class Workers {
  private readonly workers = new Map<string, WorkerProcess>()
  private closing: Promise<unknown> | undefined

  constructor(
    private readonly settings: Settings,
    private readonly reaper: Reaper,
  ) {}

  get isClosed(): boolean {
    return this.closing !== undefined
  }

  /** A process that has loaded a DOM keeps it, so browser code has workers of its own. */
  at(slot: number, dom = ''): WorkerProcess {
    const { allow, cwd } = this.settings
    const key = `${slot} ${dom}`
    return this.workers.get(key) ?? this.workers.set(key, new WorkerProcess(allow, cwd, this.reaper)).get(key)!
  }

  async discard(worker: WorkerProcess): Promise<void> {
    const [key] = [...this.workers].find(([, each]) => each === worker) ?? []
    if (key !== undefined && this.workers.delete(key)) await worker.close()
  }

  async close(): Promise<void> {
    await (this.closing ??= Promise.all(Array.from(this.workers.values(), (worker) => this.discard(worker))))
  }
}
