import type { Check } from '../check.js'
import { differenceOf, placeOf, shown } from '../evidence/compare.js'
import { callPartner, isPlainCall } from '../evidence/laws.js'

/** `@arbitype same NAME`: it gives what another function gives. An input that either refuses says nothing. */
export const same: Check = {
  name: 'same',
  kind: 'law',
  watch: (target) => {
    const other = target.node.laws?.same?.reference
    return (
      other && {
        *follow(returned) {
          if (!isPlainCall(returned, target)) return undefined
          const difference = differenceOf(
            returned.result,
            yield* callPartner(target, other, returned.input.fresh().args),
          )
          return (
            difference && {
              message: `It gives ${shown(difference.left)}${placeOf(difference)}, and ${other.printed} gives ${shown(difference.right)}`,
            }
          )
        },
      }
    )
  },
}
