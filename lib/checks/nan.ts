import { passes } from '../generate/descriptors/codec.js'
import { someLeaf } from '../generate/shapes/walk.js'
import type { FaultDetails, Check, Returned } from './check.js'

/** In the stored input: such a number, or text that spells one. */
const ASKS_FOR_IT = /(?<![a-z])(nan|inf)(?![a-z])|infinity|\de[+-]?\d{3}|\d{309}/i

const isNonFinite = (leaf: unknown): boolean => typeof leaf === 'number' && !Number.isFinite(leaf)

function judge({ result, isLast, isYielded, input }: Returned): FaultDetails | undefined {
  let found: unknown
  const holdsOne = (root: unknown): boolean => someLeaf(root, (leaf) => isNonFinite((found = leaf)))
  if (!isLast || isYielded || !passes(holdsOne, result) || ASKS_FOR_IT.test(input.stored().replace(/"\w+":|_/g, '')))
    return undefined
  // What is no number in the first place explains it.
  if (input.hasWordsForNumber() || input.hasOpenValue()) return undefined
  const what = typeof result === 'number' ? String(found) : `a value that holds ${String(found)}`
  return { message: `Returned ${what}, though every number given was finite` }
}

/** NaN or an infinity came out, and none went in. */
export const nan: Check = {
  name: 'nan',
  isBasic: true,
  facts: { isNotFinite: true },
  watch: () => ({ judge }),
}
