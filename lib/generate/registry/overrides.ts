import { type Codec, passes } from '../descriptors/codec.js'
import { branchesOf, flattened } from '../descriptors/intersect.js'
import { isKind } from '../descriptors/kinds.js'
import { built } from '../shapes/built.js'
import { constant } from '../shapes/constant.js'
import { filter } from '../shapes/filter.js'
import { list, tuple } from '../shapes/list.js'
import { position } from '../shapes/number.js'
import type { Shape } from '../shapes/shape.js'
import { type Compute, type Computed, Computing, fill, refusal } from './computed.js'
import { isArbitrary, shapeOfArbitrary } from './handle.js'
import { completed, mayBePartial } from './partial.js'
import { isUnder, joinPath, patch, segmentsOf, verifyPaths } from './paths.js'

/** A place in the type that an override may take. */
interface Vacancy {
  readonly path: string
  readonly segment: string
  readonly codec: Codec
  readonly isOptional: boolean
  /** The shape that the place would have without any override. */
  readonly usual: () => Shape
}

/** How many values are drawn for a path through a list that is set on the finished value. */
const DRAWN_PER_LIST = 8

const shapeOf = (source: unknown): Shape => (isArbitrary(source) ? shapeOfArbitrary(source) : constant(source))

/** The overrides of one resolution, and which of them have found their place. */
export class Overrides {
  /** Counts the places taken, so that a caller can tell whether a part holds one. */
  placed = 0
  private readonly sources: Map<string, unknown>
  private readonly waiting: Set<string>
  private readonly deferred = new Map<string, Shape>()
  private readonly knownPaths = new Set<string>()
  /** The fields of types that an override has taken whole. */
  private readonly covered = new Set<string>()
  private readonly computing = new Computing()
  private hasFunctions = false

  constructor(given: object = {}) {
    this.sources = new Map(Object.entries(given))
    this.waiting = new Set(this.sources.keys())
  }

  reaches(path: string): boolean {
    if (this.sources.size === 0) return false
    this.knownPaths.add(path)
    return [...this.sources.keys()].some((key) => isUnder(key, path))
  }

  private computedAt(path: string, segment: string): Computed {
    return { path, segment, compute: this.sources.get(path) as Compute, order: [...this.sources.keys()].indexOf(path) }
  }

  /** Takes the override of a path, if there is one. A function must wait for its siblings. */
  take({ path, segment, codec, isOptional, usual }: Vacancy): Shape | Computed | 'left out' | undefined {
    if (!this.sources.has(path)) return undefined
    const source = this.sources.get(path)
    this.waiting.delete(path)
    if (source === undefined && isOptional) return 'left out'
    this.placed++
    this.hasFunctions ||= typeof source === 'function'
    if (typeof source === 'function') return { ...this.computedAt(path, segment), codec, isOptional }
    const accepts = (value: unknown): boolean => passes(codec.is, value)
    const structs = branchesOf(codec).map(flattened)
    for (const { key } of structs.flatMap((each) => (isKind(each, 'Struct') ? each.members : [])))
      this.covered.add(joinPath(path, `.${key}`))
    const isPartial = mayBePartial(source) && !accepts(source)
    const shape = isPartial ? completed(source, codec, usual()) : shapeOf(source)
    return filter(shape, { accepts, refusal: (value) => refusal(path, codec, isPartial ? source : value) })
  }

  /** Fills in computed places once their holder is built, in the order in which the overrides were written. */
  compute(holder: Shape, computed: readonly Computed[]): Shape {
    const ordered = computed.toSorted((a, b) => a.order - b.order)
    const make = ([value, start]: [unknown, number]): unknown => {
      for (const each of ordered)
        patch(value, segmentsOf(each.segment), start, (parent, key, index) =>
          this.computing.fill(each, { holder: parent, key, index }),
        )
      return value
    }
    return built(tuple([holder, position()]), { label: 'computed', make })
  }

  /** For the outermost object or list. */
  asRoot(shape: Shape): Shape {
    return this.hasFunctions ? this.computing.around(shape) : shape
  }

  /** Has a value set on the finished result, for a place whose value is not what the schema takes in. */
  defer(path: string, source: Shape): void {
    this.deferred.set(path, source)
  }

  private setLate(root: unknown, path: string, start: number, drawn: readonly unknown[]): void {
    const source = this.deferred.get(path) ?? this.sources.get(path)
    patch(root, segmentsOf(path), start, (holder, key, index) => {
      if (typeof source === 'function') fill(this.computedAt(path, ''), { holder, key, index }, () => root)
      else if (source === undefined) delete holder[key]
      else holder[key] = drawn[index % drawn.length]
    })
  }

  /** Applies to finished values what found no place in the type: paths into a transform's result or a foreign arbitrary. */
  finish(root: Shape, check: Codec | undefined): Shape {
    const paths = [...this.deferred.keys(), ...this.waiting]
    if (paths.length === 0) return root
    // The object that overrides a holder may leave out a field that a longer path then sets.
    const unknown = [...this.waiting].filter((path) => !this.covered.has(path))
    verifyPaths(root, unknown, this.knownPaths, 'The override of')
    const drawn = paths.map((path) => {
      const source = this.sources.get(path)
      const length = path.includes('[]') ? DRAWN_PER_LIST : 1
      const rest = this.deferred.get(path) ?? shapeOf(typeof source === 'function' ? null : source)
      return list({ rest, min: length, max: length })
    })
    const make = ([whole, start, ...values]: [unknown, number, ...unknown[][]]): unknown => {
      const value = paths.includes('') ? values[paths.indexOf('')][0] : whole
      for (const [at, path] of paths.entries()) this.setLate(value, path, start, values[at])
      return value
    }
    const patched = built(tuple([root, position(), ...drawn]), { label: 'overridden', make })
    if (!check) return patched
    const accepts = (value: unknown): boolean => passes(check.is, value)
    return filter(patched, { accepts, positional: true, refusal: (value) => refusal(paths.join(', '), check, value) })
  }
}
