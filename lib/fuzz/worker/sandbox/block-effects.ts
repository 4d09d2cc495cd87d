import fs from 'node:fs'
import { logging } from '../../../checks/evidence/console-lines.js'
import { syncBuiltinESMExports } from 'node:module'
import type { Effect } from '../../../search/calls/outcome.js'
import { Exit } from '../../../checks/exit.js'
import { allGuards, type Guard, handleGuard } from './guarded-functions.js'

/** What the running call has tried. It is noted even if the code catches the error. */
export const attempts: { blocked: Effect | undefined; exit: Exit | undefined } = { blocked: undefined, exit: undefined }

export const phase = { isLoading: false, hasSkippedWrite: false }

/** Functions are replaced where they lie, so it does not matter how a module is reached. */
function install({ effect, holder, names, allows, idle }: Guard): void {
  for (const name of Object.getOwnPropertyNames(holder).filter((each) => names.test(each))) {
    const original: unknown = Reflect.get(holder, name)
    if (typeof original !== 'function') continue
    const refuse = (): never => {
      attempts.blocked ??= effect
      throw Object.assign(new Error(`${name}() is blocked. Allow it with --allow ${effect}.`), {
        code: 'ERR_ACCESS_DENIED',
      })
    }
    const value = function (this: unknown, ...args: unknown[]): unknown {
      if (allows?.(...args)) return Reflect.apply(original, this, args)
      if (!idle || !phase.isLoading) return refuse()
      phase.hasSkippedWrite ||= effect === 'write'
      return idle(this, args, refuse)
    }
    if (!Reflect.defineProperty(holder, name, { value, writable: true }))
      throw new Error(`This version of Node does not let ${name}() be blocked. Use an older one, or a newer arbitype.`)
  }
}

/** The class of file handles is not exported, so it is guarded when the first one is opened. */
function guardHandles(): void {
  const { open } = fs.promises
  let isGuarded = false
  fs.promises.open = async (...args) => {
    const handle = await open(...args)
    if (!isGuarded) install(handleGuard(Object.getPrototypeOf(handle) as object))
    isGuarded = true
    return handle
  }
}

function exit(how: string): never {
  const error = new Exit(`${how} was called`)
  attempts.exit ??= error
  throw error
}

function discardOutput(...args: unknown[]): boolean {
  const done = args.find((arg) => typeof arg === 'function')
  if (done) queueMicrotask(done as () => void)
  return true
}

/** Keeps the code under test from changing the machine, from ending the worker, and from speaking for it. */
export function contain(allowed: readonly string[]): void {
  for (const guard of allGuards()) if (!allowed.includes(guard.effect)) install(guard)
  if (!allowed.includes('write')) guardHandles()
  const kill = process.kill.bind(process)
  Object.assign(process, {
    exit: (code: unknown = '') => exit(`process.exit(${String(code)})`),
    abort: () => exit('process.abort()'),
    kill: (pid: number, signal?: string | number) =>
      pid === process.pid && signal !== 0 ? exit('process.kill(process.pid)') : kill(pid, signal),
    send: undefined,
    disconnect: undefined,
  })
  for (const stream of [process.stdout, process.stderr]) stream.write = discardOutput
  for (const name of ['log', 'info', 'warn', 'error', 'debug', 'trace', 'table', 'dir'] as const)
    console[name] = (...args: unknown[]) => logging.listener?.(name, args)
  syncBuiltinESMExports()
}
