import { clip } from '../../generate/shapes/print.js'
import { differenceOf, placeOf } from './compare.js'
import type { Answer } from './observation.js'
import { AS_SNAPSHOTS, printSnapshot, type Snapshot } from './snapshot.js'

/** How two versions answered one call differently. */
export interface Contrast {
  readonly cause: string
  readonly before: string
  readonly after: string
  readonly message: string
}

/** One side of a call that can change. */
interface Aspect {
  readonly print: (answer: Answer) => string
  /** Says how the answers differ in it, if they do. */
  readonly compare: (old: Answer, now: Answer) => string | undefined
}

const MAX_SHOWN = 60
const MAX_TEXT = 4000

const short = (shot: unknown = 'undefined'): string => clip(printSnapshot(shot as Snapshot), MAX_SHOWN)

/** Short values are shown whole, and long ones at the place where they differ. */
function wasAndNow(old: Snapshot, now: Snapshot): string | undefined {
  const found = differenceOf(old, now, AS_SNAPSHOTS)
  if (!found) return undefined
  const isShort = [old, now].every((shot) => printSnapshot(shot).length <= MAX_SHOWN)
  const { path, left, right } = isShort ? { path: '', left: old, right: now } : found
  return `was ${short(left)}, now ${short(right)}${placeOf({ path })}`
}

const printCalled = ([name, args]: Answer['calls'][number]): string => `${name}(${printSnapshot(args).slice(1, -1)})`

function compareCalls({ calls: old }: Answer, { calls: now }: Answer): string | undefined {
  const differs = (index: number): boolean =>
    old[index]?.[0] !== now[index]?.[0] || differenceOf(old[index][1], now[index][1], AS_SNAPSHOTS) !== undefined
  const at = Array.from({ length: Math.max(old.length, now.length) }, (_, index) => index).find(differs)
  if (at === undefined) return undefined
  const [was, is] = [old[at], now[at]].map((call) => (call ? clip(printCalled(call), 2 * MAX_SHOWN) : 'nothing'))
  return `${at === 0 ? 'called' : `after ${at} like call${at === 1 ? '' : 's'}, called`} ${was}, now ${is}`
}

function compareArguments({ args: old }: Answer, { args: now }: Answer): string | undefined {
  for (const [index, arg] of old.entries()) {
    const change = index < now.length ? wasAndNow(arg, now[index]) : undefined
    if (change) return `afterwards argument ${index + 1} ${change}`
  }
  return undefined
}

function compareFields({ fields: old }: Answer, { fields: now }: Answer): string | undefined {
  const found = old && now && differenceOf(old, now, AS_SNAPSHOTS)
  return found ? `afterwards this${found.path} was ${short(found.left)}, now ${short(found.right)}` : undefined
}

/** They are compared in this order. */
export const ASPECTS: Readonly<Record<string, Aspect>> = {
  result: {
    print: ({ result }) => printSnapshot(result),
    compare: (old, now) => wasAndNow(old.result, now.result),
  },
  calls: { print: ({ calls }) => `calls ${calls.map(printCalled).join(', ') || 'nothing'}`, compare: compareCalls },
  arguments: { print: ({ args }) => `leaves (${args.map(printSnapshot).join(', ')})`, compare: compareArguments },
  fields: { print: ({ fields = 'nothing' }) => `leaves ${printSnapshot(fields)}`, compare: compareFields },
}

export const printAspect = (cause: string, answer: Answer): string => clip(ASPECTS[cause].print(answer), MAX_TEXT)

export function contrastOf(old: Answer, now: Answer): Contrast | undefined {
  for (const [cause, { compare }] of Object.entries(ASPECTS)) {
    const message = compare(old, now)
    if (message) return { cause, message, before: printAspect(cause, old), after: printAspect(cause, now) }
  }
  return undefined
}
