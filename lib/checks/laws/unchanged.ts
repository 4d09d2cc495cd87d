import type { Check, Returned, Verdict } from '../check.js'
import { differenceOf, placeOf } from '../evidence/compare.js'
import { guessed, held, isPlainCall } from '../evidence/laws.js'
import { awaited } from '../../targets/calls/steps.js'

const PROMISE =
  /\b(does ?n[o']t|without|never|won't|will not) (mutat|modif|chang|alter)\w* (the|its|any)\b|\bnon-?(mutating|destructive)\b/i
/** Beside such words, the promise is about another function that the comment points to. */
const ADMISSION = /\b(changes|modifies|mutates)\b|\bin[- ]place\b/i

function judge({ call, input }: Returned): Verdict {
  const before = input.fresh().args
  const [index, difference] =
    [...call.args.map((arg, at) => differenceOf(before[at], arg)).entries()].find(([, each]) => each) ?? []
  if (!difference) return held()
  const message = `The call changed ${call.signature.params[index!]?.name ?? 'an argument'}${placeOf(difference)}`
  return { ...guessed('unchanged', 'its comment'), message }
}

/** A function whose comment says that it leaves its arguments alone does so. */
export const unchanged: Check = {
  name: 'unchanged',
  kind: 'law',
  watch: (target) =>
    PROMISE.test(target.node.comment ?? '') && !ADMISSION.test(target.node.comment ?? '')
      ? {
          *follow(returned) {
            return isPlainCall(returned, target) ? yield* awaited(judge(returned)) : undefined
          },
        }
      : undefined,
}
