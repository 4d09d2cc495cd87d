import type { Judge } from '../descriptors/backed.js'
import { type Codec, isObject } from '../descriptors/codec.js'
import { ungenerated } from '../descriptors/combinators.js'
import { contentKey } from '../shapes/stored.js'

// The Decoder and Codec modules of io-ts keep no description of their parts. They can only check values.

interface Decoder {
  readonly decode: (input: unknown) => { readonly _tag: string; readonly right?: unknown }
  readonly encode?: (value: unknown) => unknown
}

export type DecoderCodec = Codec & { readonly judge: Judge }

export const isDecoder = (value: object): boolean =>
  typeof value === 'object' &&
  typeof (value as Partial<Decoder>).decode === 'function' &&
  Object.keys(value).every((key) => key === 'decode' || key === 'encode') &&
  Object.keys(value).length > 0

const REASON =
  'the Decoder module of io-ts does not show its parts. Use its TypeScript type, as in arbitraryOf<D.TypeOf<typeof Name>>(), or an entry'

export function decoderCodec(decoder: Decoder): Codec {
  const { decode, encode = (value: unknown): unknown => value } = decoder
  const decoded = (input: unknown): { readonly value: unknown } | undefined => {
    const result = decode(input)
    return isObject(result) && result._tag === 'Right' ? { value: result.right } : undefined
  }
  /** An entry gives values of a codec, and inputs of a decoder. */
  const read = (value: unknown): ReturnType<typeof decoded> => decoded(encode(value))
  const judge: Judge = {
    accepts: (value) => [read(value)].some((found) => found && contentKey(found.value) === contentKey(value)),
    mayTransform: true,
  }
  const marks = {
    names: [],
    source: decoder,
    advice: 'Add one: registry.add(decoder, fc.…), with the decoder itself as the key',
  }
  return Object.assign(ungenerated('a decoder', REASON, marks), {
    judge,
    encode,
    is: (value: unknown): value is unknown => read(value) !== undefined,
    finish: (value: unknown) => read(value)!.value,
  })
}
