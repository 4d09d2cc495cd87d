import type { Codec } from '../descriptors/codec.js'
import type { AliasCodec } from '../descriptors/combinators.js'
import { valuesAt } from './paths.js'

/** What a place is called. */
export interface Naming {
  /** The nearest field or parameter. The items of a list go by the list's. */
  readonly field: string
  readonly isItem: boolean
  /** The names of the types that were met at this place, outermost first. */
  readonly types: readonly string[]
  /** What the author wrote down as values of this place, or within those of a holder. */
  readonly examples?: readonly unknown[]
  /** The object that has the field, and what that is called. */
  readonly holder?: { readonly codec: Codec; readonly field: string; readonly types: readonly string[] }
}

export const UNNAMED: Naming = { field: '', isItem: false, types: [] }

/** A name that someone gave, and not a description or the text of a type. */
const GIVEN_NAME = /^(?!(string|number|Int|Date)$)[\w$.-]+( [\w-]+){0,2}$/

export function withTypeNames(naming: Naming, codec: Codec): Naming {
  const { examples = naming.examples, meanings = codec.names } = codec.own
    ? (codec as AliasCodec)
    : { meanings: [codec.name] }
  const names = (meanings ?? []).filter((name) => GIVEN_NAME.test(name))
  if (names.length === 0 && examples === naming.examples) return naming
  return { ...naming, examples, types: [...naming.types, ...names] }
}

/** The naming of a part of `codec`. */
export function namingAt(segment: string, outer: Naming, codec: Codec): Naming {
  const field = /^\.?([^.[{*][^[]*)/.exec(segment)?.[1]
  const examples = outer.examples
    ?.flatMap((example) => valuesAt(example, segment).flat())
    .filter((example) => example !== undefined)
  if (field === undefined) return segment === '{key}' ? UNNAMED : { ...outer, examples, isItem: true }
  const holder = { codec, field: outer.field, types: outer.types }
  return { field, isItem: segment.endsWith('[]'), types: [], examples, holder }
}
