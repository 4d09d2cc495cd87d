import type { Check } from './check.js'

export const memory: Check = {
  name: 'memory',
  isBasic: true,
  propagates: true,
  trustsTypes: true,
  acceptedBy: 'runaway',
  cutOff: ({ by, limit }) =>
    by === 'heap' ? { message: `The heap limit of ${limit} was reached`, exhausts: 'heap' } : undefined,
}
