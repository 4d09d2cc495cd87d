import { entryOf } from '../descriptors/codec.js'
import type { Result } from './effect-parts.js'

// In Effect 4, a declared type such as `Option` or `Chunk` has links: a plainer schema, and a way to decode from it.

interface Getter {
  readonly _tag: string
  readonly transform: (input: unknown, options?: object) => unknown
}

interface Link<Node> {
  readonly to: Node
  readonly transformation: { readonly decode: Getter }
}

export interface Links<Node> {
  readonly toCodecArbitrary?: (given: { typeParameters: object[]; constraint: object }) => Link<Node> | undefined
  readonly toCodec?: (parameters: object[]) => Link<Node> | undefined
  readonly toCodecJson?: (parameters: object[]) => Link<Node> | undefined
}

/** The value of an `Option`, or of an effect that has already run. */
export function valueIn(outcome: unknown): unknown {
  const { _tag, value } = outcome as Result
  if (_tag === 'Some' || _tag === 'Success') return value
  throw new TypeError('it could not be decoded')
}

const getters: Record<string, (getter: Getter, input: unknown) => unknown> = {
  Passthrough: (_, input) => input,
  Transform: ({ transform }, input) => transform(input),
  TransformEffect: ({ transform }, input) => valueIn(transform(input, {})),
}

/** The schema that a declared type is made from, and the step that makes it. Undefined for one that has no link. */
export function sourceOf<Node>(
  { toCodecArbitrary, toCodec, toCodecJson }: Links<Node>,
  typeParameters: object[],
  constraint: object,
): { from: Node; decode: (input: unknown) => unknown } | undefined {
  const link =
    toCodecArbitrary?.({ typeParameters, constraint }) ?? toCodec?.(typeParameters) ?? toCodecJson?.(typeParameters)
  const getter = link?.transformation.decode
  const run = entryOf(getters, getter?._tag)
  return link && getter && run && { from: link.to, decode: (input) => run(getter, input) }
}
