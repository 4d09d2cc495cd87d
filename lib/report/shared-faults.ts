import { needsExoticValue } from '../checks/severity.js'
import { grouped } from '../generate/shapes/maps.js'
import type { FindingReport, TargetReport } from './report.js'

/** One fault, however many targets reach it. */
export interface SharedFault {
  /** The outermost target that shows it, and its finding. */
  readonly target: TargetReport
  readonly finding: FindingReport
  readonly others: readonly TargetReport[]
}

export type Sighting = Pick<SharedFault, 'target' | 'finding'>

/** Errors first. Then what outside data reaches, what a function reaches that no other target calls, and crashes. */
function rankOf({ target, finding: { severity, wayIn, kind } }: Sighting): number {
  const doubts = [severity !== 'error', wayIn === undefined, target.callers !== undefined, kind !== 'crash']
  return doubts.reduce((rank, doubt) => rank * 2 + Number(doubt), 0)
}

/** The findings that no baseline accepts, each with its target. */
export const openFindingsOf = (targets: readonly TargetReport[]): Sighting[] =>
  targets.flatMap((target) =>
    target.findings.filter(({ accepted }) => !accepted).map((finding) => ({ target, finding })),
  )

/** The faults that no baseline accepts, the most pressing first. */
export function faultsOf(targets: readonly TargetReport[]): SharedFault[] {
  const keyOf = ({ finding }: Sighting): string =>
    `${finding.check ?? finding.kind} ${finding.location} ${finding.cause}`
  return grouped(openFindingsOf(targets), keyOf)
    .map((sightings) =>
      sightings.toSorted((a, b) => rankOf(a) - rankOf(b) || a.finding.call.length - b.finding.call.length),
    )
    .map(([first, ...rest]) => ({ ...first, others: rest.map(({ target }) => target) }))
    .toSorted((a, b) => rankOf(a) - rankOf(b) || Math.sign(b.others.length) - Math.sign(a.others.length))
}

/** The faults to show in full, and by their reason the warnings that need an exotic value. */
export function folded(
  faults: readonly SharedFault[],
  strict = false,
): { shown: SharedFault[]; groups: SharedFault[][] } {
  const isFolded = ({ finding }: SharedFault): boolean =>
    !strict && !finding.accepted && needsExoticValue(finding.because)
  return {
    shown: faults.filter((each) => !isFolded(each)),
    groups: grouped(faults.filter(isFolded), ({ finding }) => finding.because),
  }
}
