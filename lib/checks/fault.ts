import type { Breach, Check } from './check.js'

export type Severity = 'error' | 'warning'

/** A breach, with its check and its place. */
export interface Fault extends Omit<Breach, 'as'> {
  readonly check: string
  readonly kind: string
  readonly severity: Severity
  /** With an absolute file. */
  readonly location: string
}

export function faultOf(asked: Check, { as: check = asked, ...breach }: Breach, fallback: string): Fault {
  const because = breach.because ?? check.because
  return {
    ...breach,
    check: check.name,
    kind: check.kind ?? check.name,
    because,
    severity: because === undefined ? 'error' : 'warning',
    location: breach.location ?? fallback,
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

export const isRunaway = ({ exhausts, before }: Pick<Fault, 'exhausts' | 'before'>): boolean =>
  (exhausts === 'time' || exhausts === 'heap') && before === undefined

export const demoted = <F extends Pick<Fault, 'severity' | 'because'>>(fault: F, because: string): F => ({
  ...fault,
  severity: 'warning',
  because,
})

/** Names the law that a fault breaks. */
export const lawOf = ({ check, cause }: Pick<Fault, 'check' | 'cause'>): string =>
  cause ? `${check}: ${cause}` : check
