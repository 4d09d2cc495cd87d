import { passes } from '../generate/descriptors/codec.js'
import { someLeaf } from '../generate/shapes/walk.js'
import type { Breach, Check, Returned } from './check.js'

/** In the stored input: such a number, or text that spells one. */
const ASKS_FOR_IT = /(?<![a-z])(nan|inf)(?![a-z])|infinity|\de[+-]?\d{3}|\d{309}/i

const isNonFinite = (leaf: unknown): boolean => typeof leaf === 'number' && !Number.isFinite(leaf)

function judge({ result, isLast, isYielded, input }: Returned): Breach | undefined {
  let found: unknown
  const holdsOne = (root: unknown): boolean => someLeaf(root, (leaf) => isNonFinite((found = leaf)))
  if (!isLast || isYielded || !passes(holdsOne, result) || ASKS_FOR_IT.test(input.stored().replace(/"\w+":|_/g, '')))
    return undefined
  const what = typeof result === 'number' ? String(found) : `a value that holds ${String(found)}`
  return { message: `Returned ${what}, though every number given was finite` }
}

/** NaN or an infinity came out, and none went in. */
export const nan: Check = {
  name: 'nan',
  isBasic: true,
  because: 'NaN and the infinities are numbers, and may be meant.',
  watch: () => ({ judge }),
}
