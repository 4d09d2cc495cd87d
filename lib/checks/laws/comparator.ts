import { tuple } from '../../generate/shapes/list.js'
import { someLeaf } from '../../generate/shapes/walk.js'
import type { Check, Returned, Target, Verdict } from '../check.js'
import { callAgain, guessed, held, isPlainCall, pairTypeOf, wordOf } from '../evidence/laws.js'
import type { Steps } from '../../targets/calls/steps.js'

const NAMES = /compar|cmp|^by[A-Z]|^(asc|desc)(ending)?$|(Asc|Desc|Order|Sort(er)?)$|^(sort|order)By/i

const hasNoOrder = (values: unknown): boolean =>
  someLeaf(values, (leaf) => (typeof leaf === 'number' || leaf instanceof Date) && !Number.isFinite(Number(leaf)))

const marks = guessed('comparator', 'its name and its type')

function* antisymmetric(target: Target, { result, input }: Returned): Steps<Verdict> {
  const [a, b, ...options] = input.fresh().args
  if (typeof result !== 'number' || Number.isNaN(result) || hasNoOrder([a, b])) return undefined
  const reversed = yield* callAgain(target, [b, a, ...options])
  if (Math.sign(result) === -Math.sign(reversed as number)) return held('antisymmetry')
  const message = `It gives ${result}, and ${String(reversed)} with its arguments swapped. The signs must be opposite`
  return { ...marks, cause: 'antisymmetry', message }
}

function* transitive(target: Target, values: unknown[]): Steps<Verdict> {
  if (hasNoOrder(values)) return undefined
  const signs: number[] = []
  for (const [from, to] of [
    [0, 1],
    [1, 2],
    [0, 2],
  ])
    signs.push(Math.sign((yield* callAgain(target, [values[from], values[to]])) as number))
  const [first, second, across] = signs
  if (signs.some(Number.isNaN) || first * second < 0) return undefined
  if (across === (first || second)) return held('transitivity')
  const [ab, bc, ac] = signs.map((sign) => '<=>'[sign + 1])
  return { ...marks, cause: 'transitivity', message: `It says a ${ab} b and b ${bc} c, and yet a ${ac} c` }
}

/** A comparator is antisymmetric and transitive. */
export const comparator: Check = {
  name: 'comparator',
  kind: 'law',
  acceptedBy: 'cause',
  watch: (target) => {
    const type = NAMES.test(wordOf(target)) ? pairTypeOf(target) : undefined
    const isOrder = target.signatures.every(
      ({ returns }) => target.typeOf(returns).is(-1) && !target.typeOf(returns).is(''),
    )
    if (type === undefined || !isOrder) return undefined
    const value = target.shapeOf(type)
    const name = target.node.reference.printed
    return {
      *follow(returned) {
        return isPlainCall(returned, target) ? yield* antisymmetric(target, returned) : undefined
      },
      trial: {
        label: 'three values',
        share: 40,
        shape: tuple([value, value, value]),
        print: (values) => `const [a, b, c] = ${values}; [${name}(a, b), ${name}(b, c), ${name}(a, c)]`,
        run: (values: unknown[]) => transitive(target, values),
      },
    }
  },
}
