import * as t from 'io-ts'
import { dictionaryOf, type ExoticCodec } from '../lib/generate/descriptors/anything.js'
import { listOf, structOf } from '../lib/generate/descriptors/containers.js'
import { codecOfName } from '../lib/generate/descriptors/names.js'
import { globalOf } from '../lib/generate/descriptors/objects.js'
import { textOf } from '../lib/generate/descriptors/scalars.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { built, type Making } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { constant, nothing } from '../lib/generate/shapes/constant.js'
import { fields } from '../lib/generate/shapes/fields.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { Unusual } from '../lib/generate/shapes/untyped.js'
import { drawnBy } from '../lib/generate/shapes/wrapper.js'

const NOT_JSON = 'JSON has no such value'
const BYTES = listOf({ rest: codecOfName('uint8'), min: 2 })

/** They share one branch, so that there being many of them takes no calls from the others. */
const RARER = `Int8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array BigUint64Array
  URLSearchParams WeakMap WeakSet`.split(/\s+/)

class Item {}

/** Each is made from a plain object. */
const FROM_RECORD = {
  instance: {
    make: (own) => Object.assign(new Item(), own),
    print: (own) => `Object.assign(new (class Item {})(), ${own})`,
  },
  shared: { make: (own) => [own, own], print: (own) => `((o) => [o, o])(${own})` },
  bare: {
    make: (own) => Object.assign(Object.create(null) as object, own),
    print: (own) => `Object.assign(Object.create(null), ${own})`,
  },
  symbolKey: {
    make: (own) => Object.assign(own, { [Symbol.for('key')]: 1 }),
    print: (own) => `Object.assign(${own}, { [Symbol.for('key')]: 1 })`,
  },
  getter: {
    make: (own) => Object.defineProperty(own, 'got', { get: () => 1, enumerable: true, configurable: true }),
    print: (own) => `Object.defineProperty(${own}, 'got', { get: () => 1, enumerable: true, configurable: true })`,
  },
  generator: {
    make: (own) =>
      (function* () {
        yield own
      })(),
    print: (own) => `(function* () { yield ${own} })()`,
  },
  circular: {
    make: (own) => Object.assign(own, { self: own }),
    print: (own) => `((o) => Object.assign(o, { self: o }))(${own})`,
  },
} satisfies Record<string, Making<object>>

function objects({ codec: { type }, part }: ShapeRequest<ExoticCodec>): Shape {
  const record = part(structOf({ ...dictionaryOf(textOf({}), type), max: 3 }))
  const from = (label: keyof typeof FROM_RECORD): Shape => built(record, { label, ...FROM_RECORD[label] })
  const view = built(part(BYTES), {
    label: 'subarray',
    make: (bytes: number[]) => new Uint8Array(bytes).subarray(1),
    print: (bytes) => `new Uint8Array(${bytes}).subarray(1)`,
  })
  const sparse = built(part(type), {
    label: 'sparse',
    make: (item) => Object.assign(Array(3), { 1: item }),
    print: (item) => `Object.assign(Array(3), { 1: ${item} })`,
  })
  const ownProto = fields([
    { key: '__proto__', optional: false, shape: fields([{ key: 'x', optional: false, shape: part(t.number) }]) },
  ])
  const platform = [
    globalOf('Map', [type, type], 0, 3),
    globalOf('Set', [type], 0, 3),
    ...['RegExp', 'Uint8Array', 'Float64Array'].map((name) => globalOf(name)),
  ]
  const circular = new Unusual(from('circular'))
  const unusual = [new Unusual(from('bare')), new Unusual(sparse), circular, new Unusual(ownProto)]
  const rare = [
    ...['BigInt64Array', 'ArrayBuffer', 'DataView', 'Error', 'URL'].map((name) => part(globalOf(name))),
    ...(['symbolKey', 'getter', 'generator'] as const).map(from),
    choice(RARER.map((name) => part(globalOf(name)))),
  ].map((each) => new Unusual(each))
  const all = [...platform.map((each) => part(each)), view, from('instance'), from('shared'), ...unusual, ...rare]
  const any = choice(all)
  // Once calls have turned out costly, the branch that makes them so is seldom drawn.
  return drawnBy(any, (draw) => {
    const recipe = any.draw(draw)
    return draw.fuzzing.smallNumbers && any.parts(recipe)[0].shape === circular ? any.draw(draw) : recipe
  })
}

export const exotic = {
  Exotic: (request) => (request.finite ? nothing(NOT_JSON) : objects(request)),
  ExoticPrimitive: ({ finite, part }: ShapeRequest) =>
    finite
      ? nothing(NOT_JSON)
      : choice([constant(-0), new Unusual(part(t.bigint)), new Unusual(part(globalOf('Symbol')))]),
} satisfies KindEntries
