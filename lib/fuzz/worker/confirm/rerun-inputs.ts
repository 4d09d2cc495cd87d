import { now } from '../../../checks/evidence/real-time.js'
import { answerOf } from '../../../checks/fault.js'
import { Secrets } from '../../../files/secrets.js'
import { MISFIT, type Recipe } from '../../../generate/shapes/shape.js'
import { shrink } from '../../../generate/shrink/shrink.js'
import type { Finding } from '../../../search/calls/checked-target.js'
import { Guesses } from '../../../search/calls/guesses.js'
import { CONFIRM_FACTOR } from '../../../search/calls/time-limit.js'
import { SecretFilter } from '../../../search/guidance/secret-filter.js'
import { Runner } from '../execute/call-runner.js'
import { Executable } from '../loader/evaluate-bundle.js'
import type { Reply, Rerun } from '../protocol.js'

/** In milliseconds. */
const SHRINK_TIME = 2000

function open({ prepared, target, standIns }: Rerun): Promise<Runner> {
  const versions = [prepared, prepared.earlier!.prepared].map(
    ({ plain, module }) => new Executable(plain, module.module),
  )
  return Runner.open(versions, {
    prepared,
    target: prepared.module.targets[target],
    log: { endings: {}, stalled: () => undefined, met: () => undefined },
    secretFilter: new SecretFilter(new Secrets(prepared.known), versions[0].table),
    guesses: new Guesses([]),
    standIns: new Set(standIns),
  })
}

async function differenceOn(runner: Runner, recipe: Recipe, timeout: number): Promise<Finding | undefined> {
  const outcome = await runner.run(
    recipe,
    { name: 'rerun', time: timeout * CONFIRM_FACTOR, fuel: Infinity },
    () => true,
  )
  const isDifference = outcome.is === 'fault' && outcome.fault.before !== undefined
  return isDifference ? runner.checked.found(outcome.fault, recipe, runner.trace) : undefined
}

async function shrunk(runner: Runner, recipe: Recipe, found: Finding, timeout: number): Promise<Finding> {
  const candidates = shrink(runner.checked.shape, recipe)
  const end = now() + SHRINK_TIME
  let smallest = found
  for (let step = candidates.next(); !step.done && now() < end;) {
    const smaller = await differenceOn(runner, step.value, timeout)
    const isBetter = smaller !== undefined && (smallest.isOdd || !smaller.isOdd)
    if (isBetter) smallest = smaller
    step = candidates.next(isBetter)
  }
  return smallest
}

/** Runs stored inputs on fresh instances of two versions, up to the first that does not go as expected. */
export async function rerunInputs(rerun: Rerun): Promise<Reply> {
  const { inputs, answers, shrinks, timeout } = rerun
  const runner = await open(rerun)
  for (const [index, input] of inputs.entries()) {
    const recipe = runner.checked.shape.load(input)
    if (recipe === MISFIT) return { is: 'rerun', first: { index } }
    const found = await differenceOn(runner, recipe, timeout)
    const answer = found && answerOf(found)
    if (answer !== answers?.[index])
      return {
        is: 'rerun',
        first: { index, found: found && shrinks ? await shrunk(runner, recipe, found, timeout) : found },
      }
    // Two versions that crash alike agree too, though that clears no changed code.
    const hasAgreed = runner.changedCode!.hasAgreed || runner.trace.thrown !== undefined
    if (!found && !hasAgreed) return { is: 'rerun', first: { index } }
  }
  return { is: 'rerun' }
}
