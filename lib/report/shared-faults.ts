import { grouped } from './causes.js'
import type { Finding, TargetReport } from './report.js'

/** One fault, however many targets reach it. */
export interface SharedFault {
  /** The outermost target that shows it, and its finding. */
  readonly target: TargetReport
  readonly finding: Finding
  readonly others: readonly TargetReport[]
}

type Sighting = Pick<SharedFault, 'target' | 'finding'>

/** Errors before warnings, and then what is reached from a function that no other target calls. */
const rankOf = ({ target, finding }: Sighting): number =>
  (finding.severity === 'error' ? 0 : 2) + (target.callers ? 1 : 0)

/** The faults that no baseline accepts, the most pressing first. */
export function faultsOf(targets: readonly TargetReport[]): SharedFault[] {
  const all = targets.flatMap((target) =>
    target.findings.filter(({ accepted }) => !accepted).map((finding) => ({ target, finding })),
  )
  return grouped(all, ({ finding }) => `${finding.check ?? finding.kind} ${finding.location} ${finding.cause}`)
    .map(([, sightings]) =>
      sightings.toSorted((a, b) => rankOf(a) - rankOf(b) || a.finding.call.length - b.finding.call.length),
    )
    .map(([first, ...rest]) => ({ ...first, others: rest.map(({ target }) => target) }))
    .toSorted((a, b) => rankOf(a) - rankOf(b) || Math.sign(b.others.length) - Math.sign(a.others.length))
}
