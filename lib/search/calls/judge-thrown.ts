import type { Origin } from '../../checks/check.js'
import { faultOfThrown } from '../../checks/index.js'
import { isObject } from '../../generate/descriptors/codec.js'
import { type Effect, type Outcome, REJECTED } from './outcome.js'

/** The effect that Node's permission model refused. */
function deniedEffect({ code, permission }: Error & { code?: unknown; permission?: unknown }): Effect | undefined {
  if (code !== 'ERR_ACCESS_DENIED' || typeof permission !== 'string') return undefined
  return permission.startsWith('File') ? 'write' : permission === 'Net' ? 'net' : 'spawn'
}

/** What a thrown value means: a refusal on purpose, a blocked effect, or a fault. */
export function judgeThrown(thrown: unknown, origin: Origin): Outcome {
  if (!isObject(thrown)) return REJECTED
  const error = thrown as unknown as Error
  const effect = deniedEffect(error)
  if (effect) return { is: 'blocked', effect }
  const fault = faultOfThrown(error, origin)
  const why = origin.excuse(error, fault !== undefined)
  return why !== undefined ? { is: 'rejected', why } : fault ? { is: 'fault', fault } : REJECTED
}
