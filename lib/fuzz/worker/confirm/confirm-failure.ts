import { now } from '../../../checks/evidence/real-time.js'
import { type Fault, faultKey } from '../../../checks/fault.js'
import { checkNamed, faultOfCutOff } from '../../../checks/index.js'
import { isError, withFacts } from '../../../checks/severity.js'
import { MISFIT, type Recipe } from '../../../generate/shapes/shape.js'
import { hasExtreme } from '../../../generate/shapes/tree.js'
import { enlargements, withPlainItems } from '../../../generate/shrink/enlarge.js'
import type { Finding } from '../../../search/calls/checked-target.js'
import { feedsEndlessly, hasOnlyUntypedAnswers } from '../../../search/calls/input-facts.js'
import { type Outcome, sameAs, type Wanted } from '../../../search/calls/outcome.js'
import { HOOKS } from '../../../search/guidance/probes.js'
import type { Executor, Tried } from '../../../search/loop.js'
import { noteLimit, type Progress } from '../../../search/progress.js'
import type { Triage } from '../../../search/triage.js'
import { awaited, type Steps } from '../../../targets/calls/steps.js'
import type { Need } from '../../../targets/kind.js'
import { needNamedBy } from '../environment/diagnose-missing-global.js'
import type { Limit, Runner } from '../execute/call-runner.js'
import type { Job } from '../protocol.js'
import { wallClock } from '../sandbox/fake-timers.js'
import { faultBehind, needBehind, withCallerFacts, withTypeFacts } from './blame-environment-or-types.js'
import { hasPassedBy } from './reached-statements.js'
import { type Ending, runToTheEnd, takesTheUsualTime } from './retry-with-longer-limits.js'

/** The turns that a candidate gets while a fault is shrunk, and after which it counts as not ending while a hang is. */
const SHRINK_FUEL = { fault: 5_000_000, runaway: 40_000 }
/** Shrinking one finding may take this many times the limit on one call, and at least this many milliseconds. */
const SHRINK_TIME = { calls: 5, least: 2000 }
/** A smaller input that takes far longer than the one that failed is not on the way to that fault. */
const CANDIDATE_TIME = { calls: 3, least: 100 }
/** The share of that time for a hang, each of whose candidates is slow. */
const RUNAWAY_SHARE = 0.15
/** The milliseconds past the run's deadline for which shrinking goes on. */
const OVERTIME = 500
/** Each death costs a new worker, so one shrink stops after this many. */
const MAX_DEATHS = 3
/** Shrinking a fault also stops once the clock has had to end this many candidates. */
const MAX_TIMEOUTS = 8
const MAX_HANG_CONFIRMATIONS = 3
/** From these sizes on, a number is taken to be what uses up the stack, or the time. */
const LEAST_SIZE = { stack: 500, time: 12 }

const NOTHING: Wanted = () => false

const recipesOf = (trail: readonly Tried[]): Recipe[] => trail.map(({ input }) => input.recipe)

const runawayLimit = ({ timeout }: Job): Limit => ({
  name: 'shrink',
  time: Math.max(25, timeout / 20),
  fuel: SHRINK_FUEL.runaway,
})

/** Finds out whether a failed call is a finding, by running it again on a fresh module without instrumentation. */
export class Confirmer {
  constructor(
    private readonly runner: Runner,
    private readonly openPlain: () => Promise<Runner>,
    private readonly triage: Triage,
    private readonly progress: Progress,
  ) {}

  /** Whether a failure is worth shrinking. */
  async admit({ input: { recipe }, outcome }: Tried, job: Job): Promise<boolean> {
    const { runner, triage, progress } = this
    if (outcome.is === 'fault') {
      triage.look(faultKey(outcome.fault))
      return !this.isUnmetNeed(outcome.fault, needNamedBy(outcome.fault, runner.assignment.prepared.declared))
    }
    if (outcome.is !== 'runaway') return false
    if (outcome.location === undefined) progress.counts.timeouts++
    if (!triage.isNewRunaway(outcome.location, recipe)) return false
    if (triage.look('runaway') <= MAX_HANG_CONFIRMATIONS) return true
    if (triage.runaways.length > 0)
      noteLimit(
        progress,
        `It may have more hangs than are shown: only ${MAX_HANG_CONFIRMATIONS} slow calls are looked into.`,
      )
    // A target that has only been slow so far gets the input on the plain code first.
    return triage.runaways.length === 0 && this.isStuck((await this.runAlone(recipe, job, NOTHING, true)).outcome)
  }

