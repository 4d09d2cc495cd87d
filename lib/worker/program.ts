import { createRequire } from 'node:module'
import { isAbsolute, join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { constants, Script } from 'node:vm'
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { TIMED_OUT, withinLimit } from '../calls/time-limit.js'
import type { Frame } from '../calls/verdict.js'
import type { Bundle } from '../compile/bundle.js'
import { once } from '../descriptors/codec.js'
import { HOOKS, ProbeTable } from '../guidance/probes.js'
import { Tracer } from '../guidance/tracer.js'
import { fireNext, nextTurn, now, pause } from './clock.js'

/** Real work may be under way, so a timer, which may be its time-out, fires only after this many milliseconds. */
const PATIENCE = 200

const isBusy = (): boolean => process.getActiveResourcesInfo().some((name) => /Req|TCP|Process|Job|Zlib/.test(name))

/** Waits for a promise, firing timers as soon as nothing else can happen. */
export async function settled<T>(
  promise: Promise<T>,
  limit: number,
  isOver = (): boolean => false,
): Promise<T | typeof TIMED_OUT> {
  let done = false
  const finish = (): boolean => (done = true)
  promise.then(finish, finish)
  const start = now()
  await nextTurn()
  // oxlint-disable-next-line no-unmodified-loop-condition -- the promise sets it
  while (!done) {
    if (now() - start > limit || isOver()) return TIMED_OUT
    const fired = (!isBusy() || now() - start > PATIENCE) && withinLimit(limit, fireNext)
    await (fired ? nextTurn() : pause())
  }
  return promise
}

export interface Instance {
  readonly tracer: Tracer
  /** Runs a module, if it has not run yet, and gives its exports. */
  readonly load: (module: string) => Promise<unknown>
}

let count = 0

/** A compiled bundle. Each instance of it has its own module state, so no target sees what another one did. */
export class Program {
  readonly table: ProbeTable
  private readonly name = `arbitype-bundle-${++count}`
  private readonly map: () => TraceMap
  private readonly run: (hooks: object, require: NodeJS.Require) => void
  private readonly require: NodeJS.Require

  constructor({ code, map, strict, probes }: Bundle, module: string) {
    const source = `(function (${HOOKS}, require) {${strict ? '"use strict";' : ''}\n${code}\n})`
    const options = {
      filename: this.name,
      lineOffset: -1,
      importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER,
    }
    this.run = new Script(source, options).runInThisContext() as Program['run']
    this.table = new ProbeTable(probes)
    this.map = once(() => new TraceMap(map, new URL('/', pathToFileURL(process.cwd())).href))
    this.require = createRequire(isAbsolute(module) ? module : join(process.cwd(), 'index.js'))
  }

  instantiate(): Instance {
    const modules = new Map<string, () => Promise<unknown>>()
    const meta = (facts: object): object => ({ ...facts, env: process.env })
    const tracer = Object.assign(new Tracer(this.table), { modules, meta, require: this.require })
    this.run(tracer, this.require)
    return { tracer, load: (module) => modules.get(module)!() }
  }

  readonly locate = ({ file, line, column }: Frame): string | undefined => {
    if (file !== this.name) return undefined
    const found = originalPositionFor(this.map(), { line, column: column - 1 })
    const isSource =
      found.source?.startsWith('file:') && !/^file:\/+(<stdin>|(entry|required|imported):)/.test(found.source)
    return isSource ? `${fileURLToPath(found.source!)}:${found.line}:${found.column! + 1}` : undefined
  }
}
