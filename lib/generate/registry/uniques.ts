import { Distinct } from '../shapes/distinct.js'
import { filter } from '../shapes/filter.js'
import { printValue } from '../shapes/print.js'
import type { Shape } from '../shapes/shape.js'
import { contentKey } from '../shapes/stored.js'
import { isUnder, valuesAt, verifyPaths } from './paths.js'

export const keysAt = (values: readonly unknown[]): string[] =>
  values.filter((value) => value !== null && value !== undefined).map(contentKey)

/** The unique paths of one resolution, and which of them have found their place. */
export class Uniques {
  private readonly waiting: Set<string>
  private readonly knownPaths = new Set<string>()

  constructor(private readonly paths: readonly string[] = []) {
    if (!Array.isArray(paths) || paths.some((path) => typeof path !== 'string'))
      throw new TypeError(`unique must be a list of paths, such as ['email'], and is ${printValue(paths)}.`)
    this.waiting = new Set(paths)
  }

  reaches(path: string): boolean {
    if (this.paths.length === 0) return false
    this.knownPaths.add(path)
    return this.paths.some((each) => isUnder(each, path))
  }

  /** `shape` is missing where an override decides the value. */
  take<S extends Shape | undefined>(path: string, shape: S): Shape | S {
    this.waiting.delete(path)
    return shape && this.paths.includes(path) ? new Distinct(shape, path) : shape
  }

  /** A transform or shrinking may make values equal that were drawn distinct, so the finished lists are checked too. */
  finish(root: Shape): Shape {
    verifyPaths(root, [...this.waiting], this.knownPaths, 'The unique path')
    const inLists = this.paths.filter((path) => path.includes('[]'))
    const repeatsIn = (value: unknown): string | undefined =>
      inLists.find((path) =>
        valuesAt(value, path)
          .map(keysAt)
          .some((keys) => new Set(keys).size < keys.length),
      )
    const refusal = (value: unknown): string =>
      `There are too few unique values for ${repeatsIn(value) ?? inLists.join(', ')}. Allow a shorter list, or widen its type.`
    return inLists.length > 0 ? filter(root, { accepts: (value) => repeatsIn(value) === undefined, refusal }) : root
  }
}
