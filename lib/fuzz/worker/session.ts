import { faultKey, type Outcome } from '../../search/calls/outcome.js'
import { isThenable } from '../../checks/evidence/steps.js'
import { TIMED_OUT, withinLimit } from '../../search/calls/time-limit.js'
import { describeThrown } from '../../search/calls/verdict.js'
import { Corpus } from '../../search/guidance/corpus.js'
import { Mutator } from '../../search/guidance/mutate.js'
import type { ProbeTable } from '../../search/guidance/probes.js'
import { Draw } from '../../generate/shapes/draw.js'
import { isGenerationError } from '../../generate/shapes/errors.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { hasExtreme } from '../../generate/shapes/tree.js'
import { nextTurn, now } from './clock.js'
import type { Case } from './investigate.js'
import { note, noteIdle } from './journal.js'
import type { Job, Progress } from './protocol.js'
import type { Limit, Runner } from './runner.js'
import { Triage } from '../../search/triage.js'
import { clip } from '../../generate/shapes/print.js'
import type { Json } from '../../generate/shapes/stored.js'

/** Turns of instrumented code: for a first try, once a hang is known, for an input worth keeping, and before taming. */
const FUEL = { first: 20_000_000, known: 500_000, kept: 200_000, tame: 100_000_000 }
/** Calls share one time guard for this many milliseconds, because setting it costs more than a cheap call. */
const BATCH_TIME = 25
const MAX_STALLS = 12
const MAX_BLOCKED = 100
/** How many different messages of refusals are counted, and the length of each. */
const MAX_REFUSALS = 32
const MAX_REFUSAL = 300

/**
 * Noting an input in the journal costs more than a cheap call. So from this input on, only batches are noted. If the
 * worker dies in one, the next makes the same calls from the last snapshot on, and notes each.
 */
const QUIET_FROM = 256

interface Step {
  readonly recipe: Recipe
  readonly isReplay: boolean
  /** A promise for a call that has not been counted yet. */
  readonly outcome: Outcome | Promise<Outcome>
}

/** The search for one target's faults. Each input depends only on the seed, its number, and the calls before it. */
export class Session {
  private readonly shape: Shape
  private readonly triage: Triage
  private corpus!: Corpus
  private mutator!: Mutator
  private replays!: Recipe[]
  private current: Recipe = MISFIT
  private isAsync = false
  private gained = false
  private hasDeferred = false
  private blockedCalls = 0
  /** The milliseconds spent on shrinking and confirming. */
  private investigating = 0
  private job!: Job

  constructor(
    private readonly runner: Runner,
    openPlain: Case['openPlain'],
    private readonly table: ProbeTable,
    readonly progress: Progress,
    private readonly checkpoint: (progress: Progress) => Promise<void>,
  ) {
    this.shape = runner.subject.shape
    this.triage = new Triage(runner, openPlain, progress)
    progress.notes = [...new Set([...progress.notes, ...runner.subject.notes])]
    this.startFromProgress()
  }

  private startFromProgress(): void {
    this.corpus = new Corpus(this.table, this.shape, this.runner.assignment.discretion)
    this.mutator = new Mutator(this.shape, this.corpus)
    this.replays = this.progress.corpus
      .map((input) => this.shape.load(JSON.parse(input) as Json))
      .filter((recipe) => recipe !== MISFIT)
      .toReversed()
  }

  private get isTame(): boolean {
    const { cutOff, stalls, turns, wasSlow = false } = this.progress
    return wasSlow || cutOff >= 2 || stalls > 0 || turns > FUEL.tame
  }

  private get limit(): Limit {
    return this.triage.hasEverydayRunaway
      ? { name: 'again', time: this.job.timeout / 4, fuel: FUEL.known }
      : { name: 'call', time: this.job.timeout, fuel: FUEL.first }
  }

