import { isObject } from '../../generate/descriptors/codec.js'
import { isPlainObject, tagOf } from '../../generate/shapes/print.js'
import type { Check, Returned, Target, Verdict } from '../check.js'
import { differenceOf, objectsIn, placeOf, shown } from '../evidence/compare.js'
import { guessed, held, isPlainCall, wordOf } from '../evidence/laws.js'
import { awaited } from '../../targets/calls/steps.js'

const NAMES = /^(deep|shallow|fast|structured)?(clone|copy)(deep|[A-Z]\w*)?$|[a-z](Clone|Copy)$/i
const NOT_COPIES = /(To|Into|With|Within|From|File|Without|Except|Omit)\w*$/
/** `<T>(value: T): T`, which a copy and little else has. */
const KEEPS_ITS_TYPE = /^<(\w+)>\(\w+: \1\): \1$/

const marks = guessed('copy', 'its name or its type')

const kindOf = (value: unknown): string =>
  isObject(value) && tagOf(value) === 'Object' && !isPlainObject(value) ? 'instance' : tagOf(value)

function judge(source: unknown, copy: unknown, isDeep: boolean): Verdict {
  if (!isObject(source) || copy === source) return undefined
  const difference = differenceOf(source, copy)
  if (difference) {
    const holder = [...objectsIn(source)].find(
      ([, path]) => path === difference.path.replace(/(\.[^.[]+|\[[^[]*\])$/, ''),
    )?.[0]
    const cause = difference.path.endsWith('__proto__')
      ? '__proto__'
      : kindOf(isObject(difference.left) && difference.right !== undefined ? difference.left : holder)
    const message = `The copy has ${shown(difference.right)}${placeOf(difference)}, where its source has ${shown(difference.left)}`
    return { ...marks, evidence: '', cause, message }
  }
  const own = objectsIn(source)
  const isMutable = (part: object): boolean => isPlainObject(part) || /^(Array|Map|Set|Date)$/.test(tagOf(part))
  const shared = [...objectsIn(copy)].find(([part]) => own.has(part) && isMutable(part))
  const isNested = [...own.keys()].some((part) => part !== source && isMutable(part))
  // Where neither name nor comment says so, a copy is deep if it mostly shares nothing.
  if (!shared) return held(isNested && !isDeep ? 'deep' : undefined)
  return {
    ...marks,
    evidence: isDeep ? '' : 'deep',
    cause: `shared ${tagOf(shared[0])}`,
    message: `The deep copy shares ${shown(shared[0])}${placeOf({ path: shared[1] })} with its source`,
  }
}

function sourceOf(target: Target, returned: Returned): unknown {
  const { call, self } = returned
  if (target.node.callable.form === 'member') return call.args.length === 0 ? self : undefined
  return isPlainCall(returned, target) && call.args.length === 1 ? call.args[0] : undefined
}

/** A copy equals its source, and a deep one shares nothing with it. */
export const copy: Check = {
  name: 'copy',
  kind: 'law',
  acceptedBy: 'cause',
  watch: (target) => {
    const word = wordOf(target)
    if (!(NAMES.test(word) && !NOT_COPIES.test(word)) && !KEEPS_ITS_TYPE.test(target.node.signature)) return undefined
    const isDeep = /deep/i.test(word) || /\bdeep(ly)? (clone|cop)/i.test(target.node.comment ?? '')
    return {
      *follow(returned) {
        return yield* awaited(judge(sourceOf(target, returned), returned.result, isDeep))
      },
    }
  },
}
