import type { Arbitrary } from 'fast-check'
import type { AnyCodec } from '../lib/generate/descriptors/anything.js'
import { type Codec, passes } from '../lib/generate/descriptors/codec.js'
import type { LenientCodec, RefinedCodec, UnionCodec } from '../lib/generate/descriptors/combinators.js'
import { flattened, type IntersectionCodec, merged } from '../lib/generate/descriptors/intersect.js'
import type { ParsedCodec } from '../lib/generate/descriptors/parsed.js'
import { meaning, meanings } from '../lib/generate/descriptors/plain.js'
import type { Entries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { noValue } from '../lib/generate/registry/messages.js'
import { shapeOfArbitrary } from '../lib/generate/registry/handle.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { tuple } from '../lib/generate/shapes/list.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { Open, untyped } from '../lib/generate/shapes/untyped.js'
import { impossible, sieved } from './sieves.js'
import type { FilterRules } from '../lib/generate/shapes/filter.js'
import { someLeaf } from '../lib/generate/shapes/walk.js'
import { hintsFor, listenTo } from '../lib/generate/text/sought.js'
import { literalsOf } from '../lib/generate/text/literals.js'

function intersection(request: ShapeRequest<IntersectionCodec>): Shape {
  const { codec, part, hasUserEntry } = request
  const taken = codec.types.filter(hasUserEntry)
  if (taken.length === 0) return part(merged(codec))
  if (!codec.types.some((type) => flattened(type)._tag === 'Struct')) return sieved(request, part(taken[0]))
  const sides = [...codec.types.filter((type) => !taken.includes(type)), ...taken].map((type) => part(type))
  return sieved(
    request,
    built(tuple(sides), { label: 'merged', make: (objects: object[]): unknown => Object.assign({}, ...objects) }),
  )
}

function parsed({ codec, part, path, side }: ShapeRequest<ParsedCodec>): Shape {
  const refusal = (last: unknown): string =>
    noValue(codec.type, path, `the schema refused every value that was tried (${codec.parse(last).issue})`)
  const inputs = sieved({ codec, path }, part(codec.type), { refusal })
  const make = (input: unknown): unknown => (codec.parse(input) as { value: unknown }).value
  return side === 'encoded' ? inputs : built(inputs, { label: 'parsed', make, loadsBare: true })
}

/** A refinement shows the patterns and prefixes that it wants by trying them, one after another. */
function learning(predicate: (value: never) => boolean): FilterRules['learn'] {
  const sought = new Map<string, RegExp>()
  return (refused) => {
    const known = sought.size
    if (!refused.some((value) => someLeaf(value, (leaf) => typeof leaf === 'string'))) return undefined
    listenTo(() => refused.map((value) => passes(predicate, value as never)), sought)
    return sought.size > known ? hintsFor(sought) : undefined
  }
}

const asItsMeaning = ({ codec, part }: ShapeRequest): Shape => part(meaning(codec))

export const combinators = {
  ...Object.fromEntries(Object.keys(meanings).map((tag) => [tag, asItsMeaning])),
  Any: ({ codec, part }: ShapeRequest<AnyCodec>) =>
    codec.isUntyped ? untyped(part(codec.type)) : codec.isOpen ? new Open(part(codec.type)) : part(codec.type),
  Lenient: ({ codec, partIfAny }: ShapeRequest<LenientCodec>) => partIfAny(codec.type),
  UnionType: (request: ShapeRequest<UnionCodec>) =>
    request.codec.types.length === 0
      ? impossible(request, 'it is an empty union')
      : choice(
          request.codec.types.map((type) => request.part(type)),
          request.codec.weights,
        ),
  IntersectionType: intersection,
  RefinementType: (request: ShapeRequest<RefinedCodec>) => {
    const { type, predicate, excluded } = meaning(request.codec) as RefinedCodec
    const shape = request.part(type)
    return sieved(
      request,
      shape,
      excluded
        ? { accepts: predicate }
        : { accepts: predicate, hints: literalsOf(predicate), learn: learning(predicate) },
    )
  },
  Parsed: parsed,
  Arbitrary: ({ codec }: ShapeRequest<Codec>) => shapeOfArbitrary(codec.source as Arbitrary<unknown>),
} satisfies Entries
