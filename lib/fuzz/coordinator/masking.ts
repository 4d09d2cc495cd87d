import type { Secrets } from '../../files/secrets.js'
import type { Progress } from '../../search/progress.js'

/** A worker's progress with no secret in it. */
export function masked(progress: Progress, secrets: Secrets): Progress {
  const { mask } = secrets
  const { findings, remarks, comparisons } = progress
  const { notes, refusals, unmetNeeds, pollution, obstacle } = remarks
  return {
    ...progress,
    findings: findings.map((found) => ({
      ...found,
      call: mask(found.call),
      message: mask(found.message),
      before: found.before && mask(found.before),
      after: found.after && mask(found.after),
      isMasked: found.isMasked || secrets.holdsSecret(found.after ?? ''),
      cause: found.cause && mask(found.cause),
    })),
    comparisons: { ...comparisons, reworded: comparisons.reworded && mask(comparisons.reworded) },
    remarks: {
      ...remarks,
      notes: notes.map(mask),
      refusals: refusals.map((refusal) => ({ ...refusal, message: mask(refusal.message) })),
      unmetNeeds: Object.fromEntries(Object.entries(unmetNeeds).map(([key, reason]) => [key, mask(reason)])),
      pollution: pollution && mask(pollution),
      obstacle: obstacle && mask(obstacle),
    },
  }
}
