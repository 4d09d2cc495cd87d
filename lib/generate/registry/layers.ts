import { isPlainObject } from '../shapes/print.js'
import type { Shape } from '../shapes/shape.js'
import { isUnder, segmentsOf, valuesAt } from './paths.js'

/** Overrides by path. */
export type Layer = Readonly<Record<string, unknown>>

/** The member by which a factory gives the shape of its values, with further overrides. */
export const SHAPE_WITH: unique symbol = Symbol.for('arbitype.factory')

export interface Making {
  readonly [SHAPE_WITH]: (overrides: Layer) => Shape
}

export const isFactory = (source: unknown): source is Making => typeof source === 'function' && SHAPE_WITH in source

export const extended = (factory: Making, more: Layer): Making =>
  Object.assign(() => undefined, { [SHAPE_WITH]: (last: Layer) => factory[SHAPE_WITH](layered(more, last)) })

/** An override with the one that it lies on. Only the type can tell whether `top` is complete, and so hides the other. */
export class Layered {
  constructor(
    readonly top: unknown,
    readonly below: unknown,
  ) {}
}

export const over = (top: unknown, below: unknown): unknown =>
  top instanceof Layered
    ? new Layered(top.top, over(top.below, below))
    : isPlainObject(top) && below !== undefined
      ? new Layered(top, below)
      : top

/** A source as it was written, without what lies below any part of it. */
export function topOf(source: unknown): unknown {
  if (source instanceof Layered) return topOf(source.top)
  if (!holdsLayers(source)) return source
  if (Array.isArray(source)) return source.map(topOf)
  const written = Object.entries(source as object).filter(([, part]) => !(part instanceof Layered) || part.top)
  return Object.fromEntries(written.map(([key, part]) => [key, topOf(part)]))
}

/** The copies that `withBelow` has made. A user's own object is never walked, since it may hold itself. */
const made = new WeakSet<object>()
const holdsLayers = (source: unknown): boolean => made.has(source as object)

function marked(copy: object): object {
  made.add(copy)
  return copy
}

/** Puts `below` under each place in `top` that some segments lead to. */
function withBelow(top: unknown, [segment, ...rest]: readonly string[], below: unknown): unknown {
  if (segment === undefined) return over(top, below)
  if (top instanceof Layered) return new Layered(withBelow(top.top, [segment, ...rest], below), top.below)
  const within = (part: unknown): unknown => withBelow(part, rest, below)
  if (Array.isArray(top) && segment === '[]') return marked(top.map(within))
  if (!isPlainObject(top)) return top
  if (Object.hasOwn(top, segment)) return marked({ ...top, [segment]: within(top[segment]) })
  return rest.length === 0 ? marked({ ...top, [segment]: new Layered(undefined, below) }) : top
}

const isContainer = (source: unknown): boolean => isPlainObject(source) || Array.isArray(source)

/** Whether an override says what lies at a path: at `some` or at `every` place that the path leads to. */
export function decides([outer, given]: readonly [string, unknown], path: string, places: 'some' | 'every'): boolean {
  if (!isUnder(path, outer)) return false
  const [below, source] = [path.slice(outer.length), topOf(given)]
  if (below === '' || !isContainer(source)) return true
  const values = valuesAt(source, below).flat()
  if (values.length === 0) return below.includes('[]')
  return values[places]((value) => value !== undefined)
}

/** The overrides of two layers as one. The lower one's functions come last, so that they see what the upper one has set. */
export function layered(below: Layer = {}, top: Layer = {}): Layer {
  const upper = new Map(Object.entries(top))
  const kept = new Map<string, unknown>()
  for (const [path, source] of Object.entries(below)) {
    const [outer] = [...upper].find((override) => decides(override, path, 'some')) ?? []
    if (outer === undefined) kept.set(path, source)
    else upper.set(outer, withBelow(upper.get(outer), segmentsOf(path.slice(outer.length)), source))
  }
  return Object.fromEntries([...upper, ...kept])
}
