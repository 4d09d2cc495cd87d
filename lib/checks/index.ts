import { badReturn } from './bad-return.js'
import type { Check, CutOff, Origin } from './check.js'
import { crash } from './crash.js'
import { exit } from './exit.js'
import { type Fault, faultOf } from './fault.js'
import { hang } from './hang.js'
import { memory } from './memory.js'
import { nan } from './nan.js'

/** What may not come out of a call. They are asked in this order. */
export const CHECKS: readonly Check[] = [exit, crash, hang, memory, badReturn, nan]

/** A user's check, and one of a later release, have only their name here. */
export const checkNamed = (name: string): Check => CHECKS.find((check) => check.name === name) ?? { name }

export function faultOfThrown(error: Error, origin: Origin): Fault | undefined {
  for (const check of CHECKS) {
    const breach = check.thrown?.(error, origin)
    if (breach) return faultOf(check, breach, origin.fallback)
  }
  return undefined
}

export function faultOfCutOff(cutOff: CutOff, location: string): Fault {
  const check = CHECKS.find((each) => each.cutOff?.(cutOff))!
  return faultOf(check, check.cutOff!(cutOff)!, location)
}
