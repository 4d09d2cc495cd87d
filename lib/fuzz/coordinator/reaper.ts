import { type ChildProcess, spawn } from 'node:child_process'

/** A worker leads a group of processes, so that whatever it was allowed to start ends with it. Windows has no groups. */
export const HAS_GROUPS = process.platform !== 'win32'

const SCRIPT = `
let text = ''
process.stdin.on('data', (more) => (text += more)).on('close', () => {
  const alive = new Set()
  for (const [, sign, id] of text.matchAll(/([+-])(\\d+)/g)) alive[sign === '+' ? 'add' : 'delete'](Number(id))
  for (const id of alive) try { process.kill(${HAS_GROUPS ? '-id' : 'id'}, 'SIGKILL') } catch {}
})`

/** Ends the workers if the coordinator is killed. A worker in an endless loop could not notice that by itself. */
export class Reaper {
  private readonly child: ChildProcess = spawn(process.execPath, ['-e', SCRIPT], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
    windowsHide: true,
    env: { ...process.env, NODE_OPTIONS: '' },
  })

  constructor() {
    this.child.stdin!.on('error', () => undefined)
  }

  watch(worker: ChildProcess): void {
    this.child.stdin!.write(`+${worker.pid} `)
    worker.once('exit', () => this.child.stdin!.write(`-${worker.pid} `))
  }

  close(): Promise<void> {
    return ended(this.child, () => this.child.kill('SIGKILL'))
  }
}

export function ended(child: ChildProcess, end: () => void): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null || child.pid === undefined) return Promise.resolve()
  return new Promise((resolve) => {
    child.once('exit', () => resolve())
    end()
  })
}
