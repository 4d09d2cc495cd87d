import { isObject } from '../../generate/descriptors/codec.js'
import type { Call } from '../../targets/calls/inputs.js'
import type { Check, Returned, Verdict } from '../check.js'
import { differenceOf, shown } from '../evidence/compare.js'
import { guessed, held } from '../evidence/laws.js'
import { awaited } from '../../targets/calls/steps.js'

type Collection = Partial<Record<'get' | 'has' | 'entries' | 'keys' | 'size', (key?: unknown) => unknown>> &
  Record<string, unknown>

/** What is known of a collection before a call. */
interface State {
  /** Its size was the number of items that its iterator gave. */
  readonly isCounted: boolean
  readonly entries: readonly (readonly [unknown, unknown])[]
}

const MAX_ITEMS = 2000

const marks = guessed('collection', 'the names of its members')

function itemsOf(iterable: unknown): unknown[] {
  const items: unknown[] = []
  for (const item of iterable as Iterable<unknown>)
    if (items.push(item) > MAX_ITEMS) throw new RangeError('Too many items')
  return items
}

function sizeOf(collection: Collection): unknown {
  const size: unknown = 'size' in collection ? collection.size : collection.length
  return typeof size === 'function' ? size.call(collection) : size
}

const isSized = (value: unknown): value is Collection =>
  isObject(value) && Symbol.iterator in value && !('next' in value) && ('size' in value || 'length' in value)

function entriesOf(self: Collection, { step }: Call): State['entries'] {
  if (!/^(set|put|delete|remove)$/.test(step!.member) || typeof self.get !== 'function') return []
  const items = typeof self.entries === 'function' ? itemsOf(self.entries()) : isSized(self) ? itemsOf(self) : []
  const entries = items.filter((item): item is [unknown, unknown] => Array.isArray(item) && item.length === 2)
  // What an earlier call has broken is not this one's fault.
  if (entries.some(([key, value]) => differenceOf(value, self.get!(key)))) throw new RangeError('It is broken already')
  return entries
}

/** The classes whose iterator takes their items out, so that a look would change what the call does. */
const drained = new Set<string>()

function notice(call: Call, self: unknown): State | undefined {
  if (!call.step || !isObject(self) || drained.has(self.constructor?.name)) return undefined
  const [size, count] = isSized(self) ? [sizeOf(self), itemsOf(self).length] : []
  if (isSized(self) && sizeOf(self) !== size) {
    drained.add(self.constructor.name)
    throw new RangeError('Its iterator drains it')
  }
  return { isCounted: count !== undefined && size === count, entries: entriesOf(self, call) }
}

function judgeSize({ self }: Returned, { isCounted }: State): Verdict {
  if (!isCounted || !isSized(self)) return undefined
  const [size, { length }] = [sizeOf(self), itemsOf(self)]
  return verdictOf(
    'size',
    size === length ? undefined : `Afterwards the size is ${shown(size)}, and its iterator gives ${length} items`,
  )
}

type Law = (self: Collection, args: unknown[], before: State) => Verdict

const verdictOf = (cause: string, message: string | undefined): Verdict =>
  message === undefined ? held(cause) : { ...marks, cause, message }

const canBeGot: Law = (self, [key, value, ...more]) => {
  // What it does not have afterwards, it has refused.
  if (typeof self.get !== 'function' || value === undefined || more.length > 0 || self.has?.(key) === false)
    return undefined
  const got = self.get(key)
  return verdictOf('set', differenceOf(value, got) && `Afterwards get(${shown(key)}) gives ${shown(got)}`)
}

const isGone: Law = (self, [key], { entries }) => {
  if (typeof self.has !== 'function') return undefined
  const isThere = ([other]: readonly unknown[]): boolean => !differenceOf(other, key)
  const isOnce = entries.filter(isThere).length <= 1
  if (self.has(key)) return isOnce ? verdictOf('delete', `Afterwards has(${shown(key)}) is still true`) : undefined
  const others =
    new Set(entries.map(([other]) => other)).size === entries.length ? entries.filter((entry) => !isThere(entry)) : []
  const lost = others.find(([other, value]) => differenceOf(value, self.get!(other)))
  return verdictOf(
    'delete',
    lost && `Afterwards get(${shown(lost[0])}) gives ${shown(self.get!(lost[0]))}, and no longer ${shown(lost[1])}`,
  )
}

/** A list that has `get` too is asked by position, and not for an item. */
const isHeld: Law = (self, [item, ...more]) =>
  typeof self.has === 'function' && more.length === 0 && (typeof self.get !== 'function' || self.get(0) === undefined)
    ? verdictOf('add', self.has(item) ? undefined : `Afterwards has(${shown(item)}) is false`)
    : undefined

const LAWS = new Map([
  ['set', canBeGot],
  ['put', canBeGot],
  ['delete', isGone],
  ['add', isHeld],
])

function judgeMember({ self, call, result }: Returned, before: State): Verdict {
  // A persistent collection gives a new one, and stays as it is.
  const isPersistent = isObject(result) && result !== self && result.constructor === (self as object).constructor
  return LAWS.get(call.step!.member)?.((isPersistent ? result : self) as Collection, call.args, before)
}

const follow = (judge: (returned: Returned, before: State) => Verdict) =>
  function* (returned: Returned, before: State | undefined) {
    return before && returned.call.step && returned.input.isEveryday()
      ? yield* awaited(judge(returned, before))
      : undefined
  }

/** A collection's size is what its iterator gives, what was set can be got, and what was deleted is gone alone. */
export const collection: Check = {
  name: 'collection',
  kind: 'law',
  acceptedBy: 'cause',
  watch: ({ node, signatures }) =>
    node.callable.form === 'member' || signatures.some(({ methods }) => methods !== undefined)
      ? [
          { notice, follow: follow(judgeSize) },
          { notice, follow: follow(judgeMember) },
        ]
      : undefined,
}
