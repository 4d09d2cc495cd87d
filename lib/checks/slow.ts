import { passes } from '../generate/descriptors/codec.js'
import { Draw } from '../generate/shapes/draw.js'
import type { Shape } from '../generate/shapes/shape.js'
import { sitesOf } from '../generate/shapes/tree.js'
import type { Call, Sequence } from '../targets/calls/inputs.js'
import { perform, sequenceOf } from '../targets/calls/run-calls.js'
import { awaited } from '../targets/calls/steps.js'
import type { Check, FaultDetails, Target } from './check.js'
import { crash } from './crash.js'
import { isOverflow } from './evidence/frames.js'
import { now } from './evidence/real-time.js'
import { type Growing, withRepeatedText } from './evidence/repeated-text.js'

/** Small steps first, so that an exponential cost shows before it is a hang. */
const COUNTS = [8, 12, 16, 21, 27, 34, 44, 64, 256, 1024, 2048, 4096, 8192]
/** In milliseconds: a cost that can be measured, and one below which a text of `CHEAP.count` repeats is no suspect. */
const MEASURABLE = 4
const CHEAP = { count: 1024, time: 0.15 }
/** Doubling a text multiplies a cost that grows with its square by four, and a linear one by two. */
const GROWTH = { square: 3.1, exponential: 40 }
const READINGS = 3
/** The counts that a finding shows. The long one also uses up any stack. */
const SHOWN = { square: 50_000, long: 30_000, moreIfExponential: 12 }

const SQUARE = { cause: 'square', facts: { isQuadratic: true } }

/** Calls of the target with one text at several sizes. */
class Experiment {
  constructor(
    private readonly target: Target,
    private readonly input: Growing,
  ) {}

  /** The milliseconds of one call. A refusal takes time too. */
  time(count: number): number {
    const { last: call, new: self } = sequenceOf(this.input.build(count) as Call | Sequence, this.target.holder)
    const start = now()
    try {
      const result = perform(call, this.target.callee, self)
      if (result instanceof Promise) result.catch(() => undefined)
    } catch (error) {
      if (!(error instanceof Error) || isOverflow(error)) throw error
    }
    return now() - start
  }

  /** The least of some readings, which noise can only raise. */
  least(count: number): number {
    return Math.min(...Array.from({ length: READINGS }, () => this.time(Math.round(count))))
  }
}

function growthAt(
  count: number,
  experiment: Experiment,
  show: (count: number) => () => string,
): FaultDetails | undefined {
  const [whole, half] = [experiment.least(count), experiment.least(count / 2)]
  if (whole < MEASURABLE / 2 || whole < half * GROWTH.square) return undefined
  const times = `${whole.toFixed(0)} ms for ${count} repeats`
  if (count <= 64) {
    const isExponential = whole > half * GROWTH.exponential
    const message = `Time grows exponentially with the length of a text: ${times}`
    return isExponential ? { message, cause: 'exponential', call: show(count + SHOWN.moreIfExponential) } : undefined
  }
  if (half < experiment.least(count / 4) * GROWTH.square) return undefined
  return {
    message: `Time grows with the square of a text's length, or faster: ${times}`,
    ...SQUARE,
    call: show(SHOWN.square),
  }
}

function run(target: Target, input: Growing, isWanted: (details: FaultDetails) => boolean): FaultDetails | undefined {
  const experiment = new Experiment(target, input)
  const show = (count: number) => (): string => input.print(count, target.printCall)
  for (const count of COUNTS) {
    const time = experiment.time(count)
    if (count >= CHEAP.count && time < (CHEAP.time * count) / CHEAP.count) break
    if (time < MEASURABLE || experiment.time(count) < MEASURABLE) continue
    const suspect = count <= 64 ? { cause: 'exponential' } : SQUARE
    return isWanted({ ...suspect, message: '' }) ? growthAt(count, experiment, show) : undefined
  }
  if (!input.goesFar) return undefined
  try {
    experiment.time(SHOWN.long)
    return undefined
  } catch (error) {
    const details = error instanceof Error ? crash.thrown!(error, target) : undefined
    return details && { ...details, as: crash, facts: { hasLongText: true }, call: show(SHOWN.long) }
  }
}

const takesText = (calls: Shape): boolean =>
  [1, 2, 3, 4, 5, 6].some((seed) =>
    passes(() => sitesOf(calls, calls.draw(new Draw(seed))).some(({ shape }) => shape.kind === 'text'), undefined),
  )

/** Time grows with the square of a text's length, or faster. It is judged by the growth, and never by one reading. */
export const slow: Check = {
  name: 'slow',
  facts: { seeksOddInputs: true },
  acceptedBy: 'cause',
  watch: (target) =>
    target.kind.isSlow || !takesText(target.calls)
      ? undefined
      : {
          trial: {
            label: 'repeated text',
            share: 4,
            shape: withRepeatedText(target.calls),
            print: () => `${target.node.reference.printed}(/* a long text */)`,
            run: function* (input: Growing, isWanted) {
              return yield* awaited(run(target, input, isWanted))
            },
          },
        },
}
