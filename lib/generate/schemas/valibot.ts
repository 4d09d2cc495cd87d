import * as t from 'io-ts'
import { ANYTHING } from '../descriptors/anything.js'
import { type Constructor, entryOf } from '../descriptors/codec.js'
import { unionOf } from '../descriptors/combinators.js'
import { type Index, listOf, type Member, otherKeys, structOf } from '../descriptors/containers.js'
import { intersect } from '../descriptors/intersect.js'
import { codecOfClass } from '../descriptors/names.js'
import { globalOf } from '../descriptors/objects.js'
import { recordOf } from '../descriptors/plain.js'
import { constantOf, numberIn } from '../descriptors/scalars.js'
import { type Library, parseStandard, type Translation, type Translator } from './library.js'
import * as rules from './rules.js'

/** A schema, or an action in its pipe. */
interface Item extends Record<'item' | 'wrapped' | 'key' | 'value' | 'rest', Item> {
  readonly kind: string
  readonly type: string
  readonly pipe?: readonly Item[]
  readonly requirement: never
  readonly name?: string
  readonly title?: string
  readonly literal: unknown
  readonly class: Constructor
  readonly options: readonly Item[]
  readonly items: readonly Item[]
  readonly entries: Record<string, Item>
  readonly getter: (input?: unknown) => Item
}

type Kind = Translator<Item>
type Action = (requirement: never) => rules.Rule

const wordCount = (min: number, max: number): rules.Rule =>
  rules.like(new RegExp(max === 0 ? '^$' : `^[a-z]{1,8}( [a-z]{1,8}){${Math.max(0, min - 1)},${max - 1}}$`))

const lengths = (unit: string, more: rules.Rule = rules.unchanged): Record<string, Action> => ({
  [unit]: (count: number) => (base) => more(rules.sized(count, count)(base)),
  [`min_${unit}`]: (count: number) => rules.sized(count),
  [`max_${unit}`]: (count: number) => rules.sized(0, count),
})

const ASCII = rules.like(/^[ -~]*$/)
const formats = {
  email: 'email',
  rfc_email: 'email',
  url: 'url',
  credit_card: 'credit-card',
  isbn: 'isbn',
  emoji: 'emoji',
  ip: 'ip',
  ipv6: 'ipv6',
  iso_date: 'date',
  iso_timestamp: 'date-time',
  parse_json: 'json',
  to_date: 'date',
}

const actions: Record<string, Action> = {
  ...Object.fromEntries(Object.entries(formats).map(([type, format]) => [type, () => rules.formatted(format)])),
  ...lengths('length'),
  ...lengths('size'),
  ...lengths('entries'),
  ...lengths('code_points'),
  ...lengths('bytes', ASCII),
  ...lengths('graphemes', ASCII),
  words: (count: number) => wordCount(count, count),
  min_words: (count: number) => wordCount(count, count + 5),
  max_words: (count: number) => wordCount(0, count),
  empty: () => rules.sized(0, 0),
  non_empty: () => rules.sized(1),
  min_value: (value) => rules.bound('min', value),
  max_value: (value) => rules.bound('max', value),
  gt_value: (value) => rules.bound('min', value, false),
  lt_value: (value) => rules.bound('max', value, false),
  value: (value) => rules.also(constantOf(value)),
  values: (values) => rules.also(rules.oneOfValues(values)),
  integer: () => rules.also(numberIn({ integer: true })),
  safe_integer: () => rules.also(numberIn({ integer: true })),
  multiple_of: rules.multipleOf,
  starts_with: rules.startingWith,
  ends_with: rules.endingWith,
  includes: (value: unknown) => (base) =>
    base.is([]) || typeof value !== 'string'
      ? intersect([base, listOf({ rest: ANYTHING, contains: [{ type: constantOf(value), min: 1, max: Infinity }] })])
      : rules.including(value)(base),
  imei: () => rules.like(/^\d{15}$/),
  mime_type: rules.mediaTypes,
}

/** Transformations after which the value is still of the same kind, so later checks describe the input too. */
const KEEPING =
  /^(brand|flavor|readonly|trim(_start|_end)?|normalize|to_(lower|upper)_case|to_(min|max)_value|sort_items|guard)$/

