import type { Arbitrary } from 'fast-check'
import type { AnyCodec } from '../lib/generate/descriptors/anything.js'
import { type Codec, passes } from '../lib/generate/descriptors/codec.js'
import type { LenientCodec, RefinedCodec, UnionCodec } from '../lib/generate/descriptors/combinators.js'
import { flattened, type IntersectionCodec, merged } from '../lib/generate/descriptors/intersect.js'
import type { ParsedCodec } from '../lib/generate/descriptors/parsed.js'
import { meaning, meanings, unrefined } from '../lib/generate/descriptors/plain.js'
import type { Entries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { noValue } from '../lib/generate/registry/messages.js'
import { shapeOfArbitrary } from '../lib/generate/registry/handle.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { tuple } from '../lib/generate/shapes/list.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { Open, untyped } from '../lib/generate/shapes/untyped.js'
import { isBacked } from '../lib/generate/descriptors/backed.js'
import { isHandBuilt, keepingHandBuilt } from './hand-built.js'
import { impossible, searched, sieved } from './sieves.js'

function intersection(request: ShapeRequest<IntersectionCodec>): Shape {
  const { codec, part, hasUserEntry } = request
  const isObject = codec.types.some((type) => unrefined(flattened(type))._tag === 'Struct')
  // These make their own values, and merging the types would go past them.
  const taken = codec.types.filter((type) => hasUserEntry(type) || (isObject && isBacked(type)))
  if (taken.length === 0) {
    const shape = part(merged(codec))
    return [codec, ...codec.types].some(isHandBuilt) ? sieved(request, shape) : shape
  }
  if (!isObject) return sieved(request, part(taken[0]))
  const sides = [...codec.types.filter((type) => !taken.includes(type)), ...taken].map((type) => part(type))
  const make = (objects: object[]): unknown => {
    // Where two sides have one field, either may be the narrower.
    const whole: unknown = Object.assign({}, ...objects)
    return passes(codec.is, whole) ? whole : Object.assign({}, ...objects.toReversed())
  }
  return sieved(request, built(tuple(sides), { label: 'merged', make }))
}

function parsed({ codec, part, path, outer, side }: ShapeRequest<ParsedCodec>): Shape {
  const refusal = (last: unknown): string =>
    noValue(
      { codec: codec.type, path, outer },
      `the schema refused every value that was tried (${codec.parse(last).issue})`,
    )
  const inputs = sieved({ codec, path }, part(codec.type), { refusal })
  const make = (input: unknown): unknown => (codec.parse(input) as { value: unknown }).value
  return side === 'encoded' ? inputs : built(inputs, { label: 'parsed', make, loadsBare: true })
}

function refinement(request: ShapeRequest<RefinedCodec>): Shape {
  const { codec, part } = request
  const { type, predicate, excluded } = meaning(codec) as RefinedCodec
  if (excluded) return sieved(request, part(type), { accepts: predicate })
  return keepingHandBuilt(request, searched(request, part(type), predicate))
}

const asItsMeaning = (request: ShapeRequest): Shape => keepingHandBuilt(request, request.part(meaning(request.codec)))

export const combinators = {
  ...Object.fromEntries(Object.keys(meanings).map((tag) => [tag, asItsMeaning])),
  Any: ({ codec, part }: ShapeRequest<AnyCodec>) =>
    codec.isUntyped ? untyped(part(codec.type)) : codec.isOpen ? new Open(part(codec.type)) : part(codec.type),
  Lenient: ({ codec, partIfAny }: ShapeRequest<LenientCodec>) => partIfAny(codec.type),
  UnionType: (request: ShapeRequest<UnionCodec>) =>
    request.codec.types.length === 0
      ? impossible(request, 'it is an empty union')
      : keepingHandBuilt(
          request,
          choice(
            request.codec.types.map((type) => request.part(type)),
            request.codec.weights,
          ),
        ),
  IntersectionType: intersection,
  RefinementType: refinement,
  Parsed: parsed,
  Arbitrary: ({ codec }: ShapeRequest<Codec>) => shapeOfArbitrary(codec.source as Arbitrary<unknown>),
} satisfies Entries
