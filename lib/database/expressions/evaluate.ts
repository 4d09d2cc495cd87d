import { entryOf } from '../../generate/descriptors/codec.js'
import { tryOr } from '../../generate/shapes/errors.js'
import { matches } from '../../generate/text/matcher.js'
import { type Call, type Expression, partsOf, type Value } from './expression.js'
import { fromSimilar, MATCHERS, patternsFor } from './patterns.js'

export const DAY = 86_400_000
const UNITS: Record<string, number> = {
  sec: 1000,
  min: 60_000,
  hou: 3_600_000,
  day: DAY,
  wee: 7 * DAY,
  mon: 30 * DAY,
  yea: 365 * DAY,
}

/** Text without a zone is taken for UTC. */
export function timeOf(text: string): number | undefined {
  const [, day, clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+))?(Z|[+-]\d\d(?::?\d\d)?)?$/.exec(text) ?? []
  return day ? Date.parse(`${day}T${clock}${zone.length === 3 ? `${zone}:00` : zone}`) : undefined
}

function spanOf(text: string): number {
  const [, hours = 0, minutes = 0, seconds = 0] = /(\d+):(\d\d):(\d\d)/.exec(text) ?? []
  const named = Array.from(
    text.matchAll(/(\d+) ([a-z]{3})/g),
    ([, count, unit]) => Number(count) * (UNITS[unit] ?? NaN),
  )
  return named.reduce((sum, each) => sum + each, ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000)
}

export function numberOf(value: Value): number | undefined {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value)
  if (typeof value !== 'string' || value.trim() === '') return undefined
  return Number.isNaN(Number(value)) ? timeOf(value) : Number(value)
}

/** Negative, zero or positive. Beside a number, text is read as one. */
function compare(a: Value, b: Value): number | undefined {
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : Number(a > b)
  if (typeof a === 'object' && typeof b === 'object') return Number(JSON.stringify(a) !== JSON.stringify(b))
  const difference = numberOf(a)! - numberOf(b)!
  return Number.isNaN(difference) ? undefined : difference
}

const itemsIn = (literal: string): string[] =>
  (literal.slice(1, -1).match(/"(?:[^"\\]|\\.)*"|[^,]+/g) ?? []).map((item) => item.replace(/^"|"$|\\(.)/g, '$1'))

const CASTS: readonly (readonly [RegExp, (value: NonNullable<Value>) => Value])[] = [
  [/\[\]$/, (value) => (typeof value === 'string' ? itemsIn(value) : value)],
  [/^date$/, (value) => Math.floor(numberOf(value)! / DAY) * DAY],
  [/^(timestamp|datetime|numeric|decimal|real|double|float)/, numberOf],
  [/^interval$/, (value) => (typeof value === 'string' ? spanOf(value) : value)],
  [/^(small|big)?int(eger|\d)?$|signed$/, (value) => Math.round(numberOf(value)!)],
  [/^bool/, (value) => (typeof value === 'string' ? /^[ty1]/i.test(value) : Boolean(value))],
  [/^jsonb?$/, (value) => (typeof value === 'string' ? { json: JSON.parse(value) as unknown } : value)],
  [/^(text|character|char|varchar|bpchar)$/, (value) => (typeof value === 'object' ? undefined : String(value))],
]

export const truthOf = (value: Value): boolean | null | undefined =>
  value === null || value === undefined ? value : Boolean(value)

const jsonIn = (value: Value): unknown =>
  typeof value === 'string' ? JSON.parse(value) : (value as { readonly json: unknown }).json
const jsonTypeOf = (json: unknown): string => (Array.isArray(json) ? 'array' : json === null ? 'null' : typeof json)
const lengthOf = (value: string | readonly unknown[]): number => Array.from(value as Iterable<unknown>).length
/** To the day, so that a seed gives the same rows for as long as the check allows. */
const today = (): number => Math.floor(Date.now() / DAY) * DAY
const ordered =
  (holds: (order: number) => boolean) =>
  (a: Value, b: Value): Value =>
    compare(a, b) === undefined ? undefined : holds(compare(a, b)!)
const arithmetic =
  (compute: (a: number, b: number) => number) =>
  (a: Value, b: Value): Value =>
    Number(compute(numberOf(a)!, numberOf(b)!).toPrecision(15))
const matcher =
  (operator: string) =>
  (text: string, source: string): Value => {
    const pattern = patternsFor(operator)(source)
    return pattern && matches(pattern, text)
  }

type Operation = (...args: never[]) => Value

const named = (names: string, operation: Operation): Record<string, Operation> =>
  Object.fromEntries(names.split(' ').map((name) => [name, operation]))

