import type { Arbitrary } from 'fast-check'
import { type BackedCodec, backedIn } from '../lib/generate/descriptors/backed.js'
import { passes } from '../lib/generate/descriptors/codec.js'
import type {
  AliasCodec,
  ConvertedCodec,
  IntersectionCodec,
  ParsedCodec,
  RefinedCodec,
  UnionCodec,
} from '../lib/generate/descriptors/combinators.js'
import { flattened, merged } from '../lib/generate/descriptors/intersect.js'
import { meaning, meanings, unrefined } from '../lib/generate/descriptors/plain.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { shapeOfArbitrary } from '../lib/generate/registry/handle.js'
import { noValue } from '../lib/generate/registry/messages.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { tuple } from '../lib/generate/shapes/list.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { Open, Untyped } from '../lib/generate/shapes/untyped.js'
import { unchecked } from './backed.js'
import { guessesFor } from './guesses.js'
import { isHandBuilt, keepingHandBuilt } from './hand-built.js'
import { impossible, searched, sieved } from './sieves.js'

/** Merged types keep the test of a schema. One that can't test has to make the values itself. */
function keepingSchemas(request: ShapeRequest<IntersectionCodec>, mergedValues: Shape): Shape {
  const cannotTest = (each: BackedCodec | undefined): boolean => !!each && (!each.judge || !!each.judge.mayTransform)
  const side = request.codec.types.find((type) => cannotTest(backedIn(type)))
  if (!side) return mergedValues
  const doubted = unchecked(request, mergedValues, `could not be checked against ${backedIn(side)!.by}`)
  const own = request.partIfKnown(side)
  return own ? choice([sieved(request, own), doubted], [1, 0]) : doubted
}

function intersection(request: ShapeRequest<IntersectionCodec>): Shape {
  const { codec, part, hasUserEntry } = request
  const isObject = codec.types.some((type) => unrefined(flattened(type))._tag === 'Struct')
  // These make their own values, and merging the types would go past them.
  const taken = codec.types.filter((type) => hasUserEntry(type) || (isObject && backedIn(type)))
  if (taken.length === 0) {
    const shape = part(merged(codec))
    return keepingSchemas(request, [codec, ...codec.types].some(isHandBuilt) ? sieved(request, shape) : shape)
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
  const values = (type as AliasCodec).isGuess ? guessesFor(request, type, predicate) : part(type)
  return keepingHandBuilt(request, searched(request, values, predicate))
}

function union(request: ShapeRequest<UnionCodec>): Shape {
  const { types, weights } = request.codec
  if (types.length === 0) return impossible(request, 'it is an empty union')
  const branches = types.map((type) => request.part(type))
  return keepingHandBuilt(request, choice(branches, weights))
}

function converted(request: ShapeRequest<ConvertedCodec>): Shape {
  const { type, convert } = request.codec
  // A conversion refuses an argument by throwing, which fails this test.
  const accepts = (from: never): boolean => {
    convert(from)
    return true
  }
  return built(sieved(request, request.part(type), { accepts }), { make: (from: never) => convert(from) })
}

const asItsMeaning = (request: ShapeRequest): Shape => keepingHandBuilt(request, request.part(meaning(request.codec)))

export const combinators = {
  ...Object.fromEntries(Object.keys(meanings).map((tag) => [tag, asItsMeaning])),
  Any: ({ codec, part }) =>
    codec.isUntyped ? new Untyped(part(codec.type)) : codec.isOpen ? new Open(part(codec.type)) : part(codec.type),
  Lenient: ({ codec, partIfAny }) => partIfAny(codec.type),
  UnionType: union,
  Converted: converted,
  IntersectionType: intersection,
  RefinementType: refinement,
  Parsed: parsed,
  Arbitrary: ({ codec }) => shapeOfArbitrary(codec.source as Arbitrary<unknown>),
} satisfies KindEntries
