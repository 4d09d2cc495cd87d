import type { FaultDetails, Check } from './check.js'

const NEVER_SETTLES: FaultDetails = {
  message: 'The promise never settles',
  facts: { waitsForNothing: true },
}

export const hang: Check = {
  name: 'hang',
  isBasic: true,
  propagates: true,
  trustsTypes: true,
  acceptedBy: 'runaway',
  cutOff: ({ by, limit }) => {
    if (by === 'nothing to wait for') return NEVER_SETTLES
    return by === 'time' ? { message: `No end within ${limit}`, exhausts: 'time' } : undefined
  },
}
