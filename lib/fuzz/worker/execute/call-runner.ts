import type { Earlier } from '../../../checks/check.js'
import { customChecks } from '../../../checks/custom.js'
import { rememberBuiltIns } from '../../../checks/evidence/built-ins.js'
import { now } from '../../../checks/evidence/real-time.js'
import { CHECKS, faultOfCutOff } from '../../../checks/index.js'
import { shownPath } from '../../../files/sources.js'
import { GenerationError } from '../../../generate/shapes/errors.js'
import type { Recipe } from '../../../generate/shapes/shape.js'
import type { TargetNode } from '../../../reflect/graph/module-graph.js'
import { CheckedTarget, type Setting } from '../../../search/calls/checked-target.js'
import type { Guesses } from '../../../search/calls/guesses.js'
import { judgeThrown } from '../../../search/calls/judge-thrown.js'
import { type Outcome, REJECTED, Trace, type Wanted } from '../../../search/calls/outcome.js'
import { TIMED_OUT, withinLimit } from '../../../search/calls/time-limit.js'
import { ConstructorHints } from '../../../search/guidance/constructor-hints.js'
import type { ProbeTable } from '../../../search/guidance/probes.js'
import type { SecretFilter } from '../../../search/guidance/secret-filter.js'
import { OUT_OF_FUEL, type Tracer } from '../../../search/guidance/tracer.js'
import { drive, isThenable } from '../../../targets/calls/steps.js'
import type { Need } from '../../../targets/kind.js'
import { clearStorage } from '../environment/dom.js'
import { mayMatter } from '../environment/diagnose-missing-global.js'
import { needs } from '../environment/record-and-supply-needs.js'
import { note, noteIdle } from '../journal.js'
import type { Executable } from '../loader/evaluate-bundle.js'
import { LOAD_LIMIT, type Loaded, loadPrepared, ofTheNewVersion } from '../loader/load-module.js'
import type { Endings, PreparedModule } from '../protocol.js'
import { attempts } from '../sandbox/block-effects.js'
import { fireLeftovers, nextTurn, passTime, resetTimeAndRandom } from '../sandbox/fake-timers.js'
import { fixTimeAndRandom } from '../sandbox/fix-clocks-and-crypto.js'
import { PENDING, settled } from './await-promise.js'
import { ChangedCodeCounts } from './changed-code-counts.js'
import { runOneVersion } from './run-one-version.js'

/** How long one call may take, in milliseconds and in turns of instrumented code. The name goes into the journal. */
export interface Limit {
  readonly name: string
  readonly time: number
  readonly fuel: number
  /** A longer run follows, which needs to know what this one did to the heap. So a later worker must repeat it. */
  readonly isTentative?: boolean
}

export interface EndingLog {
  readonly endings: Endings
  /** Records a run that used up its time, so that no later worker waits for it again. */
  readonly stalled: (key: string, cause: Endings[string]) => void
  /** Hears that a run was left out, because it is among the endings. */
  readonly met: (key: string) => void
}

export interface Assignment {
  readonly prepared: PreparedModule
  readonly target: TargetNode
  readonly log: EndingLog
  readonly secretFilter: SecretFilter
  readonly guesses: Guesses
  /** For a runner that only loads inputs: the choice of stand-ins that they were drawn with. */
  readonly standIns?: Setting['standIns']
}

/** Errors that nothing caught. `seen` stays set, and makes each later call wait a turn for its own. */
export const uncaught: { errors: unknown[]; seen: boolean } = { errors: [], seen: false }

const CONSTRUCTOR_FUEL = 200_000

const targetOf = (...parts: ConstructorParameters<typeof CheckedTarget>): CheckedTarget['target'] =>
  new CheckedTarget(...parts).target

function ofTheBase(error: unknown): never {
  if (error instanceof Error && error.message) error.message += '\nThat is in the version that it is compared with.'
  throw error
}

/** One target in one fresh instance of its module. */
export class Runner {
  readonly checked: CheckedTarget
  trace = new Trace()
  /** The caller has noted a whole batch in the journal, so no call of it is noted. */
  isBatchNoted = false
  private running: { readonly recipe: Recipe; readonly limit: Limit; key?: string } | undefined
  /** The journal's key while inputs are drawn, which may run constructors. */
  drawing: string | undefined = 'prepare'
  readonly tracer: Tracer
  readonly table: ProbeTable
  /** Where versions are compared. */
  readonly changedCode: ChangedCodeCounts | undefined
  private wasOffline: boolean
  private isConstructing = false
  private readonly log: EndingLog
  private readonly hints: ConstructorHints
  private readonly restoreBuiltIns = rememberBuiltIns()

