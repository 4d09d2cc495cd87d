import { type Codec, isObject, passes } from '../descriptors/codec.js'
import { branchesOf, flattened } from '../descriptors/intersect.js'
import { isKind } from '../descriptors/kinds.js'
import { built } from '../shapes/built.js'
import { constant } from '../shapes/constant.js'
import { filter } from '../shapes/filter.js'
import { list, tuple } from '../shapes/list.js'
import { position } from '../shapes/number.js'
import { isPlainObject } from '../shapes/print.js'
import { isShape, type Shape } from '../shapes/shape.js'
import { type Compute, type Computed, Computing, refusal } from './computed.js'
import { isArbitrary, shapeOfArbitrary } from './handle.js'
import { type Late, withLate } from './late-overrides.js'
import { extended, isFactory, Layered, over, SHAPE_WITH, topOf } from './layers.js'
import { completed, mayBePartial, merged, mergedInto, plainListOf, structWith, withOwnBytes } from './partial.js'
import { isUnder, joinPath, patch, segmentsOf, verifyPaths } from './paths.js'

/** A place in the type that an override may take. */
interface Vacancy {
  readonly path: string
  readonly segment: string
  readonly codec: Codec
  readonly isOptional: boolean
  /** The shape that the place would have without any override. */
  readonly usual: () => Shape
  /** Its shape with the overrides of longer paths. */
  readonly inParts: () => Shape
  /** The same for one item, if it is a list. */
  readonly item: (type: Codec) => Shape
}

const isCompute = (source: unknown): source is Compute => typeof source === 'function' && !isFactory(source)

function shapeOf(source: unknown): Shape {
  if (isFactory(source)) return source[SHAPE_WITH]({})
  if (isShape(source) || isArbitrary(source)) return shapeOfArbitrary(source)
  return withOwnBytes(source) === source
    ? constant(source)
    : built(constant(source), { make: (own) => withOwnBytes(own) })
}

/** The plain objects that lie on each other, uppermost first, and what else lies below them. */
function stackOf(source: unknown): { objects: Record<string, unknown>[]; bottom?: unknown } {
  if (source instanceof Layered) {
    const { objects, bottom } = stackOf(source.below)
    return { objects: [source.top as Record<string, unknown>, ...objects], bottom }
  }
  return isPlainObject(source) ? { objects: [source] } : { objects: [], bottom: source }
}

const joined = (objects: readonly unknown[]): unknown =>
  objects.map(topOf).reduceRight((below, top) => merged(top, below))

/** A partial object on a function is a function too. */
function unlayered(source: unknown, codec: Codec): unknown {
  if (!(source instanceof Layered)) return source
  if (source.top === undefined) return unlayered(source.below, codec)
  if (passes(codec.is, topOf(source))) return topOf(source)
  const { objects, bottom } = stackOf(source)
  if (isFactory(bottom))
    return objects.map(topOf).reduceRight((below, top) => extended(below as never, top as never), bottom)
  if (isArbitrary(bottom)) return mergedInto(joined(objects), shapeOf(bottom))
  if (!isCompute(bottom)) return source
  const merge = (below: unknown): unknown => (isArbitrary(below) ? below.map(merge) : merged(joined(objects), below))
  return (context: Parameters<Compute>[0]) => merge(bottom(context))
}

/** The overrides of one resolution, and which of them have found their place. */
export class Overrides {
  /** Counts the places taken, so that a caller can tell whether a part holds one. */
  placed = 0
  private sources: Map<string, unknown>
  private waiting: Set<string>
  private readonly deferred = new Map<string, Shape>()
  private readonly knownPaths = new Set<string>()
  /** The fields of types that an override has taken whole. */
  private readonly covered = new Set<string>()
  private readonly computing: Computing
  private hasFunctions = false

  constructor(given: object = {}, unique: readonly (readonly string[])[] = []) {
    this.sources = new Map(Object.entries(given))
    this.waiting = new Set(this.sources.keys())
    this.computing = new Computing(unique)
  }

  reaches(path: string): boolean {
    if (this.sources.size === 0) return false
    this.knownPaths.add(path)
    return [...this.sources.keys()].some((key) => isUnder(key, path))
  }

  private pathsWithin(path: string): string[] {
    return [...this.sources.keys()].filter((key) => key !== path && isUnder(key, path))
  }

