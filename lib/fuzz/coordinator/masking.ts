import type { Secrets } from '../../files/secrets.js'
import type { Finding } from '../../search/calls/checked-target.js'
import type { Progress } from '../../search/progress.js'

export function maskedFinding(found: Finding, secrets: Secrets): Finding {
  const { mask } = secrets
  return {
    ...found,
    call: mask(found.call),
    message: mask(found.message),
    before: found.before && mask(found.before),
    after: found.after && mask(found.after),
    isMasked: found.isMasked || secrets.holdsSecret(found.after ?? ''),
    cause: found.cause && mask(found.cause),
  }
}

/** A worker's progress with no secret in it. */
export function masked(progress: Progress, secrets: Secrets): Progress {
  const { mask } = secrets
  const { findings, remarks, comparisons } = progress
  const { notes, refusals, unmetNeeds, pollution, obstacle } = remarks
  const maskEach = (texts: Record<string, string>): Record<string, string> =>
    Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, mask(text)]))
  return {
    ...progress,
    findings: findings.map((found) => maskedFinding(found, secrets)),
    comparisons: { ...comparisons, notes: maskEach(comparisons.notes) },
    remarks: {
      ...remarks,
      notes: notes.map(mask),
      refusals: refusals.map((refusal) => ({ ...refusal, message: mask(refusal.message) })),
      unmetNeeds: maskEach(unmetNeeds),
      pollution: pollution && mask(pollution),
      obstacle: obstacle && mask(obstacle),
    },
  }
}
