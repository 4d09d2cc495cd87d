import { type Codec, passes } from '../descriptors/codec.js'
import { built } from '../shapes/built.js'
import { tryOr } from '../shapes/errors.js'
import { isPlainObject } from '../shapes/print.js'
import type { Shape } from '../shapes/shape.js'
import { loadValue, saveValue } from '../shapes/stored.js'
import { styled } from '../shapes/wrapper.js'

/** A field that was generated, and that the value may not need. */
type Filler = readonly [holder: Record<string, unknown>, key: string]

const isContainer = (value: unknown): boolean => isPlainObject(value) || Array.isArray(value)

export const mayBePartial = (value: unknown): boolean =>
  isPlainObject(value) || (Array.isArray(value) && value.some(isPlainObject))

const copyOf = (value: unknown): unknown => tryOr(() => loadValue(saveValue(value)), value)

function merged(given: unknown, drawn: unknown, fillers: Filler[]): unknown {
  if (Array.isArray(given)) {
    const items: unknown[] = Array.isArray(drawn) ? drawn : []
    return given.map((item, index) => merged(item, isContainer(item) && copyOf(items[index % items.length]), fillers))
  }
  if (!isPlainObject(given)) return given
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

function dropIfUnneeded([holder, key]: Filler, isValid: () => boolean): void {
  const entries = Object.entries(holder)
  delete holder[key]
  if (isValid()) return
  // The fields go back in their order.
  for (const [each] of entries) delete holder[each]
  Object.assign(holder, Object.fromEntries(entries))
}
