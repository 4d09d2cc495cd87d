import { isRight } from 'fp-ts/lib/Either.js'
import * as t from 'io-ts'
import { type Codec, once } from '../lib/generate/descriptors/codec.js'
import type { ShapeRequest } from '../lib/generate/registry/entry.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { searched, sieved } from './sieves.js'

// A codec that is built by hand, or copied with another test, has the tag of a combinator and not its meaning.

/** The source of each test that io-ts's own combinators make. */
const stockTests = once(() => {
  const tagged: [t.Mixed, t.Mixed] = [t.type({ kind: t.literal('a') }), t.type({ kind: t.literal('b') })]
  const made: t.Mixed[] = [
    ...tagged,
    t.literal(0),
    t.keyof({ a: null }),
    t.array(t.string),
    t.partial({}),
    t.record(t.string, t.string),
    t.record(t.literal('a'), t.string),
    t.union(tagged),
    t.union([t.string, t.number]),
    t.intersection(tagged),
    t.tuple([t.string]),
    t.strict({}),
    t.recursion('Stock', () => t.string),
  ]
  const leaves = Object.values(t).filter((each) => each instanceof t.Type) as t.Mixed[]
  return new Set([...made, ...leaves].flatMap(({ is, validate }) => [String(is), String(validate)]))
})

export const isHandBuilt = ({ own, _tag, is, validate }: Codec): boolean =>
  !own && _tag !== undefined && ![is, validate].every((test) => stockTests().has(String(test)))

/**
 * The values of a shape that a hand-built codec accepts too. Its `validate` counts if any value survives being encoded.
 * One that adds to what it reads, such as a field with its kind, gets the shape's values to read.
 */
export function keepingHandBuilt(request: ShapeRequest, shape: Shape): Shape {
  const { codec } = request
  if (!isHandBuilt(codec)) return shape
  const { type: inner = codec } = codec as { type?: Codec }
  const source = `${String(codec.is)} ${String(codec.validate)}`
  const decodes = (value: unknown): boolean => codec.is(value) && isRight(codec.decode(codec.encode(value)))
  const read = (value: unknown): unknown => Reflect.get(codec.decode(inner.encode(value)), 'right')
  const readable = sieved(request, shape, { accepts: (value) => codec.is(read(value)) })
  const quiet = { ...request, note: () => undefined }
  const lastResorts = choice(
    [built(readable, { label: 'decoded', make: read }), searched(quiet, shape, codec.is, source)],
    [1, 0],
  )
  return choice([searched(request, shape, decodes, source), lastResorts], [1, 0])
}
