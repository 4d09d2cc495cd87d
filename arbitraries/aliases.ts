import * as t from 'io-ts'
import { isObject, passes } from '../lib/generate/descriptors/codec.js'
import type { AliasCodec } from '../lib/generate/descriptors/combinators.js'
import type { Entries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { constant } from '../lib/generate/shapes/constant.js'
import type { Draw } from '../lib/generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../lib/generate/shapes/shape.js'
import type { Json } from '../lib/generate/shapes/stored.js'
import { Guessed } from '../lib/generate/shapes/unchecked.js'
import { Cast, Transparent } from '../lib/generate/shapes/wrapper.js'
import { unchecked } from './backed.js'

/** The share of values that are examples. */
const SHARE = { usual: 0.12, realistic: 0.75, realisticObject: 0.55 }
const MAX_EXAMPLES = 50

class WithExamples extends Transparent {
  private recipes: Recipe[] | undefined

  constructor(
    inner: Shape,
    private readonly stored: readonly Json[],
    private readonly traits: { readonly isObject: boolean; readonly isId: boolean },
  ) {
    super(inner)
  }

  override draw(draw: Draw): Recipe {
    const { isObject: isWhole, isId } = this.traits
    // A whole object says itself which fields it has, and the items of a list don't share an id.
    const isBarred =
      draw.repeats > 0 || (isWhole && draw.optional !== 'some') || (isId && draw.realism > 0 && draw.index > 0)
    const share = draw.isRealistic() ? (isWhole ? SHARE.realisticObject : SHARE.realistic) : SHARE.usual
    if (isBarred || !draw.chance(share)) return this.inner.draw(draw)
    this.recipes ??= this.stored.map((json) => this.inner.load(json)).filter((recipe) => recipe !== MISFIT)
    return this.recipes.length > 0 ? draw.pick(this.recipes) : this.inner.draw(draw)
  }
}

/** Mixes a schema's valid examples into its values. One that the shape could not have drawn stays as it is. */
function withExamples(request: ShapeRequest<AliasCodec>): Shape {
  const { codec, part, hasUserEntry, characters, path } = request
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
  const traits = { isObject: valid.some(isObject), isId: /(^|[._])(id|uuid|guid|sku|slug)$/i.test(path) }
  return new WithExamples(
    all,
    constants.map((each) => each.save(null)),
    traits,
  )
}

const BARE = 'is made as its bare type, since nothing was found that checks its brand'

function aliased(request: ShapeRequest<AliasCodec>): Shape {
  const { cast, isBareBrand, isGuess } = request.codec
  const values = withExamples(request)
  const marked = isBareBrand ? unchecked(request, values, BARE) : isGuess ? new Guessed(values) : values
  return cast ? new Cast(marked, cast) : marked
}

export const aliases = { Alias: aliased } satisfies Entries
