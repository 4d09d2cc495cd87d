import { EventEmitter } from 'node:events'
import * as stream from 'node:stream'
import { types } from 'node:util'
import * as t from 'io-ts'
import { createElement, isValidElement } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { globalOf } from '../../../lib/generate/descriptors/objects.js'
import { type Cases, drained, given, isBoolean, isListOf, isNumber, isRecord, isText, type Oracle } from './case.js'

// The entries that are keyed by the name of a platform's type. Names are written out, so a new entry has no case.

const named = (names: string, caseOf: (name: string) => Cases[string]): Cases =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, caseOf(name)]))

const global = (name: string, is: Oracle, type = name, nearMiss?: () => unknown) =>
  given(globalOf(name), type, is, nearMiss)

/** The class is looked up late, since a page brings its own. */
const instance = (name: string) => global(name, (value) => value instanceof globalThis[name])

/** Its literals and its tuple compile only where the source text lets the declared type reach them. */
export const Row = t.type({
  id: t.number,
  tags: t.array(t.string),
  at: t.tuple([t.keyof({ top: null, end: null }), t.Int]),
})
export const ROW = '{ id: number; tags: string[]; at: ["top" | "end", number] }'
export const isRow = (value) => Row.is(value)

const ofRows = (name: string, is: Oracle, nearMiss?: () => unknown) =>
  given(globalOf(name, [Row]), `${name}<${ROW}>`, is, nearMiss)

const yieldsRows = (isKind: Oracle) => async (value) => isKind(value) && (await drained(value)).every(isRow)
const isSized = ({ size }) => size >= 2 && size <= 3

const maps = (name: string) => [
  given(
    globalOf(name, [t.string, Row]),
    `${name}<string, ${ROW}>`,
    (map) => types.isMap(map) && [...map].every(([key, row]) => isText(key) && isRow(row)),
    () => new Map([['a', {}]]),
  ),
  given(
    globalOf(name, [t.number, t.boolean], 2, 3),
    `${name}<number, boolean>`,
    (map) => types.isMap(map) && isSized(map) && [...map].every(([key, flag]) => isNumber(key) && isBoolean(flag)),
    () => new Map([[0, true]]),
  ),
]

const sets = (name: string) => [
  ofRows(name, yieldsRows(types.isSet), () => new Set([{}])),
  given(
    globalOf(name, [t.number], 2, 3),
    `${name}<number>`,
    (set) => types.isSet(set) && isSized(set) && [...set].every(isNumber),
    () => new Set([0, -0]),
  ),
]

const promises = (name: string) =>
  ofRows(
    name,
    async (promise) => types.isPromise(promise) && isRow(await promise),
    async () => ({}),
  )

export const exampleCases: Cases = { Map: maps('Map'), Set: sets('Set'), Promise: promises('Promise') }

const collections = {
  ...named('Map ReadonlyMap', maps),
  ...named('Set ReadonlySet', sets),
  ...named('Promise PromiseLike', promises),
  ...named('Iterator IterableIterator IteratorObject Generator', (name) =>
    ofRows(
      name,
      yieldsRows((value) => types.isGeneratorObject(value) && Symbol.iterator in value),
      () => [],
    ),
  ),
  ...named('AsyncIterable AsyncIterator AsyncIterableIterator AsyncGenerator', (name) =>
    ofRows(
      name,
      yieldsRows((value) => types.isGeneratorObject(value) && Symbol.asyncIterator in value),
      () => [],
    ),
  ),
  Iterable: ofRows(
    'Iterable',
    yieldsRows((value) => Symbol.iterator in value),
  ),
  ArrayLike: ofRows('ArrayLike', (items) => isNumber(items.length) && Array.from(items).every(isRow)),
  ReadableStream: ofRows(
    'ReadableStream',
    yieldsRows((value) => value instanceof ReadableStream),
  ),
  WritableStream: instance('WritableStream'),
  WeakMap: global('WeakMap', types.isWeakMap, 'WeakMap<object, number>', () => new Map()),
  WeakSet: global('WeakSet', types.isWeakSet, 'WeakSet<object>', () => new Set()),
}

