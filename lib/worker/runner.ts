import { type Effect, type Outcome, REJECTED, Trace } from '../calls/outcome.js'
import { drive, isThenable } from '../calls/steps.js'
import { Subject } from '../calls/subject.js'
import { TIMED_OUT, withinLimit } from '../calls/time-limit.js'
import { judgeThrown } from '../calls/verdict.js'
import { type Reference, referencesOf, type TargetNode, valueAt } from '../graph/graph.js'
import { OUT_OF_FUEL, type Tracer } from '../guidance/tracer.js'
import type { Registry } from '../registry/registry.js'
import { GenerationError, messageOf } from '../shapes/errors.js'
import { clip } from '../shapes/print.js'
import type { Recipe } from '../shapes/shape.js'
import { fireNext, nextTurn, resetWorld } from './clock.js'
import { attempts } from './containment.js'
import { note, noteIdle } from './journal.js'
import { type Instance, type Program, settled } from './program.js'
import { type Fatalities, HEAP_LIMIT_MB, type Work } from './protocol.js'

/** How long one call may take, in milliseconds and in turns of instrumented code. The name goes into the journal. */
export interface Limit {
  readonly name: string
  readonly time: number
  readonly fuel: number
}

export interface Ledger {
  readonly fatalities: Fatalities
  /** Records a run that used up its time, so that no later worker waits for it again. */
  readonly stalled: (key: string, cause: Fatalities[string]) => void
}

/** Errors that nothing caught. `seen` stays set, and makes each later call wait a turn for its own. */
export const strays: { errors: unknown[]; seen: boolean } = { errors: [], seen: false }

const LOAD_LIMIT = 20_000
const CONSTRUCTOR_FUEL = 200_000
const MAX_LEFTOVER_TIMERS = 20

/** The module could not be loaded, because it wanted an effect that is blocked. */
export class BlockedLoad extends Error {
  constructor(readonly effect: Effect) {
    super(effect)
  }
}

async function loadModule({ load }: Instance, module: string, { fatalities }: Ledger): Promise<unknown> {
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

/** One target in one fresh instance of its module. */
export class Runner {
  readonly subject: Subject
  trace = new Trace()
  /** The journal's key for the run that is under way. */
  key = ''
  /** The journal's key while inputs are drawn, which may run constructors. */
  drawing: string | undefined = 'prepare'

  static async open(program: Program, work: Work, target: TargetNode, ledger: Ledger): Promise<Runner> {
    const instance = program.instantiate()
    const { module, config } = work
    instance.tracer.reset(2e9)
    const exports = new Map([[module.module, await loadModule(instance, module.module, ledger)]])
    for (const other of new Set(referencesOf(module).map((reference) => reference.module))) {
      if (!exports.has(other)) exports.set(other, await loadModule(instance, other, ledger).catch(() => undefined))
    }
    const registry =
      config === undefined ? undefined : valueAt(await loadModule(instance, config, ledger), ['default', 'registry'])
    if (ledger.fatalities.prepare)
      throw new GenerationError('A constructor hangs or runs out of memory on everyday arguments.')
    note('prepare', LOAD_LIMIT)
    const valueOf = (reference: Reference): unknown => valueAt(exports.get(reference.module), reference.path)
    const make = (contain: (make: () => unknown) => unknown): Subject =>
      new Subject(target, module, {
        valueOf,
        contain,
        home: module.module,
        locate: program.locate,
        registry: registry as Registry | undefined,
      })
    return new Runner(instance.tracer, ledger, make)
  }

  private constructor(
    readonly tracer: Tracer,
    private readonly ledger: Ledger,
    make: (contain: (make: () => unknown) => unknown) => Subject,
  ) {
    this.subject = make((construct) => {
      if (this.drawing === undefined) return construct()
      note(this.drawing, 2000)
      tracer.reset(CONSTRUCTOR_FUEL)
      attempts.blocked = undefined
      try {
        return construct()
      } catch (error) {
        throw attempts.blocked
          ? new Error(`it needs --allow ${String(attempts.blocked)}`)
          : error === OUT_OF_FUEL
            ? new Error('it takes too long')
            : error
      }
    })
  }

  /** Starts a call. The caller bounds its synchronous part, with `withinLimit`. */
  start(recipe: Recipe, limit: Limit): Outcome | Promise<Outcome> {
    this.key = `${limit.name} ${JSON.stringify(this.subject.shape.save(recipe))}`
    this.trace = new Trace()
    this.tracer.reset(limit.fuel)
    const known = this.ledger.fatalities[this.key]
    if (known === 'exit')
      return {
        is: 'fault',
        fault: { kind: 'exit', severity: 'error', message: 'The process ended', location: this.subject.judge.fallback },
      }
    if (known) return { is: 'runaway', cause: known }
    note(this.key, limit.time)
    resetWorld()
    attempts.blocked = attempts.exit = undefined
    strays.errors.length = 0
    const drawing = this.drawing
    this.drawing = undefined
    const outcome = drive(this.subject.run(recipe, this.trace))
    if (!isThenable(outcome) && !strays.seen) return this.finish(outcome, drawing)
    return this.wait(Promise.resolve(outcome), limit).then((result) => this.finish(result, drawing))
  }

  private async wait(outcome: Promise<Outcome>, limit: Limit): Promise<Outcome> {
    try {
      const isOver = (): boolean =>
        strays.errors.length > 0 ||
        this.tracer.stuckAt !== undefined ||
        (attempts.blocked ?? attempts.exit) !== undefined
      const result = await settled(outcome, limit.time, isOver)
      if (strays.errors.length > 0) return judgeThrown(strays.errors[0], this.subject.judge)
      return result === TIMED_OUT ? (isOver() ? REJECTED : this.timedOut()) : result
    } catch (error) {
      return judgeThrown(error, this.subject.judge)
    }
  }

  /** What the call did on the side outranks what it returned or threw. */
  private finish(given: Outcome, drawing: string | undefined): Outcome {
    let outcome = given
    try {
      for (let fired = 0; outcome.is === 'returned' && fired < MAX_LEFTOVER_TIMERS && fireNext();) fired++
    } catch (error) {
      outcome = judgeThrown(error, this.subject.judge)
    }
    this.drawing = drawing
    const { stuckAt } = this.tracer
    if (attempts.blocked) return this.trace.elsewhere ? REJECTED : { is: 'blocked', effect: attempts.blocked }
    if (this.trace.elsewhere) return REJECTED
    if (stuckAt !== undefined) return { is: 'runaway', cause: 'hang', location: stuckAt }
    return attempts.exit ? judgeThrown(attempts.exit, this.subject.judge) : outcome
  }

  /** The outcome of a run that the clock ended. */
  timedOut(): Outcome {
    this.drawing ??= 'draw'
    if (this.trace.elsewhere) return REJECTED
    const cause = process.memoryUsage().heapUsed > HEAP_LIMIT_MB * 2 ** 19 ? 'memory' : 'hang'
    this.ledger.stalled(this.key, cause)
    return { is: 'runaway', cause }
  }

  /** One whole call, within its limit. */
  async run(recipe: Recipe, limit: Limit): Promise<Outcome> {
    const started = withinLimit(limit.time, () => this.start(recipe, limit))
    const outcome = started === TIMED_OUT ? this.timedOut() : await started
    noteIdle()
    if (strays.seen) await nextTurn()
    return outcome
  }
}
