import childProcess from 'node:child_process'
import dgram from 'node:dgram'
import dns from 'node:dns'
import fs from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import net from 'node:net'
import threads from 'node:worker_threads'
import type { Effect } from '../calls/outcome.js'
import { Exit } from '../calls/verdict.js'

/** What the running call has tried. It is noted even if the code catches the error. */
export const attempts: { blocked: Effect | undefined; exit: Exit | undefined } = { blocked: undefined, exit: undefined }

interface Guard {
  readonly effect: Effect
  readonly holder: object
  readonly names: RegExp
  /** Whether a call with these arguments is harmless. */
  readonly allows?: (...args: unknown[]) => boolean
}

const WRITES =
  /^(appendFile|l?ch(mod|own)|f(chmod|chown|truncate|utimes)|copyFile|cp|(sym)?link|l?utimes|mkdir|mkdtemp\w*|rename|rm|rmdir|truncate|unlink|writeFile|writev?|createWriteStream)(Sync)?$/
const WRITING_FLAGS = fs.constants.O_WRONLY | fs.constants.O_RDWR | fs.constants.O_CREAT | fs.constants.O_TRUNC

const isOutput = (file: unknown): boolean => file === 1 || file === 2
const isReading = (_file: unknown, flags: unknown): boolean =>
  typeof flags === 'number' ? !(flags & WRITING_FLAGS) : typeof flags !== 'string' || /^[rs]+$/.test(flags)

/**
 * Node's permission model is what stops writes and child processes. These guards stop the network and signals too,
 * and tell which effect a call wanted.
 */
const guards: readonly Guard[] = [
  ...[fs, fs.promises].flatMap((holder): Guard[] => [
    { effect: 'write', holder, names: WRITES, allows: isOutput },
    { effect: 'write', holder, names: /^open(Sync)?$/, allows: isReading },
  ]),
  { effect: 'spawn', holder: childProcess, names: /^(spawn|exec|execFile|fork)(Sync)?$/ },
  { effect: 'spawn', holder: threads, names: /^Worker$/ },
  { effect: 'spawn', holder: process, names: /^(_?kill|execve|_debugProcess|dlopen)$/ },
  { effect: 'net', holder: net.Socket.prototype, names: /^connect$/ },
  { effect: 'net', holder: net.Server.prototype, names: /^listen$/ },
  { effect: 'net', holder: dgram.Socket.prototype, names: /^(bind|connect|send)$/ },
  { effect: 'net', holder: globalThis, names: /^fetch$/ },
  ...[dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype].map((holder): Guard => ({
    effect: 'net',
    holder,
    names: /^(lookup|resolve|reverse)/,
  })),
]

function install({ effect, holder, names, allows }: Guard): void {
  for (const name of Object.getOwnPropertyNames(holder).filter((each) => names.test(each))) {
    const original = Reflect.get(holder, name) as (...args: unknown[]) => unknown
    Reflect.set(holder, name, function (this: unknown, ...args: unknown[]) {
      if (allows?.(...args)) return Reflect.apply(original, this, args)
      attempts.blocked ??= effect
      throw Object.assign(new Error(`${name}() is blocked. Allow it with --allow ${effect}.`), {
        code: 'ERR_ACCESS_DENIED',
      })
    })
  }
}

function exit(how: string): never {
  const error = new Exit(`${how} was called`)
  attempts.exit ??= error
  throw error
}

/** Keeps the code under test from changing the machine, from ending the worker, and from speaking for it. */
export function contain(allowed: readonly string[]): void {
  guards.filter(({ effect }) => !allowed.includes(effect)).forEach(install)
  const kill = process.kill.bind(process)
  Object.assign(process, {
    exit: (code: unknown = '') => exit(`process.exit(${String(code)})`),
    abort: () => exit('process.abort()'),
    kill: (pid: number, signal?: string | number) =>
      pid === process.pid && signal !== 0 ? exit('process.kill(process.pid)') : kill(pid, signal),
    send: undefined,
    disconnect: undefined,
  })
  const discard = (...args: unknown[]): boolean => (
    args.filter((arg) => typeof arg === 'function').forEach((done) => queueMicrotask(done as () => void)),
    true
  )
  for (const stream of [process.stdout, process.stderr]) stream.write = discard
  for (const name of ['log', 'info', 'warn', 'error', 'debug', 'trace', 'table', 'dir'] as const)
    console[name] = () => undefined
  syncBuiltinESMExports()
}