/** A pipe may start with a piped schema. */
const stepsOf = (node: Item): Item[] => (node.pipe ? [...stepsOf(node.pipe[0]), ...node.pipe.slice(1)] : [node])

const isConversion = ({ kind, type }: Item): boolean => kind === 'transformation' && !KEEPING.test(type)

function ruleOf(step: Item, { of }: Translation<Item>): rules.Rule | undefined {
  if (step.kind === 'schema') return rules.also(of(step))
  const requirement: unknown = step.requirement
  return (
    entryOf(actions, step.type)?.(step.requirement) ??
    (requirement instanceof RegExp ? rules.matching(requirement) : undefined)
  )
}

const piped: Kind = (node, translation) => {
  const [first, ...steps] = node.pipe!
  if (stepsOf(first).some(isConversion)) return rules.convertible(translation.of(first))
  const end = steps.findIndex(isConversion)
  const before = end < 0 ? steps : steps.slice(0, end + 1)
  const base = translation.of(first)
  const checks = before.map((step) => ruleOf(step, translation))
  const input = rules.applyRules(base, checks)
  const mayRefuse = end >= 0 && (end < steps.length - 1 || steps[end].type !== 'transform')
  return mayRefuse ? rules.convertible(input) : input
}

const OPTIONAL = ['optional', 'exact_optional', 'nullish']

const object =
  (others: (node: Item, members: Member[], translation: Translation<Item>) => Index[]): Kind =>
  (node, translation) => {
    const members = Object.entries(node.entries).map(([key, field]) =>
      translation.member(key, field, OPTIONAL.includes(field.type)),
    )
    return structOf({ members, indexes: others(node, members, translation) })
  }

const tuple: Kind = ({ items, rest }, { of }) =>
  listOf({ head: items.map(of), rest: rest && of(rest), min: items.length })
const union: Kind = ({ options }, { of }) => unionOf(options.map(of))
const wrapped =
  (...values: unknown[]): Kind =>
  (node, { of }) =>
    rules.orElse(of(node.wrapped), ...values)

const kinds: Record<string, Kind> = {
  pipe: piped,
  ...rules.LEAVES,
  blob: () => globalOf('Blob'),
  promise: () => globalOf('PromiseLike'),
  custom: () => rules.UNTYPED,
  literal: ({ literal }) => constantOf(literal),
  enum: ({ options }) => rules.oneOfValues(options),
  picklist: ({ options }) => rules.oneOfValues(options),
  instance: (node) => codecOfClass(node.class),
  array: ({ item }, { of }) => listOf({ rest: of(item) }),
  tuple,
  loose_tuple: tuple,
  strict_tuple: tuple,
  tuple_with_rest: tuple,
  object: object(() => []),
  loose_object: object((_, members) => [otherKeys(members, ANYTHING, t.string)]),
  strict_object: object((_, members) => [otherKeys(members)]),
  object_with_rest: object(({ rest }, members, { of }) => [otherKeys(members, of(rest), t.string)]),
  record: ({ key, value }, { of }) => recordOf(of(key), of(value), true),
  map: ({ key, value }, { of }) => globalOf('Map', [of(key), of(value)]),
  set: ({ value }, { of }) => globalOf('Set', [of(value)]),
  union,
  variant: union,
  intersect: ({ options }, { of }) => intersect(options.map(of)),
  lazy: ({ getter }, { follow }) => follow(getter),
  optional: wrapped(undefined),
  undefinedable: wrapped(undefined),
  nullable: wrapped(null),
  nullish: wrapped(null, undefined),
  exact_optional: wrapped(),
  non_nullable: wrapped(),
  non_nullish: wrapped(),
  non_optional: wrapped(),
}

export const valibot: Library<Item> = {
  owns: (schema) => '~run' in schema,
  kindOf: (node) => (node.pipe ? 'pipe' : node.type),
  kinds,
  parse: parseStandard,
  namesOf: (node) => (node.pipe ? stepsOf(node) : []).toReversed().flatMap(({ name, title }) => [name, title]),
  hasChecks: (node) => node.pipe !== undefined || /^(custom|intersect|non_\w+)$/.test(node.type),
  transforms: (node) => stepsOf(node).some(isConversion),
}
