import { createHook } from 'node:async_hooks'
import { performance } from 'node:perf_hooks'

/** What Node calls the jobs of its thread pool: cryptography, compression and files. */
const JOB = /REQUEST$|^ZLIB$|^FSREQ/
/** More jobs than this are a loop that keeps starting them, and that may well have no end. */
const MAX_JOBS = 64
const MAX_BUSY_SHARE = 0.5

/** Runs a call, and says whether its time went into waiting for a few jobs of the thread pool, each of which ends. */
export async function watchingPool<T>(run: () => Promise<T>): Promise<{ result: T; hasWaited: boolean }> {
  let jobs = 0
  const unanswered = new Map<number, string>()
  const hook = createHook({
    init: (id, type) => {
      if (JOB.test(type) && ++jobs <= MAX_JOBS) unanswered.set(id, type)
    },
    // A compressor answers once for each chunk, and goes on.
    before: (id) => {
      if (unanswered.get(id) !== 'ZLIB') unanswered.delete(id)
    },
  }).enable()
  const before = performance.eventLoopUtilization()
  const result = await run().finally(() => hook.disable())
  const { utilization } = performance.eventLoopUtilization(before)
  return { result, hasWaited: unanswered.size > 0 && jobs <= MAX_JOBS && utilization < MAX_BUSY_SHARE }
}
