import type { Effect } from '../calls/outcome.js'
import { TIMED_OUT } from '../calls/time-limit.js'
import { type Reference, referencesOf, valueAt } from '../graph/graph.js'
import { OUT_OF_FUEL } from '../guidance/tracer.js'
import type { Registry } from '../registry/registry.js'
import { GenerationError, messageOf } from '../shapes/errors.js'
import { clip } from '../shapes/print.js'
import { attempts } from './containment.js'
import { note } from './journal.js'
import { type Instance, settled } from './program.js'
import type { Fatalities, Work } from './protocol.js'

export const LOAD_LIMIT = 20_000

/** The module could not be loaded, because it wanted an effect that is blocked. */
export class BlockedLoad extends Error {
  constructor(readonly effect: Effect) {
    super(effect)
  }
}

async function loadModule({ load }: Instance, module: string, fatalities: Fatalities): Promise<unknown> {
  const key = `load ${module}`
  const causes = {
    hang: `does not finish loading in ${LOAD_LIMIT / 1000} s`,
    memory: 'runs out of memory as it loads',
    exit: 'ends the process as it loads',
  }
  if (fatalities[key]) throw new GenerationError(`The module ${causes[fatalities[key]]}.`)
  note(key, LOAD_LIMIT)
  attempts.blocked = undefined
  const loaded = await settled(
    load(module).then((exports) => ({ exports })),
    LOAD_LIMIT,
  ).catch((error: unknown) => {
    if (attempts.blocked) throw new BlockedLoad(attempts.blocked)
    throw new GenerationError(
      `The module threw as it loaded: ${error === OUT_OF_FUEL ? 'it does not end' : clip(messageOf(error).split('\n')[0], 300)}`,
    )
  })
  if (loaded === TIMED_OUT) throw new GenerationError(`The module ${causes.hang}.`)
  return loaded.exports
}

export interface Loaded {
  readonly valueOf: (reference: Reference) => unknown
  readonly registry: Registry | undefined
}

/** Runs the module under test, the modules of the classes that it takes, and the config. */
export async function loadWork(instance: Instance, { module, config }: Work, fatalities: Fatalities): Promise<Loaded> {
  const load = (name: string): Promise<unknown> => loadModule(instance, name, fatalities)
  instance.tracer.reset(2e9)
  const exports = new Map([[module.module, await load(module.module)]])
  for (const { module: other } of referencesOf(module)) {
    if (!exports.has(other)) exports.set(other, await load(other).catch(() => undefined))
  }
  const registry = config === undefined ? undefined : valueAt(await load(config), ['default', 'registry'])
  return {
    valueOf: (reference) => valueAt(exports.get(reference.module), reference.path),
    registry: registry as Registry | undefined,
  }
}
