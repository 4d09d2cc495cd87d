import { type Fault, faultKey, isRunaway } from '../checks/fault.js'
import type { Recipe } from '../generate/shapes/shape.js'
import type { CheckedTarget, Finding } from './calls/checked-target.js'
import { isOdd } from './calls/input-facts.js'
import { noteLimit, type Progress } from './progress.js'

const MAX_CONFIRMATIONS = 40
/** How often one fault is looked into, in the hope of an everyday input for it. */
const MAX_LOOKS = 3

/** Decides which of a target's failed calls are worth investigating, and keeps one finding for each fault. */
export class Triage {
  private readonly looks = new Map<string, number>()

  constructor(
    private readonly checked: CheckedTarget,
    private readonly progress: Progress,
  ) {}

  get runaways(): Finding[] {
    return this.progress.findings.filter(isRunaway)
  }

  /** Counts one more look at something, and returns how many it has had. */
  look(key: string): number {
    const count = (this.looks.get(key) ?? 0) + 1
    this.looks.set(key, count)
    return count
  }

  /** A fault is looked into once, and again if an everyday input shows what only an odd one did. */
  isNewFault(fault: Fault, recipe: Recipe): boolean {
    const { unmetNeeds } = this.progress.remarks
    const { findings } = this.progress
    const { confirmations } = this.progress.counts
    const key = faultKey(fault)
    if (key in unmetNeeds) return false
    const known = findings.find((each) => faultKey(each) === key)
    const looks = this.looks.get(key) ?? (known ? 1 : 0)
    if (looks === 0 && confirmations >= MAX_CONFIRMATIONS)
      noteLimit(
        this.progress,
        `It has more faults than are shown: only ${MAX_CONFIRMATIONS} are looked into. Fix these, and run again.`,
      )
    if (looks === 0) return confirmations < MAX_CONFIRMATIONS
    if (fault.isDegenerate) return false
    return looks < MAX_LOOKS && known?.isOdd !== false && !known?.facts.guessedLaw && !isOdd(this.checked.shape, recipe)
  }

  /** `location` is the loop that a call was cut off in, if that is known. */
  isNewRunaway(location: string | undefined, recipe: Recipe): boolean {
    const { runaways } = this
    const isKnown = (each: Finding): boolean =>
      (location === undefined || location === each.location) && (!each.isOdd || isOdd(this.checked.shape, recipe))
    if (runaways.some(isKnown)) return false
    return runaways.length === 0 || this.look(`runaway ${location}`) === 1
  }

  /** Adds a finding. Of two for one fault, the first stays, unless only the second has an everyday input. */
  record(found: Finding): void {
    if (this.checked.ignores(found)) return
    const { findings } = this.progress
    const { fallback } = this.checked.target
    // A runaway is not always caught in its loop, nor by the same limit, and is the same one all the same.
    const isSame = (each: Finding): boolean =>
      isRunaway(each) && isRunaway(found)
        ? [found.location, fallback].includes(each.location) || found.location === fallback
        : faultKey(each) === faultKey(found)
    const known = findings.findIndex(isSame)
    if (known < 0) findings.push(found)
    else if (findings[known].isOdd && !found.isOdd) findings[known] = found
    this.progress.counts.confirmations++
  }
}
