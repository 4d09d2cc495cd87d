import * as t from 'io-ts'
import { ANYTHING } from '../descriptors/anything.js'
import { type Codec, type Constructor, entryOf } from '../descriptors/codec.js'
import { unionOf } from '../descriptors/combinators.js'
import { listOf, otherKeys, structOf } from '../descriptors/containers.js'
import { intersect } from '../descriptors/intersect.js'
import { codecOfClass } from '../descriptors/names.js'
import { globalOf } from '../descriptors/objects.js'
import { constantOf, numberIn } from '../descriptors/scalars.js'
import { type Library, parseStandard, type Translation, type Translator } from './library.js'
import * as rules from './rules.js'

type Single = 'sequence' | 'variadic' | 'structure' | 'value' | 'signature' | 'in'
type Many = 'branches' | 'required' | 'optional' | 'index' | 'prefix' | 'optionals' | 'postfix' | 'morphs'

interface Inner extends Partial<Record<Single, Node>>, Partial<Record<Many, readonly Node[]>> {
  readonly domain?: Node | string
  readonly proto?: Node | Constructor
  readonly defaultables?: readonly (readonly [Node, unknown])[]
  readonly minVariadicLength?: number
  readonly undeclared?: string
  readonly key: string
  readonly unit: unknown
  readonly rule: never
  readonly flags?: string
  readonly exclusive?: boolean
}

interface Node {
  readonly kind: string
  readonly inner: Inner
  readonly meta: {
    readonly format?: string
    readonly description?: string
    readonly title?: string
    readonly alias?: string
  }
  readonly resolution: Node
}

const domains: Record<string, Codec> = {
  string: t.string,
  number: numberIn({}),
  bigint: t.bigint,
  symbol: globalOf('Symbol'),
  object: t.UnknownRecord,
}

/** ArkType's keywords that are predicates say what they want only in their description. */
const described: Record<string, rules.Rule> = {
  'a URL string': rules.formatted('url'),
  'a JSON string': rules.formatted('json'),
  'a parsable date': rules.formatted('date'),
  'a regex pattern': rules.formatted('regex'),
  'safe JSON string parser': rules.formatted('json'),
}

const constraints: Record<string, (node: Node) => rules.Rule | undefined> = {
  min: ({ inner }) => rules.bound('min', inner.rule, !inner.exclusive),
  max: ({ inner }) => rules.bound('max', inner.rule, !inner.exclusive),
  after: ({ inner }) => rules.bound('min', inner.rule),
  before: ({ inner }) => rules.bound('max', inner.rule),
  divisor: ({ inner }) => rules.also(numberIn({ integer: true, step: inner.rule === 1 ? undefined : inner.rule })),
  minLength: ({ inner }) => rules.sized(inner.rule),
  maxLength: ({ inner }) => rules.sized(0, inner.rule),
  exactLength: ({ inner }) => rules.sized(inner.rule, inner.rule),
  pattern: ({ inner }) => rules.matching(new RegExp(inner.rule, inner.flags)),
  predicate: ({ meta }) => entryOf(described, meta.description),
}

function sequence({ inner }: Node, { of }: Translation<Node>): Codec {
  const { prefix = [], defaultables = [], optionals = [], variadic, postfix = [], minVariadicLength = 0 } = inner
  const head = [...prefix, ...defaultables.map(([node]) => node), ...optionals].map(of)
  const min = prefix.length + postfix.length + minVariadicLength
  return listOf({ head, rest: variadic && of(variadic), tail: postfix.map(of), min })
}

function structure({ inner }: Node, translation: Translation<Node>): Codec {
  if (inner.sequence) return sequence(inner.sequence, translation)
  const { of, member } = translation
  const { required = [], optional = [], index = [] } = inner
  const members = [...required, ...optional].map((field) =>
    member(field.inner.key, field.inner.value!, optional.includes(field)),
  )
  const indexes = index.map(({ inner: { signature, value } }) => {
    const keys = of(signature!)
    return { applies: (key: string) => keys.is(key), keys, type: of(value!) }
  })
  const isStrict = inner.undeclared === 'reject' && index.length === 0
  return structOf({ members, indexes: isStrict ? [otherKeys(members)] : indexes })
}

const intersection: Translator<Node> = ({ inner, meta }, translation) => {
  const basis = (inner.domain ?? inner.proto) as Node | undefined
  const parts = inner.structure && structure(inner.structure, translation)
  const base = parts ?? (basis ? translation.of(basis) : Object.keys(inner).length > 0 ? rules.UNTYPED : ANYTHING)
  const all = Object.entries(inner).flatMap(([kind, nodes]) =>
    [nodes as Node].flat().map((node) => entryOf(constraints, kind)?.(node)),
  )
  const narrowed = rules.applyRules(base, [...all, meta.format === 'email' ? rules.formatted('email') : undefined])
  return parts && basis?.kind === 'proto' && !inner.structure?.inner.sequence
    ? intersect([translation.of(basis), narrowed])
    : narrowed
}

const kinds: Record<string, Translator<Node>> = {
  domain: ({ inner }) => domains[inner.domain as string],
  proto: ({ inner }) => codecOfClass(inner.proto as Constructor),
  unit: ({ inner }) => constantOf(inner.unit),
  union: ({ inner }, { of }) => unionOf(inner.branches!.map(of)),
  alias: ({ resolution }, { of }) => of(resolution),
  morph: ({ inner, meta }, { of }) => {
    const input = inner.in ? of(inner.in) : rules.UNTYPED
    const usual = inner.morphs!.length > 1 ? rules.convertible : rules.unchanged
    return (entryOf(described, meta.description) ?? usual)(input)
  },
  intersection,
}

export const arktype: Library<Node> = {
  owns: (schema) => (schema as { '~standard'?: { vendor: string } })['~standard']?.vendor === 'arktype',
  kindOf: ({ kind }) => kind,
  kinds,
  parse: parseStandard,
  namesOf: ({ meta }) => [meta.title, meta.alias, meta.description],
  hasChecks: ({ kind, inner }) => kind === 'morph' || 'predicate' in inner,
  transforms: ({ kind }) => kind === 'morph',
}
