import * as t from 'io-ts'
import { listOf } from '../lib/generate/descriptors/containers.js'
import type { Entries, ShapeBuilder } from '../lib/generate/registry/entry.js'
import { built, fixed } from '../lib/generate/shapes/built.js'

// Looked up when a value is built, so that this file loads outside Node too.
const streams = (): typeof import('node:stream') => process.getBuiltinModule('node:stream')
const events = (): typeof import('node:events') => process.getBuiltinModule('node:events')
const STREAMS = 'process.getBuiltinModule("node:stream")'

const EVENTS = 'process.getBuiltinModule("node:events")'
const CHUNKS = listOf({ rest: t.string })

const readable: ShapeBuilder = ({ part }) =>
  built(part(CHUNKS), {
    label: 'Readable',
    make: (chunks: string[]) => streams().Readable.from(chunks, { objectMode: false }),
    print: (chunks) => `${STREAMS}.Readable.from(${chunks}, { objectMode: false })`,
  })

const writable: ShapeBuilder = () =>
  fixed(
    'Writable',
    `new (${STREAMS}.Writable)({ write: (_chunk, _encoding, done) => done() })`,
    () => new (streams().Writable)({ write: (_chunk, _encoding, done) => done() }),
  )

const passing: ShapeBuilder = () =>
  fixed('PassThrough', `new (${STREAMS}.PassThrough)()`, () => new (streams().PassThrough)())

const emitter: ShapeBuilder = () =>
  fixed('EventEmitter', `new (${EVENTS}.EventEmitter)()`, () => new (events().EventEmitter)())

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
