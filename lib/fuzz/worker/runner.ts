import { type Outcome, REJECTED, Trace, type Wanted } from '../../search/calls/outcome.js'
import { drive, isThenable } from '../../checks/evidence/steps.js'
import { type Setting, Subject } from '../../search/calls/subject.js'
import { now, TIMED_OUT, withinLimit } from '../../search/calls/time-limit.js'
import { customChecks } from '../../checks/custom.js'
import { shownPath } from '../../files/sources.js'
import type { Guesses } from '../../search/calls/guesses.js'
import { CHECKS, faultOfCutOff } from '../../checks/index.js'
import type { ProbeTable } from '../../search/guidance/probes.js'
import { NO_PROVIDER } from './renderer.js'
import { hookIn, judgeThrown } from '../../search/calls/verdict.js'
import type { TargetNode } from '../../reflect/graph/module-graph.js'
import { ConstructorHints } from '../../search/guidance/constructor-hints.js'
import { OUT_OF_FUEL, type Tracer } from '../../search/guidance/tracer.js'
import { GenerationError } from '../../generate/shapes/errors.js'
import type { Recipe } from '../../generate/shapes/shape.js'
import { fireLeftovers, nextTurn, resetWorld } from './clock.js'
import { runApart } from './apart.js'
import { Blame } from './blame.js'
import { steadyTheWorld } from './steady.js'
import type { Earlier } from '../../checks/check.js'
import { attempts } from './containment.js'
import { note, noteIdle } from './journal.js'
import { LOAD_LIMIT, type Loaded, loadWork, ofTheNewVersion } from './loading.js'
import type { Program } from './program.js'
import { PENDING, settled } from './waiting.js'
import { type Absence, absences } from './absences.js'
import { clearStorage } from './page.js'
import { mayMatter } from './lacks.js'
import type { Discretion } from '../../search/guidance/discretion.js'
import type { Endings, Work } from './protocol.js'
import { rememberBuiltIns } from '../../checks/evidence/built-ins.js'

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
  readonly work: Work
  readonly target: TargetNode
  readonly log: EndingLog
  readonly discretion: Discretion
  readonly guesses: Guesses
  /** For a runner that only loads inputs: the choice of stand-ins that they were drawn with. */
  readonly standIns?: Setting['standIns']
}

/** Errors that nothing caught. `seen` stays set, and makes each later call wait a turn for its own. */
export const uncaught: { errors: unknown[]; seen: boolean } = { errors: [], seen: false }

const CONSTRUCTOR_FUEL = 200_000

const targetOf = (...parts: ConstructorParameters<typeof Subject>): Subject['target'] => new Subject(...parts).target

function ofTheBase(error: unknown): never {
  if (error instanceof Error && error.message) error.message += '\nThat is in the version that it is compared with.'
  throw error
}

/** One target in one fresh instance of its module. */
export class Runner {
  readonly subject: Subject
  trace = new Trace()
  /** The caller has noted a whole batch in the journal, so no call of it is noted. */
  isBatchNoted = false
  private running: { readonly recipe: Recipe; readonly limit: Limit; key?: string } | undefined
  /** The journal's key while inputs are drawn, which may run constructors. */
  drawing: string | undefined = 'prepare'
  readonly tracer: Tracer
  readonly table: ProbeTable
  /** Where versions are compared. */
  readonly blame: Blame | undefined
  private readonly log: EndingLog
  private readonly hints: ConstructorHints
  private readonly restoreBuiltIns = rememberBuiltIns()

  /** With two programs, the second is the version that the first is compared with. */
  static async open([program, old]: readonly Program[], assignment: Assignment): Promise<Runner> {
    const { work, log } = assignment
    if (old) steadyTheWorld()
    const loaded = await loadWork(program, work, log.endings).catch((error: unknown) =>
      ofTheNewVersion(error, old && (() => loadWork(old, work.earlier!.work, log.endings))),
    )
    const earlier = old && (await loadWork(old, work.earlier!.work, log.endings, loaded).catch(ofTheBase))
    if (log.endings.prepare)
      throw new GenerationError('A constructor hangs or runs out of memory on everyday arguments.')
    note('prepare', LOAD_LIMIT)
    return new Runner(assignment, loaded, program, earlier && [earlier, old])
  }

  private constructor(
    readonly assignment: Assignment,
    private readonly loaded: Loaded,
    { locate, table }: Program,
    earlier: readonly [Loaded, Program] | undefined,
  ) {
    const { work, target, log, discretion, standIns, guesses } = assignment
    const { module } = work
    this.tracer = loaded.instance.tracer
    this.table = table
    this.log = log
    this.blame = work.earlier && new Blame(work.earlier.sites, this.tracer)
    this.hints = new ConstructorHints(discretion)
    const contain = (construct: () => unknown): unknown => this.construct(construct)
    const checks = [...CHECKS, ...customChecks(loaded.checks, CHECKS, (file) => shownPath(file, work.cwd))]
    const setting = {
      ...loaded,
      locate,
      contain,
      standIns,
      hints: this.hints,
      home: module.module,
      checks,
      guesses,
      ignore: work.ignore,
      hasHooks: work.hasHooks,
      spellsOut: this.tracer.spellsOut,
    }
    this.subject = new Subject(target, module, { ...setting, earlier: earlier && this.earlierOf(setting, ...earlier) })
  }

