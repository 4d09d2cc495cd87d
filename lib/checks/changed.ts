import { Built } from '../generate/shapes/built.js'
import { choice } from '../generate/shapes/choice.js'
import { tryOr } from '../generate/shapes/errors.js'
import { isNumber } from '../generate/shapes/number.js'
import { clip, printValue } from '../generate/shapes/print.js'
import { MISFIT, type Recipe } from '../generate/shapes/shape.js'
import { spying } from '../generate/shapes/spies.js'
import { StandIn } from '../generate/shapes/stand-in.js'
import { sitesOf } from '../generate/shapes/tree.js'
import { Wrapper } from '../generate/shapes/wrapper.js'
import type { Call, Sequence } from '../targets/calls/inputs.js'
import { sequenceOf } from '../targets/calls/run-calls.js'
import type { Steps } from '../targets/calls/steps.js'
import {
  type Check,
  type Discarded,
  type Earlier,
  ENDLESS,
  type FaultDetails,
  type Target,
  type Verdict,
} from './check.js'
import { logging } from './evidence/console-lines.js'
import { contrastOf, printAspect } from './evidence/contrast.js'
import { isConstructed, isEngineClass } from './evidence/deliberate.js'
import { held } from './evidence/laws.js'
import { fits } from './evidence/mismatch.js'
import { type Answer, Observation } from './evidence/observation.js'
import { publicMembersIn } from './evidence/snapshot.js'

/** An input, and the version from whose types it was drawn. */
interface Drawn {
  readonly from: Target
  readonly recipe: Recipe
}

type Build = () => Call | Sequence

/** Most inputs come from the new types. Those of the old ones serve where the new ones lost a field. */
const WEIGHTS = [4, 1]
/** The first inputs run twice on each version, and so does each that shows a difference. */
const RUN_TWICE = 12
/** With a larger number, a call that does not end may only be slower than the other. */
const MAX_MODEST = 1000
const MAX_QUOTED = 120
const NO_END = 'does not end'

const NO_FIT: Discarded = { discarded: true }
const UNREPEATABLE: Discarded = {
  discarded: true,
  reason: 'It answers the same call differently from one time to the next, so its versions could not be compared.',
}

class From extends Wrapper {
  constructor(private readonly from: Target) {
    super(from.calls)
  }

  override build(recipe: Recipe): Drawn {
    return { from: this.from, recipe }
  }
}

/** The input for one version, which builds instances from its own classes. Undefined if it is outside that one's types. */
function builderFor(side: Target, { from, recipe }: Drawn): Build | undefined {
  const own = side === from ? recipe : side.calls.load(from.calls.save(recipe))
  if (own !== MISFIT) return () => side.calls.build(own) as Call | Sequence
  // An object may have more fields than a type names. An instance of the other version's class is no use, though.
  const build = (): Call => from.calls.build(recipe) as Call
  const hasInstance = sitesOf(from.calls, recipe).some(
    ({ shape }) => shape instanceof StandIn || (shape instanceof Built && shape.role === 'instance'),
  )
  const isPlain = side.node.callable.form !== 'member' && !hasInstance && !('last' in build())
  return isPlain && side.signatures.some(({ params }) => fits(side.argumentsOf(params), build().args))
    ? build
    : undefined
}

const isModest = ({ from, recipe }: Drawn): boolean =>
  sitesOf(from.calls, recipe).every(
    (site) => !site.shape.isExtreme(site.recipe) && (!isNumber(site) || Math.abs(site.recipe) <= MAX_MODEST),
  )

const isEmpty = (value: unknown): boolean =>
  value === '' ||
  (Array.isArray(value) && value.length === 0) ||
  ((value instanceof Map || value instanceof Set) && value.size === 0)

/** Nearly any change shows on such a call, and none of them says what the change is for. */
function isDegenerate({ from, recipe }: Drawn, build: Build): boolean {
  const isExtreme = sitesOf(from.calls, recipe).some(
    (site) => site.shape.isExtreme(site.recipe) || (isNumber(site) && !Number.isFinite(site.recipe)),
  )
  if (isExtreme) return true
  // A constructor with state of its own may refuse the second time.
  return tryOr(() => sequenceOf(build()).last.args.some(isEmpty), false)
}

/** The engine threw it, maybe before the changed part of a statement ran, and in words that name variables. */
const isCrash = (error: unknown): boolean => error instanceof Error && isEngineClass(error) && !isConstructed(error)

/** The first call that two runs answered differently. */
function firstContrast(
  old: readonly Answer[],
  now: readonly Answer[],
): (ReturnType<typeof contrastOf> & { at: Answer }) | undefined {
  for (const [index, at] of now.entries()) {
    const contrast = index < old.length ? contrastOf(old[index], at) : undefined
    if (contrast) return { ...contrast, at }
  }
  return undefined
}

class VersionCalls {
  private runs = 0
  private readonly members: Map<Target, ReturnType<typeof publicMembersIn>>

  constructor(
    private readonly target: Target,
    private readonly earlier: Earlier,
  ) {
    this.members = new Map([target, earlier.target].map((side) => [side, publicMembersIn(side.graph)]))
  }

