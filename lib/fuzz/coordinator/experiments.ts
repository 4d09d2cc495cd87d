import type { Secrets } from '../../files/secrets.js'
import { cached } from '../../generate/shapes/maps.js'
import type { Bundle } from '../compile/bundle.js'
import type { Patch } from '../compile/prepared.js'
import type { Disagreement, PreparedModule, Rerun } from '../worker/protocol.js'
import type { Compilation } from './compiled.js'
import { maskedFinding } from './masking.js'
import type { Task } from './task.js'
import type { Workers } from './workers.js'

export type Calls = Pick<Rerun, 'inputs' | 'answers' | 'shrinks'>

/** Compares a target's old version with today's, patched, on some inputs. Gives nothing if all go as expected. */
export type Experiment = (patches: readonly Patch[], calls: Calls) => Promise<Disagreement | undefined>

interface Means {
  readonly prepare: (task: Task) => Promise<PreparedModule>
  readonly compilation: Compilation
  readonly workers: Workers
  readonly secrets: Secrets
  readonly timeout: number
}

/** An experiment runs only the plain code, so no other need cross to the worker. */
const onlyPlain = (prepared: PreparedModule, plain = prepared.plain): PreparedModule => ({
  ...prepared,
  plain,
  instrumented: plain,
})

/** Runs experiments in a worker. Only the last module's bundles are kept, since its targets come in a row. */
export class Experiments {
  private last: { readonly prepared: PreparedModule; readonly bundles: Map<string, Promise<Bundle>> } | undefined

  constructor(private readonly means: Means) {}

  private async patched(task: Task, patches: readonly Patch[]): Promise<PreparedModule> {
    const prepared = await this.means.prepare(task)
    if (this.last?.prepared !== prepared) this.last = { prepared, bundles: new Map() }
    const compile = (): Promise<Bundle> => this.means.compilation.patched(prepared, patches)
    const plain = patches.length > 0 ? await cached(this.last.bundles, JSON.stringify(patches), compile) : undefined
    const earlier = prepared.earlier!
    return { ...onlyPlain(prepared, plain), earlier: { ...earlier, prepared: onlyPlain(earlier.prepared) } }
  }

  on(task: Task): Experiment {
    const { workers, secrets, timeout } = this.means
    return async (patches, calls) => {
      // Half of a change need not compile, load or end. That gives no answer, and is no fault of the run.
      const prepared = workers.isClosed ? undefined : await this.patched(task, patches).catch(() => undefined)
      if (!prepared || workers.isClosed) return { index: 0 }
      const worker = workers.at(0, prepared.dom?.file)
      const { standIns } = task.progress.comparisons
      const rerun = { ...calls, prepared, target: task.index, standIns, timeout }
      const reply = await worker.ask({ rerun }, () => undefined)
      if (reply.is === 'death' || worker.isBloated) await workers.discard(worker)
      if (reply.is !== 'rerun') return { index: 0, isUnloadable: reply.is !== 'death' }
      const { first } = reply
      return first?.found ? { ...first, found: maskedFinding(first.found, secrets) } : first
    }
  }
}
