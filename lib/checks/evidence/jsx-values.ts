import { isObject } from '../../generate/descriptors/codec.js'

/** The functions that the compiler calls for JSX. */
const FACTORIES = new Set(['jsx', 'jsxs', 'jsxDEV'])

const made = new WeakSet<object>()
const watched = new WeakMap<object, object>()

const noting =
  (factory: (...args: unknown[]) => unknown) =>
  (...args: unknown[]): unknown => {
    const value = factory(...args)
    if (isObject(value)) made.add(value)
    return value
  }

/** A dependency's exports. Those of a JSX runtime note the values that they make. */
export function withJsxNoted(exports: unknown): unknown {
  if (!isObject(exports) || !('Fragment' in exports) || !('jsxs' in exports || 'jsxDEV' in exports)) return exports
  if (watched.has(exports)) return watched.get(exports)
  const members = Object.getOwnPropertyNames(exports).map((name): [string, unknown] => {
    const member: unknown = Reflect.get(exports, name)
    return [name, FACTORIES.has(name) && typeof member === 'function' ? noting(member as () => unknown) : member]
  })
  return watched.set(exports, Object.fromEntries(members)).get(exports)
}

/** The compiler both makes such a value and gives it its type, so the code has no say in whether the two agree. */
export const isJsxValue = (value: unknown): boolean => isObject(value) && made.has(value)
