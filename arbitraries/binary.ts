import * as t from 'io-ts'
import type { Codec } from '../lib/generate/descriptors/codec.js'
import { listOf } from '../lib/generate/descriptors/containers.js'
import { codecOfName } from '../lib/generate/descriptors/names.js'
import type { GlobalCodec } from '../lib/generate/descriptors/objects.js'
import type { Entries, ShapeBuilder } from '../lib/generate/registry/entry.js'
import { built, type Making } from '../lib/generate/shapes/built.js'

const BYTE = codecOfName('uint8')

const from =
  (item: Codec, making: Making<never>): ShapeBuilder<GlobalCodec> =>
  ({ codec: { min, max }, part }) =>
    built(part(listOf({ rest: item, min, max })), making)

const typedArray = (type: new (items: never) => unknown, item: Codec): ShapeBuilder<GlobalCodec> =>
  from(item, { label: type.name, make: (items) => new type(items), print: (items) => `new ${type.name}(${items})` })

const bufferOf = (bytes: number[]): ArrayBuffer => new Uint8Array(bytes).buffer

export const binary = {
  Int8Array: typedArray(Int8Array, codecOfName('int8')),
  Int16Array: typedArray(Int16Array, codecOfName('int16')),
  Int32Array: typedArray(Int32Array, codecOfName('int32')),
  Uint8Array: typedArray(Uint8Array, BYTE),
  Uint8ClampedArray: typedArray(Uint8ClampedArray, BYTE),
  Uint16Array: typedArray(Uint16Array, codecOfName('uint16')),
  Uint32Array: typedArray(Uint32Array, codecOfName('uint32')),
  Float32Array: typedArray(Float32Array, t.number),
  Float64Array: typedArray(Float64Array, t.number),
  BigInt64Array: typedArray(BigInt64Array, codecOfName('int64')),
  BigUint64Array: typedArray(BigUint64Array, codecOfName('uint64')),
  ArrayBufferView: typedArray(Uint8Array, BYTE),
  ArrayBuffer: from(BYTE, {
    label: 'ArrayBuffer',
    make: bufferOf,
    print: (bytes) => `new Uint8Array(${bytes}).buffer`,
  }),
  DataView: from(BYTE, {
    label: 'DataView',
    make: (bytes) => new DataView(bufferOf(bytes)),
    print: (bytes) => `new DataView(new Uint8Array(${bytes}).buffer)`,
  }),
  Buffer: from(BYTE, {
    label: 'Buffer',
    make: (bytes: number[]) => globalThis.Buffer.from(bytes),
    print: (bytes) => `Buffer.from(${bytes})`,
  }),
} satisfies Entries
