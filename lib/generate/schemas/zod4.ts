import * as t from 'io-ts'
import { type Codec, type Constructor, entryOf } from '../descriptors/codec.js'
import { defined, unionOf } from '../descriptors/combinators.js'
import { listOf, otherKeys, structOf } from '../descriptors/containers.js'
import { intersect } from '../descriptors/intersect.js'
import { codecOfClass, codecOfName } from '../descriptors/names.js'
import { globalOf } from '../descriptors/objects.js'
import { recordOf } from '../descriptors/plain.js'
import { numberIn, textOf } from '../descriptors/scalars.js'
import { formatPattern } from '../text/formats.js'
import { escapePattern } from '../text/pattern.js'
import { type Library, parseStandard, type Translator } from './library.js'
import * as rules from './rules.js'

type Child = 'element' | 'innerType' | 'keyType' | 'valueType' | 'left' | 'right' | 'in' | 'out'

interface Check extends Record<'minimum' | 'maximum' | 'length' | 'size' | 'value', number> {
  readonly check?: string
  readonly format: string
  readonly inclusive: boolean
  readonly pattern?: RegExp
  readonly protocol?: RegExp
  readonly hostname?: RegExp
  readonly alg?: string
  readonly mime: readonly string[]
}

interface Definition extends Check, Record<Child, Schema> {
  readonly type: string
  readonly checks?: readonly { readonly _zod: { readonly def: Check } }[]
  readonly coerce?: boolean
  readonly partial?: boolean
  readonly shape: Record<string, Schema>
  readonly catchall?: Schema
  readonly rest?: Schema | null
  readonly options: readonly Schema[]
  readonly items: readonly Schema[]
  readonly getter: () => Schema
}

interface Schema {
  readonly _zod: {
    readonly def: Definition
    readonly optin?: string
    readonly values?: ReadonlySet<unknown>
    readonly pattern: RegExp
    readonly bag: { readonly Class?: Constructor }
    readonly parent?: Schema
  }
}

type Kind = Translator<Schema>

const unanchored = ({ source }: RegExp): string => `(?:${source.replace(/^\^|\$$/g, '')})`

function url({ protocol, hostname }: Check): rules.Rule {
  if (!protocol && !hostname) return rules.formatted('url')
  const host =
    hostname && hostname.source.length < 60 ? `([a-z]{2,8}\\.)?${unanchored(hostname)}` : '[a-z]{2,10}\\.(com|org)'
  return rules.like(new RegExp(`^${protocol ? unanchored(protocol) : 'https?'}://${host}(/[a-z]{1,8}){0,2}$`))
}

function jwt({ alg }: Check): rules.Rule {
  if (!alg) return rules.formatted('jwt')
  const header = btoa(JSON.stringify({ alg, typ: 'JWT' })).replaceAll('=', '')
  return rules.like(new RegExp(`^${escapePattern(header)}\\.e30\\.[\\w-]{42}A$`))
}

/** Formats whose own pattern is missing, too loose to be valid, or gives text that nobody would take for the format. */
const textFormats: Record<string, (check: Check) => rules.Rule> = {
  url,
  jwt,
  credit_card: () => rules.formatted('credit-card'),
  json_string: () => rules.formatted('json'),
  lowercase: () => rules.like(/^[a-z0-9 _.-]*$/),
  uppercase: () => rules.like(/^[A-Z0-9 _.-]*$/),
  ...Object.fromEntries(
    ['ipv6', 'cidrv6', 'base64', 'base64url', 'emoji', 'iban'].map((name) => [name, () => rules.formatted(name)]),
  ),
}

const NOT_FORMATS = /^(regex|starts_with|ends_with|includes|lowercase|uppercase)$/

const REALISTIC = ['email', 'hostname', 'date', 'duration']

function textFormat(check: Check): rules.Rule {
  const { format, pattern } = check
  const special = entryOf(textFormats, format)
  if (special || !pattern) return special?.(check) ?? rules.unchanged
  const years = format === 'datetime' ? /^(19[4-9]|20[0-4])/ : undefined
  const model = REALISTIC.includes(format) ? formatPattern(format) : years
  // The pattern of a prefix or a suffix has `.*` at its open end, which would leave no room for other rules.
  const isAffix = format === 'starts_with' || format === 'ends_with'
  const own = isAffix ? new RegExp(pattern.source.replace(/^\.\*|\.\*$/, '')) : pattern
  return rules.also(textOf({ patterns: [own], models: model ? [model] : [] }))
}

const checks: Record<string, (check: Check) => rules.Rule> = {
  greater_than: ({ value, inclusive }) => rules.bound('min', value, inclusive),
  less_than: ({ value, inclusive }) => rules.bound('max', value, inclusive),
  multiple_of: ({ value }) => rules.multipleOf(value),
  number_format: ({ format }) => rules.also(format === 'safeint' ? numberIn({ integer: true }) : codecOfName(format)),
  bigint_format: ({ format }) => rules.also(codecOfName(format)),
  min_length: ({ minimum }) => rules.sized(minimum),
  min_size: ({ minimum }) => rules.sized(minimum),
  max_length: ({ maximum }) => rules.sized(0, maximum),
  max_size: ({ maximum }) => rules.sized(0, maximum),
  length_equals: ({ length }) => rules.sized(length, length),
  size_equals: ({ size }) => rules.sized(size, size),
  string_format: (check) => (base) =>
    rules.applyRules(base, [
      textFormat(check),
      NOT_FORMATS.test(check.format) ? undefined : rules.called(check.format),
    ]),
  mime_type: ({ mime }) => rules.mediaTypes(mime),
}

