import { type Codec, passes } from '../descriptors/codec.js'
import { built } from '../shapes/built.js'
import { constant } from '../shapes/constant.js'
import { Draw } from '../shapes/draw.js'
import { GenerationError } from '../shapes/errors.js'
import { filter } from '../shapes/filter.js'
import { list, tuple } from '../shapes/list.js'
import { position } from '../shapes/number.js'
import { clip, printValue } from '../shapes/print.js'
import { settle } from '../shapes/settle.js'
import type { Shape } from '../shapes/shape.js'
import { didYouMean } from '../text/nearest.js'
import { isArbitrary, shapeOfArbitrary } from './handle.js'
import { isUnder, patch, segmentsOf, visitPaths } from './paths.js'

type Compute = (context: { index: number; siblings: object }) => unknown

/** A function override, waiting for the object or list that holds its place. */
export interface Computed {
  readonly path: string
  readonly segment: string
  readonly codec: Codec
}

const refusal = (path: string, codec: Codec, value: unknown): string =>
  `The override of ${path} gives ${clip(printValue(value), 80)}, which is not a valid ${codec.name}. Change the override.`

const shapeOf = (source: unknown): Shape => (isArbitrary(source) ? shapeOfArbitrary(source) : constant(source))

/** The overrides of one resolution, and which of them have found their place. */
export class Overrides {
  /** Counts the places taken, so that a caller can tell whether a part holds one. */
  placed = 0
  private readonly sources: Map<string, unknown>
  private readonly waiting: Set<string>
  private readonly knownPaths = new Set<string>()

  constructor(given: object = {}) {
    this.sources = new Map(Object.entries(given))
    this.waiting = new Set(this.sources.keys())
  }

  reaches(path: string): boolean {
    if (this.sources.size === 0) return false
    this.knownPaths.add(path)
    return [...this.sources.keys()].some((key) => isUnder(key, path))
  }

  /** Takes the override of a path, if there is one. A function must wait for its siblings. */
  take(path: string, codec: Codec): Shape | 'computed' | undefined {
    if (!this.sources.has(path)) return undefined
    const source = this.sources.get(path)
    this.placed++
    this.waiting.delete(path)
    if (typeof source === 'function') return 'computed'
    const accepts = (value: unknown): boolean => passes(codec.is, value)
    return filter(shapeOf(source), { accepts, refusal: (value) => refusal(path, codec, value) })
  }

  /** Fills in computed places once their holder is built, in the order in which the overrides were written. */
  compute(holder: Shape, computed: readonly Computed[]): Shape {
    const order = [...this.sources.keys()]
    const ordered = computed.toSorted((a, b) => order.indexOf(a.path) - order.indexOf(b.path))
    const make = ([value, start]: [unknown, number]): unknown => {
      for (const { path, segment, codec } of ordered) {
        patch(value, segmentsOf(segment), start, (index, siblings) => {
          const result = (this.sources.get(path) as Compute)({ index, siblings })
          if (passes(codec.is, result)) return result
          throw new TypeError(refusal(path, codec, result))
        })
      }
      return value
    }
    return built(tuple([holder, position()]), { label: 'computed', make })
  }

  /** Has a value set on the finished result, for a place whose value is not what the schema takes in. */
  defer(path: string, source: Shape): void {
    this.deferred.set(path, source)
  }
  private readonly deferred = new Map<string, Shape>()

  /** Applies to finished values what found no place in the type: paths into a transform's result or a foreign arbitrary. */
  finish(root: Shape, check: Codec | undefined): Shape {
    const paths = [...this.deferred.keys(), ...this.waiting]
    if (paths.length === 0) return root
    this.verify(root)
    const sources = paths.map((path) => this.deferred.get(path) ?? this.sources.get(path))
    const drawn = paths.map((path, at) => {
      const source =
        typeof sources[at] === 'function' ? constant(null) : (this.deferred.get(path) ?? shapeOf(sources[at]))
      return list({ rest: source, min: path.includes('[]') ? 8 : 1, max: path.includes('[]') ? 8 : 1 })
    })
    const make = ([value, start, ...values]: [unknown, number, ...unknown[][]]): unknown => {
      for (const [at, path] of paths.entries()) {
        const source = sources[at]
        if (path === '') value = values[at][0]
        else {
          patch(value, segmentsOf(path), start, (index, siblings) =>
            typeof source === 'function'
              ? (source as Compute)({ index, siblings })
              : values[at][index % values[at].length],
          )
        }
      }
      return value
    }
    const patched = built(tuple([root, position(), ...drawn]), { label: 'overridden', make })
    if (!check) return patched
    const accepts = (value: unknown): boolean => passes(check.is, value)
    return filter(patched, { accepts, positional: true, refusal: (value) => refusal(paths.join(', '), check, value) })
  }

  private verify(root: Shape): void {
    const seen = new Set<string>()
    for (let seed = 0; seed < 100 && this.waiting.size > 0; seed++) {
      visitPaths(root.build(settle(root).draw(new Draw(seed))), (path) => seen.add(path))
    }
    const lost = [...this.waiting].find((path) => !seen.has(path.replace(/\[\d+\]/g, '[]')))
    if (lost === undefined) return
    const known = [...this.knownPaths, ...seen].filter((path) => path !== '' && path !== lost)
    throw new GenerationError(`The override of ${lost} matches no path in the type.${didYouMean(lost, known)}`)
  }
}
