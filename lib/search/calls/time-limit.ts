import { createContext, Script } from 'node:vm'

/** The second try of a call that did not end is this many times longer than the first. */
export const CONFIRM_FACTOR = 3

export const TIMED_OUT = Symbol('timed out')

const slot: { run?: () => unknown } = {}
const script = new Script('run()')

/** Runs synchronous code, and stops it after the limit, even inside a regular expression. It costs about 0.2 ms. */
export function withinLimit<T>(limit: number, run: () => T): T | typeof TIMED_OUT {
  slot.run = run
  try {
    return script.runInContext(createContext(slot), { timeout: Math.ceil(limit), displayErrors: false }) as T
  } catch (error) {
    if ((error as { code?: string } | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return TIMED_OUT
    throw error
  }
}
