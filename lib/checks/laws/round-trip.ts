import { isObject } from '../../generate/descriptors/codec.js'
import { printValue, tagOf } from '../../generate/shapes/print.js'
import type { ParameterNode } from '../../reflect/graph/graph.js'
import type { Partner } from '../../reflect/graph/module-graph.js'
import { awaited, type Steps } from '../../targets/calls/steps.js'
import type { Check, Returned, Target, Verdict } from '../check.js'
import { type Difference, differenceOf, placeOf, shown } from '../evidence/compare.js'
import { describeThrown } from '../evidence/frames.js'
import {
  callAgain,
  callPartner,
  guessed,
  held,
  isPlainCall,
  primitiveOf,
  requiredOf,
  wordOf,
} from '../evidence/laws.js'

/** One way out and back. */
interface Trip {
  readonly there: unknown
  /** What must have made the trip often, before this one's failure counts. */
  readonly evidence?: string
  readonly back: () => Steps<unknown>
  readonly printed: () => string
  readonly compare: (end: unknown) => Steps<Difference | undefined>
}

/** A message without the input and the position that it quotes. */
const wordsOf = (message: string): string =>
  (/^[A-Za-z :-]*/.exec(message.replace(/^.* (?=is not a \w+$)/s, ''))?.[0] ?? '')
    .split(' ')
    .slice(0, 8)
    .join(' ')
    .trim()

/** The way back refusing what the way out made is a breach, but the engine giving up on a cycle is none. */
function* judgeTrip({ there, back, printed, compare, evidence = '' }: Trip, guess: object): Steps<Verdict> {
  const marks = { ...guess, evidence }
  let end: unknown
  try {
    end = yield* back()
  } catch (error) {
    if (!(error instanceof Error) || error.message.includes('call stack')) throw error
    return {
      ...marks,
      call: printed,
      message: `The way back refuses ${shown(there)}: ${describeThrown(error).slice(0, 120)}`,
      cause: `refused ${wordsOf(error.message)}`,
    }
  }
  const difference = yield* compare(end)
  if (!difference) return held(evidence)
  const { left, right } = difference
  return {
    ...marks,
    call: printed,
    message: `${shown(left)}${placeOf(difference)} came back as ${shown(right)}`,
    cause: right === undefined && difference.path !== '' ? 'lost' : kindOf(left),
  }
}

/** Arithmetic there and back may lose the last digits of a fraction. */
const isNear = (a: unknown, b: unknown): true | undefined =>
  (typeof a === 'number' &&
    typeof b === 'number' &&
    Math.abs(a - b) <= 1e-9 * Math.min(1e3, Math.max(1, Math.abs(a)))) ||
  undefined

/** A number has one text. Formats differ in how they write nothing, a flag or a list. */
const isTextOf = (value: unknown, text: string): boolean =>
  typeof value === 'number' || typeof value === 'bigint'
    ? text === String(value) || (text.trim() !== '' && Number(text) === value)
    : !isObject(value) || Array.isArray(value)

/** A format of text alone, such as a query string, gives any plain value back as text. */
const isNearOrText = (a: unknown, b: unknown): true | undefined =>
  (typeof b === 'string' && typeof a !== 'string' && isTextOf(a, b)) || isNear(a, b)

const kindOf = (value: unknown): string =>
  Array.isArray(value) ? 'array' : ArrayBuffer.isView(value) ? 'view' : typeof value

/** A value of any type may be one that the format does not hold, so only a change within its kind counts. */
function* compareOpen(target: Target, inverse: Partner, start: unknown, end: unknown): Steps<Difference | undefined> {
  const difference = differenceOf(start, end, { skipsOtherKinds: true, tellsZeros: true })
  if (!difference || difference.left !== difference.right) return difference
  const alone = yield* callPartner(target, inverse.reference, [yield* callAgain(target, [-0])])
  return Object.is(alone, -0) ? difference : differenceOf(start, end, { skipsOtherKinds: true })
}

