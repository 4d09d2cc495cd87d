import { isObject } from '../descriptors/codec.js'
import { isPlainObject } from '../shapes/print.js'

export const joinPath = (path: string, segment: string): string =>
  path === '' ? segment.replace(/^\./, '') : path + segment

/** Whether `inner` is `outer` or lies within it. */
export const isUnder = (inner: string, outer: string): boolean =>
  outer === '' || inner === outer || (inner.startsWith(outer) && '.['.includes(inner[outer.length]))

export const segmentsOf = (path: string): string[] => path.match(/\[\d*\]|[^.[\]]+/g) ?? []

/** Visits each part of a value with its path. Items of an array share the segment `[]`. */
export function visitPaths(value: unknown, visit: (path: string, part: unknown) => void, path = '', depth = 0): void {
  visit(path, value)
  if (depth > 32) return
  if (Array.isArray(value)) for (const item of value) visitPaths(item, visit, `${path}[]`, depth + 1)
  else if (isPlainObject(value)) {
    for (const [key, field] of Object.entries(value)) visitPaths(field, visit, joinPath(path, `.${key}`), depth + 1)
  }
}

/** Sets every place that the segments lead to. `index` counts the items of the innermost array on the way. */
export function patch(
  holder: unknown,
  [segment, ...rest]: readonly string[],
  index: number,
  make: (index: number, siblings: object) => unknown,
): void {
  if (!isObject(holder) || segment === undefined) return
  const isEach = segment === '[]' || segment === '*'
  for (const [position, key] of (isEach ? Object.keys(holder) : [segment.replace(/^\[(\d+)\]$/, '$1')]).entries()) {
    const innerIndex = segment === '[]' ? position : index
    if (rest.length > 0) patch(holder[key], rest, innerIndex, make)
    else holder[key] = make(innerIndex, holder)
  }
}
