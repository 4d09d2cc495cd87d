import { type Fault, faultKey, isRunaway } from '../../../checks/fault.js'
import { isError, withFacts } from '../../../checks/severity.js'
import { MISFIT, type Recipe, type Shape } from '../../../generate/shapes/shape.js'
import { doubtsAbout, isUnchecked } from '../../../generate/shapes/unchecked.js'
import type { CheckedTarget, Finding } from '../../../search/calls/checked-target.js'
import { isUntyped, withCatchAllValues, withPresentValues } from '../../../search/calls/input-facts.js'
import type { Outcome } from '../../../search/calls/outcome.js'
import type { Need } from '../../../targets/kind.js'
import { withSupplied } from '../environment/record-and-supply-needs.js'
import type { Runner } from '../execute/call-runner.js'
import type { Ending } from './retry-with-longer-limits.js'

// Each of these changes one thing about a confirmed fault and runs it again, to learn what the fault is due to.

const MAX_SUPPLIED = 6

const shows = (outcome: Outcome, { message, location }: Fault | Finding): boolean =>
  outcome.is === 'fault' && outcome.fault.message === message && outcome.fault.location === location

/** What the environment lacks, if the fault goes once that is supplied. `plain` has just shown the fault. */
export async function needBehind(
  fault: Fault,
  plain: Runner,
  again: () => Promise<Outcome>,
): Promise<Need | undefined> {
  // An empty variable takes the same branches as an unset one. Only a parser wants more than that.
  const placeholders = fault.message.includes('Invalid URL') ? ['', 'http://localhost/'] : ['']
  const missed = plain.missed
  const suspects = missed.filter((need) => !need.group || need === missed.find(({ group }) => group === need.group))
  for (const need of suspects.slice(0, MAX_SUPPLIED)) {
    for (const placeholder of placeholders) {
      const outcome = await withSupplied([need], placeholder, again).catch(() => undefined)
      if (outcome && !shows(outcome, fault)) return need
    }
  }
  return undefined
}

/** Values of several forms. A fault that shows with each of them is not due to any. */
const PLACEHOLDERS = ['1', 'http://user:word@localhost:1/a.b,c;d=e f-g_h|i', '{"a":[1]}', 'true', '']

/** A second fault that lies behind one which an unset variable caused, and that shows whatever the variable holds. */
export async function faultBehind(
  need: Need,
  first: Fault,
  recipes: readonly Recipe[],
  run: (recipe: Recipe) => Promise<Ending>,
  checked: CheckedTarget,
): Promise<Finding | undefined> {
  for (const recipe of need.variable === undefined ? [] : recipes) {
    const supplied = [need]
    const attempt = (placeholder: string): Promise<Ending | undefined> =>
      withSupplied(supplied, placeholder, () => run(recipe)).catch(() => undefined)
    let ending = await attempt(PLACEHOLDERS[0])
    // The second fault may be for want of another variable.
    while (ending && supplied.length < MAX_SUPPLIED) {
      const more = ending.used.missed.find(({ key }) => !supplied.some((each) => each.key === key))
      if (!more) break
      supplied.push(more)
      ending = await attempt(PLACEHOLDERS[0])
    }
    if (ending?.outcome.is !== 'fault' || shows(ending.outcome, first)) continue
    const { fault } = ending.outcome
    const found = checked.found(fault, recipe, ending.used.trace)
    let isSteady = supplied.every(({ variable }) => variable !== undefined)
    for (const placeholder of PLACEHOLDERS.slice(1))
      isSteady &&= [await attempt(placeholder)].every((other) => other && shows(other.outcome, fault))
    if (isSteady) return { ...found, message: `${found.message} (once ${need.variable} is set)` }
  }
  return undefined
}

/** The code has a branch of its own for `undefined`, and the fault lies there: no other value gets to its statement. */
async function liesInBranchForAbsence(
  shape: Shape,
  recipe: Recipe,
  passesBy: (recipe: Recipe) => Promise<boolean>,
): Promise<boolean> {
  const others = withPresentValues(shape, recipe)
  for (const other of others) if (!(await passesBy(other))) return false
  return others.length > 0
}

/**
 * `any` does not say what callers pass, and nor does a brand whose rules are not known. A fault rests on such a value
 * if it goes when that has every member.
 */
export async function withTypeFacts(
  found: Finding,
  shape: Shape,
  recipe: Recipe,
  again: (recipe: Recipe) => Promise<Outcome>,
  passesBy: (recipe: Recipe) => Promise<boolean>,
): Promise<Finding> {
  const experiments = [
    [isUntyped, { restsOnAny: true }],
    [isUnchecked, { restsOnBrands: doubtsAbout(shape, recipe).join(' ') }],
  ] as const
  for (const [isWanted, facts] of isError(found) ? experiments : []) {
    const catchAll = withCatchAllValues(shape, recipe, isWanted)
    if (catchAll === MISFIT || shows(await again(catchAll), found)) continue
    const isMeant = isWanted === isUntyped && (await liesInBranchForAbsence(shape, recipe, passesBy))
    if (!isMeant) return withFacts(found, facts)
  }
  return found
}

/** Where all callers pass literals, it matters whether one of those shows the fault. */
export async function withCallerFacts(
  found: Finding,
  { target, shape }: CheckedTarget,
  again: (recipe: Recipe) => Promise<Outcome>,
): Promise<Finding> {
  const { literalCalls } = target.node
  if (!literalCalls || !isError(found)) return found
  for (const args of literalCalls) {
    const recipe = shape.load({ args })
    if (recipe === MISFIT) return found
    const outcome = await again(recipe)
    if (
      outcome.is === 'runaway'
        ? isRunaway(found)
        : outcome.is === 'fault' && faultKey(outcome.fault) === faultKey(found)
    )
      return found
  }
  return withFacts(found, { hasLiteralCallers: true })
}
