import type { Origin } from '../../checks/check.js'
import { faultOfThrown } from '../../checks/index.js'
import { isObject } from '../../generate/descriptors/codec.js'
import { type Effect, type Outcome, REJECTED } from './outcome.js'

/** By a convention of UI libraries, a function named `useThing` works only while a component is being rendered. */
export const hookIn = (thrown: unknown): string | undefined =>
  /^ +at (?:\S+\.)?(use[A-Z]\w*) .*[\\/]node_modules[\\/]/m.exec(String((Object(thrown) as Error).stack))?.[1]

/** The effect that Node's permission model refused. */
function deniedEffect({ code, permission }: Error & { code?: unknown; permission?: unknown }): Effect | undefined {
  if (code !== 'ERR_ACCESS_DENIED' || typeof permission !== 'string') return undefined
  return permission.startsWith('File') ? 'write' : permission === 'Net' ? 'net' : 'spawn'
}

/** What a thrown value means: a refusal on purpose, a blocked effect, or a fault. */
export function judgeThrown(thrown: unknown, origin: Origin & { readonly mayCallHooks: boolean }): Outcome {
  if (!isObject(thrown)) return REJECTED
  const error = thrown as unknown as Error
  const effect = deniedEffect(error)
  if (effect) return { is: 'blocked', effect }
  const hook = origin.mayCallHooks ? hookIn(error) : undefined
  if (hook) return { is: 'rejected', why: `It calls ${hook}, which works only while a component is being rendered.` }
  const fault = faultOfThrown(error, origin)
  return fault ? { is: 'fault', fault } : REJECTED
}
