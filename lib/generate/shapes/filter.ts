import { Draw, type Hints } from './draw.js'
import { GenerationError } from './errors.js'
import { type Growth, growthOf } from './growth.js'
import { drawIfPossible } from './list.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import type { Json } from './stored.js'
import { type Narrow, type Variety, varietyOf } from './variety.js'
import { Wrapper } from './wrapper.js'

export interface FilterRules {
  readonly accepts: (value: never) => boolean
  /** The error for when nothing is accepted. It gets the last value that was refused. */
  readonly refusal: (refused: unknown) => string
  readonly hints?: Hints
  /** If probing has little luck, gives new hints from some values that were refused. */
  readonly learn?: (refused: readonly unknown[]) => Hints | undefined
  /** Asks for varied values, however narrow the test is, and hears if only a few could be found. */
  readonly onFew?: (count: number) => void
  /** Runs a build that may throw, such as a user's constructor. */
  readonly attempt?: (build: () => unknown) => unknown
  /** The verdict depends on `Draw.index`, so a value that passed once can't stand in for another. */
  readonly positional?: boolean
  /** The type has values without these, so less is spent on finding one. */
  readonly isSpare?: boolean
}

const PROBES = 4000
/** The parts that probing may draw in all, so that a wide type fails as quickly as a narrow one. */
const PROBE_FUEL = 60_000
const SPARE_FUEL = 4000
const WITNESSES = 8
const FEW_WITNESSES = 3
const LEARNING_ROUNDS = 4
const SAMPLES = 40
const MAX_REPEATS = 40
const FEW_VALUES = 16
/** The tries of a narrow filter, before it takes a value that it knows. */
const NARROW_TRIES = 60
/** Filters inside filters multiply their tries. Past this waste, the rest of a value takes its smallest form. */
const MAX_WASTE = 2000

/** Realistic values give way step by step, so that a record that needs one odd field keeps its others. */
const realismAt = (attempt: number): number => (attempt < 8 ? 1 : attempt < 40 ? 0.75 : 0)

class Filter extends Wrapper {
  /** Recipes known to pass, for when drawing has no luck. */
  private witnesses: Recipe[] | undefined
  private refused: unknown
  /** Why the inner shape gave nothing, for as long as no value has come as far as the test. */
  private failure: string | undefined
  private hasRefused = false
  private empty = false
  private isRare = false
  private readonly samples: unknown[] = []
  private tries = 100
  private hints: Hints | undefined
  private variety: Variety | undefined
  private growth: Growth | undefined

  constructor(
    inner: Shape,
    private readonly rules: FilterRules,
  ) {
    super(inner)
    this.hints = rules.hints
  }

  override allows(recipe: Recipe): boolean {
    const { attempt } = this.rules
    const value = attempt ? attempt(() => this.inner.build(recipe)) : this.inner.build(recipe)
    if (this.rules.accepts(value as never)) return true
    this.refused = value
    this.hasRefused = true
    return false
  }

  private readonly noteFailure = ({ message }: Error): void => void (this.failure = message)

  private get refusal(): string {
    return (this.hasRefused ? undefined : this.failure) ?? this.rules.refusal(this.refused)
  }

  private attempt(draw: Draw, number: number): Recipe {
    const { hints, partsLeft, realism, wasted } = draw
    const attempts = ++draw.attempts
    if (realism > 0) draw.realism = Math.min(realism, realismAt(number))
    if (number % 2 === 1) draw.hints = this.hints ?? hints
    const recipe = drawIfPossible(this.inner, draw, this.noteFailure)
    draw.hints = hints
    draw.realism = realism
    if (recipe !== MISFIT && this.allows(recipe)) return recipe
    draw.wasted = wasted + draw.attempts - attempts
    if (draw.wasted > MAX_WASTE) draw.partsLeft = 0
    else if (this.witnesses) draw.partsLeft = partsLeft
    return MISFIT
  }

