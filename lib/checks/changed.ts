import { choice } from '../generate/shapes/choice.js'
import { MISFIT, type Recipe } from '../generate/shapes/shape.js'
import { spying } from '../generate/shapes/spies.js'
import { sitesOf } from '../generate/shapes/tree.js'
import { Wrapper } from '../generate/shapes/wrapper.js'
import { isNumber } from '../generate/shapes/number.js'
import type { Call, Sequence } from '../reflect/graph/inputs.js'
import { type Breach, type Check, type Earlier, ENDLESS, type Moot, type Target, type Verdict } from './check.js'
import { contrastOf, printAspect } from './evidence/contrast.js'
import { held } from './evidence/laws.js'
import { fits } from './evidence/mismatch.js'
import { type Answer, Observation } from './evidence/observation.js'
import { publicMembersIn } from './evidence/snapshot.js'
import type { Steps } from './evidence/steps.js'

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
const NO_END = 'does not end'

const NO_FIT: Moot = { moot: true }
const UNSTEADY: Moot = {
  moot: true,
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
  const hasInstance = /"\$":"(new |stand-in|filled|[\w$.]+\.\w+")/.test(JSON.stringify(from.calls.save(recipe)))
  const isPlain = side.node.callable.form !== 'member' && !hasInstance && !('last' in build())
  return isPlain && side.signatures.some(({ params }) => fits(side.argumentsOf(params), build().args))
    ? build
    : undefined
}

const isModest = ({ from, recipe }: Drawn): boolean =>
  sitesOf(from.calls, recipe).every(
    (site) => !site.shape.isExtreme(site.recipe) && (!isNumber(site) || Math.abs(site.recipe) <= MAX_MODEST),
  )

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

class Comparison {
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
    const observation = new Observation(side, this.members.get(side)!)
    try {
      const ending = yield* this.earlier.apart(observation.run(build, this.earlier.isCutOff))
      if (!observation.isAtLast) return []
      return ending === ENDLESS || observation.isExhausted ? undefined : observation.answers
    } finally {
      spying.listener = undefined
    }
  }

  private printer({ from, recipe }: Drawn, answer: Answer | undefined): Breach['call'] {
    return () => this.target.printCall(from.calls.print(recipe), answer?.course)
  }

  private oneEnds(drawn: Drawn, old: readonly Answer[] | undefined, now: readonly Answer[] | undefined): Verdict {
    const last = (old ?? now)?.at(-1)
    if (!last || !isModest(drawn)) return undefined
    const [before, after] = [old, now].map((side) => (side ? printAspect('result', last) : NO_END))
    const message = old ? `was ${before}, now it ${NO_END}` : `did not end, now ${after}`
    return { cause: 'end', exhausts: 'time', before, after, message, call: this.printer(drawn, last) }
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
      if (!oldAgain || !nowAgain || firstContrast(old, oldAgain) || firstContrast(now, nowAgain)) return UNSTEADY
    }
    const { threw } = now.findLast(({ isEarly }) => !isEarly) ?? {}
    if (!found) return threw ? { moot: true, thrown: threw.error ?? 'undefined' } : held()
    const { at, ...contrast } = found
    // A difference in an earlier step is for the input that ends with that step to show.
    return at.isEarly ? held() : { ...contrast, call: this.printer(drawn, at) }
  }
}

/** Two versions of a target answer one input differently. */
export const changed: Check = {
  name: 'changed',
  seeksOddInputs: true,
  acceptedBy: 'cause',
  watch: (target) => {
    const { earlier } = target
    if (!earlier) return undefined
    const comparison = new Comparison(target, earlier)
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
