import { ANYTHING } from '../lib/generate/descriptors/anything.js'
import { type GlobalCodec, globalOf } from '../lib/generate/descriptors/objects.js'
import type { Entries, ShapeBuilder, ShapeRequest } from '../lib/generate/registry/entry.js'
import { built, fixed, type Making } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { list, tuple } from '../lib/generate/shapes/list.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { contentKey } from '../lib/generate/shapes/stored.js'
import { sieved } from './sieves.js'

type Asked = ShapeRequest<GlobalCodec>

/** Type arguments are left out of an empty collection's source, where `[]` would be inferred as `never[]`. */
const constructed = (name: string, make: (items: never) => unknown): Making<never> => ({
  label: name,
  make,
  print: (items) => `new ${name}(${items === '[]' ? '' : items})`,
})

function sized(request: Asked, shape: Shape): Shape {
  const { min } = request.codec
  return min > 1 ? sieved(request, shape, { accepts: ({ size = min }: { size?: number }) => size >= min }) : shape
}

/** Where only `unknown` or `object` is declared, the compiler wants all entries to have the type of one of them. */
const printMixedMap = (all: string, entries: readonly string[]): string =>
  entries.length > 1 ? `new Map(Object(${all}))` : `new Map(${entries.length > 0 ? all : ''})`

function maps(request: Asked): Shape {
  const { args, min, max } = request.codec
  const [key = ANYTHING, value = ANYTHING] = args
  const rest = tuple([request.part(key, '{key}'), request.part(value, '.*')])
  const entries = list({ rest, min, max, distinct: ([each]: unknown[]) => contentKey(each) })
  const isMixed = request.outer.at(-1)?._tag === 'Exotic'
  const making = constructed('Map', (all) => new Map(all))
  return sized(request, built(entries, { ...making, ...(isMixed && { print: printMixedMap }) }))
}

function sets(request: Asked): Shape {
  const { args, min, max } = request.codec
  const items = list({ rest: request.part(args[0] ?? ANYTHING, '[]'), min, max, distinct: contentKey })
  const making = constructed('Set', (all) => new Set(all))
  return sized(request, built(items, making))
}

const itemsOf = ({ codec, part }: Asked): Shape => list({ rest: part(codec.args[0] ?? ANYTHING, '[]') })

const wrapped =
  (making: Making<unknown[]>): ShapeBuilder<GlobalCodec> =>
  (request) =>
    built(itemsOf(request), making)

const generators = wrapped({
  label: 'Generator',
  *make(items) {
    yield* items
  },
  print: (items) => `(function* () { yield* ${items} })()`,
})

const asyncGenerators = wrapped({
  label: 'AsyncGenerator',
  async *make(items) {
    yield* items
  },
  print: (items) => `(async function* () { yield* ${items} })()`,
})

const promises = ({ codec, part }: Asked): Shape =>
  built(part(codec.args[0] ?? ANYTHING), {
    label: 'Promise',
    make: (value) => Promise.resolve(value),
    print: (value) => `Promise.resolve(${value})`,
  })

const arrayLikes = wrapped({
  label: 'ArrayLike',
  make: (items) => Object.assign({ length: items.length }, items),
  print: (_, items) =>
    `{ ${[...items.map((item, index) => `${index}: ${item}`), `length: ${items.length}`].join(', ')} }`,
})

const empty = (name: string, make: () => unknown) => (): Shape => fixed(name, `new ${name}()`, make)

export const collections = {
  Map: maps,
  ReadonlyMap: maps,
  Set: sets,
  ReadonlySet: sets,
  WeakMap: empty('WeakMap', () => new WeakMap()),
  WeakSet: empty('WeakSet', () => new WeakSet()),
  Iterable: (request: Asked) =>
    choice(
      [itemsOf(request), request.part(globalOf('Set', request.codec.args.slice(0, 1))), generators(request)!],
      [3, 1, 2],
    ),
  Iterator: generators,
  IterableIterator: generators,
  IteratorObject: generators,
  Generator: generators,
  AsyncIterable: asyncGenerators,
  AsyncIterator: asyncGenerators,
  AsyncIterableIterator: asyncGenerators,
  AsyncGenerator: asyncGenerators,
  ReadableStream: wrapped({
    label: 'ReadableStream',
    make: (items) =>
      new ReadableStream({
        start(stream): void {
          for (const item of items) stream.enqueue(item)
          stream.close()
        },
      }),
    // In a list that is looped over, the compiler would widen an item's literals and tuples.
    print: (_, items) =>
      `new ReadableStream({ start(s) { ${items.map((item) => `s.enqueue(${item}); `).join('')}s.close() } })`,
  }),
  WritableStream: empty('WritableStream', () => new WritableStream()),
  ArrayLike: (request: Asked) => choice([itemsOf(request), arrayLikes(request)!]),
  Promise: promises,
  PromiseLike: promises,
} satisfies Entries
