import type { Call } from './inputs.js'

type Method = (...args: unknown[]) => unknown

/** Makes one call: a step on an instance, or else a call of `callee`. */
export function perform({ step, args }: Call, callee: unknown, self: unknown): unknown {
  if (!step) return Reflect.apply(callee as Method, self, args)
  const instance = self as Record<string, unknown>
  if (step.form === 'call') return (instance[step.member] as Method)(...args)
  return step.form === 'get' ? instance[step.member] : void (instance[step.member] = args[0])
}