  /** With two programs, the second is the version that the first is compared with. */
  static async open([executable, old]: readonly Executable[], assignment: Assignment): Promise<Runner> {
    const { prepared, log } = assignment
    if (old) fixTimeAndRandom()
    const loaded = await loadPrepared(executable, prepared, log.endings).catch((error: unknown) =>
      ofTheNewVersion(error, old && (() => loadPrepared(old, prepared.earlier!.prepared, log.endings))),
    )
    const earlier = old && (await loadPrepared(old, prepared.earlier!.prepared, log.endings, loaded).catch(ofTheBase))
    if (log.endings.prepare)
      throw new GenerationError('A constructor hangs or runs out of memory on everyday arguments.')
    note('prepare', LOAD_LIMIT)
    return new Runner(assignment, loaded, executable, earlier && [earlier, old])
  }

  private constructor(
    readonly assignment: Assignment,
    private readonly loaded: Loaded,
    { locate, table }: Executable,
    earlier: readonly [Loaded, Executable] | undefined,
  ) {
    const { prepared, target, log, secretFilter, standIns, guesses } = assignment
    const { module } = prepared
    this.tracer = loaded.instance.tracer
    this.table = table
    this.log = log
    this.wasOffline = loaded.wasOffline
    this.changedCode = prepared.earlier && new ChangedCodeCounts(prepared.earlier.sites, this.tracer)
    this.hints = new ConstructorHints(secretFilter)
    const contain = (construct: () => unknown): unknown => this.construct(construct)
    const checks = [...CHECKS, ...customChecks(loaded.checks, CHECKS, (file) => shownPath(file, prepared.cwd))]
    const setting = {
      ...loaded,
      locate,
      contain,
      passTime,
      standIns,
      hints: this.hints,
      home: module.module,
      checks,
      guesses,
      ignore: prepared.ignore,
      spellsOut: this.tracer.spellsOut,
    }
    this.checked = new CheckedTarget(target, module, {
      ...setting,
      earlier: earlier && this.earlierOf(setting, ...earlier),
    })
  }

  private earlierOf(setting: Setting, loaded: Loaded, { locate }: Executable): Setting['earlier'] {
    const { prepared, target } = this.assignment
    const {
      prepared: { module },
      pinned,
    } = prepared.earlier!
    const node = module.targets[prepared.module.targets.findIndex(({ name }) => name === target.name)]
    const own = { ...setting, ...loaded, locate, checks: [], home: module.module, standIns: undefined }
    try {
      const isolated: Earlier['isolated'] = (steps) =>
        runOneVersion(steps, this.tracer, this.running!.limit, this.trace, this.restoreBuiltIns)
      return {
        target: targetOf(node, module, own),
        pinned,
        isolated,
        listener: this.changedCode!,
        isCutOff: () => this.tracer.stuckAt !== undefined,
      }
    } catch (error) {
      // What neither version can be called with is not the old one's doing.
      targetOf(target, prepared.module, { ...setting, checks: [] })
      return ofTheBase(error)
    }
  }

  /** What the last call, and before it the modules, asked for in vain. The latest comes first. */
  get missed(): Need[] {
    const all = new Map([...this.loaded.missed, ...needs.missed.values()].map((each) => [each.key, each]))
    return [...all.values()].filter((each) => mayMatter(each, this.assignment.prepared.plain.code)).toReversed()
  }

  /** The turns that the last call took. */
  get turns(): number {
    if (this.trace.turnsOfVersions > 0) return this.trace.turnsOfVersions
    const fuel = this.running?.limit.fuel ?? 0
    return this.tracer.stuckAt === undefined ? Math.min(fuel, fuel - this.tracer.fuel) : fuel
  }

  private cutOff(by: 'death' | 'nothing to wait for'): Outcome {
    return { is: 'fault', fault: faultOfCutOff({ by }, this.checked.target.fallback) }
  }

  /** The journal's key for the run that is under way. */
  get key(): string {
    const { running, checked } = this
    return running
      ? (running.key ??= `${running.limit.name} ${JSON.stringify(checked.shape.save(running.recipe))}`)
      : ''
  }

  /** Runs a user's constructor. Within a call or another constructor, their limits hold for it. */
  private construct(make: () => unknown): unknown {
    if (this.drawing === undefined || this.isConstructing) return make()
    this.isConstructing = true
    if (!this.isBatchNoted) note(this.drawing, 2000)
    this.loaded.globals.enter()
    this.tracer.reset(CONSTRUCTOR_FUEL)
    resetTimeAndRandom()
    attempts.blocked = undefined
    // Most of the time of a constructor that refuses goes into its error's stack.
    const { stackTraceLimit } = Error
    Error.stackTraceLimit = 1
    try {
      const made = make()
      // A constructor that starts to connect in the background has failed too.
      if (attempts.blocked) throw new Error('blocked')
      return made
    } catch (error) {
      if (this.drawing === 'prepare') this.hints.learn(this.tracer)
      if (attempts.blocked) throw new Error(`it needs --allow ${String(attempts.blocked)}`, { cause: error })
      throw error === OUT_OF_FUEL ? new Error('it takes too long') : error
    } finally {
      this.isConstructing = false
      Error.stackTraceLimit = stackTraceLimit
      this.restoreBuiltIns()
    }
  }

