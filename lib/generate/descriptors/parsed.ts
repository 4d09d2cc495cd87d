import { type Codec, define, type Own } from './codec.js'

export type Parsing = { readonly value: unknown; readonly issue?: undefined } | { readonly issue: string }

/** A whole schema of another library: `type` describes its input, and `parse` has the last word. */
export type ParsedCodec = Own<'Parsed', { type: Codec; parse: (input: unknown) => Parsing }>

export const parsedBy = (type: Codec, parse: (input: unknown) => Parsing): ParsedCodec =>
  define('Parsed', type.name, (input) => parse(input).issue === undefined, { type, parse })