const binary = {
  ...named(
    `Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array Float32Array Float64Array
    BigInt64Array BigUint64Array ArrayBuffer DataView Buffer`,
    instance,
  ),
  ArrayBufferView: global('ArrayBufferView', ArrayBuffer.isView),
}

const platform = {
  ...named(
    `Error TypeError RangeError SyntaxError ReferenceError EvalError URIError Date RegExp URL URLSearchParams Headers
    Request Response Blob File FormData TextEncoder TextDecoder AbortController AbortSignal Function`,
    instance,
  ),
  ...named('Collator DateTimeFormat NumberFormat', (name) =>
    global(name, (value) => value instanceof Intl[name], `Intl.${name}`),
  ),
  ...named('Symbol String Number Boolean', (name) => global(name, (value) => typeof value === name.toLowerCase())),
  Object: global(
    'Object',
    (value) => value !== null && value !== undefined,
    'Object',
    () => null,
  ),
  TemplateStringsArray: global(
    'TemplateStringsArray',
    (strings) => isListOf(isText)(strings) && strings.length > 0 && strings.raw?.length === strings.length,
    'TemplateStringsArray',
    () => ['a'],
  ),
}

const streamOf = (type: string, declared: string) => (name: string) =>
  global(
    name,
    (value) => value instanceof stream[type],
    declared,
    () => new EventEmitter(),
  )

const nodeStreams = {
  ...named('Stream Readable Writable Duplex Transform PassThrough', (name) => streamOf(name, `stream.${name}`)(name)),
  NodeReadableStream: streamOf('Readable', 'NodeJS.ReadableStream')('NodeReadableStream'),
  NodeWritableStream: streamOf('Writable', 'NodeJS.WritableStream')('NodeWritableStream'),
  NodeReadWriteStream: streamOf('Duplex', 'NodeJS.ReadWriteStream')('NodeReadWriteStream'),
  EventEmitter: global('EventEmitter', (value) => value instanceof EventEmitter),
  NodeEventEmitter: global('NodeEventEmitter', (value) => value instanceof EventEmitter, 'NodeJS.EventEmitter'),
}

/** React throws for what it can't render. */
function renders(node): boolean {
  try {
    return isText(renderToStaticMarkup(node))
  } catch {
    return false
  }
}

const react = {
  ReactElement: global('ReactElement', (value) => isValidElement(value) && renders(value), 'React.ReactElement'),
  ReactNode: global('ReactNode', renders, 'React.ReactNode'),
  ReactComponent: global(
    'ReactComponent',
    (type) => renders(createElement(type)),
    'React.FC<{ title: string }>',
    () => () => ({}),
  ),
  ReactStyle: global(
    'ReactStyle',
    (style) => isRecord(style) && renders(createElement('p', { style })),
    'React.CSSProperties',
    () => 'color: red',
  ),
}

export const platformCases: Cases = { ...collections, ...binary, ...platform, ...nodeStreams, ...react }

const ELEMENTS = `Anchor Audio Button Canvas Dialog Div Form Heading IFrame Image Input Label LI OList Paragraph Select Span
  Table TableCaption TableCell TableRow TableSection Template TextArea UList Video`

export const domCases: Cases = {
  ...named(ELEMENTS.replace(/\w+/g, 'HTML$&Element'), (name) => ({
    ...instance(name),
    nearMiss: () => document.createElement('hr'),
  })),
  ...named(
    'HTMLElement Element Node SVGElement SVGSVGElement DocumentFragment Text DOMRect Location Storage',
    instance,
  ),
  ...named('Event UIEvent FocusEvent InputEvent KeyboardEvent MouseEvent PointerEvent WheelEvent', (name) =>
    global(
      name,
      (event) => event instanceof globalThis[name] && event.target !== null,
      name,
      () => new globalThis[name]('undispatched'),
    ),
  ),
  EventTarget: global('EventTarget', (value) => typeof value.addEventListener === 'function'),
  ParentNode: global('ParentNode', (value) => value instanceof Node && 'children' in value),
  Document: global('Document', (value) => value.nodeType === Node.DOCUMENT_NODE),
  Window: global('Window', (value) => value === document.defaultView),
}