  /** Resolves with further overrides. It gives nothing if one of them finds no place, as within a user's entry. */
  private within(more: readonly (readonly [string, unknown])[], resolve: () => Shape): Shape | undefined {
    const { sources, waiting } = this
    this.sources = new Map([...more, ...sources, ...more])
    this.waiting = new Set([...waiting, ...more.map(([path]) => path)])
    const shape = resolve()
    const isPlaced = more.every(([path]) => !this.waiting.has(path))
    this.sources = sources
    if (!isPlaced) this.waiting = waiting
    return isPlaced ? shape : undefined
  }

  /** Each field that an object gives becomes an override of its own, so that the others can follow it. */
  private fromFields(source: unknown, { path, codec, inParts }: Vacancy): Shape | undefined {
    const { objects } = stackOf(source)
    const struct = objects.length > 0 && structWith(objects.flatMap(Object.keys), codec)
    if (!struct) return undefined
    const more = struct.members.flatMap(({ key, type, optional }): [string, unknown][] => {
      const at = joinPath(path, `.${key}`)
      const written = objects.filter((each) => Object.hasOwn(each, key) && (optional || each[key] !== undefined))
      const own = written.map(({ [key]: part }) => (isCompute(part) && passes(type.is, part) ? constant(part) : part))
      const layers = this.sources.has(at) ? [this.sources.get(at), ...own] : own
      if (layers.length > 0) return [[at, layers.reduceRight((below, top) => over(top, below))]]
      return optional && this.pathsWithin(at).length === 0 ? [[at, undefined]] : []
    })
    return this.within(more, inParts)
  }

  private fromItems(source: unknown, { path, codec, item }: Vacancy): Shape | undefined {
    const type = Array.isArray(source) ? plainListOf(codec)?.rest : undefined
    if (!type) return undefined
    const at = `${path}[]`
    const items = (source as unknown[]).map((own) =>
      this.within([[at, isCompute(own) ? constant(own) : over(own, this.sources.get(at))]], () => item(type)),
    )
    return items.every(isShape) ? list({ head: items, min: items.length, isAlike: true }) : undefined
  }

  private shapeAt(source: unknown, vacancy: Vacancy): Shape {
    const { path, codec, usual } = vacancy
    const inner = this.pathsWithin(path).filter((key) => key[path.length] === '.')
    if (isFactory(source)) {
      for (const key of inner) this.waiting.delete(key)
      return source[SHAPE_WITH](
        Object.fromEntries(inner.map((key) => [key.slice(path.length + 1), this.sources.get(key)])),
      )
    }
    const top = topOf(source)
    if (!mayBePartial(top)) return shapeOf(top)
    const isComplete = passes(codec.is, top)
    const inParts = isComplete && inner.length === 0 ? undefined : this.fromFields(source, vacancy)
    if (inParts || isComplete) return inParts ?? shapeOf(top)
    const given = Array.isArray(top) ? top : joined(stackOf(source).objects)
    return this.fromItems(source, vacancy) ?? completed(given, codec, usual())
  }

  /** Takes the override of a path, if there is one. A function must wait for its siblings. */
  take(vacancy: Vacancy): Shape | Computed | 'left out' | undefined {
    const { path, segment, codec, isOptional } = vacancy
    if (!this.sources.has(path)) return undefined
    const source = unlayered(this.sources.get(path), codec)
    this.waiting.delete(path)
    if (source === undefined && isOptional) return 'left out'
    this.placed++
    const structs = branchesOf(codec).map(flattened)
    for (const { key } of structs.flatMap((each) => (isKind(each, 'Struct') ? each.members : [])))
      this.covered.add(joinPath(path, `.${key}`))
    if (isCompute(source)) {
      this.hasFunctions = true
      return { path, segment, codec, isOptional, compute: source, order: [...this.sources.keys()].indexOf(path) }
    }
    const top = topOf(source)
    const isPartial = mayBePartial(top) && !isArbitrary(top)
    return filter(this.shapeAt(source, vacancy), {
      // A function within it that reads the root has not run yet, and checks its own result.
      accepts: (value) => passes(codec.is, value) && (!isPartial || isObject(value)),
      refusal: (value) => refusal(path, codec, isPartial ? top : value),
    })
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

  finish(root: Shape, check: Codec | undefined): Shape {
    if (this.deferred.size + this.waiting.size === 0) return root
    // The object that overrides a holder may leave out a field that a longer path then sets.
    const unknown = [...this.waiting].filter((path) => !this.covered.has(path))
    verifyPaths(root, unknown, this.knownPaths, 'The override of')
    const late = [...this.waiting].map((path): Late => {
      const source = topOf(this.sources.get(path))
      return [path, source === undefined || isCompute(source) ? source : shapeOf(source)]
    })
    return withLate(root, [...this.deferred, ...late], check)
  }
}
