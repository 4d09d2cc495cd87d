import { isDeepStrictEqual } from 'node:util'
import { tryOr } from '../../generate/shapes/errors.js'
import { isPlainObject } from '../../generate/shapes/print.js'

const MAX_PARTS = 2000

/** Whether one of some values is what a text among the arguments says in JSON. */
export function isJsonIn(args: readonly unknown[], values: readonly unknown[]): boolean {
  const parts = new Set(args)
  for (const part of parts) {
    if (typeof part === 'string') {
      const isSame = (value: unknown): boolean => isDeepStrictEqual(JSON.parse(part), value)
      if (tryOr(() => values.some(isSame))) return true
    } else if (parts.size < MAX_PARTS && (Array.isArray(part) || isPlainObject(part)))
      for (const inner of tryOr(() => Object.values(part as object)) ?? []) parts.add(inner)
  }
  return false
}
