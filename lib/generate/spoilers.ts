import { type Codec, entryOf, isObject, passes } from './descriptors/codec.js'
import type { RefinedCodec } from './descriptors/combinators.js'
import { itemType, type ListCodec, type StructCodec } from './descriptors/containers.js'
import { flattened } from './descriptors/intersect.js'
import type { CodecOf, Kind } from './descriptors/kinds.js'
import { beyond, type DateCodec, type NumberCodec, type TextCodec } from './descriptors/scalars.js'
import { asList, LIST_CHANGES } from './refused-lists.js'
import { joinPath } from './registry/paths.js'
import { matches } from './text/matcher.js'

/** One way to spoil a value: the whole value with the fault, and where and what the fault is. */
export interface Spoiling {
  readonly path: string
  readonly reason: string
  readonly apply: () => unknown
}

interface Spot<C = Codec, V = unknown> {
  readonly codec: C
  readonly value: V
  readonly path: string
  /** The whole value, with this part replaced. */
  readonly replace: (part: unknown) => unknown
}

const becomes = ({ path, replace }: Spot<unknown>, part: unknown, reason: string): Spoiling => ({
  path,
  reason,
  apply: () => replace(part),
})

const OTHER_TYPES = [null, 'text', 0, true, [], {}]
const BREAKS = [' ', '!', 'é', 'A', 'a', '0']
const EXTRA_KEYS = ['unexpected', '0', '?']
const MAX_PADDING = 100_000

function* pastBounds(
  spot: Spot<NumberCodec | DateCodec>,
  make: (bound: number, direction: 1 | -1) => unknown,
): Iterable<Spoiling> {
  const { min = -Infinity, max = Infinity } = spot.codec.rules
  if (min > -Number.MAX_VALUE) yield becomes(spot, make(min, -1), 'just below the minimum')
  if (max < Number.MAX_VALUE) yield becomes(spot, make(max, 1), 'just above the maximum')
}

function* numbers(spot: Spot<NumberCodec, number>): Iterable<Spoiling> {
  const { integer, step } = spot.codec.rules
  const unit = step ?? (integer ? 1 : undefined)
  yield* pastBounds(spot, (bound, direction) => {
    if (unit)
      return Number((((direction > 0 ? Math.floor : Math.ceil)(bound / unit) + direction) * unit).toPrecision(15))
    // The neighbour of an exclusive bound is that bound. Past an inclusive one, a readable step serves better.
    const next = beyond(bound, direction)
    return String(next).length < String(bound).length
      ? next
      : bound + direction * Math.max(0.001, Math.abs(bound) * 1e-9)
  })
  const offGrid = [1, -1].map((sign) => spot.value + sign * (integer && step && step > 1 ? 1 : (unit ?? 0) / 2))
  const { min = -Infinity, max = Infinity } = spot.codec.rules
  const within = offGrid.find((value) => value >= min && value <= max)
  if (unit && within !== undefined)
    yield becomes(spot, within, step ? `not a multiple of ${step}` : 'not a whole number')
}

function* texts(spot: Spot<TextCodec, string>): Iterable<Spoiling> {
  const { value } = spot
  const { min = 0, max = Infinity, patterns = [], models = [] } = spot.codec.rules
  if (min > 0) yield becomes(spot, value.slice(0, min - 1), 'one character too short')
  if (max < MAX_PADDING) yield becomes(spot, value.padEnd(max + 1, value.at(-1) ?? 'a'), 'one character too long')
  const changed = BREAKS.flatMap((each) => [
    each + value.slice(1),
    value.slice(0, -1) + each,
    each.repeat(Math.max(1, min)),
  ])
  const broken = changed.filter((text) => [...patterns, ...models].some((pattern) => !matches(pattern, text)))
  for (const text of broken.slice(0, 2)) yield becomes(spot, text, 'does not match the pattern or format')
}

function* lists(spot: Spot<ListCodec, unknown[]>): Iterable<Spoiling> {
  const { codec, value, path, replace } = spot
  const max = codec.rest ? codec.max : codec.head.length
  if (codec.min > 0) yield becomes(spot, value.slice(0, codec.min - 1), 'one item too few')
  if (max < MAX_PADDING && (value.length > 0 || max === 0) && (!codec.unique || value.length === max)) {
    const longer = Array.from({ length: max + 1 }, (_, index) => value[index % value.length] ?? null)
    yield becomes(spot, longer, 'one item too many')
  }
  if (codec.unique && value.length > 1) yield becomes(spot, value.with(-1, value[0]), 'an item is repeated')
  for (const [index, item] of value.entries()) {
    const type = itemType(codec, index, value.length)
    const withItem = (part: unknown): unknown => replace(value.with(index, part))
    if (type) yield* faultsAt({ codec: type, value: item, path: `${path}[${index}]`, replace: withItem })
  }
}

