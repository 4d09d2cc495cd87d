// A custom test of a list does not say what it wants, so lists near a valid one are tried on it.

type Items = readonly unknown[]

const LENGTHS = [16, 64, 256, 1024, 4096]
const MAX_BYTE = 255

const cycled = (items: Items, length: number): Items =>
  Array.from({ length }, (_, index) => items[index % items.length])

function* withOtherItem(items: Items, index: number): Iterable<Items> {
  const item = items[index]
  if (typeof item !== 'number') return
  for (let step = 1; step <= MAX_BYTE; step++) yield items.with(index, (Math.abs(item) + step) % (MAX_BYTE + 1))
  yield items.with(index, -1)
}

/** Each way to change a list, with the nearest changes first. */
export const LIST_CHANGES: Record<string, (items: Items) => Iterable<Items>> = {
  'too few items': (items) => [items.slice(0, -1), items.slice(0, 1), []],
  *'too many items'(items) {
    for (const length of [items.length + 1, ...LENGTHS])
      if (items.length > 0 && length > items.length) yield cycled(items, length)
  },
  'another order': (items) => [items.toReversed()],
  'a repeated item': (items) => (items.length > 1 ? [items.with(-1, items[0])] : []),
  'another first item': (items) => withOtherItem(items, 0),
  'another middle item': (items) => (items.length > 2 ? withOtherItem(items, items.length >> 1) : []),
  'another last item': (items) => (items.length > 1 ? withOtherItem(items, items.length - 1) : []),
}

/** The items of an array or a typed array, and how to make another of its kind. */
export function asList(value: unknown): { items: Items; make: (items: Items) => unknown } | undefined {
  if (Array.isArray(value)) return { items: value, make: (items) => items }
  if (!ArrayBuffer.isView(value) || !(Symbol.iterator in value)) return undefined
  const type = value.constructor as unknown as { from(items: Items): unknown }
  return { items: [...(value as Iterable<unknown>)], make: (items) => type.from(items) }
}