  private earlierOf(setting: Setting, loaded: Loaded, { locate }: Program): Setting['earlier'] {
    const { work, target } = this.assignment
    const {
      work: { module },
      pinned,
    } = work.earlier!
    const node = module.targets[work.module.targets.findIndex(({ name }) => name === target.name)]
    const own = { ...setting, ...loaded, locate, checks: [], home: module.module, standIns: undefined }
    try {
      const apart: Earlier['apart'] = (steps) =>
        runApart(steps, this.tracer, this.running!.limit, this.trace, this.restoreBuiltIns)
      return {
        target: targetOf(node, module, own),
        pinned,
        apart,
        witness: this.blame!,
        isCutOff: () => this.tracer.stuckAt !== undefined,
      }
    } catch (error) {
      // What neither version can be called with is not the old one's doing.
      targetOf(target, work.module, { ...setting, checks: [] })
      return ofTheBase(error)
    }
  }

  /** What the last call, and before it the modules, asked for in vain. The latest comes first. */
  get missed(): Absence[] {
    const all = new Map([...this.loaded.missed, ...absences.missed.values()].map((each) => [each.key, each]))
    return [...all.values()].filter((each) => mayMatter(each, this.assignment.work.plain.code)).toReversed()
  }

  /** The turns that the last call took. */
  get turns(): number {
    if (this.trace.turnsApart > 0) return this.trace.turnsApart
    const fuel = this.running?.limit.fuel ?? 0
    return this.tracer.stuckAt === undefined ? Math.min(fuel, fuel - this.tracer.fuel) : fuel
  }

  private cutOff(by: 'death' | 'nothing to wait for'): Outcome {
    return { is: 'fault', fault: faultOfCutOff({ by }, this.subject.target.fallback) }
  }

  /** The journal's key for the run that is under way. */
  get key(): string {
    const { running, subject } = this
    return running
      ? (running.key ??= `${running.limit.name} ${JSON.stringify(subject.shape.save(running.recipe))}`)
      : ''
  }

  /** Runs a user's constructor. Within a call, the limits of the call hold for it. */
  private construct(make: () => unknown): unknown {
    if (this.drawing === undefined) return make()
    if (!this.isBatchNoted) note(this.drawing, 2000)
    this.loaded.globals.enter()
    this.tracer.reset(CONSTRUCTOR_FUEL)
    resetWorld()
    attempts.blocked = undefined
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
      this.restoreBuiltIns()
    }
  }

  /** Starts a call. The caller bounds its synchronous part, with `withinLimit`. */
  start(recipe: Recipe, limit: Limit, wanted: Wanted): Outcome | Promise<Outcome> {
    this.loaded.globals.enter()
    this.running = { recipe, limit }
    this.trace = new Trace(wanted)
    this.tracer.reset(limit.fuel)
    this.blame?.start()
    const known = this.isBatchNoted ? undefined : this.log.endings[this.key]
    if (known) this.log.met(this.key)
    if (known === 'death') return this.cutOff(known)
    if (known) return { is: 'runaway', by: known }
    if (!this.isBatchNoted) note(this.key, limit.time)
    resetWorld()
    attempts.blocked = attempts.exit = undefined
    uncaught.errors.length = 0
    if (absences.missed.size > 0) absences.missed.clear()
    clearStorage()
    const drawing = this.drawing
    this.drawing = undefined
    const outcome = drive(this.subject.run(recipe, this.trace))
    if (!isThenable(outcome) && !uncaught.seen) return this.finish(outcome, drawing)
    return this.wait(Promise.resolve(outcome), limit).then((result) => this.finish(result, drawing))
  }

  private async wait(outcome: Promise<Outcome>, limit: Limit): Promise<Outcome> {
    try {
      // Each version has waited by itself.
      if (this.subject.target.earlier) return await outcome
      const isOver = (): boolean =>
        uncaught.errors.length > 0 ||
        this.tracer.stuckAt !== undefined ||
        (attempts.blocked ?? attempts.exit) !== undefined
      const result = await settled(outcome, limit.time, isOver)
      if (uncaught.errors.length > 0) return judgeThrown(uncaught.errors[0], this.subject.target)
      if (result === PENDING) return this.cutOff('nothing to wait for')
      return result === TIMED_OUT ? (isOver() ? REJECTED : this.timedOut()) : result
    } catch (error) {
      return judgeThrown(error, this.subject.target)
    }
  }

  /** What the call did on the side outranks what it returned or threw. */
  private finish(given: Outcome, drawing: string | undefined): Outcome {
    let outcome = given
    try {
      if (outcome.is === 'returned') fireLeftovers()
    } catch (error) {
      outcome = judgeThrown(error, this.subject.target)
    }
    this.drawing = drawing
    const { stuckAt } = this.tracer
    if (attempts.blocked) return this.trace.elsewhere ? REJECTED : { is: 'blocked', effect: attempts.blocked }
    if (this.trace.elsewhere) return REJECTED
    if (stuckAt !== undefined) return { is: 'runaway', by: 'time', location: stuckAt }
    if (outcome.is === 'fault' && this.missesProvider()) return { is: 'rejected', why: NO_PROVIDER }
    return attempts.exit ? judgeThrown(attempts.exit, this.subject.target) : outcome
  }

  /** A dependency's hook crashed after some context turned out to be empty. */
  private missesProvider(): boolean {
    const isContext = (key: string): boolean => key.startsWith('context')
    return [...absences.missed.keys()].some(isContext) && hookIn(this.trace.thrown) !== undefined
  }

  /** The outcome of a run that the clock ended. */
  timedOut(): Outcome {
    this.drawing ??= 'draw'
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
