import type { Naming } from '../../lib/generate/registry/naming.js'
import type { Draw } from '../../lib/generate/shapes/draw.js'
import type { NumberRules } from '../../lib/generate/shapes/number.js'
import type { Suggestion } from '../../lib/generate/shapes/suggested.js'
import { DAY, IS_MOMENT, MOMENTS, NUMBERS, type Range, RECENT, SMALL, SPANS, within } from './quantities.js'
import { ABOUT_PLACES, phone } from './addresses.js'
import { ABOUT_PEOPLE, firstName, fullName } from './people.js'
import { note } from './prose.js'
import { rangeLike, sourceLike } from './examples.js'
import { Scene } from './scene.js'
import { serial, type TextOf, unstated, upperCase } from './sources.js'
import { OTHER_TEXTS, TEXTS } from './texts.js'
import { type Match, tableOf, wordsOf } from './words.js'
import type { World } from './world.js'

export const textsFor = tableOf(TEXTS)
const [numbersFor, momentsFor] = [tableOf(NUMBERS), tableOf(MOMENTS)]

/** The ways to write a moment, from its ISO text. */
const SPELLINGS: Record<string, (iso: string) => string> = {
  seconds: (iso) => iso.replace('.000', ''),
  date: (iso) => iso.slice(0, 10),
  milliseconds: (iso) => iso,
  time: (iso) => iso.slice(11, 19),
  zonedTime: (iso) => `${iso.slice(11, 19)}Z`,
  local: (iso) => iso.slice(0, 19),
}
/** Only sentences and words read well when they are cut short or run on. */
const WORDY = /^\p{L}[\p{L}\p{M} .,]+$/u
/** These hold a quantity even where their type is text. */
const QUANTITY_IN_TEXT =
  /(price|amount|cost|total|balance|fee|tax|lat|latitude|lng|lon|longitude|quantity|count|year|month|age|port|width|height|weight|rate|percentage|rating|duration|shipping|discount|tip|salary|budget|revenue|income)$/

const HALF_HOUR = 1_800_000
/** A unique text gets a number after this many tries. */
const NUMBERED_AFTER = 2

/** `lastName: 'Taylor'` shows no first name, and `zip: '90210'` no code of its own. A phone number must stay a reserved one. */
const isNameSurer = (shown: TextOf | undefined, named: TextOf): boolean =>
  ABOUT_PLACES.has(named) ||
  named === phone ||
  (ABOUT_PEOPLE.has(named) && !(named === fullName && shown === firstName))

/** Up to this length, a text of no known kind is a code of capital letters. */
const MAX_CODE = 5

/** Whether we know what kind of text a place holds. */
export const isKnownText = (naming: Naming): boolean =>
  textsFor(naming).length > 0 ||
  isMoment(naming) ||
  QUANTITY_IN_TEXT.test(wordsOf(naming.field)) ||
  Boolean(naming.examples?.length)

const isMoment = ({ field, types }: Naming): boolean =>
  [field, ...types].some((name) => IS_MOMENT.test(wordsOf(name))) && !IS_SPAN.test(wordsOf(field))

const IS_SPAN = new RegExp(`(^| )(${SPANS})$`)

/** Milliseconds since the epoch, in whole seconds. */
function momentOf(world: World, naming: Naming, { min, max }: NumberRules): (draw: Draw) => number {
  const [first, last] =
    momentsFor({ ...naming, field: naming.field.replace(/^date_?(of_?)?/i, '') })[0]?.source ?? RECENT
  const range: Range = [world.now + first * DAY, world.now + last * DAY]
  // Appointments begin on the hour or the half hour, by day.
  const isPlanned = /\b(start|starts|begins?|scheduled|check in|departure|due)\b/.test(wordsOf(naming.field))
  return (draw) => {
    const time = within(range, { min, max, step: 1000 }, draw)
    if (!isPlanned || draw.position.repeats > 0) return time
    const planned = Math.floor(time / DAY) * DAY + (18 + draw.below(16)) * HALF_HOUR
    return planned >= (min ?? planned) && planned <= (max ?? planned) ? planned : time
  }
}

export function dateSuggestions(world: World, naming: Naming, rules: NumberRules): Suggestion[] {
  const moment = momentOf(world, naming, rules)
  return [(draw) => new Date(moment(draw))]
}

