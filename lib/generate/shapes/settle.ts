import { GenerationError } from './errors.js'
import { clip } from './print.js'
import { Shape } from './shape.js'

/** The limit on the smallest value of a type. Four characters of text count as a part. */
const MAX_PARTS = 5_000_000

/** The shapes under a root that are not settled yet, inner ones first. */
function unsettled(root: Shape): Shape[] {
  const ordered: Shape[] = []
  const seen = new Set([root])
  const stack = [{ shape: root, inner: root.shapes().values() }]
  while (stack.length > 0) {
    const { value: shape } = stack.at(-1)!.inner.next()
    if (!shape) ordered.push(stack.pop()!.shape)
    else if (!shape.settled && seen.size < seen.add(shape).size) stack.push({ shape, inner: shape.shapes().values() })
  }
  return ordered
}

/** Heights only fall from Infinity, so this reaches the least fixed point and ends. */
function measureAll(shapes: readonly Shape[]): void {
  for (const shape of shapes) shape.height = shape.bulk = Infinity
  for (let changed = true; changed;) {
    changed = false
    for (const shape of shapes) {
      const least = shape.measure()
      const bulk = least === Infinity ? least : shape.leastParts()
      const height = bulk > MAX_PARTS ? Infinity : least
      changed ||= height !== shape.height || bulk !== shape.bulk
      shape.height = height
      shape.bulk = bulk
    }
  }
}

const placeOf = (path: string): string => (path ? ` at ${clip(path.replace(/^\./, ''), 200)}` : '')

/** `cycles` gets the paths at which a type without a value meets itself again. */
function obstacleUnder(
  shape: Shape,
  seen: Set<Shape>,
  path = '',
  cycles: string[] = [],
): { readonly message: string; readonly isTooLarge?: boolean } | undefined {
  if (shape.height < Infinity) return undefined
  if (seen.has(shape)) return void cycles.push(path)
  seen.add(shape)
  if (shape.bulk < Infinity) {
    const message = `No value${placeOf(path)}: the smallest one has more than ${MAX_PARTS} parts, which is the limit.\nLower its least sizes, or make a part of it optional.`
    return { message, isTooLarge: true }
  }
  const message = shape.obstacle()
  return shape
    .shapes()
    .reduce(
      (found, inner) => found ?? obstacleUnder(inner, seen, path + shape.segmentTo(inner), cycles),
      message === undefined ? undefined : { message },
    )
}

/** Why a settled shape has no value. */
function obstacleOf(shape: Shape): string {
  const cycles: string[] = []
  return (
    obstacleUnder(shape, new Set(), '', cycles)?.message ??
    `The type has no finite value: it always contains itself${placeOf(cycles[0] ?? '')}. Make a field optional, or add an entry with registry.add(…).`
  )
}

/** Finds out which shapes have values and how deep the least one is. It must run before anything is drawn. */
export function measureShapes(root: Shape): void {
  const shapes = unsettled(root)
  measureAll(shapes)
  for (const shape of shapes) shape.settled = true
  // Probing the parts of what is too large would take long, and change nothing.
  if (obstacleUnder(root, new Set())?.isTooLarge) return
  const isStale = new Set<Shape>()
  for (const shape of shapes) {
    // Measuring is slow in a large type, so it waits for a shape that would draw from an empty one.
    if (shape.shapes().some((inner) => isStale.has(inner))) isStale.add(shape)
    if (isStale.has(shape) && shape.prepare !== Shape.prototype.prepare) {
      measureAll(shapes)
      isStale.clear()
    }
    if (shape.height < Infinity && !shape.prepare()) isStale.add(shape)
  }
  if (isStale.size > 0) measureAll(shapes)
}

/** Makes a shape ready to draw from, or throws the reason why it has no value. */
export function settle(root: Shape): Shape {
  if (!root.settled) measureShapes(root)
  if (root.height === Infinity) throw new GenerationError(obstacleOf(root))
  return root
}