/** These give null for null, and nothing for what is unknown. */
const STRICT: Record<string, Operation> = {
  '=': ordered((order) => order === 0),
  '<>': ordered((order) => order !== 0),
  '<': ordered((order) => order < 0),
  '<=': ordered((order) => order <= 0),
  '>': ordered((order) => order > 0),
  '>=': ordered((order) => order >= 0),
  '+': arithmetic((a, b) => a + b),
  '-': arithmetic((a, b) => a - b),
  '*': arithmetic((a, b) => a * b),
  '/': arithmetic((a, b) => a / b),
  '%': arithmetic((a, b) => a % b),
  ...named('|| concat', (...parts: string[]) => parts.join('')),
  not: (value: Value) => !value,
  xor: (a: Value, b: Value) => !a !== !b,
  in: (value: Value, items: readonly Value[]) => items.some((item) => compare(value, item) === 0),
  '<@': (items: readonly Value[], all: readonly Value[]) =>
    items.every((item) => all.some((each) => compare(item, each) === 0)),
  cast: (value: NonNullable<Value>, type: string) =>
    (CASTS.find(([names]) => names.test(type))?.[1] ?? ((same) => same))(value),
  ...Object.fromEntries(MATCHERS.map((operator) => [operator, matcher(operator)])),
  ...named('similar_to_escape similar_escape', fromSimilar),
  ...named('length char_length character_length octet_length cardinality', lengthOf),
  array_length: (items: readonly unknown[]) => items.length || null,
  lower: (text: string) => text.toLowerCase(),
  upper: (text: string) => text.toUpperCase(),
  ...named('trim btrim', (text: string, letters?: string) => (letters === undefined ? text.trim() : undefined)),
  ...named('strpos instr', (text: string, part: string) => text.indexOf(part) + 1),
  ...named('substr substring', (text: string, from: number, count = Infinity) =>
    from > 0 ? text.slice(from - 1, from - 1 + count) : undefined,
  ),
  left: (text: string, count: number) => text.slice(0, count),
  abs: (value: number) => Math.abs(value),
  round: (value: number, decimals = 0) => Number(value.toFixed(decimals)),
  year: (time: number) => new Date(time).getUTCFullYear(),
  ...named('now current_timestamp current_date localtimestamp curdate', today),
  ...named('jsonb_typeof json_typeof', (value: Value) => jsonTypeOf(jsonIn(value))),
  ...named('jsonb_array_length json_array_length', (value: Value) => (jsonIn(value) as unknown[]).length),
  json_valid: (value: Value) => tryOr(() => jsonIn(value)) !== undefined,
}

function junction(deciding: boolean): Operation {
  return (...values: Value[]) => {
    const truths = values.map(truthOf)
    if (truths.includes(deciding)) return deciding
    return truths.includes(undefined) ? undefined : truths.includes(null) ? null : !deciding
  }
}

const ifKnown =
  (operation: (...values: Value[]) => Value) =>
  (...values: Value[]): Value =>
    values.includes(undefined) ? undefined : operation(...values)

function chosen(...[condition, result, ...rest]: Value[]): Value {
  if (rest.length === 0 || condition === undefined) return condition
  return condition ? result : chosen(...rest)
}

const LENIENT: Record<string, Operation> = {
  and: junction(false),
  or: junction(true),
  ...named('case if iif', chosen),
  array: ifKnown((...items) => items),
  same: ifKnown((a, b) => (a === null || b === null ? a === b : compare(a, b) === 0)),
  ...named('coalesce ifnull', (...values: Value[]) =>
    values.every((value) => value === null) ? null : values.find((value) => value !== null),
  ),
  nullif: ifKnown((a, b) => (compare(a, b) === 0 ? null : a)),
  num_nonnulls: ifKnown((...values) => values.filter((value) => value !== null).length),
  num_nulls: ifKnown((...values) => values.filter((value) => value === null).length),
}

function apply(name: string, values: readonly Value[]): Value {
  const strict = entryOf(STRICT, name)
  if (strict && values.includes(undefined)) return undefined
  if (strict && values.includes(null)) return null
  const result = tryOr(() => (strict ?? entryOf(LENIENT, name))?.(...(values as never[])))
  return Number.isNaN(result) ? undefined : result
}

export function evaluate(expression: Expression, valueOf: (column: string) => Value): Value {
  if ('value' in expression) return expression.value
  if ('column' in expression) return valueOf(expression.column)
  return apply(
    expression.call,
    expression.args.map((each) => evaluate(each, valueOf)),
  )
}

/** A call on constants, as its result. One without arguments may read the clock, and stays. */
export function folded(expression: Call): Expression {
  const isFixed =
    expression.args.every((each) => 'value' in each) && (expression.args.length > 0 || expression.call === 'array')
  const value = isFixed ? evaluate(expression, () => undefined) : undefined
  return value === undefined ? expression : { value }
}

/** Whether we can work out all of it. */
export const isUnderstood = (expression: Expression): boolean =>
  partsOf(expression).every(
    (part) => !('call' in part) || Object.hasOwn(STRICT, part.call) || Object.hasOwn(LENIENT, part.call),
  )
