export type FindingKind = 'crash' | 'hang' | 'memory' | 'exit' | 'bad-return' | 'nan'
export type Severity = 'error' | 'warning'
export type Effect = 'write' | 'spawn' | 'net'

export interface Fault {
  readonly kind: FindingKind
  readonly severity: Severity
  readonly message: string
  /** `file:line:column`, with an absolute file. */
  readonly location: string
  /** Why it is only a warning. */
  readonly because?: string
}

export const NEVER_SETTLES = 'The promise never settles'

/** How far a call got. It is filled in as the call runs, so that it holds even if the call is cut off. */
export class Trace {
  /** The steps that were started. */
  steps = 0
  /** The step that is running belongs to another target. */
  elsewhere = false
  readonly refused: number[] = []
  readonly awaited: number[] = []
  thrown: unknown
  /** The built-in object that the call changed. */
  polluted: string | undefined
  drained: 'sync' | 'async' | undefined
}

export type Outcome =
  | { readonly is: 'returned' }
  /** `why` is for a refusal that no argument can help. */
  | { readonly is: 'rejected'; readonly why?: string }
  | { readonly is: 'blocked'; readonly effect: Effect }
  /** It was cut off. Only a second, longer try tells whether it is a finding. */
  | {
      readonly is: 'runaway'
      readonly cause: 'hang' | 'memory'
      readonly location?: string
      readonly isGrowing?: boolean
    }
  | { readonly is: 'fault'; readonly fault: Fault }

export const RETURNED: Outcome = { is: 'returned' }
export const REJECTED: Outcome = { is: 'rejected' }

/** Findings with the same kind and location are one finding. */
export const faultKey = ({ kind, location }: Pick<Fault, 'kind' | 'location'>): string => `${kind} ${location}`

export const isSameFault = (outcome: Outcome, fault: Fault): boolean =>
  outcome.is === 'fault' && faultKey(outcome.fault) === faultKey(fault) && outcome.fault.severity === fault.severity
