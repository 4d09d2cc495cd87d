import * as t from 'io-ts'
import { isObject, once, passes } from '../lib/generate/descriptors/codec.js'
import type { AliasCodec } from '../lib/generate/descriptors/combinators.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { constant } from '../lib/generate/shapes/constant.js'
import { Marked } from '../lib/generate/shapes/marked.js'
import { MISFIT, type Recipe, type Shape } from '../lib/generate/shapes/shape.js'
import { Guessed } from '../lib/generate/shapes/unchecked.js'
import { drawnBy, finishedBy } from '../lib/generate/shapes/wrapper.js'
import { unchecked } from './backed.js'

/** The share of values that are examples. Realistic values only take them as a hint, since one would not agree with its record. */
const SHARE = 0.12
const MAX_EXAMPLES = 50

function drawingExamples(inner: Shape, examples: readonly Shape[], isWhole: boolean): Shape {
  const recipes = once(() => examples.map((each) => inner.load(each.save(null))).filter((recipe) => recipe !== MISFIT))
  return drawnBy(inner, (draw) => {
    // A whole object says itself which fields it has.
    const isBarred = draw.position.repeats > 0 || draw.realism > 0 || (isWhole && draw.optional !== 'some')
    return isBarred || !draw.chance(SHARE) || recipes().length === 0 ? inner.draw(draw) : draw.pick(recipes())
  })
}

/** Mixes a schema's valid examples into its values. One that the shape could not have drawn stays as it is. */
function withExamples(request: ShapeRequest<AliasCodec>): Shape {
  const { codec, part, hasUserEntry, characters } = request
  const inner = part(codec.type)
  if (!codec.examples) return inner
  const isAllowed = (value: unknown): boolean =>
    characters === 'any' || !/\\[nrtbfu]|[^ -~]/.test(JSON.stringify(value) ?? '')
  const valid = codec.examples
    .slice(0, MAX_EXAMPLES)
    .filter((value) => passes(codec.is, value) && passes(isAllowed, value))
  const isTaken = inner.pinned || [codec.type, t.string, t.number].some(hasUserEntry)
  if (valid.length === 0 || isTaken) return inner
  const constants = valid.map((value) => constant(value))
  const all = choice([inner, ...constants], [1, ...constants.map(() => 0)])
  return drawingExamples(all, constants, valid.some(isObject))
}

const BARE = 'is made as its bare type, since nothing was found that checks its brand'

function aliased(request: ShapeRequest<AliasCodec>): Shape {
  const { cast, isBareBrand, isGuess, provenance } = request.codec
  const values = provenance ? new Marked(withExamples(request), provenance) : withExamples(request)
  const marked = isBareBrand ? unchecked(request, values, BARE) : isGuess ? new Guessed(values) : values
  const print = (recipe: Recipe): string => `${marked.print(recipe).replace(/ as never$/, '')} as ${cast}`
  return cast ? finishedBy(marked, { print }) : marked
}

export const aliases = { Alias: aliased } satisfies KindEntries
