import { type Codec, define, type Own } from './codec.js'

/** Values that only a function can make, such as those of a library that is never imported. `type` describes its argument. */
export type ConvertedCodec = Own<'Converted', { type: Codec; convert: (from: never) => unknown }>

/** A result can't be told by its looks, so the schema that it belongs to has to check it. */
export const converted = (type: Codec, convert: (from: never) => unknown, name = type.name): ConvertedCodec =>
  define('Converted', name, () => true, { type, convert })
