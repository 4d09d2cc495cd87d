import { isObject } from '../../generate/descriptors/codec.js'
import type { Draw } from '../../generate/shapes/draw.js'
import { tuple } from '../../generate/shapes/list.js'
import { tagOf } from '../../generate/shapes/print.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { applyEdits, sitesOf } from '../../generate/shapes/tree.js'
import { someLeaf } from '../../generate/shapes/walk.js'
import { Transparent } from '../../generate/shapes/wrapper.js'
import type { NodeId } from '../../reflect/graph/graph.js'
import type { Check, Target, Verdict } from '../check.js'
import { type Difference, differenceOf, placeOf, shown } from '../evidence/compare.js'
import { callAgain, guessed, held, pairTypeOf, requiredOf, wordOf } from '../evidence/laws.js'
import { awaited, type Steps } from '../../targets/calls/steps.js'

const NAMES = /equals?(?![a-z])|equal[A-Z]|^eq$|^(is|are)?Same/i
/** Not `greaterOrEqual`, `notEqual` or `almostEqual`. */
const OTHER_RELATIONS = /[a-z]Or[A-Z]|not|^(un|in)equal|less|greater/i
/** These may take values for equal that differ. */
const LOOSE = /same|shallow|ignor|insensitiv|almost|approx|near|close|fuzzy|loose|(?<=.)by/i

/** Two values, of which the second is mostly the first with one part changed. */
class NearPair extends Transparent {
  constructor(private readonly value: Shape) {
    super(tuple([value, value]))
  }

  override draw(draw: Draw): Recipe {
    const first = this.value.draw(draw)
    const site = draw.pick(sitesOf(this.value, first))
    const second = draw.chance(0.8) ? applyEdits([[site, site.shape.mutate(site.recipe, draw)]]) : MISFIT
    return [first, second === MISFIT ? this.value.draw(draw) : second]
  }
}

/** No tolerance, and no indifference to case or to missing values, explains it. */
function isPlain({ left, right }: Difference): boolean {
  if (typeof left === 'number' && typeof right === 'number')
    return Math.abs(left - right) > 1e-3 * Math.max(1, Math.abs(left))
  if (typeof left === 'string' && typeof right === 'string')
    return left.trim().toLowerCase() !== right.trim().toLowerCase()
  return isObject(left) ? isObject(right) : tagOf(left) === tagOf(right)
}

const marks = guessed('equality', 'its name and its type')

/** Arithmetic on a date at the end of the calendar gives an invalid one. */
const isNotANumber = (leaf: unknown): boolean =>
  leaf instanceof Date ? !(Math.abs(leaf.getUTCFullYear()) < 10_000) : Number.isNaN(leaf)

/** Where a date may be given as text, text that is no date is as unequal to itself as NaN. */
const isInvalidDate = (value: unknown): boolean =>
  (typeof value === 'string' || typeof value === 'number') && isNotANumber(new Date(value))

function* judge(
  equal: (a: unknown, b: unknown) => Steps<unknown>,
  [a, b]: unknown[],
  isStrict: boolean,
): Steps<Verdict> {
  if (someLeaf([a, b], isNotANumber)) return undefined
  const [same, forth, back] = [yield* equal(a, a), yield* equal(a, b), yield* equal(b, a)]
  if (!same) return { ...marks, evidence: '', cause: 'reflexivity', message: 'a is not equal to itself' }
  if (!forth !== !back)
    return {
      ...marks,
      evidence: '',
      cause: 'symmetry',
      message: `It gives ${shown(forth)} for (a, b), and ${shown(back)} for (b, a)`,
    }
  const difference = isStrict && forth ? differenceOf(a, b) : undefined
  if (!difference || !isPlain(difference)) return held()
  const message = `It takes ${shown(difference.left)} and ${shown(difference.right)}${placeOf(difference)} for equal`
  return { ...marks, evidence: '', cause: `distinction of ${tagOf(difference.left)}`, message }
}

function receiverTypeOf({ node: { callable }, signatures, typeOf }: Target): NodeId | undefined {
  if (callable.form !== 'member' || signatures.some(({ params }) => requiredOf(params).length !== 1)) return undefined
  const { type } = callable.receivers[0]
  return typeOf(signatures[0].params[0].type).name.includes(typeOf(type).name) ? type : undefined
}

/** An equality is reflexive and symmetric, and tells apart two values that plainly differ. */
export const equality: Check = {
  name: 'equality',
  kind: 'law',
  acceptedBy: 'cause',
  watch: (target) => {
    const word = wordOf(target)
    const isTest = target.signatures.every(
      ({ returns }) => target.typeOf(returns).is(true) && !target.typeOf(returns).is(''),
    )
    const receiver = receiverTypeOf(target)
    const type =
      NAMES.test(word) && !OTHER_RELATIONS.test(word) && isTest ? (receiver ?? pairTypeOf(target)) : undefined
    if (type === undefined) return undefined
    const isMethod = receiver !== undefined
    const equal = (a: unknown, b: unknown): Steps<unknown> =>
      isMethod ? awaited((a as Record<string, (other: unknown) => unknown>)[word](b)) : callAgain(target, [a, b])
    const call = isMethod ? `a.${word}(b)` : `${target.node.reference.printed}(a, b)`
    const { is } = target.typeOf(type)
    const takesDates = is(new Date(0)) && (is('') || is(0)) && !is(true)
    return {
      trial: {
        label: 'near pair',
        share: 100,
        shape: new NearPair(target.shapeOf(type)),
        print: (pair) => `const [a, b] = ${pair}; ${call}`,
        run: (pair: unknown[]) =>
          takesDates && pair.some(isInvalidDate)
            ? awaited(undefined)
            : judge(equal, pair, !takesDates && !LOOSE.test(word)),
      },
    }
  },
}
