import { Distinct } from '../shapes/distinct.js'
import { filter } from '../shapes/filter.js'
import { printValue } from '../shapes/print.js'
import type { Shape } from '../shapes/shape.js'
import { contentKey } from '../shapes/stored.js'
import { isUnder, valuesAt, verifyPaths } from './paths.js'

/** Paths whose values, taken together, are distinct. */
export type Combination = readonly string[]

const isMissing = (value: unknown): boolean => value === null || value === undefined

/** The items within which a path is distinct, such as `lines[]`. It is empty for a path that is so across a sample. */
export const listOf = (path: string): string => path.slice(0, path.lastIndexOf('[]') + 2).replace(/^.$/, '')

export const nameOf = (paths: Combination): string => paths.join(' and ')

/** The keys of one item, or of one value of a sample. As in SQL, a combination with a missing value has none. */
export function keysOf(item: unknown, paths: Combination): string[] {
  const values = paths.map((path) => valuesAt(item, path.slice(listOf(path).length)).flat())
  if (paths.length === 1) return values[0].filter((value) => !isMissing(value)).map(contentKey)
  return values.some(([value]) => isMissing(value)) ? [] : [contentKey(values)]
}

export function combinationsOf(unique: unknown = []): Combination[] {
  const all = Array.isArray(unique) ? unique.map((each: unknown) => [each].flat()) : [[]]
  if (all.some((paths) => paths.length === 0 || paths.some((path) => typeof path !== 'string')))
    throw new TypeError(
      `unique must be a list of paths, such as ['email'] or [['userId', 'roleId']], and is ${printValue(unique)}.`,
    )
  const apart = (all as string[][]).find((paths) => new Set(paths.map(listOf)).size > 1)
  if (apart) throw new TypeError(`The unique paths ${nameOf(apart)} must lie in the items of one list, or in no list.`)
  return all as string[][]
}

/** The unique paths of one resolution, and which of them have found their place. */
export class Uniques {
  private readonly paths: readonly string[]
  private readonly waiting: Set<string>
  private readonly knownPaths = new Set<string>()

  constructor(private readonly combinations: readonly Combination[] = []) {
    this.paths = combinations.flat()
    this.waiting = new Set(this.paths)
  }

  reaches(path: string): boolean {
    if (this.paths.length === 0) return false
    this.knownPaths.add(path)
    return this.paths.some((each) => isUnder(each, path))
  }

  /** For a place whose value an override decides. */
  leave(path: string): void {
    for (const each of this.waiting) if (isUnder(each, path)) this.waiting.delete(each)
  }

  take(path: string, shape: Shape): Shape {
    this.waiting.delete(path)
    return this.combinations
      .filter((paths) => (paths.length === 1 ? paths[0] : listOf(paths[0])) === path)
      .reduce((inner, paths) => {
        const keyOf = paths.length > 1 ? (item: unknown): string | undefined => keysOf(item, paths)[0] : undefined
        return new Distinct(inner, nameOf(paths), { keyOf })
      }, shape)
  }

  /** A transform or shrinking may make values equal that were drawn distinct, so the finished lists are checked too. */
  finish(root: Shape): Shape {
    verifyPaths(root, [...this.waiting], this.knownPaths, 'The unique path')
    const inLists = this.combinations.filter(([path]) => path.includes('[]'))
    const repeatsIn = (value: unknown): Combination | undefined =>
      inLists.find((paths) =>
        valuesAt(value, listOf(paths[0]))
          .map((items) => items.flatMap((item) => keysOf(item, paths)))
          .some((keys) => new Set(keys).size < keys.length),
      )
    const refusal = (value: unknown): string =>
      `There are too few unique values for ${nameOf(repeatsIn(value) ?? inLists[0])}. Allow a shorter list, or widen its type.`
    return inLists.length > 0 ? filter(root, { accepts: (value) => repeatsIn(value) === undefined, refusal }) : root
  }
}
