import type { Codec } from '../generate/descriptors/codec.js'
import type { StructCodec } from '../generate/descriptors/containers.js'
import { flattened } from '../generate/descriptors/intersect.js'
import { isKind } from '../generate/descriptors/kinds.js'
import { plain } from '../generate/descriptors/plain.js'
import type { Call } from '../targets/calls/inputs.js'
import type { Check, Returned, Target } from './check.js'
import { isJsonIn } from './evidence/json-in-text.js'
import { isJsxValue } from './evidence/jsx-values.js'
import { describeMismatch, fits, mismatchesIn } from './evidence/mismatch.js'
import { awaitedType } from './evidence/result-types.js'
import type { Facts } from './severity.js'

/** The call left out every argument that would have said what a type variable of its result is. */
const isOpenEnded = ({ signature: { inferredFrom = [] }, args }: Call): boolean =>
  inferredFrom.some((positions) => positions.every((position) => args[position] === undefined))

/** Arguments drawn for one overload may suit another, whose result type then holds. */
function fitsOverload({ signatures, typeOf, argumentsOf }: Target, { call, result }: Returned): boolean {
  const others = signatures.filter(({ overload }) => overload !== call.signature.overload)
  return (
    signatures.includes(call.signature) &&
    others.some(
      ({ params, returns }) => fits(argumentsOf(params), call.args) && fits(awaitedType(typeOf(returns)), result),
    )
  )
}

/** Whatever keys a narrower call would give it, its values have their type. */
function isDictionary(type: Codec): boolean {
  const { members, indexes } = plain(type) as Partial<StructCodec>
  return members?.length === 0 && indexes!.length > 0
}

/** What we chose for a type variable clashes with the rest of an intersection, as `{ id: number } & { id: string }` does. */
function hasNoValues(type: Codec): boolean {
  const whole = flattened(type)
  return (
    isKind(whole, 'Struct') &&
    whole.members.some((member) => !member.optional && isKind(flattened(member.type), 'Never'))
  )
}

function isExcused(target: Target, returned: Returned): boolean {
  const { first, result, type, isYielded } = returned
  if (mismatchesIn(type, result).some(({ value }) => isJsxValue(value))) return true
  if (isYielded) return false
  // A mapped type leaves null and undefined as they are.
  const isPresent = (result !== undefined && result !== null) || (first.args.length > 0 && first.args[0] === result)
  return (
    isOpenEnded(first) ||
    hasNoValues(type) ||
    (first.signature.computed === true && isPresent && !isDictionary(type)) ||
    fitsOverload(target, returned)
  )
}

function factsOf({ node }: Target, { call, first, type, result, isYielded }: Returned): Facts {
  const isMissing = !isYielded && call === first && (result === undefined || result === null)
  const wrong = mismatchesIn(type, result).map(({ value }) => value)
  return {
    isTestedResult: isMissing && node.seeds?.some(({ gives }) => gives === String(result)),
    isParsedJson: isJsonIn([...first.args, ...call.args], wrong),
  }
}

/** The result is outside its declared type. */
export const badReturn: Check = {
  name: 'bad-return',
  isBasic: true,
  trustsTypes: true,
  watch: (target) => ({
    judge: (returned) => {
      const { type, result, isYielded } = returned
      if (fits(type, result) || isExcused(target, returned)) return undefined
      // Each method of a returned object has faults of its own.
      const member =
        target.node.callable.form === 'member' || returned.call.step?.outside ? undefined : returned.call.step?.member
      const facts = factsOf(target, returned)
      // A result of JSON that we made up must not hide one that the code made.
      const cause = member ?? (facts.isParsedJson ? 'JSON' : undefined)
      return { message: `${isYielded ? 'Yielded' : 'Returned'} ${describeMismatch(type, result)}`, cause, facts }
    },
  }),
}
