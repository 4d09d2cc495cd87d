import { doubtsAbout, isUnchecked } from '../../generate/shapes/unchecked.js'
import { isUntyped, withObligingValues } from '../../search/calls/oddities.js'
import { demoted, type Fault } from '../../checks/fault.js'
import type { Outcome } from '../../search/calls/outcome.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { type Absence, withSupplied } from './absences.js'
import type { Found, Subject } from '../../search/calls/subject.js'
import type { Ending } from './last-try.js'
import type { Runner } from './runner.js'

// Each of these changes one thing about a confirmed fault and runs it again, to learn what the fault is due to.

const MAX_SUPPLIED = 6

const shows = (outcome: Outcome, { message, location }: Fault | Found): boolean =>
  outcome.is === 'fault' && outcome.fault.message === message && outcome.fault.location === location

/** What the environment lacks, if the fault goes once that is supplied. `plain` has just shown the fault. */
export async function absenceBehind(
  fault: Fault,
  plain: Runner,
  again: () => Promise<Outcome>,
): Promise<Absence | undefined> {
  // An empty variable takes the same branches as an unset one. Only a parser wants more than that.
  const placeholders = fault.message.includes('Invalid URL') ? ['', 'http://localhost/'] : ['']
  const missed = plain.missed
  // A context that was read earlier belongs to another component, which a made-up value would only break.
  const lastContext = missed.find(({ key }) => key.startsWith('context'))
  const suspects = missed.filter((each) => !each.key.startsWith('context') || each === lastContext)
  for (const absence of suspects.slice(0, MAX_SUPPLIED)) {
    for (const placeholder of placeholders) {
      const outcome = await withSupplied([absence], placeholder, again).catch(() => undefined)
      if (outcome && !shows(outcome, fault)) return absence
    }
  }
  return undefined
}

/** Values of several forms. A fault that shows with each of them is not due to any. */
const PLACEHOLDERS = ['1', 'http://user:word@localhost:1/a.b,c;d=e f-g_h|i', '{"a":[1]}', 'true', '']

/** A second fault that lies behind one which an unset variable caused, and that shows whatever the variable holds. */
export async function faultBehind(
  absence: Absence,
  first: Fault,
  recipes: readonly Recipe[],
  run: (recipe: Recipe) => Promise<Ending>,
  subject: Subject,
): Promise<Found | undefined> {
  for (const recipe of absence.variable === undefined ? [] : recipes) {
    const supplied = [absence]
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
    const found = subject.found(fault, recipe, ending.used.trace)
    let isSteady = supplied.every(({ variable }) => variable !== undefined)
    for (const placeholder of PLACEHOLDERS.slice(1))
      isSteady &&= [await attempt(placeholder)].every((other) => other && shows(other.outcome, fault))
    if (isSteady) return { ...found, message: `${found.message} (once ${absence.variable} is set)` }
  }
  return undefined
}

/**
 * `any` does not say what callers pass, and nor does a brand whose rules are not known. So a fault is no error if it
 * goes when such a value has every member.
 */
export async function demotedIfUntyped(
  found: Found,
  shape: Shape,
  recipe: Recipe,
  again: (recipe: Recipe) => Promise<Outcome>,
): Promise<Found> {
  const reasons = [
    [isUntyped, 'It needs an odd value where the type is any.'],
    [isUnchecked, doubtsAbout(shape, recipe).join(' ')],
  ] as const
  for (const [isWanted, because] of found.severity === 'error' ? reasons : []) {
    const obliging = withObligingValues(shape, recipe, isWanted)
    if (obliging !== MISFIT && !shows(await again(obliging), found)) return demoted(found, because)
  }
  return found
}
