import { isPlainObject, tagOf } from './print.js'

const MAX_VISITS = 2000

function contentsOf(value: object): Iterable<unknown> | undefined {
  if (Array.isArray(value)) return value
  // Descriptors, so that no getter runs.
  if (isPlainObject(value))
    return Object.keys(value).map((key): unknown => Object.getOwnPropertyDescriptor(value, key)?.value)
  return /^(Map|Set|Float\d+Array)$/.test(tagOf(value)) ? (value as Iterable<unknown>) : undefined
}

/** Whether a leaf of some plain data passes the test. It looks at a bounded number of parts, so cycles end. */
export function someLeaf(root: unknown, test: (leaf: unknown) => boolean): boolean {
  const queue = [root]
  for (const value of queue) {
    const contents = typeof value === 'object' && value !== null ? contentsOf(value) : undefined
    if (!contents && test(value)) return true
    for (const inner of contents ?? []) if (queue.length >= MAX_VISITS || !queue.push(inner)) break
  }
  return false
}
