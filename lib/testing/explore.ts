import { now } from '../checks/evidence/real-time.js'
import { faultKey } from '../checks/fault.js'
import { isError } from '../checks/severity.js'
import { Secrets } from '../files/secrets.js'
import { checkSeed, settingsOf, wholeNumber } from '../generate/options.js'
import { Draw, type Hints } from '../generate/shapes/draw.js'
import { randomSeed } from '../generate/shapes/random.js'
import { MISFIT, type Recipe, type Shape } from '../generate/shapes/shape.js'
import type { Json } from '../generate/shapes/stored.js'
import { warnOnConsole } from '../generate/text/warnings.js'
import type { Outcome } from '../search/calls/outcome.js'
import { type Executor, type Input, runSearch, type Source, type Tried } from '../search/loop.js'
import { Store } from '../search/store/store.js'
import type { Owner } from '../search/store/stored-formats.js'
import { awaited, drive, type Steps } from '../targets/calls/steps.js'
import type { PropertyOptions } from './configure.js'
import { Coverage } from './labels.js'
import { errorFrom } from './own-frames.js'

interface Exploration<Failure> {
  readonly shape: Shape
  readonly owner: Owner
  /** The examples, in stored form. */
  readonly examples: readonly Json[]
  /** Inputs that come after the examples and the saved failures, and before any is drawn. */
  readonly first: readonly Input[]
  readonly hints: (run: number) => Hints | undefined
  readonly isFuzzing?: boolean
  /** `shrunk` is the failure that the input is a candidate for, if it is one. */
  readonly run: (input: Input, shrunk?: Outcome) => Outcome | Promise<Outcome>
  /** Has the last word on a smallest failure. One that it drops does not end the search. */
  readonly confirm: (smallest: Tried, first: Tried, around: Around) => Steps<Failure | undefined>
}

/** Runs one call between the hooks. */
export type Around = (call: () => Outcome | Promise<Outcome>) => Steps<Outcome>

interface Counterexample<Failure> {
  readonly recipe: Recipe
  readonly failure: Failure
  /** How it was found, how to find it again, and where it is saved. */
  readonly footer: string
}

interface Tally {
  passed: number
  discarded: number
  readonly runs: number
  /** What `cover` asks for in vain. */
  shortfall?: string
}

const DEFAULT_RUNS = 100
const DISCARDS = { perRun: 20, allowance: 100 }
/** How often a failure that `confirm` drops is looked into. */
const MAX_LOOKS = 3
/** Shrinking stops after this many milliseconds, well within a test runner's patience. */
const SHRINK_TIME = { usual: 3000, runaway: 1500 }

function fromEnvironment(name: string): number | undefined {
  const text = process.env[name]
  if (text && !/^-?\d+$/.test(text)) throw new RangeError(`${name} must be a whole number, and is ${text}.`)
  return text ? Number(text) : undefined
}

function savedFailures(store: Store | undefined, owner: Owner, shape: Shape): Input[] {
  const loaded = (store?.failuresOf(owner) ?? []).map(({ input }) => ({ input, recipe: shape.load(input) }))
  const misfits = loaded.filter(({ recipe }) => recipe === MISFIT).map(({ input }) => input)
  if (misfits.length > 0) store?.noteMisfits(owner, misfits)
  return loaded.filter(({ recipe }) => recipe !== MISFIT).map(({ recipe }) => ({ recipe, origin: 'failures' }))
}

/** Gives some first inputs, and then draws until enough have passed or too many were discarded. */
function blindSource(first: Input[], draw: (index: number) => Recipe, tally: Tally, coverage: Coverage): Source {
  const uncounted = new Set(first)
  return {
    isSpent: () => tally.passed >= tally.runs || tally.discarded > tally.runs * DISCARDS.perRun + DISCARDS.allowance,
    next: () => first.shift() ?? { recipe: draw(tally.passed + tally.discarded), origin: 'drawn' },
    learn: ({ input, outcome }) => {
      if (uncounted.has(input)) return
      tally[outcome.is === 'rejected' ? 'discarded' : 'passed']++
      if (outcome.is !== 'rejected') coverage.countLatest()
    },
  }
}

const CUT_SHORT = 'Shrinking ran out of time, so a smaller input may fail too.'

