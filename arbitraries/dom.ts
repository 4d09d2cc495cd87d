import * as t from 'io-ts'
import type { Codec } from '../lib/generate/descriptors/codec.js'
import { unionOf } from '../lib/generate/descriptors/combinators.js'
import { listOf, tupleOf } from '../lib/generate/descriptors/containers.js'
import { constantOf, numberIn } from '../lib/generate/descriptors/scalars.js'
import type { Entries, ShapeBuilder } from '../lib/generate/registry/entry.js'
import { noValue } from '../lib/generate/registry/messages.js'
import { built } from '../lib/generate/shapes/built.js'
import { constant, nothing } from '../lib/generate/shapes/constant.js'

interface Page {
  createElement(tag: string): { dispatchEvent(event: unknown): void }
  createElementNS(space: string, tag: string): object
  createTextNode(text: string): object
  createDocumentFragment(): object
}

const globalAt = <T>(name: string): T => Reflect.get(globalThis, name) as T
const page = (): Page => globalAt('document')

const inPage =
  (builder: ShapeBuilder<Codec>): ShapeBuilder<Codec> =>
  (request) =>
    'document' in globalThis
      ? builder(request)
      : nothing(noValue(request, 'it is part of the DOM. Install happy-dom or jsdom in the project'))

/** A DOM library may lack a class: jsdom 26 has no `PointerEvent`. */
const withClass = (name: string, builder: ShapeBuilder<Codec>): ShapeBuilder<Codec> =>
  inPage((request) =>
    globalAt(name) ? builder(request) : nothing(noValue(request, `the project's DOM library has no ${name}`)),
  )

const oneOf = (words: string): Codec => unionOf(words.split(' ').map((word) => constantOf(word)))

const TEXTS = { id: t.string, className: t.string, textContent: t.string }
const FIELD = { name: t.string, value: t.string, disabled: t.boolean }

const element = (tags: string, more: t.Props = {}): ShapeBuilder<Codec> =>
  inPage(({ part }) =>
    built<[string, object]>(part(tupleOf([oneOf(tags), t.partial({ ...TEXTS, ...more })])), {
      label: 'element',
      make: ([tag, members]) => Object.assign(page().createElement(tag), members),
      print: (_, [tag, members]) =>
        members === '{}'
          ? `document.createElement(${tag})`
          : `Object.assign(document.createElement(${tag}), ${members})`,
    }),
  )

const SVG = 'http://www.w3.org/2000/svg'

const made = (source: string, make: () => unknown): ShapeBuilder<Codec> =>
  inPage(({ part }) => built(part(tupleOf([])), { label: source, make, print: () => source }))

const global = (name: string): ShapeBuilder<Codec> => inPage(() => constant(globalAt(name), name))

const KEYS = { ctrlKey: t.boolean, shiftKey: t.boolean, altKey: t.boolean, metaKey: t.boolean }
const PIXELS = numberIn({ min: 0, max: 4000, integer: true })
const POINTER = { ...KEYS, clientX: PIXELS, clientY: PIXELS, button: numberIn({ min: 0, max: 2, integer: true }) }

/** An event has been dispatched before its handler gets it, so it has a target. */
const event = (name: string, types: string, init: t.Props = {}): ShapeBuilder<Codec> =>
  withClass(name, ({ part }) =>
    built<[string, object]>(part(tupleOf([oneOf(types), t.partial(init)])), {
      label: name,
      make: (args) => {
        const created: unknown = Reflect.construct(globalAt<new () => unknown>(name), args)
        page().createElement('input').dispatchEvent(created)
        return created
      },
      print: (args) =>
        `((event) => (document.createElement("input").dispatchEvent(event), event))(new ${name}(${args.slice(1, -1)}))`,
    }),
  )

const TAGS = {
  Anchor: 'a',
  Canvas: 'canvas',
  Dialog: 'dialog',
  Div: 'div',
  Form: 'form',
  Heading: 'h1',
  IFrame: 'iframe',
  Image: 'img',
  Label: 'label',
  LI: 'li',
  OList: 'ol',
  Paragraph: 'p',
  Span: 'span',
  Table: 'table',
  TableCaption: 'caption',
  TableCell: 'td',
  TableRow: 'tr',
  TableSection: 'tbody',
  Template: 'template',
  UList: 'ul',
  Audio: 'audio',
  Video: 'video',
}

export const dom = {
  ...Object.fromEntries(Object.entries(TAGS).map(([name, tag]) => [`HTML${name}Element`, element(tag)])),
  HTMLButtonElement: element('button', FIELD),
  HTMLInputElement: element('input', { ...FIELD, checked: t.boolean }),
  HTMLSelectElement: element('select', FIELD),
  HTMLTextAreaElement: element('textarea', FIELD),
  HTMLElement: element('div span button a input'),
  Element: element('div span button a input'),
  Node: element('div span'),
  ParentNode: element('div span'),
  EventTarget: (request) => ('document' in globalThis ? element('div input')(request) : undefined),
  SVGElement: made(`document.createElementNS("${SVG}", "svg")`, () => page().createElementNS(SVG, 'svg')),
  SVGSVGElement: made(`document.createElementNS("${SVG}", "svg")`, () => page().createElementNS(SVG, 'svg')),
  DocumentFragment: made('document.createDocumentFragment()', () => page().createDocumentFragment()),
  Text: inPage(({ part }) =>
    built(part(t.string), {
      label: 'Text',
      make: (text: string) => page().createTextNode(text),
      print: (text) => `document.createTextNode(${text})`,
    }),
  ),
  DOMRect: withClass('DOMRect', ({ part }) =>
    built(part(listOf({ rest: PIXELS, min: 4, max: 4 })), {
      label: 'DOMRect',
      make: (sides: number[]): unknown => Reflect.construct(globalAt<new () => unknown>('DOMRect'), sides),
      print: (sides) => `new DOMRect(${sides.slice(1, -1)})`,
    }),
  ),
  Document: global('document'),
  Window: global('window'),
  Location: global('location'),
  Storage: global('localStorage'),
  Event: event('Event', 'change input submit'),
  UIEvent: event('UIEvent', 'scroll resize'),
  FocusEvent: event('FocusEvent', 'focus blur'),
  InputEvent: event('InputEvent', 'input', { data: t.string }),
  KeyboardEvent: event('KeyboardEvent', 'keydown keyup', {
    ...KEYS,
    key: unionOf([oneOf('Enter Escape Tab ArrowDown a'), t.string]),
  }),
  MouseEvent: event('MouseEvent', 'click mousedown mousemove', POINTER),
  PointerEvent: event('PointerEvent', 'pointerdown pointermove', POINTER),
  WheelEvent: event('WheelEvent', 'wheel', { ...POINTER, deltaY: PIXELS }),
} satisfies Record<string, ShapeBuilder<Codec>> satisfies Entries
