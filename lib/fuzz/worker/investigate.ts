import { type Fault, isSameFault, type Outcome } from '../../search/calls/outcome.js'
import { CONFIRM_FACTOR } from '../../search/calls/time-limit.js'
import { MISFIT, type Recipe } from '../../generate/shapes/shape.js'
import { shrink } from '../../generate/shrink/shrink.js'
import { now, wallClock } from './clock.js'
import { type Found, HEAP_LIMIT_MB, type Job } from './protocol.js'
import type { Limit, Runner } from './runner.js'
import { hasExtreme } from '../../generate/shapes/tree.js'
import { enlargements, withPlainItems } from '../../generate/shrink/enlarge.js'
import { HOOKS } from '../../search/guidance/probes.js'
import { demotedIfUntyped, lackBehind } from './experiments.js'
import { lackIn } from './lacks.js'
import { watchHeap } from './heap.js'

/** The turns after which a candidate counts as not ending while a hang is shrunk. */
const SHRINK_FUEL = 300_000
/** The time that shrinking one finding may take, as a multiple of the limit on one call. */
const SHRINK_BUDGET = 5
/** Each death costs a new worker, so one shrink stops after this many. */
const MAX_DEATHS = 3

export interface Case {
  readonly runner: Runner
  /** A fresh instance of the module without instrumentation, as the user's own script would run it. */
  readonly openPlain: () => Promise<Runner>
  readonly job: Job
}

export type Verdict =
  | { readonly found: Found; readonly lack?: undefined }
  /** `lack` is what the environment lacks, if that is all that the fault shows. */
  | { readonly outcome: Outcome; readonly found?: undefined; readonly lack?: string }

/** Every input that still failed while shrinking, largest first. */
async function shrinkTrail(
  { runner, job }: Case,
  start: Recipe,
  limit: Limit,
  stillFails: (outcome: Outcome) => boolean,
): Promise<Recipe[]> {
  const trail = [start]
  const search = shrink(runner.subject.shape, start)
  const end = now() + Math.max(2000, job.timeout * SHRINK_BUDGET)
  let deaths = 0
  for (let step = search.next(); !step.done && now() < end && wallClock() < job.deadline + 500;) {
    const outcome = await runner.run(step.value, limit)
    const fails = stillFails(outcome)
    if (fails) trail.push(step.value)
    if (job.deaths.includes(runner.key) && ++deaths === MAX_DEATHS) break
    step = search.next(fails)
  }
  return trail
}

/** Runs an input once more, alone, on the plain code, with the longer limit. */
export async function confirm(
  { runner, openPlain, job }: Case,
  recipe: Recipe,
): Promise<{ outcome: Outcome; plain: Runner }> {
  const plain = await openPlain()
  const again = plain.subject.shape.load(runner.subject.shape.save(recipe))
  const limit = { name: 'confirm', time: job.timeout * CONFIRM_FACTOR, fuel: Infinity, growth: watchHeap() }
  const [used, input] = again === MISFIT ? [runner, recipe] : [plain, again]
  const outcome = await used.run(input, limit)
  if (outcome.is !== 'runaway' || !outcome.isGrowing) return { outcome, plain: used }
  // On a busy machine, a call that is filling the heap needs longer to show it.
  const longer = { ...limit, name: 'fill', time: limit.time * CONFIRM_FACTOR, growth: watchHeap(), isLast: true }
  return { outcome: await used.run(input, longer), plain: used }
}

function found({ subject }: Runner, fault: Fault, recipe: Recipe, traced: Runner): { found: Found } {
  return {
    found: {
      ...subject.assess(fault, recipe),
      call: subject.print(recipe, traced.trace),
      input: subject.shape.save(recipe),
    },
  }
}

/** Larger forms of the smallest input, but no extreme one in place of an everyday `original`. */
function withMargin(
  {
    runner: {
      subject: { shape },
    },
  }: Case,
  smallest: Recipe,
  original: Recipe,
  least: number,
): Recipe[] {
  return enlargements(shape, smallest, least).filter((each) => hasExtreme(shape, original) || !hasExtreme(shape, each))
}

export async function investigateFault(theCase: Case, recipe: Recipe, fault: Fault): Promise<Verdict> {
  const { runner, job } = theCase
  const plainLack = lackIn(fault, runner.assignment.work.declared)
  if (plainLack !== undefined) return { outcome: { is: 'fault', fault }, lack: plainLack }
  const limit = { name: 'shrink', time: job.timeout, fuel: 20_000_000 }
  const trail = await shrinkTrail(theCase, recipe, limit, (outcome) => isSameFault(outcome, fault))
  const isOverflow = fault.message.includes('Maximum call stack')
  const larger = isOverflow ? withMargin(theCase, trail.at(-1), recipe, 500) : []
  for (const input of new Set([...larger, trail.at(-1), withPlainItems(runner.subject.shape, recipe), recipe])) {
    const { outcome, plain } = await confirm(theCase, input)
    if (outcome.is !== 'fault' || outcome.fault.kind !== fault.kind) continue
    const verdict = found(runner, outcome.fault, input, plain)
    const again = async (changed: Recipe): Promise<Outcome> => (await confirm(theCase, changed)).outcome
    const lack = await lackBehind(outcome.fault, plain, () => again(input))
    if (lack !== undefined) return { outcome, lack }
    return { found: await demotedIfUntyped(verdict.found, runner.subject.shape, input, again) }
  }
  // Probes use stack, and can't be seen from a function that was turned into text.
  if (isOverflow || fault.message.includes(HOOKS)) return { outcome: { is: 'returned' } }
  await runner.run(trail.at(-1), limit)
  const because = 'It shows only after other calls, or not every time.'
  return found(runner, { ...fault, because, severity: 'warning' }, trail.at(-1), runner)
}

/** Counting turns finds the smallest input that is slow. The real limit then decides which input on the way hangs. */
export async function investigateRunaway(
  theCase: Case,
  recipe: Recipe,
  location: string | undefined,
): Promise<Verdict> {
  const { runner, job } = theCase
  const limit = { name: 'shrink', time: Math.max(50, job.timeout / 10), fuel: SHRINK_FUEL }
  const isStuck = (outcome: Outcome): boolean => outcome.is === 'runaway'
  const trail = (await shrinkTrail(theCase, recipe, limit, isStuck)).toReversed()
  let outcome: Outcome = { is: 'returned' }
  const onTheWay = [2, 5, 11].map((index) => trail[index] ?? recipe)
  const plainer = withPlainItems(runner.subject.shape, recipe)
  for (const input of new Set([
    trail[0],
    ...withMargin(theCase, trail[0], recipe, 12),
    ...onTheWay.filter((each) => each !== recipe),
    plainer,
    recipe,
  ])) {
    const tried = await confirm(theCase, input)
    outcome = tried.outcome
    if (outcome.is === 'fault' && outcome.fault.kind !== 'nan') return found(runner, outcome.fault, input, tried.plain)
    if (outcome.is !== 'runaway') continue
    const where = await runner.run(input, { ...limit, name: 'locate', time: job.timeout })
    const messages = {
      hang: `No end within ${(job.timeout * CONFIRM_FACTOR) / 1000} s`,
      memory: `The heap limit of ${HEAP_LIMIT_MB} MB was reached`,
    }
    const place = (where.is === 'runaway' ? where.location : undefined) ?? location ?? runner.subject.judge.fallback
    return found(
      runner,
      { kind: outcome.cause, severity: 'error', message: messages[outcome.cause], location: place },
      input,
      tried.plain,
    )
  }
  return { outcome }
}