  private isUnmetNeed(fault: Fault, need: Need | undefined): boolean {
    if (need) this.progress.remarks.unmetNeeds[faultKey(fault)] = need.reason
    this.progress.remarks.needsDom ||= need?.isDom
    return need !== undefined
  }

  /** Takes the outcome of a longer try at a call that was cut off. */
  private isStuck(outcome: Outcome): boolean {
    if (outcome.is === 'rejected') this.progress.counts.rejected++
    return outcome.is === 'runaway'
  }

  /** `took` is no less than the milliseconds of the call that failed. */
  shrinking({ outcome }: Tried, job: Job, took: number): ReturnType<Executor['shrinking']> {
    const { runner } = this
    const limit =
      outcome.is === 'fault'
        ? {
            name: 'shrink',
            time: Math.min(job.timeout, CANDIDATE_TIME.least + CANDIDATE_TIME.calls * took),
            fuel: SHRINK_FUEL[outcome.fault.exhausts === 'time' ? 'runaway' : 'fault'],
          }
        : runawayLimit(job)
    const wanted = outcome.is === 'fault' ? sameAs(outcome.fault) : NOTHING
    const share = outcome.is === 'runaway' ? RUNAWAY_SHARE : 1
    const end = now() + share * Math.max(SHRINK_TIME.least, job.timeout * SHRINK_TIME.calls)
    let [deaths, timeouts] = [0, 0]
    return {
      *run({ recipe }): Steps<Outcome> {
        const result = yield* awaited(runner.run(recipe, limit, wanted))
        if (job.deaths.length > 0 && job.deaths.includes(runner.key)) deaths++
        if (outcome.is === 'fault' && result.is === 'runaway' && result.location === undefined) timeouts++
        return result
      },
      isOver: () =>
        deaths >= MAX_DEATHS || timeouts >= MAX_TIMEOUTS || now() >= end || wallClock() >= job.deadline + OVERTIME,
    }
  }

  async confirm(trail: readonly Tried[], job: Job): Promise<Finding | undefined> {
    const { runner } = this
    const [{ outcome }] = trail
    const found = await (outcome.is === 'fault'
      ? this.confirmFault(trail, outcome.fault, job)
      : this.confirmRunaway(recipesOf(trail), (outcome as { location?: string }).location, job))
    if (found?.before === undefined) return found
    await runner.run(trail.at(-1)!.input.recipe, { ...runawayLimit(job), name: 'locate', time: job.timeout }, NOTHING)
    // The plain code, which has confirmed it, has no probes to tell what ran.
    const { sites, suspects } = (trail.at(-1)!.outcome as { fault?: Fault }).fault ?? {}
    const entered = runner.tracer.branches.filter((id) => runner.table.at(id).kind === 'function')
    return { ...found, sites, suspects, entered }
  }

  /** Runs an input once more, alone, on the plain code. */
  private async runAlone(recipe: Recipe, job: Job, wanted: Wanted, wasCutOff = false): Promise<Ending> {
    const { shape } = this.runner.checked
    const plain = await this.openPlain()
    const loaded = plain.checked.shape.load(shape.save(recipe))
    const [used, input] = loaded === MISFIT ? [this.runner, recipe] : [plain, loaded]
    const expected = wasCutOff ? (hasExtreme(shape, recipe) ? 'extreme' : 'slow') : 'quick'
    return runToTheEnd(used, input, { wanted, expected, timeout: job.timeout, hasTime: job.deadline === Infinity })
  }

  /** Larger forms of the smallest input, but no extreme one in place of an everyday `original`. */
  private withMargin(smallest: Recipe, original: Recipe, least: number): Recipe[] {
    const { shape } = this.runner.checked
    const larger = enlargements(shape, smallest, least)
    return hasExtreme(shape, original) ? larger : larger.filter((each) => !hasExtreme(shape, each))
  }