function outward(target: Target, inverse: Partner, { result, input, call, self }: Returned): Trip | undefined {
  const [start, ...others] = input.fresh().args
  const count = requiredOf(call.signature.params).length
  const isOpen = primitiveOf(target.graph, call.signature.params[0]?.type) === 'open' || input.hasOpenValue()
  const mayDiffer = others.slice(count - 1).some((other) => other !== undefined) || (!isOpen && !input.isEveryday())
  if (count === 0 || (!inverse.isDeclared && (mayDiffer || result === undefined || result === null))) return undefined
  // What else the way out needs, such as a key, must mean the same on the way back.
  const isShared = ({ name }: ParameterNode, at: number): boolean =>
    inverse.further?.[at]?.optional === false || inverse.further?.[at]?.name === name
  if (!inverse.isDeclared && !call.signature.params.slice(1, count).every(isShared)) return undefined
  const more = others.slice(0, count - 1)
  return {
    there: result,
    // A writer may take a number or null as a courtesy, which the reader never gives back.
    evidence: `${call.signature.overload} ${typeof start === 'string' || isObject(start) ? '' : tagOf(start)}`,
    back: () =>
      inverse.member === undefined
        ? callPartner(target, inverse.reference, [result, ...more])
        : awaited((self as Record<string, (...args: unknown[]) => unknown>)[inverse.member](result, ...more)),
    printed: () =>
      inverse.member === undefined
        ? `${inverse.reference.printed}(${[input.printed(), ...more.map((each) => printValue(each))].join(', ')})`
        : `${input.printed()} /* and then ${inverse.member} */`,
    compare: (end) =>
      isOpen && !inverse.isDeclared
        ? compareOpen(target, inverse, start, end)
        : awaited(differenceOf(start, end, { decide: inverse.isDeclared || !isObject(start) ? isNear : isNearOrText })),
  }
}

/** A conversion may round or clamp, but not again: the text that it wrote must be written the same once it is read. */
function ofConversion(target: Target, inverse: Partner, { result, input, call }: Returned): Trip | undefined {
  if (typeof result !== 'string' || call.args.length !== 1 || inverse.member !== undefined || input.isOdd())
    return undefined
  return {
    there: result,
    back: () => callPartner(target, inverse.reference, [result]),
    printed: () => `${target.node.reference.printed}(${inverse.reference.printed}(${input.printed()}))`,
    *compare(end) {
      return differenceOf(result, yield* callAgain(target, [end]))
    },
  }
}

/** From the reading side: what it can return must survive being written and read again. */
function* inward(target: Target, writer: Partner, { result, input }: Returned): Steps<Trip | undefined> {
  if (result === undefined || result === null || input.fresh().args.length !== 1 || !input.isEveryday())
    return undefined
  // A writer that needs more than one value does not take what the reader gives.
  if (writer.further?.some(({ optional }) => !optional)) return undefined
  const start = yield* callAgain(target, input.fresh().args)
  const there = yield* callPartner(target, writer.reference, [result])
  return {
    there,
    back: () => callAgain(target, [there]),
    printed: () => `${target.node.reference.printed}(${writer.reference.printed}(${input.printed()}))`,
    compare: (end) => awaited(differenceOf(start, end, { skipsOtherKinds: isObject(start) && isObject(end) })),
  }
}

/** An instance is compared by its own `equals`, or else by what it writes and by its plain public fields. */
function ofInstance(target: Target, inverse: Partner, { result, self, call, input }: Returned): Trip | undefined {
  if (call.args.length > 0 || !input.isEveryday()) return undefined
  const write = (instance: unknown): unknown => (instance as Record<string, () => unknown>)[wordOf(target)]()
  const fieldsOf = (instance: unknown): object =>
    Object.fromEntries(
      Object.entries(instance as object).filter(([key, value]) => !key.startsWith('_') && !isObject(value)),
    )
  return {
    there: result,
    back: () => callPartner(target, inverse.reference, [result]),
    printed: () =>
      input
        .printed()
        .replace(/[^;]*$/, (last) => `${last.startsWith(' ') ? ' ' : ''}${inverse.reference.printed}(${last.trim()})`),
    *compare(end) {
      const written = differenceOf(yield* awaited(write(self)), yield* awaited(write(end)))
      const { equals } = self as { equals?: unknown }
      if (written || (typeof equals === 'function' && equals.call(self, end))) return written
      return differenceOf(fieldsOf(self), fieldsOf(end))
    },
  }
}

/** One function undoes another: encode and decode, stringify and parse, `toX` and `fromX`. */
export const roundTrip: Check = {
  name: 'round-trip',
  kind: 'law',
  acceptedBy: 'cause',
  watch: (target) => {
    const { inverse, undoes } = target.node.laws ?? {}
    const partner = inverse ?? undoes
    if (!partner) return undefined
    const names = `the names ${wordOf(target)} and ${partner.member ?? partner.reference.printed}`
    const marks = partner.isDeclared
      ? {}
      : guessed(
          'round-trip',
          names,
          inverse && !inverse.mayRound ? `inverse ${partner.member ?? partner.reference.printed}` : undefined,
        )
    return {
      *follow(returned) {
        const isMethod = target.node.callable.form === 'member'
        if (!isMethod && !isPlainCall(returned, target)) return undefined
        const ofWriter = partner.mayRound
          ? ofConversion
          : isMethod && partner.member === undefined
            ? ofInstance
            : outward
        const trip = inverse ? ofWriter(target, inverse, returned) : yield* inward(target, partner, returned)
        return trip && (yield* judgeTrip(trip, marks))
      },
    }
  },
}
