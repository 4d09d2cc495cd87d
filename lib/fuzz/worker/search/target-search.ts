import { now } from '../../../checks/evidence/real-time.js'
import { hasExtreme } from '../../../generate/shapes/tree.js'
import type { Finding } from '../../../search/calls/checked-target.js'
import type { Outcome } from '../../../search/calls/outcome.js'
import { TIMED_OUT, withinLimit } from '../../../search/calls/time-limit.js'
import { blameEnvironment } from '../../../search/constant-failures.js'
import { type Executor, type Input, runSearch, type Started, type Tried, type Verdicts } from '../../../search/loop.js'
import { noteLimit, type Progress } from '../../../search/progress.js'
import { Triage } from '../../../search/triage.js'
import { awaited, drive, isThenable, type Steps } from '../../../targets/calls/steps.js'
import { Confirmer } from '../confirm/confirm-failure.js'
import type { Limit, Runner } from '../execute/call-runner.js'
import { note, noteIdle } from '../journal.js'
import type { Job } from '../protocol.js'
import { nextTurn } from '../sandbox/fake-timers.js'
import { GuidedInputs } from './guided-inputs.js'

/** Turns of instrumented code for one call: as a rule, and once the target is known to hang on an odd input or on any. */
const FUEL = { usual: 2_000_000, afterOddHang: 200_000, afterHang: 20_000 }
/** Calls share one time guard for this many milliseconds, because setting it costs more than a cheap call. */
const BATCH_TIME = 25
/** A batch that takes this share of the limit on one call has met a slow input. */
const SLOW_SHARE = 0.25

/**
 * Noting an input in the journal costs more than a cheap call. So from this input on, only batches are noted. If the
 * worker dies in one, the next makes the same calls from the last snapshot on, and notes each.
 */
const BATCHES_NOTED_FROM = 64
const EARLY_CHECKPOINTS = [BATCHES_NOTED_FROM, 1024, 4096, 16_384]
const CHECKPOINT_INTERVAL = 32_768

/** Checkpoints fall at fixed inputs, so that a run that loses a worker goes on the same way every time. */
const checkpointAfter = (next: number): number =>
  EARLY_CHECKPOINTS.find((each) => next < each) ?? next - (next % CHECKPOINT_INTERVAL) + CHECKPOINT_INTERVAL

/** A target that is close to changed code which has not run gets up to this many times its calls. */
const NEAR_HUNK_FACTOR = 5

/** One job's share of the search. */
interface Slice {
  readonly job: Job
  end: number
  /** A call that was cut off waits for the next slice, which ends this one. */
  isPutOff: boolean
}

/** Some calls under one time guard. */
interface Batch {
  readonly limit: Limit
  /** The number of the input before which a checkpoint is due. */
  checkpoint: number
  readonly started: number
  /** When its calls ended, and any investigation began. */
  ended: number
  /** The input that is running, or ran last. */
  input?: Input
}

/** The search for one target's faults in a worker: it hands the loop its parts, and makes checkpoints. */
export class TargetSearch {
  private readonly source: GuidedInputs
  private readonly triage: Triage
  private readonly confirmer: Confirmer
  /** An asynchronous call leaves the time guard at its first `await`, so the coordinator watches it instead. */
  private isAsync = false
  private slice!: Slice
  private batch!: Batch

  constructor(
    private readonly runner: Runner,
    openPlain: () => Promise<Runner>,
    readonly progress: Progress,
    private readonly checkpoint: (progress: Progress) => Promise<void>,
  ) {
    progress.remarks.notes = [...new Set([...progress.remarks.notes, ...runner.checked.notes])]
    if (runner.changedCode) runner.changedCode.progress = progress
    progress.comparisons.standIns = [...runner.checked.standIns]
    for (const limit of runner.checked.target.node.notes ?? []) noteLimit(progress, limit)
    this.source = new GuidedInputs(runner, progress)
    this.triage = new Triage(runner.checked, progress)
    this.confirmer = new Confirmer(runner, openPlain, this.triage, progress)
  }

  get isFinished(): boolean {
    const { job } = this.slice
    if (!this.source.isSpent(job)) return false
    const { changedCode, assignment } = this.runner
    const goesOn = assignment.prepared.earlier?.mayGoOn && changedCode?.isNearMore
    return !goesOn || this.source.isSpent({ ...job, runs: job.runs * NEAR_HUNK_FACTOR })
  }

  snapshot(): Progress {
    this.source.snapshot(this.progress.counts.next >= BATCHES_NOTED_FROM)
    return this.progress
  }

  private limitOf({ timeout }: Job): Limit {
    const { cutShort } = this.progress.counts
    if (cutShort > 0)
      return { name: 'call', time: timeout, fuel: Math.max(FUEL.afterHang, FUEL.afterOddHang / cutShort) }
    return this.triage.runaways.some(({ isOdd }) => !isOdd)
      ? { name: 'again', time: timeout * SLOW_SHARE, fuel: FUEL.afterHang }
      : { name: 'call', time: timeout, fuel: this.triage.runaways.length > 0 ? FUEL.afterOddHang : FUEL.usual }
  }

