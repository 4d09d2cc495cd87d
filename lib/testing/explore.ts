import type { Steps } from '../checks/evidence/steps.js'
import { checkSeed, type DrawOptions, type Seeded, settingsOf, wholeNumber } from '../generate/options.js'
import { Draw, randomSeed } from '../generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../generate/shapes/shape.js'
import { shrink } from '../generate/shrink/shrink.js'
import type { Owner } from '../search/store/stored-formats.js'
import { Store } from '../search/store/store.js'

export interface PropertyOptions extends DrawOptions, Seeded {
  /** How many inputs must pass. The default is 100, and `ARBITYPE_RUNS` raises it. */
  readonly runs?: number
  /** `false` neither reads nor writes saved failures. */
  readonly save?: boolean
}

/** A failure's key stays the same while it is shrunk. */
export type Result<Failure> = 'passed' | 'discarded' | (Failure & { readonly key: string })

interface Exploration<Failure> {
  readonly shape: Shape
  readonly owner: Owner
  readonly test: (recipe: Recipe, shrinking: boolean) => Steps<Result<Failure>>
  readonly print: (recipe: Recipe, failure: Failure) => string
  /** Has the last word on a smallest failure. One that it drops does not end the search. */
  readonly confirm?: (recipe: Recipe, failure: Failure) => Steps<Failure | undefined>
}

interface Counterexample<Failure> {
  readonly recipe: Recipe
  readonly failure: Failure
  readonly printed: string
  /** How it was found, how to find it again, and where it is saved. */
  readonly footer: string
}

const DEFAULT_RUNS = 100
const DISCARDS_PER_RUN = 20
/** Shrinking stops after this many milliseconds, well within a test runner's patience. */
const SHRINK_TIME = 3000

function fromEnvironment(name: string): number | undefined {
  const text = process.env[name]
  if (text && !/^-?\d+$/.test(text)) throw new RangeError(`${name} must be a whole number, and is ${text}.`)
  return text ? Number(text) : undefined
}

function* smallest<Failure>(
  { shape, test }: Exploration<Failure>,
  start: Recipe,
  first: Failure & { key: string },
): Steps<{ recipe: Recipe; failure: Failure }> {
  const search = shrink(shape, start)
  const end = performance.now() + SHRINK_TIME
  let best = { recipe: start, failure: first }
  for (let step = search.next(); !step.done && performance.now() < end;) {
    const result = yield* test(step.value, true)
    const fails = typeof result === 'object' && result.key === first.key
    if (fails) best = { recipe: step.value, failure: result }
    step = search.next(fails)
  }
  return best
}

/** Tries the saved failures and then new inputs, and returns the smallest failing one, or how many passed. */
export function* explore<Failure>(
  exploration: Exploration<Failure>,
  options: PropertyOptions,
): Steps<Counterexample<Failure> | { passed: number; discarded: number; runs: number }> {
  const { shape, owner, test, print, confirm } = exploration
  const runs = Math.max(
    wholeNumber('runs', options.runs ?? DEFAULT_RUNS, 1, 2 ** 31),
    fromEnvironment('ARBITYPE_RUNS') ?? 0,
  )
  const seed = checkSeed(fromEnvironment('ARBITYPE_SEED') ?? options.seed ?? randomSeed())
  const settings = settingsOf(options)
  const store =
    options.save === false ? undefined : new Store(process.cwd(), (message) => console.warn(`arbitype: ${message}`))
  const loaded = (store?.failuresOf(owner) ?? []).map(({ input }) => ({ input, recipe: shape.load(input) }))
  const saved = loaded.map(({ recipe }) => recipe).filter((recipe) => recipe !== MISFIT)
  if (saved.length < loaded.length)
    store?.noteMisfits(
      owner,
      loaded.filter(({ recipe }) => recipe === MISFIT).map(({ input }) => input),
    )
  const dropped = new Map<string, number>()
  let [passed, discarded] = [0, 0]
  for (let index = -saved.length; passed < runs && discarded <= runs * DISCARDS_PER_RUN + 100; index++) {
    const start = index < 0 ? saved.at(index) : shape.draw(new Draw(seed, index, settings))
    const result = yield* test(start, false)
    if (index >= 0) [passed, discarded] = result === 'discarded' ? [passed, discarded + 1] : [passed + 1, discarded]
    if (typeof result !== 'object' || (dropped.get(result.key) ?? 0) >= 3) continue
    const { recipe, failure: found } = yield* smallest(exploration, start, result)
    const failure = confirm ? yield* confirm(recipe, found) : found
    dropped.set(result.key, (dropped.get(result.key) ?? 0) + 1)
    if (!failure) continue
    const printed = print(recipe, failure)
    const file = store?.saveFailure(owner, printed, shape.save(recipe))
    const origin =
      index < 0
        ? `This is a saved failure (seed ${seed}).`
        : `Found on run ${passed} with seed ${seed}. Repeat it with ARBITYPE_SEED=${seed}.`
    return { recipe, failure, printed, footer: file ? `${origin}\nSaved in ${file}` : origin }
  }
  return { passed, discarded, runs }
}
