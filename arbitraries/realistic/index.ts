import type { Faker, LocaleDefinition } from '@faker-js/faker'
import { type Codec, isObject } from '../../lib/generate/descriptors/codec.js'
import type { UnionCodec } from '../../lib/generate/descriptors/combinators.js'
import type { StructCodec } from '../../lib/generate/descriptors/containers.js'
import { plain } from '../../lib/generate/descriptors/plain.js'
import type { KindEntries, ShapeRequest } from '../../lib/generate/registry/entry.js'
import type { EntryList, Registry } from '../../lib/generate/registry/registry.js'
import { choice } from '../../lib/generate/shapes/choice.js'
import { Distinct } from '../../lib/generate/shapes/distinct.js'
import { clip, printValue } from '../../lib/generate/shapes/print.js'
import type { Shape } from '../../lib/generate/shapes/shape.js'
import { type Suggestion, suggested } from '../../lib/generate/shapes/suggested.js'
import { drawnBy } from '../../lib/generate/shapes/wrapper.js'
import { warnOfUnknown } from '../../lib/generate/text/option-names.js'
import * as t from 'io-ts'
import { combinators } from '../combinators.js'
import { registry } from '../index.js'
import { scalars } from '../scalars.js'
import { anySuggestions, dateSuggestions, isKnownText, numberSuggestions, textsFor, textSuggestions } from './leaves.js'
import { fullName } from './people.js'
import { coherent } from './records.js'
import { topicOf } from './topic.js'
import { wordsOf } from './words.js'
import { World } from './world.js'

export interface RealisticOptions {
  /** One of faker's locale objects, such as `de`, or several, of which the first wins. English fills their gaps. */
  readonly locale?: LocaleDefinition | readonly LocaleDefinition[] | Faker
  /** The moment that dates gather around. The default is fixed, so that a seed gives the same values on any day. */
  readonly now?: Date | number | string
}

const FIXED_NOW = '2026-01-01T00:00:00Z'
/** How much more often a value is drawn than null. */
const VALUE_WEIGHT = 6

const isNullish = (codec: Codec): boolean => plain(codec)._tag === 'Constant' && (codec.is(null) || codec.is(undefined))

/** The items of a list don't repeat an id, as long as there are others. */
function leaf({ naming }: ShapeRequest, shape: Shape, suggestions: readonly Suggestion[]): Shape {
  const { field, isItem, holder } = naming
  const realistic = suggested(shape, suggestions)
  const isOwnId = /^(id|uuid|guid|sku)$/.test(wordsOf(field))
  const isMember =
    isItem && (/(id|tag|label|keyword|skill|scope|role)s$/i.test(field) || textsFor(naming)[0]?.source === fullName)
  const isDistinct = isOwnId || /^slug$/i.test(field) || isMember
  const own = isOwnId ? byModel(realistic) : realistic
  return isDistinct ? new Distinct(own, `${holder?.field}.${field}`, { isWish: true }) : own
}

/** A field's random stream goes by its name, which the ids of all models share. */
const byModel = (shape: Shape): Shape =>
  drawnBy(shape, (draw) => {
    if (draw.realism > 0) draw.reseed(draw.bits(), topicOf(draw).model)
    return shape.draw(draw)
  })

/** Null is rare. An id that may be text or a number is the same in every record. */
function union({ codec: { types, weights }, part }: ShapeRequest<UnionCodec>): Shape | undefined {
  const leaves = types.filter((type) => /^(Text|Number)$/.test(plain(type)._tag ?? ''))
  const isSpare = (type: Codec): boolean => leaves.includes(type) && plain(type)._tag !== plain(leaves[0])._tag
  if (!types.some(isNullish) && !types.some(isSpare)) return undefined
  const weightOf = (type: Codec, index: number): number => {
    if (weights?.[index] === 0 || isSpare(type)) return 0
    return isNullish(type) ? 1 : VALUE_WEIGHT
  }
  return choice(
    types.map((type) => part(type)),
    types.map(weightOf),
  )
}

/** A map such as `metadata`, of whose keys and values we know nothing. Real ones are often empty. */
const isOpenBag = ({ codec: { members, indexes }, naming }: ShapeRequest<StructCodec>): boolean =>
  members.length === 0 &&
  naming.field !== '' &&
  !isKnownText(naming) &&
  indexes.every(({ keys, filler, type }) => !keys || filler || (type.is('text') && type.is(0)))

const entriesFor = (world: World): KindEntries => ({
  Text: (request) =>
    request.hasUserEntry(t.string)
      ? undefined
      : leaf(request, scalars.Text(request), textSuggestions(world, request.naming, request.codec.rules)),
  Number: (request) =>
    request.hasUserEntry(t.number) && !request.codec.rules.integer
      ? undefined
      : leaf(request, scalars.Number(request), numberSuggestions(world, request.naming, request.codec.rules)),
  BigInt: (request) => {
    const { min = -Infinity, max = Infinity } = request.codec.rules
    const numbers = numberSuggestions(world, request.naming, { min: Number(min), max: Number(max), integer: true })
    const bigints = numbers.map<Suggestion>((suggest) => (draw) => BigInt(suggest(draw) as number))
    return leaf(request, scalars.BigInt(request), bigints)
  },
  Date: (request) => suggested(scalars.Date(request), dateSuggestions(world, request.naming, request.codec.rules)),
  Any: (request) => suggested(combinators.Any(request), anySuggestions(world, request.naming)),
  UnionType: union,
  Struct: (request) =>
    isOpenBag(request) ? suggested(coherent(world, request), [() => ({})]) : coherent(world, request),
})

function localesOf(locale: unknown): LocaleDefinition[] {
  return [locale ?? []].flat().map((each: unknown) => {
    if (isObject(each)) return (each.rawDefinitions ?? each) as LocaleDefinition
    const name = typeof each === 'string' && /^\w+$/.test(each) ? each : 'de'
    throw new TypeError(
      `locale must be one of faker's locale objects, and is ${clip(printValue(each), 40)}. Import it: import { ${name} } from '@faker-js/faker'`,
    )
  })
}

/**
 * A registry whose values a person would accept: it goes by the names of fields, within the schema's rules.
 *
 * @example
 * sample(User, { registry: realistic(), unique: ['email'] })
 */
export function realistic(options: RealisticOptions = {}): Registry {
  warnOfUnknown('realistic()', options, ['locale', 'now'])
  const { locale, now = FIXED_NOW } = options
  const moment = new Date(now).getTime()
  if (Number.isNaN(moment))
    throw new RangeError(`now must be a date, such as new Date('2030-01-01'), and is ${printValue(now)}.`)
  return (registry as EntryList).withRealistic(entriesFor(new World(localesOf(locale), moment)))
}