  private draw(): Recipe {
    const { progress, job } = this
    const saved = progress.pending.shift()
    if (saved !== undefined) {
      const recipe = this.shape.load(saved)
      if (recipe === MISFIT) progress.misfits.push(saved)
      return recipe
    }
    const draw = new Draw(job.seed, progress.next)
    this.runner.drawing = `draw ${progress.next++}`
    if (!this.runner.isQuiet && job.fatalities[this.runner.drawing]) {
      progress.wasSlow = true
      return MISFIT
    }
    draw.tame = this.isTame
    if (job.guided && draw.chance(0.7)) draw.hints = this.corpus.hints
    const mutant = job.guided && draw.chance(Math.min(0.85, progress.next / 400)) ? this.mutator.next(draw) : MISFIT
    return mutant === MISFIT ? this.shape.draw(draw) : mutant
  }

  get isFinished(): boolean {
    const { calls, next, pending, obstacle, stalls } = this.progress
    if (obstacle !== undefined || stalls >= MAX_STALLS || this.blockedCalls >= MAX_BLOCKED) return true
    return pending.length === 0 && (calls >= this.job.runs || next > calls * 4 + 1000)
  }

  /** Makes calls until one needs more than counting. */
  private batch(end: number, limit: Limit): Step | undefined {
    const { progress } = this
    const pause = nextPause(progress.next)
    while (!this.isFinished && progress.next < pause && now() < end) {
      const isReplay = this.replays.length > 0 && progress.pending.length === 0
      this.current = MISFIT
      const recipe = isReplay ? this.replays.pop() : this.drawOrNote()
      if (recipe === MISFIT) continue
      this.current = recipe
      const outcome = this.runner.start(recipe, limit)
      if (isThenable(outcome) || !this.count(recipe, outcome, isReplay)) return { recipe, outcome, isReplay }
      if (this.isAsync) break
    }
    return undefined
  }

  private drawOrNote(): Recipe {
    try {
      return this.draw()
    } catch (error) {
      // A constructor that refuses a changed argument, or a filter without luck, only costs this input.
      if (isGenerationError(error) && this.progress.notes.length < 5)
        this.progress.notes = [...new Set([...this.progress.notes, error.message.split('\n')[0]])]
      return MISFIT
    }
  }

  /** Counts a call, and returns whether that is all there is to do about it. */
  private count(recipe: Recipe, outcome: Outcome, isReplay: boolean): boolean {
    const { progress, runner } = this
    const turns = Math.min(this.limit.fuel, this.limit.fuel - runner.tracer.fuel)
    const keep = this.job.guided && outcome.is !== 'runaway' && turns < FUEL.kept
    // An input that is not kept looks new again after each snapshot, so it counts only for a branch, in `run`.
    if (this.corpus.consider(recipe, runner.tracer, keep) && keep && !isReplay) this.gained = true
    if (!isReplay) {
      progress.calls++
      progress.turns += turns
      if (outcome.is === 'rejected') progress.rejected++
    }
    if (runner.trace.polluted && !runner.trace.elsewhere)
      progress.pollution ??= `A call changed ${runner.trace.polluted}: ${clip(runner.subject.print(recipe, runner.trace), 300)}`
    if (outcome.is === 'rejected' && progress.rejected >= progress.calls) this.countRefusal(outcome.why)
    if (outcome.is === 'blocked') {
      this.blockedCalls++
      progress.blocked = [...new Set([...progress.blocked, outcome.effect])]
    }
    if (outcome.is === 'runaway') progress.cutOff++
    if (runner.trace.elsewhere && runner.tracer.stuckAt !== undefined) progress.wasSlow = true
    return outcome.is === 'fault' ? !this.triage.isNews(faultKey(outcome.fault), recipe) : outcome.is !== 'runaway'
  }

  private countRefusal(why: string | undefined): void {
    const { refusals } = this.progress
    const { thrown } = this.runner.trace
    if (why === undefined && thrown === undefined) return
    const message = why ?? `It rejected every call, most often with: ${clip(describeThrown(thrown), MAX_REFUSAL)}`
    const known = refusals.find(([each]) => each === message)
    if (known) known[1]++
    else if (refusals.length < MAX_REFUSALS) refusals.push([message, 1])
  }

  /** Takes back a call that was cut off, so that the next slice starts with it. Returns whether it could. */
  private defer(recipe: Recipe): boolean {
    const { progress, shape } = this
    const input = shape.save(recipe)
    if (shape.load(input) === MISFIT) return false
    progress.pending.push(input)
    progress.calls = Math.max(0, progress.calls - 1)
    progress.cutOff--
    return true
  }

