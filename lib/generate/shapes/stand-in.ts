import { Built } from './built.js'
import type { Shape } from './shape.js'
import { nameSpies } from './spies.js'

/** Thrown where a stand-in has no answer. That discards the call. */
export const gapIn = (name: string, key: unknown): Error =>
  new Error(`The stand-in for ${name} has no ${String(key)}. Add an entry: registry.add('${name}', fc.…)`)

function withOnly(own: object, name: string, declared: ReadonlySet<PropertyKey>): object {
  nameSpies(own, name)
  return new Proxy(own, {
    get(members, key): unknown {
      // Code that looks for a hidden member wants the real thing.
      const isExpected = declared.has(key) || (typeof key === 'string' && /^_(?!_proto__|_esModule)/.test(key))
      if (key in members || !isExpected) return Reflect.get(members, key)
      throw gapIn(name, key)
    },
  })
}

/**
 * An object in place of a dependency, with some of the members that its type declares. Reading another one throws,
 * which discards the call. So shrinking leaves just the members that a fault needs.
 */
export class StandIn extends Built {
  constructor(inner: Shape, name: string, declared: ReadonlySet<PropertyKey>) {
    super(inner, {
      label: 'stand-in',
      make: (own: object) => withOnly(own, name, declared),
      // The compiler takes `Object(…)` for anything.
      print: (members) => `Object(${members})`,
    })
  }
}
