import type { Recipe, Shape } from './shape.js'
import { contentOf, type Json, labelled } from './stored.js'
import { MISFIT } from './shape.js'
import { nameSpies } from './spies.js'
import { Wrapper } from './wrapper.js'

const LABEL = 'stand-in'

/**
 * An object in place of a dependency, with some of the members that its type declares. Reading another one throws,
 * which discards the call. So shrinking leaves just the members that a fault needs.
 */
export class StandIn extends Wrapper {
  constructor(
    inner: Shape,
    private readonly name: string,
    private readonly declared: ReadonlySet<PropertyKey>,
  ) {
    super(inner)
  }

  override build(recipe: Recipe): unknown {
    const { declared, name } = this
    const own = this.inner.build(recipe) as object
    nameSpies(own, name)
    return new Proxy(own, {
      get(members, key): unknown {
        // Code that looks for a hidden member wants the real thing.
        const isExpected = declared.has(key) || (typeof key === 'string' && /^_(?!_proto__|_esModule)/.test(key))
        if (key in members || !isExpected) return Reflect.get(members, key)
        throw new Error(`The stand-in for ${name} has no ${String(key)}. Add an entry: registry.add('${name}', fc.…)`)
      },
    })
  }

  /** The compiler takes `Object(…)` for anything. */
  override print(recipe: Recipe): string {
    return `Object(${this.inner.print(recipe)})`
  }

  override save(recipe: Recipe): Json {
    return labelled(LABEL, this.inner.save(recipe))
  }

  override load(json: Json): Recipe {
    const content = contentOf(json, LABEL)
    return content === undefined ? MISFIT : this.inner.load(content)
  }
}