  private async lookInto(recipe: Recipe, outcome: Outcome): Promise<void> {
    const { progress } = this
    noteIdle()
    this.hasDeferred = outcome.is === 'runaway' && this.job.defers && this.defer(recipe)
    if (this.hasDeferred) return
    const start = now()
    const verdict = await this.triage.verdictOn(recipe, outcome, this.job)
    this.investigating += now() - start
    const slow = verdict && !verdict.found && outcome.is === 'runaway' ? verdict.outcome : undefined
    if (slow?.is === 'rejected') progress.rejected++
    if (verdict?.lack && outcome.is === 'fault') progress.lacks[faultKey(outcome.fault)] = verdict.lack
    if (!verdict?.found) return
    this.triage.record(verdict.found)
    this.gained = true
    await this.checkpoint(this.snapshot())
  }

  snapshot(): Progress {
    const { progress, corpus, shape } = this
    progress.corpus = [...corpus.recipes, ...this.replays].map((recipe) => JSON.stringify(shape.save(recipe)))
    progress.covered = [...new Set([...progress.covered, ...corpus.covered])]
    // What follows must depend on the snapshot alone, for another worker to repeat it.
    if (progress.next >= QUIET_FROM) this.startFromProgress()
    return progress
  }

  /** Goes on until the job's calls or its time are used up. Returns whether anything new turned up. */
  async run(job: Job): Promise<boolean> {
    this.job = job
    this.gained = this.hasDeferred = false
    const covered = new Set(this.progress.covered)
    let end = now() + job.slice
    while (!this.isFinished && !this.hasDeferred && now() < end) {
      const [{ limit }, start] = [this, now()]
      const pause = nextPause(this.progress.next)
      const batch = (): Step | undefined => this.batch(Math.min(end, now() + BATCH_TIME), limit)
      // An asynchronous call leaves the guard at its first `await`, so the coordinator watches it instead.
      const step = this.isAsync ? batch() : this.guarded(batch, limit.time + BATCH_TIME)
      // Allocating for a huge number counts no turns, and may stay just within the limit each time.
      const isSlow = now() - start > job.timeout / 4 && this.current !== MISFIT && hasExtreme(this.shape, this.current)
      // The clock must not make the inputs differ between a worker that dies and the one that repeats its calls.
      const tames = isSlow && !this.isTame && job.deaths.every((key) => key === 'outside')
      if (step === TIMED_OUT || tames) this.progress.wasSlow = true
      const before = this.investigating
      if (step !== TIMED_OUT) await this.follow(step)
      else if (this.current !== MISFIT) await this.followStall(this.current)
      // Without a budget for the run, looking into a finding does not cost the target its calls.
      if (job.deadline === Infinity) end += this.investigating - before
      const isDue = tames || this.progress.next >= pause
      if (this.isAsync && !isDue) continue
      noteIdle()
      await (isDue ? this.checkpoint(this.snapshot()) : nextTurn())
    }
    noteIdle()
    return this.gained || [...this.progress.covered, ...this.corpus.covered].some((id) => !covered.has(id))
  }

  private guarded(batch: () => Step | undefined, time: number): Step | undefined | typeof TIMED_OUT {
    const { runner, progress, job } = this
    runner.isQuiet = progress.next >= QUIET_FROM && Object.keys(job.fatalities).length === 0
    if (runner.isQuiet) note('batch', time)
    const step = withinLimit(time, batch)
    runner.isQuiet = false
    return step
  }

  private async followStall(recipe: Recipe): Promise<void> {
    const outcome = this.runner.timedOut()
    if (!this.count(recipe, outcome, false)) await this.lookInto(recipe, outcome)
  }

  private async follow(step: Step | undefined): Promise<void> {
    if (!step) return
    const isPending = isThenable(step.outcome)
    const outcome = await step.outcome
    this.isAsync ||= isPending
    if (!isPending || !this.count(step.recipe, outcome, step.isReplay)) await this.lookInto(step.recipe, outcome)
  }
}

/** Checkpoints fall at fixed inputs, so that a run that loses a worker goes on the same way every time. */
const nextPause = (next: number): number =>
  [256, 1024, 4096, 16_384].find((pause) => next < pause) ?? next - (next % 32_768) + 32_768
