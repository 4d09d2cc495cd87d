import { type Codec, isObject } from '../../generate/descriptors/codec.js'
import { checkedUpTo, itemType } from '../../generate/descriptors/containers.js'
import { type ByKind, byKind } from '../../generate/descriptors/kinds.js'
import { plain } from '../../generate/descriptors/plain.js'
import { clip, printAccess, printValue } from '../../generate/shapes/print.js'

const MAX_CHECKED_PARTS = 50_000

type Part = readonly [segment: string, codec: Codec | undefined, value: unknown]

const partsByKind: ByKind<Part[], [value: Record<string, unknown>]> = {
  List: (codec, items) =>
    Array.isArray(items)
      ? items.slice(0, 10_000).map((item, index): Part => [`[${index}]`, itemType(codec, index, items.length), item])
      : [],
  Struct: ({ members, indexes }, value) => [
    ...members
      .filter(({ key, optional }) => !optional || value[key] !== undefined)
      .map(({ key, type }): Part => [printAccess(key), type, value[key]]),
    ...Object.keys(value).map((key): Part => [
      printAccess(key),
      indexes.find(({ applies }) => applies(key))?.type,
      value[key],
    ]),
  ],
  UnionType: ({ types }, value) => {
    const objects = types.filter((type) => plain(type)._tag !== 'Constant')
    return objects.length === 1 ? [['', objects[0], value]] : []
  },
}

/** A getter that throws, or a value too deep to walk, is not shown to be outside its type. */
export function fits(codec: Codec, value: unknown): boolean {
  try {
    return checkedUpTo(MAX_CHECKED_PARTS, () => codec.is(value))
  } catch {
    return true
  }
}

interface Mismatch {
  readonly codec: Codec
  readonly value: unknown
  readonly path: string
}

/** A result that is outside its declared type, and then each part of it on the way to the one that is wrong. */
export function mismatchesIn(codec: Codec, value: unknown, path = ''): Mismatch[] {
  const parts = isObject(value) && path.length < 200 ? (byKind(partsByKind, plain(codec), value) ?? []) : []
  const wrong = parts.find((part) => part?.[1] && !fits(part[1], part[2]))
  return [{ codec, value, path }, ...(wrong ? mismatchesIn(wrong[1]!, wrong[2], path + wrong[0]) : [])]
}

/** Says which part of a result is outside its declared type. */
export function describeMismatch(type: Codec, result: unknown): string {
  const { codec, value, path } = mismatchesIn(type, result).at(-1)!
  const shown = typeof value === 'function' ? 'a function' : clip(printValue(value, 200), 80)
  return `${shown}${path ? ` at ${path.replace(/^\./, '')}` : ''}, where its type says ${codec.name}`
}
