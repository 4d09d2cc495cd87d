import type { BackedCodec } from '../lib/generate/descriptors/backed.js'
import { passes } from '../lib/generate/descriptors/codec.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { entryLine, nameOf } from '../lib/generate/registry/messages.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { clip } from '../lib/generate/shapes/print.js'
import { measureShapes } from '../lib/generate/shapes/settle.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { Checked, Guessed, shapesUnder, Unchecked } from '../lib/generate/shapes/unchecked.js'
import { Recursion } from '../lib/generate/shapes/wrapper.js'
import { searched, sieved } from './sieves.js'

/** Values that may lie outside their type, with the words that say so. */
export function unchecked(request: ShapeRequest, shape: Shape, why: string): Shape {
  const name = nameOf(request) ?? `The ${clip(request.codec.name, 60)} at ${request.path || 'the top'}`
  return new Unchecked(shape, `${name} ${why}, so a value of it may be invalid. Add an entry: ${entryLine(request)}`)
}

/** The values of the compiler's type that the schema accepts. Its parts may have schemas of their own. */
function throughType(request: ShapeRequest<BackedCodec>, values: Shape): Shape {
  const { by, judge, isInFields } = request.codec
  if (!judge && isInFields) return values
  const doubted = unchecked(request, values, `could not be checked against ${by}`)
  if (!judge) return doubted
  const valid = new Checked(searched(request, values, judge.accepts, judge.source))
  return judge.mayTransform ? choice([valid, doubted], [1, 0]) : valid
}

function isEmpty(made: Shape): boolean {
  // A recursion may not be whole yet.
  if (shapesUnder(made).some((shape) => shape instanceof Recursion)) return false
  if (!made.settled) measureShapes(made)
  return made.height === Infinity
}

/** Where a schema only has a test, or refuses all that its own parts give, the compiler knows better what to try. */
function usable(request: ShapeRequest<BackedCodec>, made: Shape): Shape | undefined {
  const { judge, type } = request.codec
  const guesses = shapesUnder(made).filter((shape) => shape instanceof Guessed)
  if (guesses.length === 0) return isEmpty(made) ? undefined : made
  // Without a judge, only the schema's own values are sure to keep its rules.
  if (judge || !guesses.every(({ isKnownClass }) => isKnownClass)) return undefined
  const fitting = request.side === 'decoded' ? sieved(request, made, { accepts: type.is }) : made
  return isEmpty(fitting) ? undefined : fitting
}

function backedValues(request: ShapeRequest<BackedCodec>): Shape {
  const { codec, part, partIfKnown } = request
  const { by, schema, type } = codec
  const made = schema && partIfKnown(schema)
  const own = made && usable(request, made)
  if (!own) {
    const values = made ? partIfKnown(type) : part(type)
    if (values) return throughType(request, values)
    return unchecked(request, made!, `is guessed, since ${by} does not show what it holds`)
  }
  // `Required` and `NonNullable` take these away from a schema's field.
  const lost = [null, undefined].filter(
    (value) => request.side === 'decoded' && passes(schema!.is, value) && !passes(type.is, value),
  )
  return lost.length > 0 ? sieved(request, own, { accepts: (value: null) => !lost.includes(value) }) : own
}

export const backedTypes = { Backed: backedValues } satisfies KindEntries
