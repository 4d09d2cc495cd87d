import type { Check } from './check.js'

export const memory: Check = {
  name: 'memory',
  isBasic: true,
  propagates: true,
  trustsTypes: true,
  acceptedBy: 'runaway',
  cutOff: ({ by, limit }) =>
    by === 'heap' ? { message: `It filled ${limit} of heap, and had not ended`, exhausts: 'heap' } : undefined,
}
