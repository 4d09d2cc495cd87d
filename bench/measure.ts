import { spawn } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '..')
export const CLI = join(ROOT, 'dist/cli.js')

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]

type Measure = () => number | Promise<number>

/** The median of `ours / peer` over rounds that run them back to back, in turns first, so that drift hits both alike. */
export async function pairedRatio(ours: Measure, peer: Measure, rounds = 5): Promise<number> {
  const ratios: number[] = []
  for (let round = 0; round < rounds; round++) {
    const [first, second] = round % 2 === 0 ? [await ours(), await peer()] : [await peer(), await ours()]
    ratios.push(round % 2 === 0 ? first / second : second / first)
  }
  return median(ratios)
}

export const printRatio = (what: string, ratio: number): void =>
  console.log(`${ratio.toFixed(2).padStart(7)} ×  ${what}`)

/** The resident kilobytes of a process and all that it started. It needs /proc. */
function residentOf(pid: number | string): number {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0)
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean)
    return children.reduce((sum, child) => sum + residentOf(child), own)
  } catch {
    return 0
  }
}

export interface Ran {
  readonly seconds: number
  readonly peakKilobytes: number
  readonly stdout: string
}

/** Runs Node in a folder. Memory is watched only on request, since that costs time. */
export function node(args: readonly string[], cwd: string, watchMemory = false): Promise<Ran> {
  const start = performance.now()
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'ignore'], timeout: 600_000 })
  let [stdout, peakKilobytes] = ['', 0]
  const watch = watchMemory
    ? setInterval(() => (peakKilobytes = Math.max(peakKilobytes, residentOf(child.pid!))), 20)
    : 0
  child.stdout.setEncoding('utf8').on('data', (text: string) => (stdout = watchMemory ? '' : stdout + text))
  return new Promise((resolve, reject) =>
    child.on('close', (status) => {
      clearInterval(watch)
      if (status !== 0 && status !== 1) reject(new Error(`node ${args.join(' ')} ended with status ${status}`))
      else resolve({ seconds: (performance.now() - start) / 1000, peakKilobytes, stdout })
    }),
  )
}

export async function inProject<T>(files: Record<string, string>, use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'arbitype-bench-'))
  try {
    for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files }))
      writeFileSync(join(folder, name), text)
    return await use(folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
