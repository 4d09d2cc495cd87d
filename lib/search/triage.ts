import { faultKey, NEVER_SETTLES, type Outcome } from './calls/outcome.js'
import type { Recipe } from '../generate/shapes/shape.js'
import { type Case, confirm, investigateFault, investigateRunaway, type Verdict } from '../fuzz/worker/investigate.js'
import type { Found, Job, Progress } from '../fuzz/worker/protocol.js'
import type { Runner } from '../fuzz/worker/runner.js'

const MAX_INVESTIGATIONS = 40
const MAX_RUNAWAY_INVESTIGATIONS = 3

const isRunaway = ({ kind, message }: Found): boolean =>
  (kind === 'hang' && message !== NEVER_SETTLES) || kind === 'memory'

/** Decides which of a target's failed calls are worth investigating, and keeps one finding for each fault. */
export class Triage {
  private readonly looked = new Map<string, number>()

  constructor(
    private readonly runner: Runner,
    private readonly openPlain: Case['openPlain'],
    private readonly progress: Progress,
  ) {}

  get hasEverydayRunaway(): boolean {
    return this.progress.findings.some((each) => isRunaway(each) && !each.extreme)
  }

  private isExtreme(recipe: Recipe): boolean {
    return this.runner.subject.oddityOf(recipe) !== undefined
  }

  /** A fault is looked into once, and again if an everyday input shows what only an extreme one did. */
  isNews(key: string, recipe: Recipe): boolean {
    if (key in this.progress.lacks) return false
    const known = this.progress.findings.find((each) => faultKey(each) === key)
    const looks = this.looked.get(key) ?? (known ? 1 : 0)
    if (looks === 0) return this.progress.investigations < MAX_INVESTIGATIONS
    return looks < 3 && known?.extreme !== false && !this.isExtreme(recipe)
  }

  async verdictOn(recipe: Recipe, outcome: Outcome, job: Job): Promise<Verdict | undefined> {
    const { runner, openPlain, progress } = this
    const theCase = { runner, openPlain, job }
    if (runner.assignment.discretion.isLearnt(runner.subject.shape, recipe)) return undefined
    const look = (key: string): number => this.looked.set(key, (this.looked.get(key) ?? 0) + 1).get(key)!
    if (outcome.is === 'fault') return (look(faultKey(outcome.fault)), investigateFault(theCase, recipe, outcome.fault))
    if (outcome.is !== 'runaway') return undefined
    if (outcome.location === undefined) progress.stalls++
    const known = progress.findings.filter(isRunaway)
    const isKnown = known.some(
      ({ location, extreme }) => (outcome.location ?? location) === location && (!extreme || this.isExtreme(recipe)),
    )
    if (isKnown || (known.length > 0 && look(`runaway ${outcome.location}`) > 1)) return undefined
    if (look('runaway') > MAX_RUNAWAY_INVESTIGATIONS) {
      if (known.length > 0) return undefined
      // The target has only been slow so far, so the plain code gets the input first.
      const { outcome: plain } = await confirm(theCase, recipe)
      if (plain.is !== 'runaway') return { outcome: plain }
    }
    return investigateRunaway(theCase, recipe, outcome.location)
  }

  /** Adds a finding. Of two for one fault, the first stays, unless only the second has an everyday input. */
  record(found: Found): void {
    const { progress } = this
    const { fallback } = this.runner.subject.judge
    // A runaway is not always caught in its loop, nor by the same limit, and is the same one all the same.
    const isSame = (each: Found): boolean =>
      isRunaway(each) && isRunaway(found)
        ? [found.location, fallback].includes(each.location) || found.location === fallback
        : faultKey(each) === faultKey(found)
    const known = progress.findings.findIndex(isSame)
    if (known < 0) progress.findings.push(found)
    else if (progress.findings[known].extreme && !found.extreme) progress.findings[known] = found
    progress.investigations++
  }
}
