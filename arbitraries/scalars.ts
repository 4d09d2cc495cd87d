import * as t from 'io-ts'
import type * as kinds from '../lib/generate/descriptors/scalars.js'
import type { Codec } from '../lib/generate/descriptors/codec.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { bigint } from '../lib/generate/shapes/bigint.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { constant } from '../lib/generate/shapes/constant.js'
import { MAX_LENGTH } from '../lib/generate/shapes/draw.js'
import { number, type NumberRules } from '../lib/generate/shapes/number.js'
import { MISFIT, type Shape } from '../lib/generate/shapes/shape.js'
import { type Characters, text, wellFormedText } from '../lib/generate/shapes/text.js'
import { composeText } from '../lib/generate/text/compose.js'
import { roomier } from '../lib/generate/text/formats.js'
import { matches } from '../lib/generate/text/matcher.js'
import { patternSource } from '../lib/generate/text/pattern.js'
import { impossible, sieved } from './sieves.js'

const LAST_TIME = 8.64e15
const DAY = 86_400_000
const EDGE_TIMES = ['1970-01-01', '1969-12-31T23:59:59.999Z', '2000-02-29', '1999-12-31T23:59:59.999Z', '2024-12-31']
EDGE_TIMES.push('2021-01-01', '2024-03-31T01:30Z', '2038-01-19T03:14:08Z', '1900-01-01', '0099-06-15')

/** Fixed ranges, so that a seed gives the same dates on any day and in any time zone. */
const TIMES: NumberRules = {
  integer: true,
  usual: [Date.UTC(1985, 0), Date.UTC(2040, 0)],
  ordinary: [Date.parse('0001-01-01'), Date.parse('9999-12-31') + DAY - 1],
  edges: EDGE_TIMES.map(Date.parse),
}

export function dates(rules: NumberRules): Shape {
  // Unless bounds ask for more, years have four digits, as every format and database expects.
  const [first, last] = rules.nonFinite ? [-LAST_TIME, LAST_TIME] : TIMES.ordinary!
  const { min = -Infinity, max = Infinity } = rules
  const bounds = {
    min: min > -LAST_TIME ? Math.ceil(min) : max < first ? -LAST_TIME : first,
    max: max < LAST_TIME ? Math.floor(max) : min > last ? LAST_TIME : last,
  }
  return built(number({ ...rules, ...TIMES, ...bounds }), { label: 'Date', make: (time: number) => new Date(time) })
}

const bounded = (request: ShapeRequest, shape: Shape): Shape =>
  shape.simplest() === MISFIT ? impossible(request, 'nothing lies within these bounds') : shape

/** A user's entry for `string` or `number` serves every such type, as far as its values keep the type's rules. */
function withUsersEntry(request: ShapeRequest, base: Codec, own: Shape, accepts = request.codec.is): Shape {
  if (!request.hasUserEntry(base)) return own
  return choice([sieved(request, request.part(base), { accepts }), own], [1, 0])
}

function ownTexts(request: ShapeRequest<kinds.TextCodec>): Shape {
  const { characters, finite } = request
  const { min = 0, max = Infinity, patterns = [], models = [] } = request.codec.rules
  if (patterns.length + models.length === 0) return text(min, max, finite ? wellFormedText : undefined, characters)
  const following = (all: readonly RegExp[], allowed: Characters): Shape =>
    sieved(request, text(min, max, composeText(all), allowed), {
      accepts: (value: string) => all.every((each) => matches(each, value)),
    })
  // A model shows only some of the valid text. If the patterns rule all of that out, they alone decide.
  const roomy =
    (min > 0 || max < Infinity) && models.some((model) => roomier(model) !== model)
      ? [[...models.map(roomier), ...patterns]]
      : []
  const rules = [[...models, ...patterns], ...roomy, ...(patterns.length > 0 && models.length > 0 ? [patterns] : [])]
  // A pattern may also need characters that free text must not have.
  const ways = [...new Set<Characters>([characters, 'any'])].flatMap((allowed) =>
    rules.map((all) => following(all, allowed)),
  )
  return [...ways, impossible(request, 'no such text has a length within these bounds')].reduceRight(
    (lastResort, way) => choice([way, lastResort], [1, 0]),
  )
}

function texts(request: ShapeRequest<kinds.TextCodec>): Shape {
  const { min = 0, max = Infinity, models = [], patterns = [] } = request.codec.rules
  if (min > max) return impossible(request, 'no length lies within these bounds')
  const isHuge = (pattern: RegExp): boolean => /\{\d/.test(pattern.source) && patternSource(pattern).min > MAX_LENGTH
  if (min > MAX_LENGTH || patterns.some(isHuge))
    return impossible(request, `text is generated up to ${MAX_LENGTH} characters`)
  const accepts = (value: unknown): value is string =>
    request.codec.is(value) && models.every((model) => matches(model, value as string))
  return withUsersEntry(request, t.string, ownTexts(request), accepts)
}

function numbers(request: ShapeRequest<kinds.NumberCodec>): Shape {
  const { rules } = request.codec
  const own = bounded(request, number(request.finite ? { ...rules, nonFinite: false } : rules))
  return rules.integer || own.height === Infinity ? own : withUsersEntry(request, t.number, own)
}

export const scalars = {
  Number: numbers,
  BigInt: (request: ShapeRequest<kinds.BigIntCodec>) => bounded(request, bigint(request.codec.rules)),
  Date: (request: ShapeRequest<kinds.DateCodec>) =>
    bounded(request, dates(request.finite ? { ...request.codec.rules, nonFinite: false } : request.codec.rules)),
  Text: texts,
  Constant: ({ codec }: ShapeRequest<kinds.ConstantCodec>) => constant(codec.value, codec.printed),
  Never: (request: ShapeRequest<kinds.NeverCodec>) => impossible(request, request.codec.reason),
} satisfies KindEntries