  /** Probes with fixed seeds, so the outcome depends on the type alone. */
  override prepare(): boolean {
    let witnesses = this.probe()
    for (let round = 0; round < LEARNING_ROUNDS && witnesses.length < FEW_WITNESSES; round++) {
      const hints = this.isRare ? this.rules.learn?.(this.samples) : undefined
      if (!hints) break
      this.hints = hints
      witnesses = [...witnesses, ...this.probe()]
    }
    this.witnesses = witnesses
    this.samples.length = 0
    this.empty = witnesses.length === 0
    if (!this.empty && this.rules.onFew) this.widen(witnesses, this.rules.onFew)
    return !this.empty
  }

  private widen(witnesses: readonly Recipe[], onFew: (count: number) => void): void {
    const narrow: Narrow = {
      witnesses,
      inner: this.inner,
      allows: (recipe) => this.allows(recipe),
      attempt: (draw, number) => this.attempt(draw, number),
      numbers: this.rules.hints?.numbers ?? [],
    }
    this.variety = this.isRare ? varietyOf(narrow) : undefined
    this.growth = growthOf(narrow)
    if (!this.variety) return
    this.tries = NARROW_TRIES
    const { pool, isComplete } = this.variety
    if (pool.length <= FEW_VALUES && !isComplete && !this.growth) onFew(pool.length)
  }

  private probe(): Recipe[] {
    const witnesses: Recipe[] = []
    this.samples.length = 0
    const keys = new Set<string>()
    // A test that only an empty list passes is met often, and is narrow all the same.
    const isNew = (recipe: Recipe): boolean =>
      !this.rules.onFew || keys.size < keys.add(JSON.stringify(this.inner.save(recipe))).size || !this.hasRefused
    let [probes, repeats] = [0, 0]
    const fuel = this.rules.isSpare ? SPARE_FUEL : PROBE_FUEL
    for (let spent = 0; probes < PROBES && spent < fuel && repeats < MAX_REPEATS; probes++) {
      // A filter that passes often needs no store of witnesses.
      if (witnesses.length >= (probes < 8 ? 2 : WITNESSES)) break
      const draw = new Draw(probes, 0, { size: probes % 8 === 7 ? 40 : 10, maxDepth: 3 })
      const partsLeft = draw.partsLeft
      const recipe = this.attempt(draw, probes)
      if (recipe !== MISFIT && isNew(recipe)) witnesses.push(recipe)
      else if (recipe !== MISFIT) repeats++
      else if (this.rules.learn && this.hasRefused && this.samples.length < SAMPLES) this.samples.push(this.refused)
      spent += 1 + partsLeft - draw.partsLeft + draw.wasted
    }
    this.tries = Math.min(1000, 100 + Math.ceil((probes / (witnesses.length + repeats || 1)) * 4))
    this.isRare = probes >= 8
    return witnesses
  }

  override draw(draw: Draw): Recipe {
    const grown = this.growth ? this.growth(draw) : MISFIT
    if (grown !== MISFIT) return grown
    // An enclosing type that is still being probed must not multiply its tries by ours.
    const tries = this.witnesses ? this.tries : 3
    for (let number = 0; number < tries; number++) {
      const recipe = this.attempt(draw, number)
      if (recipe !== MISFIT) return this.variety?.isCommon(recipe) ? draw.pick(this.variety.pool) : recipe
      if (draw.wasted > MAX_WASTE && !this.rules.positional) break
    }
    if (this.witnesses?.length && !this.rules.positional) return draw.pick(this.variety?.pool ?? this.witnesses)
    throw new GenerationError(this.refusal)
  }

  override load(json: Json): Recipe {
    const recipe = this.inner.load(json)
    return recipe !== MISFIT && this.allows(recipe) ? recipe : MISFIT
  }

  override simplest(): Recipe {
    const recipe = this.inner.simplest()
    if (recipe !== MISFIT && this.allows(recipe)) return recipe
    return this.witnesses?.length && !this.rules.positional ? this.witnesses[0] : MISFIT
  }

  override measure(): number {
    return this.empty ? Infinity : this.inner.height
  }

  override obstacle(): string | undefined {
    return this.empty ? this.refusal : undefined
  }
}

/** The values of a shape that pass a test. Every search for one is bounded. */
export const filter = (inner: Shape, rules: FilterRules): Shape => new Filter(inner, rules)
