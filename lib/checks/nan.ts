import { passes } from '../generate/descriptors/codec.js'
import { someLeaf } from '../generate/shapes/walk.js'
import type { Breach, Check, Returned } from './check.js'

const isNonFinite = (leaf: unknown): boolean => typeof leaf === 'number' && !Number.isFinite(leaf)

function judge({ result, isLast, isYielded, input }: Returned): Breach | undefined {
  let found: unknown
  const holdsOne = (root: unknown): boolean => someLeaf(root, (leaf) => isNonFinite((found = leaf)))
  if (!isLast || isYielded || !passes(holdsOne, result) || /NaN|Infinity/.test(input.stored())) return undefined
  const what = typeof result === 'number' ? String(found) : `a value that holds ${String(found)}`
  return { message: `Returned ${what}, though every number given was finite` }
}

/** NaN or an infinity came out, and none went in. */
export const nan: Check = {
  name: 'nan',
  because: 'NaN and the infinities are numbers, and may be meant.',
  watch: () => ({ judge }),
}
