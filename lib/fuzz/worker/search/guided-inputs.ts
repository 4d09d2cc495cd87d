import { describeThrown, isOverflow } from '../../../checks/evidence/frames.js'
import { once } from '../../../generate/descriptors/codec.js'
import { Draw } from '../../../generate/shapes/draw.js'
import { isGenerationError } from '../../../generate/shapes/errors.js'
import { clip } from '../../../generate/shapes/print.js'
import { MISFIT, type Recipe } from '../../../generate/shapes/shape.js'
import { signaturesAt } from '../../../reflect/graph/graph.js'
import { noteEnding } from '../../../search/constant-failures.js'
import { Guide } from '../../../search/guidance/guide.js'
import { seeded } from '../../../search/guidance/seeds.js'
import type { Input, Tried } from '../../../search/loop.js'
import { noteLimit, type Progress } from '../../../search/progress.js'
import { simpleInputsOf } from '../../../search/simple-inputs.js'
import { withFollowingText } from '../../../targets/calls/related.js'
import type { Runner } from '../execute/call-runner.js'
import type { Job } from '../protocol.js'

/** An input that takes more turns than this is not kept. */
const MAX_KEPT_TURNS = { usual: 200_000, onceSlow: 20_000 }
/** Once a target's calls have taken this many turns in all, or this many were cut off or used up the stack, its numbers are kept small. */
const COSTLY = { turns: 10_000_000, cutOff: 1, overflows: 3 }
const MAX_TIMEOUTS = 12
const MAX_BLOCKED = 100
/** Draws may come to nothing this many times for each call, after a first allowance. */
const DRAWS = { perCall: 4, allowance: 1000 }
const FEW_VALUES_SHARE = 0.4
const MAX_NOTES = 5
/** How many different messages of refusals are counted, and the length of each. */
const MAX_REFUSALS = 32
const MAX_REFUSAL = 300

/** A target's inputs in a worker, and the count of how they went. Each depends only on the seed and the calls before it. */
export class GuidedInputs {
  /** An input has reached something new. Whoever reads this clears it. */
  hasGained = false
  private guide: Guide
  private blockedCalls = 0
  private overflows = 0
  private readonly hasSequences: boolean
  private readonly returnsFunction: boolean
  private readonly simpleInputs = once(() => simpleInputsOf(this.runner.checked.target.calls))

  constructor(
    private readonly runner: Runner,
    private readonly progress: Progress,
  ) {
    const { node, signatures, graph } = runner.checked.target
    this.returnsFunction = signatures.some(({ returns }) => signaturesAt(graph, returns).length > 0)
    this.hasSequences =
      node.callable.form === 'member' ||
      signatures.some(({ methods }) => methods !== undefined) ||
      runner.checked.buildsState
    this.guide = this.guideFromProgress()
  }

  private guideFromProgress(): Guide {
    const { checked, table, assignment } = this.runner
    return new Guide(
      checked.shape,
      table,
      assignment.secretFilter,
      this.progress.inputs.corpus,
      assignment.prepared.earlier?.differing,
    )
  }

  get keepsNumbersSmall(): boolean {
    const { cutOff, cutShort, timeouts, turns, wasSlow = false } = this.progress.counts
    return wasSlow || cutOff + cutShort >= COSTLY.cutOff || timeouts > 0 || turns > COSTLY.turns
  }

  get covered(): number[] {
    return [...new Set([...this.progress.coverage.covered, ...this.guide.corpus.covered])]
  }

  isSpent({ runs }: Job): boolean {
    const { calls, next, timeouts } = this.progress.counts
    const { pending } = this.progress.inputs
    const { obstacle } = this.progress.remarks
    if (timeouts >= MAX_TIMEOUTS && calls < runs)
      noteLimit(
        this.progress,
        `It was stopped after ${MAX_TIMEOUTS} calls that ran out of time. --timeout gives each more.`,
      )
    if (obstacle !== undefined || timeouts >= MAX_TIMEOUTS || this.blockedCalls >= MAX_BLOCKED) return true
    return pending.length === 0 && (calls >= runs || next > calls * DRAWS.perCall + DRAWS.allowance)
  }

  next(job: Job): Input | undefined {
    const { pending } = this.progress.inputs
    const { replays } = this.guide
    const origin = pending.length > 0 ? 'failures' : replays.length > 0 ? 'corpus' : 'drawn'
    try {
      const recipe = origin === 'drawn' ? this.draw(job) : origin === 'corpus' ? replays.pop() : this.loadFailure()
      return recipe === MISFIT ? undefined : { recipe, origin }
    } catch (error) {
      // A constructor that refuses a changed argument, or a filter without luck, only costs this input.
      if (isGenerationError(error)) this.note(error.message.split('\n')[0])
      return undefined
    }
  }

  private note(message: string): void {
    const { notes } = this.progress.remarks
    if (notes.length < MAX_NOTES && !notes.includes(message)) notes.push(message)
  }

