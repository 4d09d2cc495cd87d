import { isObject } from '../descriptors/codec.js'
import { Draw } from '../shapes/draw.js'
import { GenerationError } from '../shapes/errors.js'
import { isPlainObject } from '../shapes/print.js'
import { settle } from '../shapes/settle.js'
import type { Shape } from '../shapes/shape.js'
import { didYouMean } from '../text/nearest.js'

const VERIFIED_VALUES = 100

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
  set: (holder: Record<string, unknown>, key: string, index: number) => void,
): void {
  if (!isObject(holder) || segment === undefined) return
  const isEach = segment === '[]' || segment === '*'
  for (const [position, key] of (isEach ? Object.keys(holder) : [keyOf(segment)]).entries()) {
    const innerIndex = segment === '[]' ? position : index
    if (rest.length > 0) patch(holder[key], rest, innerIndex, set)
    else set(holder, key, innerIndex)
  }
}

/** The values that a path leads to, in groups: one for each array that the path's last `[]` stands for. */
export function valuesAt(root: unknown, path: string): unknown[][] {
  const segments = segmentsOf(path)
  const follow = (start: unknown, steps: readonly string[]): unknown[] =>
    steps.reduce<unknown[]>((values, step) => values.filter(isObject).flatMap((value) => partsAt(value, step)), [start])
  const split = Math.max(0, segments.lastIndexOf('[]'))
  return follow(root, segments.slice(0, split)).map((list) => follow(list, segments.slice(split)))
}

const keyOf = (segment: string): string => segment.replace(/^\[(\d+)\]$/, '$1')

function partsAt(holder: Record<string, unknown>, segment: string): unknown[] {
  if (segment === '*') return Object.values(holder)
  return segment === '[]' ? Array.from(holder as unknown as Iterable<unknown>) : [holder[keyOf(segment)]]
}

/** Throws for the first of some paths that no value of a shape has. */
export function verifyPaths(root: Shape, paths: readonly string[], known: Iterable<string>, what: string): void {
  const seen = new Set<string>()
  for (let seed = 0; seed < VERIFIED_VALUES && paths.length > 0; seed++)
    visitPaths(root.build(settle(root).draw(new Draw(seed))), (path) => seen.add(path))
  const lost = paths.find((path) => !seen.has(path.replace(/\[\d+\]/g, '[]')))
  if (lost === undefined) return
  const others = [...known, ...seen].filter((path) => path !== '' && path !== lost)
  throw new GenerationError(`${what} ${lost} matches no path in the type.${didYouMean(lost, others)}`)
}
