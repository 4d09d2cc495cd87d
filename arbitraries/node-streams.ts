import * as t from 'io-ts'
import { listOf } from '../lib/generate/descriptors/containers.js'
import type { Entries, ShapeBuilder } from '../lib/generate/registry/entry.js'
import { built } from '../lib/generate/shapes/built.js'
import { tuple } from '../lib/generate/shapes/list.js'

type Streams = typeof import('node:stream')

// Looked up when a value is built, so that this file loads outside Node too.
const streams = (): Streams => process.getBuiltinModule('node:stream')
const STREAMS = 'process.getBuiltinModule("node:stream")'

const CHUNKS = listOf({ rest: t.string })

const readable: ShapeBuilder = ({ part }) =>
  built(part(CHUNKS), {
    label: 'Readable',
    make: (chunks: string[]) => streams().Readable.from(chunks, { objectMode: false }),
    print: (chunks) => `${STREAMS}.Readable.from(${chunks}, { objectMode: false })`,
  })

const writable: ShapeBuilder = () =>
  built(tuple([]), {
    label: 'Writable',
    make: () => new (streams().Writable)({ write: (_chunk, _encoding, done) => done() }),
    print: () => `new (${STREAMS}.Writable)({ write: (_chunk, _encoding, done) => done() })`,
  })

const passing: ShapeBuilder = () =>
  built(tuple([]), {
    label: 'PassThrough',
    make: () => new (streams().PassThrough)(),
    print: () => `new (${STREAMS}.PassThrough)()`,
  })

const emitter: ShapeBuilder = () =>
  built(tuple([]), {
    label: 'EventEmitter',
    make: () => new (process.getBuiltinModule('node:events').EventEmitter)(),
    print: () => 'new (process.getBuiltinModule("node:events").EventEmitter)()',
  })

export const nodeStreams = {
  Stream: readable,
  Readable: readable,
  NodeReadableStream: readable,
  Writable: writable,
  NodeWritableStream: writable,
  Duplex: passing,
  Transform: passing,
  PassThrough: passing,
  NodeReadWriteStream: passing,
  EventEmitter: emitter,
  NodeEventEmitter: emitter,
} satisfies Entries
