import { GenerationError } from './errors.js'
import type { Shape } from './shape.js'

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
  for (const shape of shapes) shape.height = Infinity
  for (let changed = true; changed;) {
    changed = false
    for (const shape of shapes) {
      const height = shape.measure()
      changed ||= height !== shape.height
      shape.height = height
    }
  }
}

function obstacleUnder(shape: Shape, seen: Set<Shape>): string | undefined {
  if (shape.height < Infinity || seen.has(shape)) return undefined
  seen.add(shape)
  return shape.shapes().reduce((found, inner) => found ?? obstacleUnder(inner, seen), shape.obstacle())
}

/** Why a settled shape has no value. */
const obstacleOf = (shape: Shape): string =>
  obstacleUnder(shape, new Set()) ??
  'The type has no finite value: it always contains itself. Make a field optional, or add an entry with registry.add(…).'

/** Finds out which shapes have values and how deep the least one is. It must run before anything is drawn. */
export function measureShapes(root: Shape): void {
  const shapes = unsettled(root)
  measureAll(shapes)
  for (const shape of shapes) shape.settled = true
  for (const shape of shapes) if (shape.height < Infinity && !shape.prepare()) measureAll(shapes)
}

/** Makes a shape ready to draw from, or throws the reason why it has no value. */
export function settle(root: Shape): Shape {
  if (!root.settled) measureShapes(root)
  if (root.height === Infinity) throw new GenerationError(obstacleOf(root))
  return root
}