function* structs({ codec, value, path, replace }: Spot<StructCodec, Record<string, unknown>>): Iterable<Spoiling> {
  const forbidden = EXTRA_KEYS.find(
    (key) => !(key in value) && codec.indexes.some(({ applies, type }) => type._tag === 'Never' && applies(key)),
  )
  const at = (key: string): string => joinPath(path, `.${key}`)
  if (forbidden)
    yield { path: at(forbidden), reason: 'an extra key', apply: () => replace({ ...value, [forbidden]: true }) }
  for (const [key, field] of Object.entries(value)) {
    const member = codec.members.find((each) => each.key === key)
    const type = member?.type ?? codec.indexes.find(({ applies }) => applies(key))?.type
    const without = (): unknown => replace(Object.fromEntries(Object.entries(value).filter(([other]) => other !== key)))
    if (member && !member.optional) yield { path: at(key), reason: 'a required field is missing', apply: without }
    const withField = (part: unknown): unknown => replace({ ...value, [key]: part })
    if (type) yield* faultsAt({ codec: type, value: field, path: at(key), replace: withField })
  }
}

/** The search for each is left until it is chosen. One that finds nothing leaves the value valid. */
function* refusedLists({ codec, value, path, replace }: Spot<RefinedCodec>): Iterable<Spoiling> {
  const list = asList(value)
  if (!list) return
  for (const [change, changed] of Object.entries(LIST_CHANGES)) {
    const apply = (): unknown => {
      for (const items of changed(list.items)) {
        const other = list.make(items)
        if (codec.type.is(other) && !passes(codec.predicate, other as never)) return replace(other)
      }
      return replace(value)
    }
    yield { path, reason: `fails its refinement: ${change}`, apply }
  }
}

function* refinements(spot: Spot<RefinedCodec>): Iterable<Spoiling> {
  const { codec, value } = spot
  const nearNumbers = typeof value === 'number' ? [0, -1, -value, value + 0.5, value + 1, 1e9] : []
  const near = typeof value === 'string' ? ['', `${value}!`, ' '] : nearNumbers
  const refused = near.find((each) => codec.type.is(each) && !passes(codec.predicate, each as never))
  if (refused !== undefined) yield becomes(spot, refused, 'fails its refinement')
  yield* refusedLists(spot)
  yield* faultsWithin({ ...spot, codec: codec.type })
}

const spoilers: { [K in Kind]?: (spot: Spot<CodecOf<K>, never>) => Iterable<Spoiling> } = {
  Number: numbers,
  Date: (spot) => pastBounds(spot, (bound, direction) => new Date(bound + direction)),
  *BigInt(spot) {
    const { min, max } = spot.codec.rules
    if (min !== undefined) yield becomes(spot, min - 1n, 'just below the minimum')
    if (max !== undefined) yield becomes(spot, max + 1n, 'just above the maximum')
  },
  *Constant(spot: Spot) {
    const { value } = spot
    if (typeof value === 'string' || typeof value === 'number')
      yield becomes(spot, typeof value === 'string' ? `${value}?` : value + 1, 'not an allowed value')
  },
  Text: texts,
  List: lists,
  Struct: structs,
  RefinementType: refinements,
  Parsed: (spot) => faultsWithin({ ...spot, codec: spot.codec.type }),
  UnionType: (spot) => {
    const branch = spot.codec.types.find((type) => accepts(type, spot.value))
    return branch ? faultsWithin({ ...spot, codec: branch }) : []
  },
}

/** Faults are made in what goes over the wire, which a codec of io-ts judges by decoding. */
export const accepts = (codec: Codec, input: unknown): boolean =>
  passes((value) => codec.decode(value)._tag === 'Right', input)

function faultsWithin(spot: Spot): Iterable<Spoiling> {
  const codec = flattened(spot.codec)
  const isMisread =
    codec._tag === 'List' ? !Array.isArray(spot.value) : codec._tag === 'Struct' && !isObject(spot.value)
  return isMisread ? [] : (entryOf(spoilers, codec._tag)?.({ ...spot, codec } as never) ?? [])
}

function* faultsAt(spot: Spot): Iterable<Spoiling> {
  const kindOf = (value: unknown): string => (Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value)
  const others = OTHER_TYPES.filter((other) => kindOf(other) !== kindOf(spot.value) && !accepts(spot.codec, other))
  yield* faultsWithin(spot)
  for (const other of others.slice(0, 2))
    yield becomes(spot, structuredClone(other), `the wrong type: ${kindOf(other)}`)
}

/** Every single fault that may make a valid value invalid. The caller checks which of them really do. */
export const faultsOf = (codec: Codec, value: unknown): Spoiling[] => [
  ...faultsAt({ codec, value, path: '', replace: (part) => part }),
]
