import { digest } from '../files/fingerprints.js'
import type { Check, FaultDetails } from './check.js'
import type { Facts } from './severity.js'

/** What a check found wrong with one call. Once it is shrunk and confirmed, it is a finding. */
export interface Fault extends Omit<FaultDetails, 'as'> {
  readonly check: string
  readonly kind: string
  readonly facts: Facts
  /** With an absolute file. */
  readonly location: string
}

export function faultOf(asked: Check, { as: check = asked, ...details }: FaultDetails, fallback: string): Fault {
  return {
    ...details,
    check: check.name,
    kind: check.kind ?? check.name,
    facts: { ...check.facts, ...details.facts },
    location: details.location ?? fallback,
  }
}

/** Faults with the same key are one finding. */
export const faultKey = ({
  check,
  location,
  cause = '',
  suspects,
}: Pick<Fault, 'check' | 'location' | 'cause' | 'suspects'>): string =>
  `${check} ${location} ${cause}${suspects ? ` ${suspects}` : ''}`

/** For a change: the same for two calls that differ from the old version in the same way. */
export const answerOf = ({ message, after }: Pick<Fault, 'message' | 'after'>): string => digest(`${message}\n${after}`)

export const isRunaway = ({ exhausts, before }: Pick<Fault, 'exhausts' | 'before'>): boolean =>
  (exhausts === 'time' || exhausts === 'heap') && before === undefined

/** Names the law that a fault breaks. */
export const lawOf = ({ check, cause }: Pick<Fault, 'check' | 'cause'>): string =>
  cause ? `${check}: ${cause}` : check
