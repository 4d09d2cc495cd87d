import { applyChanges, changesBetween, snapshotOf } from './members.js'

/** What a key such as `__proto__` or `constructor` leads to, when code uses it to look something up. */
const REACHABLE: Readonly<Record<string, object>> = {
  'Object.prototype': Object.prototype,
  'Array.prototype': Array.prototype,
  'Function.prototype': Function.prototype,
  'String.prototype': String.prototype,
  Object,
  Array,
  'Object.prototype.toString': Object.prototype.toString,
  'Object.prototype.valueOf': Object.prototype.valueOf,
}

const HOLDERS = Object.values(REACHABLE)

/** The members that generated keys name most, and that most code relies on. Replacing one adds no key. */
const VITAL = ['constructor', 'toString', 'valueOf', 'hasOwnProperty'] as const

/**
 * Remembers the built-in objects as they are. The function that it returns undoes what a call did to them, which would
 * otherwise break every later call, and names the object that was changed.
 */
export function rememberBuiltIns(): () => string | undefined {
  const saved = snapshotOf(HOLDERS)
  const vital = VITAL.map((key): unknown => Object.prototype[key])
  const keyCount = (): number => {
    let count = 0
    for (const holder of HOLDERS) for (const _ in holder) count++
    return count
  }
  const known = keyCount()
  return () => {
    if (keyCount() === known && VITAL.every((key, index) => Object.prototype[key] === vital[index])) return undefined
    const undoing = changesBetween(snapshotOf(HOLDERS), saved)
    applyChanges(undoing)
    const [grown] = undoing.find(([, , member]) => !member) ?? []
    return Object.keys(REACHABLE)[HOLDERS.indexOf(grown!)] ?? 'Object.prototype'
  }
}
