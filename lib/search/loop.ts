import { awaited, isThenable, type Steps } from '../targets/calls/steps.js'
import type { Recipe, Shape } from '../generate/shapes/shape.js'
import { shrink } from '../generate/shrink/shrink.js'
import { isSameFailure, type Outcome } from './calls/outcome.js'

export interface Input {
  readonly recipe: Recipe
  readonly origin: 'failures' | 'corpus' | 'drawn'
}

/** An input, and how its run ended. */
export interface Tried {
  readonly input: Input
  readonly outcome: Outcome
}

/** Where inputs come from: first those that were saved, and then new ones, drawn blindly or with guidance. */
export interface Source {
  readonly isSpent: () => boolean
  /** Gives nothing for a draw that came to nothing. */
  readonly next: () => Input | undefined
  readonly learn: (tried: Tried) => void
}

/** A run that the loop has yet to wait for, to judge, or to look into. */
export interface Started {
  readonly input: Input
  readonly outcome: Outcome | Promise<Outcome>
  readonly isJudged?: boolean
}

/** How inputs are run: in this process, or journalled in a worker. */
export interface Executor {
  readonly start: (input: Input) => Outcome | Promise<Outcome>
  /** Runs synchronous calls for as long as it sees fit. If it cuts one off, it gives that one. */
  readonly batch?: (calls: (hasRoom: () => boolean) => Started | undefined) => Started | undefined
  /** What it does between batches. */
  readonly pause?: () => Promise<unknown> | undefined
  /** A way to run the candidates of one shrink, and to tell when that has taken long enough. */
  readonly shrinking: (failed: Tried) => {
    readonly run: (input: Input) => Steps<Outcome>
    readonly isOver: () => boolean
  }
}

/** Which failures count, and what becomes of them. */
export interface Verdicts<Result> {
  readonly isNews: (tried: Tried) => boolean
  /** Has a first look at a failure, and says whether it is worth shrinking. */
  readonly admit?: (tried: Tried) => Steps<boolean>
  /** Has the last word. It gets every input that still failed while shrinking, the smallest last. */
  readonly confirm: (trail: readonly Tried[]) => Steps<Result | undefined>
  readonly save: (finding: Result) => unknown
}

export interface Search<Result> {
  readonly shape: Shape
  readonly source: Source
  readonly executor: Executor
  readonly verdicts: Verdicts<Result>
}

function judge<Result>({ source, verdicts }: Search<Result>, tried: Tried): boolean {
  source.learn(tried)
  return (tried.outcome.is === 'fault' || tried.outcome.is === 'runaway') && verdicts.isNews(tried)
}

/** Makes calls until one needs more than counting. It is no generator, since a time limit may end it at any point. */
function callUntilNews<Result>(search: Search<Result>, hasRoom: () => boolean): Started | undefined {
  const { source, executor } = search
  while (!source.isSpent() && hasRoom()) {
    const input = source.next()
    if (!input) continue
    const outcome = executor.start(input)
    if (isThenable(outcome)) return { input, outcome }
    if (judge(search, { input, outcome })) return { input, outcome, isJudged: true }
  }
  return undefined
}

function* shrinkTrail<Result>({ shape, executor }: Search<Result>, failed: Tried): Steps<Tried[]> {
  const { run, isOver } = executor.shrinking(failed)
  const trail = [failed]
  const candidates = shrink(shape, failed.input.recipe)
  for (let step = candidates.next(); !step.done && !isOver();) {
    const input = { ...failed.input, recipe: step.value }
    const outcome = yield* run(input)
    const stillFails = isSameFailure(outcome, failed.outcome)
    if (stillFails) trail.push({ input, outcome })
    step = candidates.next(stillFails)
  }
  return trail
}

function* lookInto<Result>(search: Search<Result>, { input, outcome, isJudged }: Started): Steps<void> {
  const { admit, confirm, save } = search.verdicts
  const tried = { input, outcome: yield* awaited(outcome) }
  if (!isJudged && !judge(search, tried)) return
  if (admit && !(yield* admit(tried))) return
  const finding = yield* confirm(yield* shrinkTrail(search, tried))
  if (finding !== undefined) yield* awaited(save(finding))
}

/** The one loop: replay, draw, run, judge, shrink, save. It stays synchronous for as long as the code under test does. */
export function* runSearch<Result>(search: Search<Result>): Steps<void> {
  const { source, executor } = search
  const { batch = (calls) => calls(() => true), pause } = executor
  while (!source.isSpent()) {
    const started = batch((hasRoom) => callUntilNews(search, hasRoom))
    if (started) yield* lookInto(search, started)
    yield* awaited(pause?.())
  }
}