const executorOf = (run: Exploration<unknown>['run'], clock: { ranOut: boolean }): Executor => ({
  start: run,
  shrinking: ({ outcome }) => {
    const end = now() + (outcome.is === 'runaway' ? SHRINK_TIME.runaway : SHRINK_TIME.usual)
    clock.ranOut = false
    return { run: (input) => awaited(run(input, outcome)), isOver: () => (clock.ranOut = now() >= end) }
  },
})

export const FLAKY =
  'It is flaky: this input did not fail again. The result depends on something else, such as earlier calls, the clock or chance.'

/** The error of a test that failed. It holds the arguments, and shows no secret of the environment. */
export function failureFrom(caller: Error, parts: readonly string[], args: unknown, options?: ErrorOptions): Error {
  const { mask } = new Secrets(Object.entries(process.env as Record<string, string>))
  return Object.defineProperty(errorFrom(caller, mask(parts.join('\n\n')), options), 'args', { value: args })
}

const keyOf = ({ outcome }: Tried): string =>
  outcome.is === 'fault' ? `${faultKey(outcome.fault)} ${isError(outcome.fault)}` : outcome.is

/** Runs the search in this process, and returns the smallest failing input, or how many passed. */
export function* explore<Failure extends { readonly printed: string; readonly input?: Input }>(
  { shape, owner, run, confirm, examples, first, hints, isFuzzing = false }: Exploration<Failure>,
  options: PropertyOptions,
): Steps<Counterexample<Failure> | Tally> {
  const ownRuns = wholeNumber('runs', options.runs ?? DEFAULT_RUNS, 1, 2 ** 31)
  const tally = { passed: 0, discarded: 0, runs: Math.max(ownRuns, fromEnvironment('ARBITYPE_RUNS') ?? 0) }
  const seed = checkSeed(fromEnvironment('ARBITYPE_SEED') ?? options.seed ?? randomSeed())
  const settings = settingsOf(options)
  const store = options.save === false ? undefined : new Store(process.cwd(), warnOnConsole)
  const draw = (index: number): Recipe => {
    const state = Object.assign(new Draw(seed, index, settings), { hints: hints(index) })
    state.fuzzing.isOn = isFuzzing
    return shape.draw(state)
  }
  const coverage = new Coverage(options.cover)
  const given = examples.map((json): Input => ({ recipe: shape.load(json), origin: 'corpus' }))
  const source = blindSource([...given, ...savedFailures(store, owner, shape), ...first], draw, tally, coverage)
  const around: Around = function* (call) {
    yield* awaited(options.beforeEach?.())
    try {
      return yield* awaited(coverage.during(call))
    } finally {
      yield* awaited(options.afterEach?.())
    }
  }
  const looks = new Map<string, number>()
  const clock = { ranOut: false }
  let counterexample: Counterexample<Failure> | undefined
  yield* runSearch<{ input: Input; failure: Failure }>({
    shape,
    source: { ...source, isSpent: () => counterexample !== undefined || source.isSpent() },
    executor: executorOf((input, shrunk) => drive(around(() => run(input, shrunk))), clock),
    verdicts: {
      isNews: (tried) => (looks.get(keyOf(tried)) ?? 0) < MAX_LOOKS,
      *confirm(trail) {
        const smallest = trail.at(-1)!
        looks.set(keyOf(smallest), (looks.get(keyOf(smallest)) ?? 0) + 1)
        const failure = yield* confirm(smallest, trail[0], around)
        return failure && { input: failure.input ?? smallest.input, failure }
      },
      save: ({ input: { recipe, origin }, failure }) => {
        const file = store?.saveFailure(owner, failure.printed, shape.save(recipe))
        const how = {
          failures: `This is a saved failure (seed ${seed}).`,
          corpus: 'Found from one of the examples.',
          drawn: `Found on run ${Math.max(1, tally.passed)} with seed ${seed}. Repeat it with ARBITYPE_SEED=${seed}.`,
        }[origin]
        const lines = [how, clock.ranOut && CUT_SHORT, file && `Saved in ${file}`]
        counterexample = { recipe, failure, footer: lines.filter(Boolean).join('\n') }
      },
    },
  })
  return counterexample ?? { ...tally, shortfall: coverage.shortfall(tally.passed) }
}
