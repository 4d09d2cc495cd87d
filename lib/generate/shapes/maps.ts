interface Cache<K, V> {
  get(key: K): V | undefined
  has(key: K): boolean
  set(key: K, value: V): unknown
}

/** What a map holds at a key. The first time, that is made and kept, even if it is undefined. */
export function cached<K, V>(cache: Cache<K, V>, key: K, make: (key: K) => NoInfer<V>): V {
  if (!cache.has(key)) cache.set(key, make(key))
  return cache.get(key)!
}

/** A function that computes its result once for each argument. An object's result goes when the object does. */
export function memoized<K, V>(compute: (key: K) => V): (key: K) => V {
  const [objects, primitives] = [new WeakMap<K & object, V>(), new Map<K, V>()]
  return (key) => cached<K, V>(Object(key) === key ? objects : primitives, key, compute)
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>()
  for (const item of items) cached(groups, keyOf(item), () => []).push(item)
  return groups
}

export const grouped = <T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] => [
  ...groupBy(items, keyOf).values(),
]

/** Some nodes of a graph and all that they lead to, the nearest first. */
export function reachable<T>(starts: Iterable<T>, next: (node: T) => Iterable<T>): Set<T> {
  const all = new Set(starts)
  for (const node of all) for (const other of next(node)) all.add(other)
  return all
}

export const sumOf = <T>(items: readonly T[], amountOf: (item: T) => number): number =>
  items.reduce((sum, item) => sum + amountOf(item), 0)
