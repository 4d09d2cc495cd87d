import { printValue } from '../../generate/shapes/print.js'
import type { Check } from '../check.js'
import { differenceOf, placeOf, shown } from '../evidence/compare.js'
import { callAgain, guessed, held, isPlainCall, wordOf } from '../evidence/laws.js'
import { fits } from '../evidence/mismatch.js'

const NAMES =
  /^(normali[sz]e|canonicali[sz]e|trim|saniti[sz]e|slugify|dedup(e|licate)?|uniq(ue)?|distinct|clamp|squish|collapse|tidy|clean|ensure)([A-Z]\w*)?$/

/** Applying it twice gives what applying it once does. */
export const idempotent: Check = {
  name: 'idempotent',
  kind: 'law',
  acceptedBy: 'cause',
  watch: (target) => {
    const isDeclared = target.node.laws?.idempotent === true
    if (!isDeclared && !NAMES.test(wordOf(target))) return undefined
    const marks = isDeclared ? {} : guessed('idempotent', 'its name', 'idempotent')
    return {
      *follow(returned) {
        const { call, result, input } = returned
        const [first, ...others] = isPlainCall(returned, target) ? input.fresh().args : []
        const isAgain = first !== undefined && fits(target.argumentsOf(call.signature.params), [result, ...others])
        if (
          !isAgain ||
          (!isDeclared && (typeof result !== typeof first || others.some((each) => typeof each === 'function')))
        )
          return undefined
        const once = yield* callAgain(target, input.fresh().args)
        const difference = differenceOf(once, yield* callAgain(target, [result, ...others]))
        if (!difference) return held()
        const args = (): string => [input.printed(), ...others.map((each) => printValue(each))].join(', ')
        const message = `A second pass turns ${shown(difference.left)}${placeOf(difference)} into ${shown(difference.right)}`
        return { ...marks, message, call: () => `${target.node.reference.printed}(${args()})` }
      },
    }
  },
}
