import { type ListCodec, listOf } from '../lib/generate/descriptors/containers.js'
import { intersect } from '../lib/generate/descriptors/intersect.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { list } from '../lib/generate/shapes/list.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { contentKey } from '../lib/generate/shapes/stored.js'
import { impossible, sieved } from './sieves.js'

const MAX_ITEMS = 100_000

function items(request: ShapeRequest, codec: ListCodec): Shape {
  const { part } = request
  const { head, labels, rest, tail, min, max, unique } = codec
  if (min > Math.min(max, rest ? Infinity : head.length + tail.length))
    return impossible(request, 'no length lies within these bounds')
  if (min > MAX_ITEMS) return impossible(request, `lists are generated up to ${MAX_ITEMS} items`)
  return list({
    head: head.map((type, index) => part(type, labels[index] ? `.${labels[index]}` : `[${index}]`)),
    rest: rest && part(rest, labels.length > 0 ? `.${labels.at(-1)}[]` : '[]'),
    tail: tail.map((type) => part(type, '[]')),
    min,
    max,
    distinct: unique ? contentKey : undefined,
  })
}

/** Variants of a list that have the items it must contain, at its start, at its end, or throughout. */
function containing(codec: ListCodec): ListCodec[] {
  const wanted = codec.contains.flatMap(({ type, min }) => Array<typeof type>(Math.min(min, 1000)).fill(type))
  const { head, rest } = codec
  const min = Math.max(codec.min, wanted.length)
  const leading = wanted.map((type, index) => intersect([head[index] ?? rest ?? type, type]))
  const variants = [listOf({ ...codec, min, head: [...leading, ...head.slice(leading.length)] })]
  if (!rest || wanted.length === 0) return variants
  const tail = wanted.map((type) => intersect([rest, type]))
  const shortest = Math.max(min, head.length + tail.length)
  variants.push(listOf({ ...codec, min: shortest, tail }))
  variants.push(listOf({ ...codec, min: Math.max(codec.min, 1), rest: intersect([rest, ...wanted]) }))
  return variants
}

export const lists = {
  List: (request) => {
    const { codec } = request
    if (codec.contains.length > 0)
      return sieved(request, choice(containing(codec).map((variant) => items(request, variant))))
    const shape = items(request, codec)
    const isDistinct = (values: unknown[]): boolean => new Set(values.map(contentKey)).size === values.length
    return codec.unique ? sieved(request, shape, { accepts: isDistinct }) : shape
  },
} satisfies KindEntries