  /** Gives nothing for a run that did not end, and no answers for one that did not get to its last call. */
  private *observe(side: Target, build: Build): Steps<readonly Answer[] | undefined> {
    const observation = new Observation(side, this.members.get(side)!, this.earlier.isCutOff)
    try {
      const ending = yield* this.earlier.isolated(observation.run(build))
      if (!observation.isAtLast) return []
      return ending === ENDLESS || observation.isExhausted ? undefined : observation.answers
    } finally {
      spying.listener = logging.listener = undefined
    }
  }

  private printer({ from, recipe }: Drawn, answer: Answer | undefined): FaultDetails['call'] {
    return () => this.target.printCall(from.calls.print(recipe), answer?.course)
  }

  private oneEnds(drawn: Drawn, old: readonly Answer[] | undefined, now: readonly Answer[] | undefined): Verdict {
    const last = (old ?? now)?.at(-1)
    if (!last || !isModest(drawn)) return undefined
    const [before, after] = [old, now].map((side) => (side ? printAspect('result', last) : NO_END))
    const message = old ? `was ${before}, now it ${NO_END}` : `did not end, now ${after}`
    const call = this.printer(drawn, last)
    return {
      cause: 'end',
      exhausts: 'time',
      before,
      after,
      message,
      call,
      ...this.earlier.listener.differed({ message, after }),
    }
  }

  private agreement(drawn: Drawn, old: readonly Answer[], now: readonly Answer[]): Verdict {
    const { listener } = this.earlier
    const [was, is] = [old, now].map((side) => side.findLast(({ isEarly }) => !isEarly))
    const errors = [was, is].map((answer) => answer?.threw?.error)
    if (!errors.some(isCrash)) {
      listener.agreed()
      const [before, after] = errors.map((error) => (error instanceof Error ? error.message : error))
      const quoted = (message: unknown): string => clip(printValue(message), MAX_QUOTED)
      const call = (): string => clip(this.printer(drawn, is)!(), MAX_QUOTED)
      if (typeof before === 'string' && before !== after)
        listener.noted(
          'message',
          () =>
            `An error's message differs, which is no change: ${call()} said ${quoted(before)}, now ${quoted(after)}`,
        )
      const [wrote, writes] = [was, is].map((answer) => answer?.written.join('; ') || 'nothing')
      if (wrote !== writes)
        listener.noted(
          'console',
          () =>
            `Its console output differs, which is no change: ${call()} wrote ${clip(wrote, MAX_QUOTED)}, now ${clip(writes, MAX_QUOTED)}`,
        )
    }
    return is?.threw ? { discarded: true, thrown: is.threw.error ?? 'undefined' } : held()
  }

  private *holdsPin(build: Build, pinned: NonNullable<Earlier['pinned']>): Steps<Verdict> {
    const answers = yield* this.observe(this.target, build)
    const [[cause, before]] = Object.entries(pinned)
    const all = answers
      ?.filter(({ isEarly }) => !isEarly)
      .map((answer) => printAspect(cause === 'end' ? 'result' : cause, answer)) ?? [NO_END]
    return all.includes(before)
      ? held()
      : { cause, before, after: all.at(-1), message: `was ${before}, now ${all.at(-1)}` }
  }

  *run(drawn: Drawn): Steps<Verdict> {
    const sides = [this.earlier.target, this.target]
    const [buildOld, buildNew] = sides.map((side) => builderFor(side, drawn))
    if (!buildOld || !buildNew) return NO_FIT
    if (this.earlier.pinned) return yield* this.holdsPin(buildNew, this.earlier.pinned)
    const [old, now] = [yield* this.observe(sides[0], buildOld), yield* this.observe(sides[1], buildNew)]
    if (old?.length === 0 || now?.length === 0) return NO_FIT
    if (!old || !now) return this.oneEnds(drawn, old, now)
    const found = firstContrast(old, now)
    if (found || this.runs++ < RUN_TWICE) {
      // Both run again, whatever the first one shows, so that their modules' states stay in step.
      const [oldAgain, nowAgain] = [yield* this.observe(sides[0], buildOld), yield* this.observe(sides[1], buildNew)]
      if (!oldAgain || !nowAgain || firstContrast(old, oldAgain) || firstContrast(now, nowAgain)) return UNREPEATABLE
    }
    if (!found) return this.agreement(drawn, old, now)
    const { at, ...contrast } = found
    // A difference in an earlier step is for the input that ends with that step to show.
    if (at.isEarly) return held()
    const changedCode = this.earlier.listener.differed(contrast)
    return { ...contrast, ...changedCode, call: this.printer(drawn, at), isDegenerate: isDegenerate(drawn, buildNew) }
  }
}

/** Two versions of a target answer one input differently. */
export const changed: Check = {
  name: 'changed',
  facts: { seeksOddInputs: true },
  acceptedBy: 'cause',
  watch: (target) => {
    const { earlier } = target
    if (!earlier) return undefined
    const comparison = new VersionCalls(target, earlier)
    return {
      trial: {
        share: 100,
        shape: choice([new From(target), new From(earlier.target)], WEIGHTS),
        print: (input) => target.printCall(input),
        run: (drawn: Drawn) => comparison.run(drawn),
      },
    }
  },
}
