import { didYouMean } from '../generate/text/nearest.js'
import { badReturn } from './bad-return.js'
import type { Check, CutOff, Origin } from './check.js'
import { changed } from './changed.js'
import { crash } from './crash.js'
import { exit } from './exit.js'
import { type Fault, faultOf } from './fault.js'
import { hang } from './hang.js'
import { memory } from './memory.js'
import { nan } from './nan.js'
import { pollution } from './pollution.js'
import { mutation } from './mutation.js'
import { garbage } from './garbage.js'
import { slow } from './slow.js'
import { example } from './example.js'
import { property } from './laws/property.js'
import { same } from './laws/same.js'
import { roundTrip } from './laws/round-trip.js'
import { idempotent } from './laws/idempotent.js'
import { comparator } from './laws/comparator.js'
import { equality } from './laws/equality.js'
import { copy } from './laws/copy.js'
import { collection } from './laws/collection.js'
import { json } from './laws/json.js'
import { unchanged } from './laws/unchanged.js'

/** What may not come out of a call. They are asked in this order. */
export const CHECKS: readonly Check[] = [
  exit,
  crash,
  hang,
  memory,
  badReturn,
  nan,
  pollution,
  mutation,
  garbage,
  slow,
  example,
  property,
  same,
  roundTrip,
  idempotent,
  comparator,
  equality,
  copy,
  collection,
  json,
  unchanged,
  changed,
]

/** A user's check, and one of a later release, have only their name here. */
export const checkNamed = (name: string): Check => CHECKS.find((check) => check.name === name) ?? { name }

export function faultOfThrown(error: Error, origin: Origin): Fault | undefined {
  for (const check of CHECKS) {
    const details = check.thrown?.(error, origin)
    if (details) return faultOf(check, details, origin.fallback)
  }
  return undefined
}

export function faultOfCutOff(cutOff: CutOff, location: string): Fault {
  const check = CHECKS.find((each) => each.cutOff?.(cutOff))!
  return faultOf(check, check.cutOff!(cutOff)!, location)
}

/** Whether a list of names for `ignore` has a check, by its name or by its kind. */
export const isIgnored = ({ name, kind = name }: Pick<Check, 'name' | 'kind'>, ignored: readonly string[]): boolean =>
  ignored.includes(name) || ignored.includes(kind)

/** What is wrong with a name for `ignore`, if anything is. */
export function unknownCheck(name: string, custom: readonly string[]): string | undefined {
  const known = [...CHECKS.flatMap((check) => [check.name, check.kind ?? check.name]), ...custom]
  return known.includes(name) ? undefined : `There is no check named ${name}.${didYouMean(name, known)}`
}
