import type { TargetNode } from './module-graph.js'
import type { Call } from './inputs.js'

type Method = (...args: unknown[]) => unknown

/** Calls what works only while React renders: a component with its props, or a hook with its arguments. */
export type Renderer = Record<NonNullable<TargetNode['rendered']>, (callee: unknown, args: unknown[]) => unknown>

/** Held from before the error constructors are watched, so that its errors count as crashes. */
const EngineTypeError = TypeError

/** Makes one call: a step on an instance, or else a call of `callee`. */
export function perform({ step, args }: Call, callee: unknown, self: unknown): unknown {
  if (!step) return Reflect.apply(callee as Method, self, args)
  const instance = self as Record<string, unknown>
  if (step.form === 'call') {
    const method = instance[step.member]
    if (typeof method !== 'function')
      throw new EngineTypeError(`${step.member} is not a function, though it is declared as one`)
    return Reflect.apply(method, instance, args)
  }
  return step.form === 'get' ? instance[step.member] : void (instance[step.member] = args[0])
}