  /** Starts a call. The caller bounds its synchronous part, with `withinLimit`. */
  start(recipe: Recipe, limit: Limit, wanted: Wanted): Outcome | Promise<Outcome> {
    this.loaded.globals.enter()
    this.running = { recipe, limit }
    this.trace = new Trace(wanted)
    this.tracer.reset(limit.fuel)
    this.changedCode?.start()
    const known = this.isBatchNoted ? undefined : this.log.endings[this.key]
    if (known) this.log.met(this.key)
    if (known === 'death') return this.cutOff(known)
    if (known) return { is: 'runaway', by: known }
    if (!this.isBatchNoted) note(this.key, limit.time)
    resetTimeAndRandom()
    attempts.blocked = attempts.exit = undefined
    uncaught.errors.length = 0
    if (needs.missed.size > 0) needs.missed.clear()
    clearStorage()
    const drawing = this.drawing
    this.drawing = undefined
    const outcome = drive(this.checked.run(recipe, this.trace))
    if (!isThenable(outcome) && !uncaught.seen) return this.finish(outcome, drawing)
    return this.wait(Promise.resolve(outcome), limit).then((result) => this.finish(result, drawing))
  }

  private async wait(outcome: Promise<Outcome>, limit: Limit): Promise<Outcome> {
    try {
      // Each version has waited by itself.
      if (this.checked.target.earlier) return await outcome
      const isOver = (): boolean =>
        uncaught.errors.length > 0 ||
        this.tracer.stuckAt !== undefined ||
        (attempts.blocked ?? attempts.exit) !== undefined
      const result = await settled(outcome, limit.time, isOver)
      if (uncaught.errors.length > 0) return judgeThrown(uncaught.errors[0], this.checked.target)
      // A client that lost its connection as it loaded, or in an earlier call, queues what it is asked.
      if (result === PENDING && this.wasOffline) return { is: 'blocked', effect: 'net' }
      // After other calls on an instance, it waits for a further one, as a lock waits for its release.
      const isLaterStep = this.trace.steps > 1 && this.checked.target.node.callable.form === 'member'
      if (result === PENDING) return isLaterStep ? REJECTED : this.cutOff('nothing to wait for')
      return result === TIMED_OUT ? (isOver() ? REJECTED : this.timedOut()) : result
    } catch (error) {
      return judgeThrown(error, this.checked.target)
    }
  }

  /** What the call did on the side outranks what it returned or threw. */
  private finish(given: Outcome, drawing: string | undefined): Outcome {
    let outcome = given
    try {
      if (outcome.is === 'returned') fireLeftovers()
    } catch (error) {
      outcome = judgeThrown(error, this.checked.target)
    }
    this.drawing = drawing
    const { stuckAt } = this.tracer
    this.wasOffline ||= attempts.blocked === 'net'
    if (attempts.blocked) return this.trace.elsewhere ? REJECTED : { is: 'blocked', effect: attempts.blocked }
    if (this.trace.elsewhere) return REJECTED
    if (stuckAt !== undefined) return { is: 'runaway', by: 'time', location: stuckAt }
    return attempts.exit ? judgeThrown(attempts.exit, this.checked.target) : outcome
  }

  /** The outcome of a run that the clock ended. */
  timedOut(): Outcome {
    this.drawing ??= 'draw'
    this.isConstructing = false
    this.restoreBuiltIns()
    const { elsewhere, stepStart = -Infinity } = this.trace
    const { time = 0, isTentative } = this.running?.limit ?? {}
    // Many steps that each take a while are no hang.
    if (elsewhere || now() - stepStart < time / 2) return REJECTED
    if (!isTentative) this.log.stalled(this.key, 'time')
    return { is: 'runaway', by: 'time' }
  }

  /** One whole call, within its limit. */
  async run(recipe: Recipe, limit: Limit, wanted: Wanted): Promise<Outcome> {
    const started = withinLimit(limit.time, () => this.start(recipe, limit, wanted))
    const outcome = started === TIMED_OUT ? this.timedOut() : await started
    noteIdle()
    if (uncaught.seen) await nextTurn()
    return outcome
  }
}
