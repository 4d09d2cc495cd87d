import { installedFile } from '../../../files/packages.js'
import type { Registry } from '../../../generate/registry/registry.js'
import { GenerationError } from '../../../generate/shapes/errors.js'
import { type Reference, valueAt } from '../../../reflect/graph/graph.js'
import { referencesOf } from '../../../reflect/graph/module-graph.js'
import { TIMED_OUT } from '../../../search/calls/time-limit.js'
import { KINDS } from '../../../targets/index.js'
import type { Host, Need, TargetKind } from '../../../targets/kind.js'
import { clearPage, installDom } from '../environment/dom.js'
import { mayMatter, needNamedBy } from '../environment/diagnose-missing-global.js'
import { miss, needs } from '../environment/record-and-supply-needs.js'
import { PENDING, settled } from '../execute/await-promise.js'
import { note } from '../journal.js'
import type { Endings, PreparedModule } from '../protocol.js'
import { attempts, phase } from '../sandbox/block-effects.js'
import { resetTimeAndRandom } from '../sandbox/fake-timers.js'
import { Globals } from '../sandbox/isolate-globals.js'
import type { Executable, Instance } from './evaluate-bundle.js'
import { withFreshDependencies } from './fresh-dependencies.js'
import { Broken, causeOf, LoadError, Unloadable, variableNamedIn } from './load-errors.js'

export const LOAD_LIMIT = 30_000
const LOAD_FUEL = 2e9

const ENDINGS = {
  time: `The module does not finish loading in ${LOAD_LIMIT / 1000} s.`,
  heap: 'The module runs out of memory as it loads.',
  death: 'The module ends the process as it loads.',
}

/** Throws a module's failure to load, as a change if the old version loads. What the environment lacks is none. */
export async function ofTheNewVersion(error: unknown, loadOld: (() => Promise<Loaded>) | undefined): Promise<never> {
  if (!(error instanceof GenerationError) || !(await loadOld?.().catch(() => undefined))) throw error
  throw new Broken(error.message, error instanceof LoadError ? error.thrown.location : '')
}

export interface Loaded {
  readonly instance: Instance
  readonly globals: Globals
  readonly valueOf: (reference: Reference) => unknown
  readonly registry: Registry | undefined
  readonly checks: unknown
  readonly kinds: readonly TargetKind[]
  /** A module tried to connect as it loaded. */
  readonly wasOffline: boolean
  /** What the modules asked for in vain as they loaded. */
  readonly missed: readonly Need[]
}

/** The modules that a work's types refer to. Each of its targets loads them again. */
const referred = new WeakMap<PreparedModule, Set<string>>()

/** A dependency runs only once, and so tries only once. */
const offline = new WeakSet<PreparedModule>()

/** Runs the set-up, the module under test, the modules of the classes that it takes, and the config. */
async function loadFrom(
  entry: string,
  executable: Executable,
  prepared: PreparedModule,
  endings: Endings,
  twin?: Loaded,
): Promise<Loaded> {
  const { module, config, setup, dom, variables, cwd } = prepared
  const globals = twin?.globals ?? new Globals()
  globals.enter()
  resetTimeAndRandom()
  Object.assign(process.env, variables)
  note(`load ${module.module}`, LOAD_LIMIT)
  if (dom) installDom(dom)
  clearPage()
  const instance = executable.instantiate(twin?.instance.tracer)
  const exports = new Map<string, unknown>()
  const load = async (name: string): Promise<void> => {
    const key = `load ${name}`
    if (endings[key]) throw new GenerationError(ENDINGS[endings[key]])
    note(key, LOAD_LIMIT)
    attempts.blocked = undefined
    const loading = instance.load(name).then((found) => void exports.set(name, found))
    const ending = await settled(loading, LOAD_LIMIT).catch((error: unknown) => {
      const missesOwnFile = phase.hasSkippedWrite && (error as { code?: unknown } | undefined)?.code === 'ENOENT'
      const effect = attempts.blocked ?? (missesOwnFile ? 'write' : undefined)
      throw effect ? new Unloadable('', effect) : new LoadError(error, executable, cwd)
    })
    if (attempts.blocked === 'net') offline.add(prepared)
    if (ending === TIMED_OUT || ending === PENDING) throw new GenerationError(ENDINGS.time)
  }
  instance.tracer.reset(LOAD_FUEL)
  const host: Host = {
    module,
    miss,
    code: prepared.plain.code,
    require: (name) => executable.dependency(installedFile(name, prepared.home)),
    fromSetup: (name) => setup.map((file) => valueAt(exports.get(file), [name])).findLast(Boolean),
    missed: () => [...needs.missed.values()],
  }
  const kinds = KINDS.map((kind) => ({ ...kind, ...kind.inWorker?.(host) }))
  needs.missed.clear()
  for (const name of new Set([...setup, entry, module.module])) await load(name)
  if (!referred.has(prepared))
    referred.set(prepared, new Set(referencesOf(module).map((reference) => reference.module)))
  for (const other of referred.get(prepared)!)
    if (!exports.has(other)) await load(other).catch(() => exports.set(other, undefined))
  if (config !== undefined) await load(config)
  return {
    instance,
    globals,
    kinds,
    wasOffline: offline.has(prepared),
    missed: [...needs.missed.values()],
    checks: valueAt(exports.get(config ?? ''), ['default', 'checks']) ?? [],
    valueOf: (reference) => valueAt(exports.get(reference.module), reference.path),
    registry:
      config === undefined
        ? undefined
        : (valueAt(exports.get(config), ['default', 'registry']) as Registry | undefined),
  }
}

/** A module in an import cycle may load only if the cycle is entered elsewhere, so each way in is tried.
 * Its `twin`, another version of it, shares its globals and its tracer with it. */
export async function loadPrepared(
  executable: Executable,
  prepared: PreparedModule,
  endings: Endings,
  twin?: Loaded,
): Promise<Loaded> {
  const [first, ...others] = prepared.plain.entries
  const attempt = (entry: string): Promise<Loaded> => {
    phase.isLoading = true
    phase.hasSkippedWrite = false
    const load = (): Promise<Loaded> => loadFrom(entry, executable, prepared, endings, twin)
    return withFreshDependencies(load).finally(() => (phase.isLoading = false))
  }
  try {
    return await attempt(first)
  } catch (error) {
    if (!(error instanceof LoadError) || needs.supplied.size > 0) throw error
    const missed = [...needs.missed.values()].filter((need) => mayMatter(need, prepared.plain.code))
    for (const entry of others) {
      const loaded = await attempt(entry).catch(() => undefined)
      if (loaded) return loaded
    }
    const need =
      needNamedBy(error.thrown, prepared.declared) ??
      (await causeOf(error, missed, () => attempt(first))) ??
      variableNamedIn(error, prepared)
    throw need ? new Unloadable(`${need.reason}\n${error.message}`, undefined, need) : error
  }
}
