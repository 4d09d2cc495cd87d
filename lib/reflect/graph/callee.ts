import { type Constructor, isObject } from '../../generate/descriptors/codec.js'
import { GenerationError } from '../../generate/shapes/errors.js'
import { clip, printValue } from '../../generate/shapes/print.js'
import type { TargetNode } from './module-graph.js'
import type { Renderer } from './perform.js'
import type { Runtime } from './runtime.js'

interface Callee {
  readonly callee: unknown
  /** The object that the function is a member of. */
  readonly holder: unknown
  /** It is called while a component is being rendered. */
  readonly isRendered: boolean
}

/** What to call for a target. Throws a `GenerationError` if the running module does not have it. */
export function calleeOf(
  { reference, callable, rendered }: TargetNode,
  { valueOf }: Runtime,
  renderer?: Renderer,
): Callee {
  const value = valueOf(reference)
  const render = rendered && renderer?.[rendered]
  if (rendered && !render && typeof value === 'object')
    throw new GenerationError('It is a component, and nothing can render it. Install react-dom in the project.')
  const isThere = callable.form === 'member' || render ? isObject(value) : typeof value === 'function'
  if (!isThere)
    throw new GenerationError(`${reference.printed} is declared, but is ${clip(printValue(value), 40)} at run time.`)
  const holder = reference.path.length > 1 ? valueOf({ ...reference, path: reference.path.slice(0, -1) }) : undefined
  if (render) return { callee: (...args: unknown[]) => render(value, args), holder, isRendered: true }
  const construct = (...args: unknown[]): unknown => Reflect.construct(value as Constructor, args)
  return { callee: callable.form === 'new' ? construct : value, holder, isRendered: false }
}
