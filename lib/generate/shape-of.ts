import { registry as builtIn } from '../../arbitraries/index.js'
import type { Codec } from './descriptors/codec.js'
import type { Side } from './descriptors/descriptor.js'
import { lookupOf } from './registry/lookup.js'
import type { Missing } from './registry/messages.js'
import { Overrides } from './registry/overrides.js'
import { entriesOf } from './registry/registry.js'
import { combinationsOf, Uniques } from './registry/uniques.js'
import { CHARACTERS } from './shapes/text.js'
import { oneOf } from './text/option-names.js'
import { warnOnce } from './text/warnings.js'
import { type DrawOptions, settingsOf } from './options.js'
import { warningOfUnchecked } from './shapes/unchecked.js'
import { type Finished, Resolver } from './registry/resolver.js'
import { toCodec } from './schemas/translate.js'
import { built } from './shapes/built.js'
import { settle } from './shapes/settle.js'
import type { Shape } from './shapes/shape.js'

interface ResolveOptions extends DrawOptions {
  readonly side?: Side
  readonly overrides?: object
  readonly unique?: unknown
  readonly finished?: Finished
  readonly finite?: boolean
  /** What the paths of its parts start with. */
  readonly path?: string
  readonly note?: (message: string, missing?: Missing) => void
}

export function resolverOf(options: ResolveOptions, overrides = new Overrides(), uniques = new Uniques()): Resolver {
  const { registry = builtIn, finite = false, finished, note = () => undefined } = options
  const side = oneOf('side', options.side ?? 'decoded', ['decoded', 'encoded'])
  const characters = oneOf('characters', options.characters ?? 'any', CHARACTERS)
  const lookup = lookupOf(entriesOf(registry))
  const drawing = { side, characters, finite, settings: settingsOf(options) }
  return new Resolver({ ...drawing, lookup, overrides, uniques, finished, note, translate: toCodec })
}

/** A codec of io-ts describes decoded values, and knows how to encode them. A schema describes its input already. */
function encoderOf(descriptor: unknown): (value: unknown) => unknown {
  if (!Array.isArray(descriptor)) return (value): unknown => toCodec(descriptor).encode(value)
  const encoders = descriptor.map(encoderOf)
  return (values) => encoders.map((encode, index) => encode((values as unknown[])[index]))
}

/** A type that is left out at many places gets one warning. */
function warnOfGap(message: string, missing?: Missing): void {
  if (!missing) return warnOnce(message)
  const { path, advice } = missing
  const result = path.includes('()') ? ', and a function that is left with no result throws' : ''
  warnOnce(`${message} It is left out${result}. ${advice}`, advice + result)
}

/** The settled shape of a descriptor. It throws if the descriptor has no value. */
export function shapeOf(descriptor: unknown, options: ResolveOptions = {}): Shape {
  const codec: Codec = toCodec(descriptor)
  const unique = combinationsOf(options.unique)
  const overrides = new Overrides(options.overrides, unique)
  const isEncoded = options.side === 'encoded'
  const uniques = new Uniques(unique)
  const drawn = resolverOf({ note: warnOfGap, ...options }, overrides, uniques).resolve(codec, options.path)
  // A schema's guard takes its input, so it can't judge a decoded value.
  const isJudge = !codec.own || (isEncoded && codec._tag === 'Parsed')
  const shape = uniques.finish(overrides.finish(drawn, isJudge ? codec : undefined))
  const whole = isEncoded ? built(shape, { label: 'encoded', make: encoderOf(descriptor) }) : shape
  return settle(warningOfUnchecked(whole, warnOnce))
}
