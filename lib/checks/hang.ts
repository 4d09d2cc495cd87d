import type { Breach, Check } from './check.js'

const NEVER_SETTLES: Breach = {
  message: 'The promise never settles',
  because: 'It has nothing left to wait for, so another call may be meant to settle it.',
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
