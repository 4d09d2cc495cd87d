import type { Codec } from '../descriptors/codec.js'

/** What a place is called. */
export interface Naming {
  /** The nearest field or parameter. The items of a list go by the list's. */
  readonly field: string
  readonly isItem: boolean
  /** The names of the types that were met at this place, outermost first. */
  readonly types: readonly string[]
  /** The object that has the field, and what that is called. */
  readonly holder?: { readonly codec: Codec; readonly field: string; readonly types: readonly string[] }
}

export const UNNAMED: Naming = { field: '', isItem: false, types: [] }

/** A name that someone gave, and not a description or the text of a type. */
const GIVEN_NAME = /^(?!(string|number|Int|Date)$)[\w$.-]+( [\w-]+){0,2}$/

export function withTypeNames(naming: Naming, codec: Codec): Naming {
  const names = (codec.own ? (codec.names ?? []) : [codec.name]).filter((name) => GIVEN_NAME.test(name))
  return names.length > 0 ? { ...naming, types: [...naming.types, ...names] } : naming
}

/** The naming of a part of `codec`. */
export function namingAt(segment: string, outer: Naming, codec: Codec): Naming {
  const field = /^\.?([^.[{*][^[]*)/.exec(segment)?.[1]
  if (field === undefined) return segment === '{key}' ? UNNAMED : { ...outer, isItem: true }
  return { field, isItem: segment.endsWith('[]'), types: [], holder: { codec, field: outer.field, types: outer.types } }
}
