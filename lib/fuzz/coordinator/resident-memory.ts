import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { tryOr } from '../../generate/shapes/errors.js'

/** Starting a program costs far more than reading a file, so it is asked less often. */
const ASK_INTERVAL = 500
const ASK_LIMIT = 5000

interface Executable {
  readonly command: (pid: number) => readonly [string, ...string[]]
  /** Finds the kilobytes in its output, with whatever the user's language puts between the thousands. */
  readonly kilobytes: RegExp
}

const PS: Executable = { command: (pid) => ['ps', '-o', 'rss=', '-p', String(pid)], kilobytes: /^\s*(\d+)\s*$/ }
const TASKLIST: Executable = {
  command: (pid) => ['tasklist', '/FI', `PID eq ${pid}`, '/FO', 'CSV', '/NH'],
  kilobytes: /","(\d[^"]*)"\s*$/,
}

function kilobytesInProc(pid: number): number | undefined {
  return tryOr(() => Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0))
}

/** How much memory another process holds, in its heap or outside it. */
export class ResidentMemory {
  private kilobytes = 0
  private nextAsk = performance.now() + ASK_INTERVAL

  constructor(private readonly pid: number | undefined) {}

  /** Without /proc, this is the last answer of the system's own program, and zero before the first. */
  megabytes(): number {
    if (this.pid === undefined) return 0
    const exact = kilobytesInProc(this.pid)
    if (exact === undefined && performance.now() >= this.nextAsk) this.ask(this.pid)
    return (exact ?? this.kilobytes) / 1024
  }

  private ask(pid: number): void {
    const { command, kilobytes } = process.platform === 'win32' ? TASKLIST : PS
    const [executable, ...args] = command(pid)
    this.nextAsk = Infinity
    // The system forbids the program. The limit on the heap still holds.
    tryOr(() =>
      execFile(executable, args, { timeout: ASK_LIMIT, windowsHide: true }, (_, output) => {
        this.kilobytes = Number(kilobytes.exec(output)?.[1].replace(/\D/g, '') ?? 0)
        this.nextAsk = performance.now() + ASK_INTERVAL
      }),
    )
  }
}
