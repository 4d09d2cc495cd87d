import type { Part, Recipe, Shape } from './shape.js'
import { contentOf, type Json, labelled } from './stored.js'
import { Wrapper } from './wrapper.js'

/** The recipe of a value that has every member, and can be called, counted and gone through. It is never drawn. */
export const OBLIGING = Symbol('obliging')

function obliging(): unknown {
  const members: Record<PropertyKey, unknown> = {
    [Symbol.toPrimitive]: () => 1,
    [Symbol.iterator]: () => [value].values(),
    // oxlint-disable-next-line unicorn/no-thenable -- every other member is a function, and this one must not be
    then: undefined,
    length: 1,
  }
  const value: unknown = new Proxy(() => undefined, {
    get: (_, key) => (Object.hasOwn(members, key) ? members[key] : typeof key === 'symbol' ? undefined : value),
    set: () => true,
    has: () => true,
    apply: () => value,
  })
  return value
}

/** A place whose type allows anything. */
export class Open extends Wrapper {}

/** A place where an experiment may put the obliging value. */
export abstract class Replaceable extends Wrapper {
  override build(recipe: Recipe): unknown {
    return recipe === OBLIGING ? obliging() : this.inner.build(recipe)
  }

  override save(recipe: Recipe): Json {
    return recipe === OBLIGING ? labelled('obliging', null) : this.inner.save(recipe)
  }

  override load(json: Json): Recipe {
    return contentOf(json, 'obliging') === undefined ? this.inner.load(json) : OBLIGING
  }

  override parts(recipe: Recipe): readonly Part[] {
    return recipe === OBLIGING ? [] : super.parts(recipe)
  }
}

/** A place whose type is `any`, which says nothing about what callers put there. */
export class Untyped extends Replaceable {}

export const untyped = (inner: Shape): Shape => new Untyped(inner)

/** Values that everyday use would not bring. */
export class Unusual extends Wrapper {
  override isExtreme(): boolean {
    return true
  }
}
