import type { Secrets } from '../../files/secrets.js'
import type { Progress } from '../../search/progress.js'

/** A worker's progress with no secret in it. */
export function masked(progress: Progress, secrets: Secrets): Progress {
  const { mask } = secrets
  const { findings, notes, refusals, lacks, pollution, obstacle } = progress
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
    notes: notes.map(mask),
    refusals: refusals.map((refusal) => ({ ...refusal, message: mask(refusal.message) })),
    lacks: Object.fromEntries(Object.entries(lacks).map(([key, reason]) => [key, mask(reason)])),
    pollution: pollution && mask(pollution),
    reworded: progress.reworded && mask(progress.reworded),
    obstacle: obstacle && mask(obstacle),
  }
}
