import type { Check } from './check.js'
import { locationOf } from './evidence/frames.js'

/** Thrown in place of ending the process. */
export class Exit extends Error {}

export const exit: Check = {
  name: 'exit',
  isBasic: true,
  propagates: true,
  trustsTypes: true,
  acceptedBy: 'line',
  thrown: (error, { locate }) =>
    error instanceof Exit ? { message: error.message, location: locationOf(error, locate) } : undefined,
  cutOff: ({ by }) => (by === 'death' ? { message: 'The process ended' } : undefined),
}