  private async confirmFault(trail: readonly Tried[], fault: Fault, job: Job): Promise<Finding | undefined> {
    const { runner } = this
    const { checked } = runner
    const [original, smallest] = [trail[0].input.recipe, trail.at(-1)!.input.recipe]
    const wanted: Wanted = ({ check, cause }) => check === fault.check && cause === fault.cause
    const again = async (recipe: Recipe): Promise<Outcome> => (await this.runAlone(recipe, job, wanted)).outcome
    const larger = fault.exhausts === 'stack' ? this.withMargin(smallest, original, LEAST_SIZE.stack) : []
    for (const recipe of new Set([...larger, smallest, withPlainItems(checked.shape, original), original])) {
      const { outcome, used } = await this.runAlone(recipe, job, wanted)
      const seen = trail.find(({ input }) => input.recipe === recipe)?.outcome
      // Of two versions, the one that did not end has now filled the heap.
      if (outcome.is === 'runaway' && fault.exhausts === 'time' && seen?.is === 'fault')
        return checked.found(seen.fault, recipe, used.trace)
      if (outcome.is === 'blocked') return undefined
      if (outcome.is !== 'fault' || !wanted(outcome.fault)) continue
      const found = checked.found(outcome.fault, recipe, used.trace)
      if (fault.exhausts === 'stack' && feedsEndlessly(checked.shape, recipe)) return undefined
      if (fault.before !== undefined) return found
      const need = await needBehind(outcome.fault, used, () => again(recipe))
      if (this.isUnmetNeed(fault, need))
        return faultBehind(
          need!,
          outcome.fault,
          [...new Set([recipe, original])],
          (input) => this.runAlone(input, job, isError),
          checked,
        )
      const passesBy = async (other: Recipe): Promise<boolean> => {
        const { is } = await runner.run(other, { name: 'reach', time: job.timeout, fuel: SHRINK_FUEL.fault }, NOTHING)
        return (is === 'returned' || is === 'rejected') && hasPassedBy(runner, found.location)
      }
      const typed = checkNamed(fault.check).trustsTypes
        ? await withTypeFacts(found, checked.shape, recipe, again, passesBy)
        : found
      if (typed.facts.restsOnAny && hasOnlyUntypedAnswers(checked.shape, recipe)) return undefined
      return withCallerFacts(typed, checked, again)
    }
    // Probes use stack, and can't be seen from a function that was turned into text.
    if (fault.exhausts === 'stack' || fault.message.includes(HOOKS) || !checkNamed(fault.check).trustsTypes)
      return undefined
    await runner.run(smallest, { name: 'shrink', time: job.timeout, fuel: SHRINK_FUEL.fault }, wanted)
    return checked.found(withFacts({ ...fault, call: undefined }, { isUnrepeated: true }), smallest, runner.trace)
  }

  /** Counting turns has found the smallest input that is slow. The real limit decides which input on the way hangs. */
  private async confirmRunaway(
    trail: readonly Recipe[],
    loop: string | undefined,
    job: Job,
  ): Promise<Finding | undefined> {
    const { runner } = this
    const { checked } = runner
    const [original, smallest] = [trail[0], trail.at(-1)]
    const isExtreme = (recipe: Recipe): boolean => hasExtreme(checked.shape, recipe)
    const all = this.withMargin(smallest, original, LEAST_SIZE.time)
    // An extreme input gets only a short try, so it must lie far beyond the smallest slow one.
    const larger = all.filter((recipe, index) => !isExtreme(recipe) || index >= all.length - 2)
    const again = async (recipe: Recipe): Promise<Outcome> => (await this.runAlone(recipe, job, isError, true)).outcome
    const wasTried = new Set<string>()
    let last: Outcome | undefined
    for (const recipe of new Set([smallest, ...larger, withPlainItems(checked.shape, original), original])) {
      if (wasTried.has(JSON.stringify(checked.shape.save(recipe)))) continue
      const { outcome, used, limit, hasWaited } = await this.runAlone(recipe, job, isError, true)
      last = outcome
      wasTried.add(JSON.stringify(checked.shape.save(recipe)))
      if (outcome.is === 'fault') return checked.found(outcome.fault, recipe, used.trace)
      if (outcome.is !== 'runaway') continue
      if (hasWaited && !isExtreme(recipe)) return undefined
      const { trace } = used
      const where = await runner.run(recipe, { ...runawayLimit(job), name: 'locate', time: job.timeout }, NOTHING)
      const ownLoop = (where.is === 'runaway' ? where.location : undefined) ?? loop
      // Work outside the project's loops may be slow by design, as the hash of a password is.
      const mayBeUsual = ownLoop === undefined && outcome.by === 'time' && job.deadline === Infinity
      if (mayBeUsual && (await takesTheUsualTime(runner, recipe, job.timeout))) return undefined
      const location = ownLoop ?? checked.target.fallback
      const fault = withFacts(faultOfCutOff({ by: outcome.by, limit }, location), { exhaustsSize: recipe !== smallest })
      return withCallerFacts(checked.found(fault, recipe, trace), checked, again)
    }
    this.isStuck(last!)
    return undefined
  }
}
