import { type ChildProcess, fork } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { closeSync, fstatSync, openSync, readSync, unlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { tryOr } from '../../generate/shapes/errors.js'
import type { Effect } from '../../search/calls/outcome.js'
import { type Endings, HEAP_LIMIT_MB, type Order, type Reply } from '../worker/protocol.js'
import { ended, HAS_GROUPS, type Reaper } from './reaper.js'
import { ResidentMemory } from './resident-memory.js'

/** The worker ended, or was ended, while the journal held `key`. */
export interface Death {
  readonly is: 'death'
  readonly key: string
  readonly cause: Endings[string]
  readonly stderr: string
}

const OUT_OF_MEMORY = /out of memory|Allocation failed|invalid (size|array length|table size)/i
const WATCH_INTERVAL = 100
/** The worker stops most calls by itself. It gets this many more milliseconds to do so. */
const GRACE = 1000

/** Typed arrays and buffers lie outside the heap, where Node has no limit of its own. */
const MAX_RESIDENT_MB = HEAP_LIMIT_MB * 3

const FLAGS: Record<Effect, readonly string[]> = {
  write: ['--allow-fs-write=*'],
  spawn: ['--allow-child-process', '--allow-worker', '--allow-addons'],
  net: ['--allow-net'],
}

/** Every core has a worker, so a collector's threads would only take time from the others. Most garbage dies young. */
const ENGINE_FLAGS = [
  `--max-old-space-size=${HEAP_LIMIT_MB}`,
  '--single-threaded-gc',
  '--min-semi-space-size=16',
  '--no-warnings',
]

function flagsFor(allow: readonly Effect[]): string[] {
  const has = (flag: string): boolean => process.allowedNodeEnvironmentFlags.has(flag)
  const granted = allow.flatMap((effect) => FLAGS[effect]).filter((flag) => has(flag.split('=')[0]))
  const permission = has('--permission') ? '--permission' : '--experimental-permission'
  return [permission, '--allow-fs-read=*', ...granted, ...ENGINE_FLAGS]
}

/** A child process that runs targets, and may die at any moment. */
export class WorkerProcess {
  /** The work that the process already has. */
  holds: unknown
  private readonly child: ChildProcess
  private readonly memory: ResidentMemory
  private readonly journal: number
  private readonly closed: Promise<void>
  private stderr = ''
  private condemned: Death['cause'] | undefined
  private onClose: (() => void) | undefined

  constructor(allow: readonly Effect[], cwd: string, reaper: Reaper) {
    // The file has no name once it is open, so nothing is left behind, however the run ends.
    const path = join(tmpdir(), `arbitype-${randomUUID()}`)
    this.journal = openSync(path, 'wx+', 0o600)
    unlinkSync(path)
    this.child = fork(fileURLToPath(new URL('worker.js', import.meta.url)), [...allow], {
      cwd,
      execArgv: flagsFor(allow),
      env: { ...process.env, NODE_OPTIONS: '', NODE_V8_COVERAGE: '' },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc', this.journal],
      serialization: 'advanced',
      detached: HAS_GROUPS,
    })
    this.memory = new ResidentMemory(this.child.pid)
    this.child.stderr!.on('data', (data) => (this.stderr = (this.stderr + String(data)).slice(-8000)))
    this.child.on('error', (error) => (this.stderr += error.message)).once('exit', () => this.kill())
    this.closed = new Promise((resolve) => this.child.once('close', () => resolve(this.onClose?.())))
    reaper.watch(this.child)
  }

  private read(length = fstatSync(this.journal).size): { serial: string; limit: number; key: string } {
    const buffer = Buffer.alloc(length)
    const [line] = buffer.toString('utf8', 0, readSync(this.journal, buffer, 0, length, 0)).split('\n', 1)
    const [, serial = '', limit = '60000', key = 'start'] = /^(\d+) ([\d.]+) (.*)/s.exec(line) ?? []
    return { serial, limit: Number(limit), key }
  }

  private watch(): NodeJS.Timeout {
    let [last, waited] = ['', 0]
    // Counting ticks, not reading a clock, so that a machine that slept or a busy coordinator condemns no call.
    return setInterval(() => {
      const { serial, limit } = this.read(64)
      waited = serial === last ? waited + WATCH_INTERVAL : 0
      last = serial
      if (waited > limit + GRACE) this.condemned ??= 'time'
      if (this.memory.megabytes() > MAX_RESIDENT_MB) this.condemned ??= 'heap'
      if (this.condemned) this.kill()
    }, WATCH_INTERVAL)
  }

  /** It holds so much memory that the next target might be blamed for it. */
  get isBloated(): boolean {
    return this.memory.megabytes() > HEAP_LIMIT_MB
  }

  /** Sends an order, passes on what the worker reports meanwhile, and ends with its answer or its death. */
  async ask(order: Order, hear: (reply: Reply) => void): Promise<Reply | Death> {
    const watchdog = this.watch()
    const { child } = this
    try {
      return await new Promise<Reply | Death>((resolve) => {
        const die = (): void => {
          const cause = this.condemned ?? (OUT_OF_MEMORY.test(this.stderr) ? 'heap' : 'death')
          // A signal from outside is not the target's doing.
          const isOutside =
            cause === 'death' && ['SIGKILL', 'SIGTERM', 'SIGINT', 'SIGHUP'].includes(child.signalCode ?? '')
          resolve({ is: 'death', key: isOutside ? 'outside' : this.read().key, cause, stderr: this.stderr })
        }
        child.on('message', (reply: Reply) =>
          reply.is === 'checkpoint' || reply.is === 'stall' ? hear(reply) : resolve(reply),
        )
        this.onClose = die
        if (child.connected) child.send(order, () => undefined)
        else void this.closed.then(die)
      })
    } finally {
      clearInterval(watchdog)
      child.removeAllListeners('message')
      this.onClose = undefined
    }
  }

  private kill(): void {
    // It has ended already.
    tryOr(() => process.kill(HAS_GROUPS ? -this.child.pid! : this.child.pid!, 'SIGKILL'))
  }

  async close(): Promise<void> {
    await ended(this.child, () => this.kill())
    await this.closed
    closeSync(this.journal)
  }
}