  private loadFailure(): Recipe {
    const saved = this.progress.inputs.pending.shift()!
    const recipe = this.runner.checked.shape.load(saved)
    if (recipe === MISFIT) this.progress.inputs.misfits.push(saved)
    return recipe
  }

  private draw({ seed, endings, guided }: Job): Recipe {
    const { progress, runner } = this
    const draw = new Draw(seed, progress.counts.next)
    runner.drawing = `draw ${progress.counts.next}`
    progress.counts.next++
    if (!runner.isBatchNoted && endings[runner.drawing]) {
      progress.counts.wasSlow = true
      return MISFIT
    }
    const { shape, target, firstInputs } = runner.checked
    const seeds = (guided && target.node.seeds) || []
    const number = progress.counts.next - 1
    if (number < firstInputs.length) return shape.load(firstInputs[number])
    if (number < firstInputs.length + seeds.length) {
      const recipe = seeded(target.calls, seeds[number - firstInputs.length])
      if (recipe !== MISFIT) progress.counts.seeds++
      return recipe === MISFIT ? recipe : shape.load(target.calls.save(recipe))
    }
    const simple = this.simpleInputs()[number - firstInputs.length - seeds.length]
    if (simple !== undefined) return shape.load(simple)
    draw.fuzzing.isOn = true
    draw.fuzzing.fewValues = this.hasSequences && draw.chance(FEW_VALUES_SHARE)
    draw.fuzzing.smallNumbers = this.keepsNumbersSmall
    const recipe = guided ? this.guide.draw(draw, progress.counts.next) : shape.draw(draw)
    return this.returnsFunction ? withFollowingText(shape, recipe, draw) : recipe
  }

  learn({ input: { recipe, origin }, outcome }: Tried, { guided }: Job): void {
    const { progress, runner } = this
    const { trace, tracer, turns } = runner
    // A trial may go by the clock, which must not steer the search.
    if (trace.isTrial) {
      progress.counts.trials++
      return
    }
    if (trace.doubt) progress.remarks.unmetNeeds[trace.doubt] = trace.doubt
    noteEnding(progress, outcome, trace)
    const isReplay = origin === 'corpus'
    const hasOverflowed = trace.thrown instanceof RangeError && isOverflow(trace.thrown)
    const isCostly = hasOverflowed || turns >= MAX_KEPT_TURNS[this.keepsNumbersSmall ? 'onceSlow' : 'usual']
    const mayKeep = guided && outcome.is !== 'runaway' && !trace.wasCutShort && !isCostly
    if (hasOverflowed && ++this.overflows >= COSTLY.overflows) progress.counts.wasSlow = true
    // An input that is not kept looks new again after each snapshot, so it counts only for a branch.
    if (this.guide.corpus.consider(recipe, tracer, mayKeep) && mayKeep && !isReplay) this.hasGained = true
    if (!isReplay) {
      progress.counts.calls++
      progress.counts.turns += turns
      if (outcome.is === 'rejected') progress.counts.rejected++
    }
    if (trace.polluted && !trace.elsewhere)
      progress.remarks.pollution ??= `A call changed ${trace.polluted}: ${clip(runner.checked.print(recipe, trace), 300)}`
    if (outcome.is === 'rejected' && progress.counts.rejected * 2 >= progress.counts.calls)
      this.countRefusal(outcome.why)
    if (outcome.is === 'blocked') {
      this.blockedCalls++
      progress.remarks.blocked = [...new Set([...progress.remarks.blocked, outcome.effect])]
    }
    if (outcome.is === 'runaway') progress.counts.cutOff++
    if (trace.wasCutShort) progress.counts.cutShort++
    if (trace.elsewhere && tracer.stuckAt !== undefined) progress.counts.wasSlow = true
  }

  private countRefusal(why: string | undefined): void {
    const { refusals } = this.progress.remarks
    const { thrown } = this.runner.trace
    if (why === undefined && thrown === undefined) return
    const message = why ?? clip(describeThrown(thrown), MAX_REFUSAL)
    const known = refusals.find((each) => each.message === message)
    if (known) known.count++
    else if (refusals.length < MAX_REFUSALS) refusals.push({ message, isCause: why !== undefined, count: 1 })
  }

  /** Takes back a call that was cut off, so that the next slice starts with it. Returns whether it could. */
  putOff(recipe: Recipe): boolean {
    const { progress } = this
    const { shape } = this.runner.checked
    const input = shape.save(recipe)
    if (shape.load(input) === MISFIT) return false
    progress.inputs.pending.push(input)
    progress.counts.calls = Math.max(0, progress.counts.calls - 1)
    progress.counts.cutOff--
    return true
  }

  /** Writes the corpus into the progress. With `restarts`, what follows depends on the progress alone. */
  snapshot(restarts: boolean): void {
    this.progress.inputs.corpus = this.guide.save()
    this.progress.coverage.covered = this.covered
    this.progress.coverage.ran = [...new Set([...this.progress.coverage.ran, ...this.runner.tracer.statements])]
    if (restarts) this.guide = this.guideFromProgress()
  }
}
