import type { BackedCodec } from '../descriptors/backed.js'
import { type Codec, isObject, passes } from '../descriptors/codec.js'
import type { AliasCodec } from '../descriptors/combinators.js'
import { Draw } from '../shapes/draw.js'
import { filter } from '../shapes/filter.js'
import { finishedBy } from '../shapes/wrapper.js'
import { clip, oneLine, PRINTERS, printValue } from '../shapes/print.js'
import { settle } from '../shapes/settle.js'
import type { Shape } from '../shapes/shape.js'
import { built } from '../shapes/built.js'
import type { Entry } from './entry.js'
import { noValue, type Placed } from './messages.js'

/** Looks through wrappers such as `optional` for a transform. */
export function transforms(codec: Codec): boolean {
  const { type, types = [] } = codec as { type?: Codec; types?: readonly Codec[] }
  if (!codec.own || codec._tag === 'RecursiveType' || codec._tag === 'Backed') return false
  return (codec as AliasCodec).transforms === true || [...types, ...(type ? [type] : [])].some(transforms)
}

export const givesInput = (shape: Shape, codec: Codec): boolean =>
  [1, 2, 3, 4, 5].some((seed) => passes(codec.is, shape.build(settle(shape).draw(new Draw(seed)))))

/** A schema's rules hold for a user's entry too. A type's constraints don't: the entry takes the type over. */
function judgeOf(codec: Codec): ((value: unknown) => boolean) | undefined {
  if (!codec.own || (codec.source !== undefined && typeof codec.source !== 'string')) return codec.is
  const { type, judge } = codec as BackedCodec
  if (codec._tag === 'Alias' || codec._tag === 'RecursiveType') return type.own ? judgeOf(type) : undefined
  return judge?.mayTransform ? undefined : judge?.accepts
}

/** Prints its values with the entry's function, also where they end up inside another value. */
export function printedBy(shape: Shape, { print }: Entry): Shape {
  if (!print) return shape
  return finishedBy(shape, {
    build: (recipe) => {
      const value = shape.build(recipe)
      if (isObject(value)) PRINTERS.set(value, print)
      return value
    },
    print: (recipe) => oneLine(print, shape.build(recipe)) ?? shape.print(recipe),
  })
}

/** The values of a user's entry that the codec, schema or decoder at its place accepts. */
export function checked(shape: Shape, placed: Placed): Shape {
  const judge = judgeOf(placed.codec)
  if (!judge) return shape
  const refusal = (value: unknown): string =>
    noValue(placed, `its entry gives ${clip(printValue(value), 200)}, which it refuses`)
  const valid = filter(shape, { accepts: (value) => passes(judge, value), refusal })
  const { finish } = placed.codec as { finish?: (value: unknown) => unknown }
  return finish ? built(valid, { make: finish }) : valid
}
