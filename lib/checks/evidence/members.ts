/** The own members of some objects at one moment. */
export type Members = Map<object, Map<PropertyKey, PropertyDescriptor>>

/** One member as some code left it. Without a descriptor, it was deleted. */
export type MemberChange = readonly [holder: object, key: PropertyKey, descriptor: PropertyDescriptor | undefined]

// Held here, because they are among what may be replaced.
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys } = Reflect

export const snapshotOf = (holders: readonly object[]): Members =>
  new Map(
    holders.map((holder) => [
      holder,
      new Map(ownKeys(holder).map((key) => [key, getOwnPropertyDescriptor(holder, key)!])),
    ]),
  )

export function changesBetween(before: Members, after: Members): MemberChange[] {
  const changes: MemberChange[] = []
  for (const [holder, now] of after) {
    const then = before.get(holder)!
    for (const [key, member] of now) {
      const old = then.get(key)
      if (!old || !Object.is(old.value, member.value) || old.get !== member.get) changes.push([holder, key, member])
    }
    for (const key of then.keys()) if (!now.has(key)) changes.push([holder, key, undefined])
  }
  return changes
}

export function applyChanges(changes: readonly MemberChange[]): void {
  for (const [holder, key, descriptor] of changes) {
    if (descriptor) defineProperty(holder, key, descriptor)
    else deleteProperty(holder, key)
  }
}