const checksOf = ({ def }: Schema['_zod']): Check[] => [
  ...(def.check ? [def] : []),
  ...(def.checks ?? []).map((each) => each._zod.def),
]

const isTransform = ({ _zod: { def } }: Schema): boolean =>
  def.type === 'transform' ||
  def.type === 'success' ||
  (def.type === 'pipe' && ('transform' in def || isTransform(def.in) || isTransform(def.out)))

const pipe: Kind = (node, { of }) => {
  const { def } = node._zod
  if (def.in._zod.def.type === 'transform') return of(def.out)
  if (def.out._zod.def.type === 'transform') return of(def.in)
  return isTransform(node) || def.out._zod.def.coerce
    ? rules.convertible(of(def.in))
    : intersect([of(def.in), of(def.out)])
}

const object: Kind = ({ _zod: { def } }, { of, member }) => {
  const members = Object.entries(def.shape).map(([key, field]) => member(key, field, field._zod.optin !== undefined))
  if (!def.catchall) return structOf({ members })
  const isStrict = def.catchall._zod.def.type === 'never'
  const others = isStrict ? otherKeys(members) : otherKeys(members, of(def.catchall), t.string)
  return structOf({ members, indexes: [others] })
}

const inner: Kind = ({ _zod: { def } }, { of }) => of(def.innerType)
const optional: Kind = (node, translation) => rules.orElse(inner(node, translation), undefined)
const listed: Kind = ({ _zod }) => rules.oneOfValues(_zod.values ?? [])

/** A check or a description makes a copy of a schema, and only the first of them knows its class. */
function custom({ _zod: { bag, parent } }: Schema): Codec {
  if (bag.Class) return codecOfClass(bag.Class)
  return parent ? custom(parent) : rules.UNTYPED
}

const kinds: Record<string, Kind> = {
  ...rules.LEAVES,
  transform: () => rules.UNTYPED,
  enum: listed,
  literal: listed,
  template_literal: ({ _zod }) => textOf({ patterns: [_zod.pattern] }),
  custom,
  array: ({ _zod: { def } }, { of }) => listOf({ rest: of(def.element) }),
  tuple: ({ _zod: { def } }, { of }) =>
    listOf({
      head: def.items.map(of),
      rest: def.rest ? of(def.rest) : undefined,
      min: def.items.findLastIndex((item) => !item._zod.optin) + 1,
    }),
  object,
  record: ({ _zod: { def } }, { of }) =>
    recordOf(of(def.keyType), of(def.valueType), def.partial === true || !def.keyType._zod.values),
  map: ({ _zod: { def } }, { of }) => globalOf('Map', [of(def.keyType), of(def.valueType)]),
  set: ({ _zod: { def } }, { of }) => globalOf('Set', [of(def.valueType)]),
  promise: (node, translation) => globalOf('Promise', [inner(node, translation)]),
  union: ({ _zod: { def } }, { of }) => unionOf(def.options.map(of)),
  intersection: ({ _zod: { def } }, { of }) => intersect([of(def.left), of(def.right)]),
  lazy: ({ _zod: { def } }, { follow }) => follow(def.getter),
  nullable: (node, translation) => rules.orElse(inner(node, translation), null),
  nonoptional: (node, translation) => defined(inner(node, translation)),
  optional,
  default: optional,
  prefault: optional,
  catch: inner,
  readonly: inner,
  success: inner,
  pipe,
}

/** Zod keeps metadata in a registry on the global object, where the mini build's is found too. */
function metadataOf(node: Schema): Record<string, unknown> {
  const global = globalThis as { __zod_globalRegistry?: WeakMap<Schema, Record<string, unknown>> }
  return global.__zod_globalRegistry?.get(node) ?? {}
}

function examplesOf(node: Schema): unknown[] | undefined {
  const { examples, example, default: usual } = metadataOf(node)
  const all = [...(Array.isArray(examples) ? (examples as unknown[]) : []), example, usual].filter(
    (each) => each !== undefined,
  )
  return all.length > 0 ? all : undefined
}

export const zod4: Library<Schema> = {
  owns: (schema) => '_zod' in schema,
  kindOf: (node) => node._zod.def.type,
  kinds,
  rulesOf: ({ _zod }) => checksOf(_zod).map((check) => entryOf(checks, check.check)?.(check)),
  parse: parseStandard,
  namesOf: (node) => ['id', 'title', 'description'].map((key) => metadataOf(node)[key]),
  examplesOf,
  hasChecks: ({ _zod }) =>
    checksOf(_zod).length > 0 || ['pipe', 'intersection', 'template_literal'].includes(_zod.def.type),
  transforms: isTransform,
}
