import type { Check, Returned, Verdict } from '../check.js'
import { differenceOf, placeOf, shown } from '../evidence/compare.js'
import { guessed, held, isPlainCall, primitiveOf } from '../evidence/laws.js'
import { awaited } from '../../targets/calls/steps.js'

/** Careful parsers leave these keys out on purpose. */
const UNSAFE_KEYS = /__proto__|constructor|\\u/

const isSet = (option: unknown): boolean => option !== undefined && JSON.stringify(option) !== '{}'

function judge({ result, input }: Returned): Verdict {
  const [text, ...options] = input.fresh().args
  if (typeof text !== 'string' || options.some(isSet) || UNSAFE_KEYS.test(text)) return undefined
  const parsed: unknown = JSON.parse(text)
  const difference = differenceOf(parsed, result)
  if (!difference) return typeof parsed === 'object' ? held() : undefined
  return {
    ...guessed('json', 'its agreeing with JSON.parse on other texts'),
    evidence: '',
    cause: typeof difference.left,
    message: `JSON.parse reads ${shown(difference.left)}${placeOf(difference)}, and this gives ${shown(difference.right)}`,
  }
}

/** A function that reads most JSON as `JSON.parse` does reads all of it that way. */
export const json: Check = {
  name: 'json',
  kind: 'law',
  acceptedBy: 'cause',
  watch: (target) => {
    const { graph, signatures } = target
    const readsText = signatures.some(
      ({ params, returns }) =>
        /^(string|open)$/.test(primitiveOf(graph, params[0]?.type) ?? '') && primitiveOf(graph, returns) === 'open',
    )
    if (!readsText) return undefined
    return {
      *follow(returned) {
        return isPlainCall(returned, target) ? yield* awaited(judge(returned)) : undefined
      },
    }
  },
}
