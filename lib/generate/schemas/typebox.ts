import { type Codec, entryOf, isObject } from '../descriptors/codec.js'
import { excluding, refined, ungenerated, unionOf } from '../descriptors/combinators.js'
import { intersect } from '../descriptors/intersect.js'
import { globalOf } from '../descriptors/objects.js'
import { bigintIn, constantOf, dateIn, textOf } from '../descriptors/scalars.js'
import { ANY_JSON } from '../descriptors/anything.js'
import { memoized } from '../shapes/maps.js'
import type { Schema } from './json/documents.js'
import { typed } from './json/types.js'
import type { Library, Translation, Translator } from './library.js'
import * as rules from './rules.js'

// A TypeBox type is JSON Schema with some types of JavaScript. Version 0.34 marks it with symbols, and 1 with `~` keys.

type Limit = `${'min' | 'max'}${'Length' | 'ByteLength'}` | 'multipleOfTimestamp'

interface Node extends Readonly<Record<string | symbol, unknown>>, Partial<Record<Limit, number>> {
  readonly type?: string
  readonly $id?: string
  readonly $ref?: string
  readonly $defs?: Readonly<Record<string, Node>>
  readonly anyOf?: readonly Node[]
  readonly allOf?: readonly Node[]
  readonly properties?: Readonly<Record<string, Node>>
  readonly patternProperties?: Readonly<Record<string, Node>>
  readonly items?: Node | Node[]
  readonly '~refine'?: readonly Record<string, ((value: unknown) => boolean) | undefined>[]
}

type Accepts = (node: Node, input: unknown) => boolean

const [KIND, TRANSFORM] = ['Kind', 'Transform'].map((name) => Symbol.for(`TypeBox.${name}`))

const scopeOf = memoized<Translation<Node>, Map<string, Node>>(() => new Map())
/** What each reference was found to mean. */
const targets = new WeakMap<Node, Node>()

const BOUNDS = [
  ['minimum', 'min', true],
  ['exclusiveMinimum', 'min', false],
  ['maximum', 'max', true],
  ['exclusiveMaximum', 'max', false],
] as const

function bounded(base: Codec, node: Node, suffix = ''): Codec {
  const written = (value: unknown): unknown => (suffix ? value : BigInt(value as bigint))
  const given = BOUNDS.filter(([key]) => node[key + suffix] !== undefined)
  const bounds = given.map(([key, side, inclusive]) => rules.bound(side, written(node[key + suffix]), inclusive))
  return rules.applyRules(base, bounds)
}

/** The types that JSON does not have. */
const JAVASCRIPT: Record<string, Translator<Node>> = {
  ...Object.fromEntries(['undefined', 'void', 'symbol', 'function'].map((name) => [name, rules.LEAVES[name]])),
  Function: rules.LEAVES.function,
  bigint: (node) => bounded(bigintIn({ step: node.multipleOf as bigint | undefined }), node),
  Date: (node) => bounded(dateIn({ step: node.multipleOfTimestamp }), node, 'Timestamp'),
  Uint8Array: (node) => globalOf('Uint8Array', [], node.minByteLength, node.maxByteLength),
  RegExp: ({ minLength: min, maxLength: max, source, flags }) =>
    textOf({ min, max, patterns: [new RegExp(String(source), String(flags))] }),
  Promise: ({ item }, { of }) => globalOf('Promise', [of(item as Node)]),
}

const applicators: Record<string, (value: never, translation: Translation<Node>) => Codec> = {
  const: (value: unknown) => constantOf(value),
  enum: rules.oneOfValues,
  anyOf: (nodes: Node[], { of }) => unionOf(nodes.map(of)),
  oneOf: (nodes: Node[], { of }) =>
    unionOf(nodes.map((node, index) => excluding(of(node), nodes.toSpliced(index, 1).map(of)))),
  allOf: (nodes: Node[], { of }) => intersect(nodes.map(of)),
  not: (node: Node, { of }) => excluding(ANY_JSON, [of(node)]),
}

const translate: Translator<Node> = (node, translation) => {
  const { of } = translation
  const scope = scopeOf(translation)
  for (const [id, each] of [...Object.entries(node.$defs ?? {}), ...(node.$id ? [[node.$id, node] as const] : [])])
    scope.set(id, each)
  if (node.$ref !== undefined) {
    const target = scope.get(node.$ref)
    const reason = 'the reference leads outside this type. Use Type.Module or Type.Cyclic, or the type itself'
    if (!target) return ungenerated(node.$ref, reason)
    targets.set(node, target)
    return of(target)
  }
  const inner = (part: Schema): Codec => (isObject(part) ? of(part) : part ? ANY_JSON : rules.LEAVES.never())
  const own = entryOf(JAVASCRIPT, node.type)?.(node, translation) ?? typed(node, inner)
  const parts = Object.keys(applicators)
    .filter((key) => key in node)
    .map((key) => applicators[key](node[key] as never, translation))
  // A refinement of no type at all is how version 1 describes a date or a byte array.
  const base = node['~refine'] && own === ANY_JSON && parts.length === 0 ? rules.UNTYPED : intersect([own, ...parts])
  return (node['~refine'] ?? []).reduce((codec: Codec, { check, refine = check }) => refined(codec, refine!), base)
}

type Decode = (value: unknown) => unknown

function decoderOf(node: Node): Decode | undefined {
  const codec = Object(node[TRANSFORM] ?? node['~codec']) as { decode?: Decode; Decode?: Decode }
  return codec.decode ?? codec.Decode
}

function decodeParts(node: Node, value: unknown, accepts: Accepts): unknown {
  const inner = (part: Node | undefined, item: unknown): unknown => (part ? decode(part, item, accepts) : item)
  const { items, properties = {}, patternProperties = {} } = node
  const same = targets.get(node) ?? node.anyOf?.find((branch) => accepts(branch, value))
  if (same || node.allOf) return (same ? [same] : node.allOf!).reduce((done, part) => inner(part, done), value)
  if (Array.isArray(value)) return value.map((item, index) => inner(Array.isArray(items) ? items[index] : items, item))
  if (node.type !== 'object') return value
  const typeAt = (key: string): Node | undefined => entryOf(properties, key) ?? Object.values(patternProperties)[0]
  return Object.fromEntries(Object.entries(value as object).map(([key, field]) => [key, inner(typeAt(key), field)]))
}

function decode(node: Node, value: unknown, accepts: Accepts): unknown {
  const parts = decodeParts(node, value, accepts)
  return decoderOf(node) ? decoderOf(node)!(parts) : parts
}

export const typebox: Library<Node> = {
  owns: (schema) => KIND in schema || '~kind' in schema || '~refine' in schema || '~unsafe' in schema,
  kindOf: () => 'type',
  kinds: { type: translate },
  parse: (node, input, accepts) =>
    accepts(node, input) ? { value: decode(node, input, accepts) } : { issue: 'it is outside the type' },
  namesOf: ({ $id, title }) => [$id, title],
  examplesOf: (node) =>
    (node.examples ?? 'default' in node)
      ? [...((node.examples as unknown[] | undefined) ?? []), ...('default' in node ? [node.default] : [])]
      : undefined,
  transforms: (node) => decoderOf(node) !== undefined,
}
