import { type Codec, passes } from '../descriptors/codec.js'
import type { ListCodec, StructCodec } from '../descriptors/containers.js'
import { branchesOf, flattened } from '../descriptors/intersect.js'
import { isKind } from '../descriptors/kinds.js'
import { built } from '../shapes/built.js'
import { tryOr } from '../shapes/errors.js'
import { tuple } from '../shapes/list.js'
import { isPlainObject } from '../shapes/print.js'
import type { Shape } from '../shapes/shape.js'
import { loadValue, saveValue } from '../shapes/stored.js'
import { styled } from '../shapes/wrapper.js'

/** A field that was generated, and that the value may not need. */
type Filler = readonly [holder: Record<string, unknown>, key: string]

const isContainer = (value: unknown): boolean => isPlainObject(value) || Array.isArray(value)

export const mayBePartial = (value: unknown): boolean =>
  isPlainObject(value) || (Array.isArray(value) && value.some(isPlainObject))

function soleBranchOf(codec: Codec): Codec | undefined {
  const branches = branchesOf(codec)
    .map(flattened)
    .filter((each) => !isKind(each, 'Constant'))
  return branches.length === 1 ? branches[0] : undefined
}

/** The one kind of object that a type allows, if it declares all of some keys. */
export function structWith(keys: readonly string[], codec: Codec): StructCodec | undefined {
  const sole = soleBranchOf(codec)
  if (!sole || !isKind(sole, 'Struct') || sole.min > 0) return undefined
  return keys.every((key) => /^[^.[\]*]+$/.test(key) && sole.members.some((member) => member.key === key))
    ? sole
    : undefined
}

/** The one kind of list that a type allows, if its items are all of one type. */
export function plainListOf(codec: Codec): ListCodec | undefined {
  const sole = soleBranchOf(codec)
  return sole && isKind(sole, 'List') && sole.rest && sole.head.length + sole.tail.length === 0 ? sole : undefined
}

const copyOf = (value: unknown): unknown => tryOr(() => loadValue(saveValue(value)), value)

/** A value in which all bytes are copies. What holds none stays the same object. */
export function withOwnBytes(value: unknown, outer: readonly unknown[] = []): unknown {
  if (value instanceof ArrayBuffer) return value.slice(0)
  if (ArrayBuffer.isView(value) && 'length' in value) return Uint8Array.prototype.slice.call(value)
  if (!isContainer(value) || outer.includes(value)) return value
  const entries = Object.entries(value as object)
  const copies = entries.map(([key, part]) => [key, withOwnBytes(part, [...outer, value])] as const)
  if (copies.every(([, copy], at) => Object.is(copy, entries[at][1]))) return value
  return Array.isArray(value) ? copies.map(([, copy]) => copy) : Object.fromEntries(copies)
}

export function merged(given: unknown, drawn: unknown, fillers: Filler[] = []): unknown {
  if (Array.isArray(given)) {
    const items: unknown[] = Array.isArray(drawn) ? drawn : []
    return given.map((item, index) => merged(item, isContainer(item) && copyOf(items[index % items.length]), fillers))
  }
  if (!isPlainObject(given)) return withOwnBytes(given)
  const base = isPlainObject(drawn) ? drawn : {}
  const own = Object.entries(given).map(([key, value]) => [key, merged(value, base[key], fillers)] as const)
  const whole = { ...base, ...Object.fromEntries(own) }
  for (const key of Object.keys(whole)) if (given[key] === undefined) fillers.push([whole, key])
  return whole
}

/** An object that lacks fields, with those that its type requires filled in from a shape of that type. */
export function completed(given: unknown, codec: Codec, shape: Shape): Shape {
  const make = (drawn: unknown): unknown => {
    const fillers: Filler[] = []
    const whole = merged(given, drawn, fillers)
    if (passes(codec.is, whole)) for (const filler of fillers) dropIfUnneeded(filler, () => passes(codec.is, whole))
    return whole
  }
  return built(styled(shape, { optional: 'always' }), { label: 'completed', make })
}

/** The values of a shape, with some fields replaced. */
export const mergedInto = (given: unknown, shape: Shape): Shape =>
  built(tuple([shape]), { label: 'merged', make: ([drawn]: unknown[]) => merged(given, drawn) })

function dropIfUnneeded([holder, key]: Filler, isValid: () => boolean): void {
  const entries = Object.entries(holder)
  delete holder[key]
  if (isValid()) return
  // The fields go back in their order.
  for (const [each] of entries) delete holder[each]
  Object.assign(holder, Object.fromEntries(entries))
}
