import * as t from 'io-ts'
import { ANYTHING } from '../lib/generate/descriptors/anything.js'
import type { Codec } from '../lib/generate/descriptors/codec.js'
import { refined, unionOf } from '../lib/generate/descriptors/combinators.js'
import { listOf, tupleOf } from '../lib/generate/descriptors/containers.js'
import { callbackOf, type GlobalCodec } from '../lib/generate/descriptors/objects.js'
import { constantOf, dateIn, textOf } from '../lib/generate/descriptors/scalars.js'
import type { Entries, ShapeBuilder } from '../lib/generate/registry/entry.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { formatPattern } from '../lib/generate/text/formats.js'

type PlatformEntry = ShapeBuilder<Codec>

const formatted = (format: string): Codec => textOf({ patterns: [formatPattern(format)!] })

const same =
  (codec: Codec): PlatformEntry =>
  ({ part }) =>
    part(codec)

/** `new Name(...args)`. The class is looked up when it is needed, since not every runtime has each of them. */
function constructed(name: string, args: readonly Codec[]): PlatformEntry {
  const params = tupleOf(args)
  const make = (values: unknown[]): unknown =>
    Reflect.construct(Reflect.get(globalThis, name) as new () => unknown, values)
  return ({ part }) => built(part(params), { label: name, make, print: (list) => `new ${name}(${list.slice(1, -1)})` })
}

/** The type argument, which only a schema gives, lists the media types. */
const blobs =
  (name: string, more: readonly Codec[]): PlatformEntry =>
  (request) => {
    const { args, min, max } = request.codec as GlobalCodec
    const [type = t.literal('')] = args
    const content = tupleOf([textOf({ min, max, patterns: [/^[ -~]*$/] })])
    return constructed(name, [content, ...more, t.type({ type })])(request)
  }

const LOCALES = unionOf(['en-US', 'de-DE', 'ja-JP', 'ar-EG', 'tr-TR'].map((locale) => constantOf(locale)))

const localised =
  (name: 'Collator' | 'DateTimeFormat' | 'NumberFormat'): PlatformEntry =>
  ({ part }) =>
    built(part(LOCALES), {
      label: name,
      make: (locale: string) => Reflect.construct(Intl[name], [locale]) as object,
      print: (locale) => `new Intl.${name}(${locale})`,
    })

const ERRORS = ['Error', 'TypeError', 'RangeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError']
const FLAGS = unionOf(['', 'g', 'i', 'm', 'u', 'y', 'gi'].map((flags) => constantOf(flags)))
const HEADER = tupleOf([textOf({ patterns: [/^[a-z][a-z-]*$/] }), textOf({ patterns: [/^[!-~]*$/] })])
const PRESENT = refined(ANYTHING, (value) => value !== null && value !== undefined, 'Object')
const SOME_FUNCTION = callbackOf({ params: [], returns: ANYTHING, echoes: [], returnsThis: false })

export const platform = {
  ...Object.fromEntries(ERRORS.map((name) => [name, constructed(name, [t.string])])),
  Date: same(dateIn({ nonFinite: true })),
  RegExp: constructed('RegExp', [formatted('regex'), FLAGS]),
  URL: constructed('URL', [formatted('url')]),
  URLSearchParams: constructed('URLSearchParams', [listOf({ rest: tupleOf([t.string, t.string]) })]),
  Headers: constructed('Headers', [listOf({ rest: HEADER })]),
  Request: constructed('Request', [formatted('url')]),
  Response: constructed('Response', [t.string]),
  Blob: blobs('Blob', []),
  File: blobs('File', [t.string]),
  FormData: ({ part }) =>
    built(part(listOf({ rest: tupleOf([t.string, t.string]) })), {
      label: 'FormData',
      make: (fields: [string, string][]) =>
        fields.reduce((form, [key, text]) => (form.append(key, text), form), new FormData()),
      print: (fields) =>
        fields === '[]'
          ? 'new FormData()'
          : `${fields}.reduce((form, [key, text]) => (form.append(key, text), form), new FormData())`,
    }),
  Collator: localised('Collator'),
  DateTimeFormat: localised('DateTimeFormat'),
  NumberFormat: localised('NumberFormat'),
  TextEncoder: constructed('TextEncoder', []),
  TextDecoder: constructed('TextDecoder', []),
  AbortController: constructed('AbortController', []),
  AbortSignal: ({ part }) =>
    built(part(t.boolean), {
      label: 'AbortSignal',
      make: (aborted) => (aborted ? AbortSignal.abort() : new AbortController().signal),
      print: (aborted) => (aborted === 'true' ? 'AbortSignal.abort()' : 'new AbortController().signal'),
    }),
  // A registered symbol is the same each time that a callback builds its result. Stored files may hold the other kind.
  Symbol: ({ part }) =>
    choice(
      [
        built(part(t.string), { label: 'Symbol.for', make: (key: string) => Symbol.for(key) }),
        built(part(t.string), { label: 'Symbol', make: (description: string) => Symbol(description) }),
      ],
      [1, 0],
    ),
  TemplateStringsArray: ({ part }) =>
    built(part(listOf({ rest: t.string, min: 1 })), {
      label: 'TemplateStringsArray',
      make: (strings: string[]) => Object.assign([...strings], { raw: strings }),
      print: (strings) => `Object.assign(${strings}, { raw: ${strings} })`,
    }),
  Object: same(PRESENT),
  Function: same(SOME_FUNCTION),
  String: same(t.string),
  Number: same(t.number),
  Boolean: same(t.boolean),
} satisfies Record<string, PlatformEntry> satisfies Entries

export const functionCodecs = { FunctionType: same(SOME_FUNCTION) } satisfies Entries
