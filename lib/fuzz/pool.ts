import type { Settings } from './options.js'
import type { Reaper } from './reaper.js'
import { WorkerProcess } from './worker-process.js'

/** The worker processes of one run, each started when it is first needed. */
export class Pool {
  private readonly workers = new Map<number, WorkerProcess>()
  private closing: Promise<unknown> | undefined

  constructor(
    private readonly settings: Settings,
    private readonly reaper: Reaper,
  ) {}

  get isClosed(): boolean {
    return this.closing !== undefined
  }

  at(slot: number): WorkerProcess {
    const { allow, cwd } = this.settings
    return this.workers.get(slot) ?? this.workers.set(slot, new WorkerProcess(allow, cwd, this.reaper)).get(slot)!
  }

  async discard(slot: number): Promise<void> {
    const worker = this.workers.get(slot)
    this.workers.delete(slot)
    await worker?.close()
  }

  async close(): Promise<void> {
    await (this.closing ??= Promise.all(Array.from(this.workers.keys(), (slot) => this.discard(slot))))
  }
}
