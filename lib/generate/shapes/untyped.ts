import type { Part, Recipe } from './shape.js'
import { contentOf, type Json, labelled } from './stored.js'
import { Wrapper } from './wrapper.js'

/** The recipe of a value that has every member, and can be called, constructed, counted and gone through. It is never drawn. */
export const CATCH_ALL = Symbol('obliging')

export function catchAll(): unknown {
  const members: Record<PropertyKey, unknown> = {
    [Symbol.toPrimitive]: () => 1,
    [Symbol.iterator]: () => [value].values(),
    // oxlint-disable-next-line unicorn/no-thenable -- every other member is a function, and this one must not be
    then: undefined,
    length: 1,
  }
  const value: unknown = new Proxy(Object.bind(null), {
    get: (_, key) => (Object.hasOwn(members, key) ? members[key] : typeof key === 'symbol' ? undefined : value),
    set: () => true,
    has: () => true,
    apply: () => value,
    construct: () => value as object,
  })
  return value
}

/** A place whose type allows anything. */
export class Open extends Wrapper {}

/** A place where an experiment may put the catch-all value. */
export abstract class Replaceable extends Wrapper {
  override build(recipe: Recipe): unknown {
    return recipe === CATCH_ALL ? catchAll() : this.inner.build(recipe)
  }

  override save(recipe: Recipe): Json {
    return recipe === CATCH_ALL ? labelled('obliging', null) : this.inner.save(recipe)
  }

  override load(json: Json): Recipe {
    return contentOf(json, 'obliging') === undefined ? this.inner.load(json) : CATCH_ALL
  }

  override parts(recipe: Recipe): readonly Part[] {
    return recipe === CATCH_ALL ? [] : super.parts(recipe)
  }
}

/** A place whose type is `any`, which says nothing about what callers put there. */
export class Untyped extends Replaceable {}

/** Values that everyday use would not bring. */
export class Unusual extends Wrapper {
  override isExtreme(): boolean {
    return true
  }
}

/** The name of a member that every object has, as a key of a table. */
export class BuiltInKey extends Wrapper {}