  private start(input: Input): Outcome | Promise<Outcome> {
    this.batch.input = input
    const outcome = this.runner.start(input.recipe, this.batch.limit, (fault) =>
      this.triage.isNewFault(fault, input.recipe),
    )
    this.isAsync ||= isThenable(outcome)
    return outcome
  }

  private guarded(calls: () => Started | undefined): Started | undefined {
    const { runner, progress, batch } = this
    const time = batch.limit.time + BATCH_TIME
    runner.isBatchNoted = progress.counts.next >= BATCHES_NOTED_FROM && Object.keys(this.slice.job.endings).length === 0
    if (runner.isBatchNoted) note('batch', time)
    const started = withinLimit(time, calls)
    runner.isBatchNoted = false
    if (started !== TIMED_OUT) return started
    progress.counts.wasSlow = true
    return batch.input && { input: batch.input, outcome: runner.timedOut() }
  }

  private runBatch(calls: (hasRoom: () => boolean) => Started | undefined): Started | undefined {
    const { progress, isAsync } = this
    const start = now()
    const batch: Batch = {
      limit: this.limitOf(this.slice.job),
      checkpoint: checkpointAfter(progress.counts.next),
      started: start,
      ended: start,
    }
    this.batch = batch
    const hasTime = (): boolean => (isAsync ? batch.input === undefined : now() < start + BATCH_TIME)
    const hasRoom = (): boolean => progress.counts.next < batch.checkpoint && hasTime()
    const started = isAsync ? calls(hasRoom) : this.guarded(() => calls(hasRoom))
    batch.ended = now()
    if (batch.ended - start > this.slice.job.timeout * SLOW_SHARE) this.noteSlow(batch)
    return started
  }

  /** Allocating for a huge number counts no turns, and may stay just within the limit each time. */
  private noteSlow(batch: Batch): void {
    const isExtreme = batch.input !== undefined && hasExtreme(this.runner.checked.shape, batch.input.recipe)
    // The clock must not make the inputs differ between a worker that dies and the one that repeats its calls.
    const isRepeating = this.slice.job.deaths.some((key) => key !== 'outside')
    if (!isExtreme || isRepeating || this.source.keepsNumbersSmall) return
    this.progress.counts.wasSlow = true
    batch.checkpoint = 0
  }

  private pause(): Promise<unknown> | undefined {
    const isDue = this.progress.counts.next >= this.batch.checkpoint
    if (this.isAsync && !isDue) return undefined
    noteIdle()
    return isDue ? this.checkpoint(this.snapshot()) : nextTurn()
  }

  private *admit(tried: Tried): Steps<boolean> {
    const { slice } = this
    noteIdle()
    slice.isPutOff = tried.outcome.is === 'runaway' && slice.job.defers && this.source.putOff(tried.input.recipe)
    if (slice.isPutOff) return false
    // If the time runs out before the verdict, the coordinator must know that there was none.
    if (tried.outcome.is === 'runaway' && slice.job.deadline < Infinity)
      yield this.checkpoint({ ...this.progress, remarks: { ...this.progress.remarks, isUnconfirmed: true } })
    return yield* awaited(this.confirmer.admit(tried, slice.job))
  }

  private *confirm(trail: readonly Tried[]): Steps<Finding | undefined> {
    const { slice, batch } = this
    const found = yield* awaited(this.confirmer.confirm(trail, slice.job))
    // Without a budget for the run, looking into a finding does not cost the target its calls.
    if (slice.job.deadline === Infinity) slice.end += now() - batch.ended
    return found
  }

  private save(found: Finding): Promise<void> {
    this.triage.record(found)
    this.source.hasGained = true
    return this.checkpoint(this.snapshot())
  }

  /** Goes on until the job's calls or its time are used up. Returns whether anything new turned up. */
  async run(job: Job): Promise<boolean> {
    const { source, triage } = this
    const slice = { job, end: now() + job.slice, isPutOff: false }
    const branchesBefore = this.progress.coverage.covered.length
    this.slice = slice
    source.hasGained = false
    const executor: Executor = {
      start: (input) => this.start(input),
      batch: (calls) => this.runBatch(calls),
      pause: () => this.pause(),
      shrinking: (failed) => this.confirmer.shrinking(failed, job, now() - this.batch.started),
    }
    const verdicts: Verdicts<Finding> = {
      isNews: ({ input, outcome }) => outcome.is !== 'fault' || triage.isNewFault(outcome.fault, input.recipe),
      admit: (tried) => this.admit(tried),
      confirm: (trail) => this.confirm(trail),
      save: (found) => this.save(found),
    }
    const inputs = {
      isSpent: () => this.isFinished || slice.isPutOff || now() >= slice.end,
      next: () => {
        this.batch.input = undefined
        return source.next(job)
      },
      learn: (tried: Tried) => {
        source.learn(tried, job)
        this.runner.changedCode?.learn(tried.outcome, () => this.runner.checked.shape.save(tried.input.recipe))
      },
    }
    await drive(runSearch({ shape: this.runner.checked.shape, source: inputs, executor, verdicts }))
    noteIdle()
    blameEnvironment(this.progress)
    return source.hasGained || source.covered.length > branchesBefore
  }
}