export function numberSuggestions(world: World, naming: Naming, rules: NumberRules): Suggestion[] {
  const named = numbersFor(naming).map(({ source }) => source)
  const hinted = rangeLike(naming.examples ?? [])
  // A name says more about the size than an example does, unless the two are far apart.
  const isApart = hinted && !named.some(([low, high]) => hinted[1] >= low && hinted[0] <= high)
  const ranges = [...(isApart ? [hinted] : []), ...named, SMALL]
  const quantities = ranges.map<Suggestion>((range) => (draw) => within(range, rules, draw))
  if (!isMoment(naming) || /(^| )time$/.test(wordsOf(naming.field).replace(/^(start|end|create|update) time$/, '')))
    return quantities
  const moment = momentOf(world, naming, {})
  // APIs count whole seconds, and JavaScript milliseconds.
  const unit = rules.integer && !/ms$/i.test(naming.field) ? 1000 : 1
  return [(draw) => moment(draw) / unit, (draw) => moment(draw) / 1000, ...quantities]
}

function fitted(text: string, more: () => string, min: number, max: number): string {
  if (!WORDY.test(text) || (text.length >= min && text.length <= max)) return text
  let whole = text
  while (whole.length < min) whole += ` ${more()}`
  const cut = whole.length > max ? whole.slice(0, max + 1).replace(/[ ,]*\S*$/, '') : whole
  return cut.length >= Math.max(min, 1) || min === 0 ? cut || text : whole.slice(0, max)
}

export function textSuggestions(world: World, naming: Naming, { min = 0, max = Infinity }): Suggestion[] {
  const words = wordsOf(naming.field)
  const from = (
    { source, before, subject }: Pick<Match<TextOf>, 'source'> & Partial<Match<TextOf>>,
    mayRunOn = true,
  ): Suggestion => {
    const about = { words, before, subject }
    return (draw) => {
      const scene = new Scene(world, draw, about)
      const text = mayRunOn ? fitted(source(scene), () => note(scene), min, max) : source(scene)
      if (draw.position.repeats < NUMBERED_AFTER || /@|\d{4}|\.\w+$/.test(text)) return text
      return `${text}${/^\p{Lu}| /u.test(text) ? ' ' : '-'}${serial(draw)}`
    }
  }
  const moment = momentOf(world, naming, {})
  const isDay = /(date|day|dob|birth| on)$|^date /.test(words) && !/(creat|updat|modif)/.test(words)
  const spellings = [SPELLINGS[isDay ? 'date' : 'seconds'], ...Object.values(SPELLINGS)]
  const moments = spellings.map<Suggestion>((spell) => (draw) => spell(new Date(moment(draw)).toISOString()))
  const ranges = QUANTITY_IN_TEXT.test(words) ? numbersFor(naming).map(({ source }) => source) : []
  const quantities = ranges.flatMap((range) =>
    [range[2] ?? 0, 2].map<Suggestion>((decimals) => (draw) => within(range, {}, draw).toFixed(decimals)),
  )
  const matches = textsFor(naming)
  // A word that is cut short is no code.
  const named = (max <= MAX_CODE ? [false] : [false, true]).flatMap((mayRunOn) =>
    matches.map((match) => from(match, mayRunOn)),
  )
  const letters = upperCase(max)
  const short: Suggestion[] = max <= MAX_CODE ? [(draw) => letters(new Scene(world, draw, {}))] : []
  // Only a field can be left unstated, and not a key or an item.
  const fallbacks = words === '' || naming.isItem ? OTHER_TEXTS : [unstated, ...OTHER_TEXTS]
  const others = [...short, ...fallbacks.map((source) => from({ source }))]
  const examples = (naming.examples ?? []).filter((each) => typeof each === 'string')
  if (isMoment(naming) || /^\d{4}-\d\d-\d\d/.test(examples[0] ?? '')) return [...moments, ...named, ...others]
  const source = sourceLike(examples, world)
  const hinted =
    source && !(matches.length > 0 && isNameSurer(source, matches[0].source))
      ? [from({ ...matches[0], source }, false)]
      : []
  // Where neither the name nor the examples show a kind that we know, the author's words are the best that we have.
  const quoted = examples.length > 0 ? [from({ source: ({ draw }) => draw.pick(examples) }, false)] : []
  const isVague =
    matches.length === 0 ||
    (/(type|kind|mode|status|state|code|method|key|role|source)$/.test(words) &&
      !isNameSurer(source, matches[0].source))
  return [...hinted, ...(isVague ? quoted : []), ...named, ...quantities, ...quoted, ...others, ...moments]
}

/** A value of no stated type is text, unless its name says that it holds settings or data. */
export function anySuggestions(world: World, naming: Naming): Suggestion[] {
  const texts = textSuggestions(world, naming, {})
  const isData = textsFor(naming).length === 0 && !naming.isItem && naming.field !== ''
  return isData ? [() => ({}), ...texts] : [...texts, () => ({})]
}
