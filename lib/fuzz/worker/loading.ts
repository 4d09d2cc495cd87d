import { TIMED_OUT } from '../../search/calls/time-limit.js'
import { framesOf } from '../../checks/evidence/frames.js'
import { shownPath } from '../../files/sources.js'
import { type Reference, valueAt } from '../../reflect/graph/graph.js'
import { referencesOf } from '../../reflect/graph/module-graph.js'
import { OUT_OF_FUEL } from '../../search/guidance/tracer.js'
import type { Registry } from '../../generate/registry/registry.js'
import { GenerationError, messageOf } from '../../generate/shapes/errors.js'
import { clip } from '../../generate/shapes/print.js'
import type { Effect } from '../../search/calls/outcome.js'
import type { Renderer } from '../../reflect/graph/perform.js'
import { type Absence, absences, unsetVariable, withSupplied } from './absences.js'
import { attempts, phase } from './containment.js'
import { clearPage, installDom } from './page.js'
import { resetWorld } from './clock.js'
import { Globals } from './globals.js'
import { note } from './journal.js'
import { lackIn, mayMatter } from './lacks.js'
import type { Instance, Program } from './program.js'
import type { Endings, Work } from './protocol.js'
import { rendererOf } from './renderer.js'
import { PENDING, settled } from './waiting.js'

export const LOAD_LIMIT = 30_000
const LOAD_FUEL = 2e9
const MAX_QUOTED = 4000

/** The module could not be loaded for want of something: an effect that is blocked, or what the message names. */
export class Unloadable extends Error {
  constructor(
    reason: string,
    readonly effect?: Effect,
  ) {
    super(reason)
  }
}

const ENDINGS = {
  time: `The module does not finish loading in ${LOAD_LIMIT / 1000} s.`,
  heap: 'The module runs out of memory as it loads.',
  death: 'The module ends the process as it loads.',
}

/** What a module threw as it loaded. */
class LoadError extends GenerationError {
  readonly thrown: { readonly message: string; readonly location: string }

  constructor(error: unknown, { locate }: Program, cwd: string) {
    const frames = framesOf(error)
    const location = frames.map(locate).find(Boolean) ?? ''
    const name = error instanceof Error ? `${error.name}: ` : ''
    const message = error === OUT_OF_FUEL ? 'it does not end' : clip(name + messageOf(error).trim(), MAX_QUOTED)
    super(`The module threw as it loaded${location && `, at ${shownPath(location, cwd)}`}: ${message}`)
    this.thrown = { message, location }
  }
}

/** The module does not load, though the version that it is compared with does. */
export class Broken extends GenerationError {
  constructor(
    reason: string,
    readonly location: string,
  ) {
    super(reason)
  }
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
  readonly renderer: Renderer | undefined
  /** What the modules asked for in vain as they loaded. */
  readonly missed: readonly Absence[]
}

/** The modules that a work's types refer to. Each of its targets loads them again. */
const referred = new WeakMap<Work, Set<string>>()

/** Runs the set-up, the module under test, the modules of the classes that it takes, and the config. */
async function loadFrom(entry: string, program: Program, work: Work, endings: Endings, twin?: Loaded): Promise<Loaded> {
  const { module, config, setup, dom, variables, cwd } = work
  const globals = twin?.globals ?? new Globals()
  globals.enter()
  resetWorld()
  Object.assign(process.env, variables)
  note(`load ${module.module}`, LOAD_LIMIT)
  if (dom) installDom(dom)
  clearPage()
  const instance = program.instantiate(twin?.instance.tracer)
  const exports = new Map<string, unknown>()
  const load = async (name: string): Promise<void> => {
    const key = `load ${name}`
    if (endings[key]) throw new GenerationError(ENDINGS[endings[key]])
    note(key, LOAD_LIMIT)
    attempts.blocked = undefined
    const loading = instance.load(name).then((found) => void exports.set(name, found))
    const ending = await settled(loading, LOAD_LIMIT).catch((error: unknown) => {
      throw attempts.blocked ? new Unloadable('', attempts.blocked) : new LoadError(error, program, cwd)
    })
    if (ending === TIMED_OUT || ending === PENDING) throw new GenerationError(ENDINGS.time)
  }
  const wrapper = (): unknown => setup.map((name) => valueAt(exports.get(name), ['wrapper'])).findLast(Boolean)
  instance.tracer.reset(LOAD_FUEL)
  const renderer = rendererOf((name) => program.dependency(work.react[name]), wrapper)
  absences.missed.clear()
  for (const name of new Set([...setup, entry, module.module])) await load(name)
  if (!referred.has(work)) referred.set(work, new Set(referencesOf(module).map((reference) => reference.module)))
  for (const other of referred.get(work)!)
    if (!exports.has(other)) await load(other).catch(() => exports.set(other, undefined))
  if (config !== undefined) await load(config)
  return {
    instance,
    globals,
    renderer,
    missed: [...absences.missed.values()],
    checks: valueAt(exports.get(config ?? ''), ['default', 'checks']) ?? [],
    valueOf: (reference) => valueAt(exports.get(reference.module), reference.path),
    registry:
      config === undefined
        ? undefined
        : (valueAt(exports.get(config), ['default', 'registry']) as Registry | undefined),
  }
}

/** The absence that a module's error names, or without which it ends another way. */
async function causeOf(
  error: LoadError,
  missed: readonly Absence[],
  again: () => Promise<unknown>,
): Promise<Absence | undefined> {
  const named = missed.find(({ variable }) => variable !== undefined && error.thrown.message.includes(variable))
  if (named) return named
  for (const absence of missed.toReversed().slice(0, 8)) {
    for (const placeholder of ['', 'http://localhost/']) {
      const ending = await withSupplied([absence], placeholder, again).then(() => '', messageOf)
      if (ending !== error.message) return absence
    }
  }
  return undefined
}

/** A validator may go through all of `process.env` and read nothing by name. Its message then names what is missing. */
function variableNamedIn({ thrown }: LoadError, { plain }: Work): Absence | undefined {
  const names = plain.code.includes('process.env') ? thrown.message.match(/\b[A-Z][A-Z\d]*(_[A-Z\d]+)+\b/g) : null
  const name = names?.find((each) => !(each in process.env) && plain.code.includes(each))
  return name === undefined ? undefined : unsetVariable(name)
}

/** A module in an import cycle may load only if the cycle is entered elsewhere, so each way in is tried.
 * Its `twin`, another version of it, shares its globals and its tracer with it. */
export async function loadWork(program: Program, work: Work, endings: Endings, twin?: Loaded): Promise<Loaded> {
  const [first, ...others] = work.plain.entries
  const attempt = (entry: string): Promise<Loaded> => {
    phase.isLoading = true
    return loadFrom(entry, program, work, endings, twin).finally(() => (phase.isLoading = false))
  }
  try {
    return await attempt(first)
  } catch (error) {
    if (!(error instanceof LoadError) || absences.supplied.size > 0) throw error
    const missed = [...absences.missed.values()].filter((absence) => mayMatter(absence, work.plain.code))
    for (const entry of others) {
      const loaded = await attempt(entry).catch(() => undefined)
      if (loaded) return loaded
    }
    const lack =
      lackIn(error.thrown, work.declared) ??
      ((await causeOf(error, missed, () => attempt(first))) ?? variableNamedIn(error, work))?.reason
    throw lack === undefined ? error : new Unloadable(`${lack}\n${error.message}`)
  }
}
