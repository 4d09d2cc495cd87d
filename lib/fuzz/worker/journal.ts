import { writeSync } from 'node:fs'
import { JOURNAL_FD } from './protocol.js'

// Held here, because containment replaces the module's function.
const write = writeSync
const IDLE_LIMIT = 120_000
let serial = 0
let last = 'idle'

/**
 * Notes what is about to run, and for how long it may. If the process dies or stalls, the coordinator reads here what
 * it was doing. A key holds no line feed, so one ends it.
 */
export function note(key: string, limit: number): void {
  last = key
  write(JOURNAL_FD, `${++serial} ${limit} ${key}\n`, 0)
}

/** Lifts the limit. The key stays, because what a run has allocated may be noticed only after it. */
export const noteIdle = (): void => note(last.startsWith('load ') ? 'idle' : last, IDLE_LIMIT)
