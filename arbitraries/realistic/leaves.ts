import type { Naming } from '../../lib/generate/registry/naming.js'
import type { Draw } from '../../lib/generate/shapes/draw.js'
import type { NumberRules } from '../../lib/generate/shapes/number.js'
import type { Suggestion } from '../../lib/generate/shapes/suggested.js'
import { DAY, IS_MOMENT, MOMENTS, NUMBERS, type Range, RECENT, SMALL, within } from './quantities.js'
import { serial, type TextOf } from './sources.js'
import { OTHER_TEXTS, TEXTS } from './texts.js'
import { tableOf, wordsOf } from './words.js'
import type { World } from './world.js'

const [textsFor, numbersFor, momentsFor] = [tableOf(TEXTS), tableOf(NUMBERS), tableOf(MOMENTS)]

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
  /(price|amount|cost|total|balance|fee|tax|lat|latitude|lng|lon|longitude|quantity|count|year|month|age|port|width|height|weight|rate|percentage|rating|duration)$/

const isMoment = ({ field, types }: Naming): boolean => [field, ...types].some((name) => IS_MOMENT.test(wordsOf(name)))

/** Milliseconds since the epoch, in whole seconds. */
function momentOf(world: World, naming: Naming, { min, max }: NumberRules): (draw: Draw) => number {
  const [first, last] =
    momentsFor({ ...naming, field: naming.field.replace(/^date_?(of_?)?/i, '') })[0]?.source ?? RECENT
  const range: Range = [world.now + first * DAY, world.now + last * DAY]
  return (draw) => within(range, { min, max, step: 1000 }, draw)
}

export function dateSuggestions(world: World, naming: Naming, rules: NumberRules): Suggestion[] {
  const moment = momentOf(world, naming, rules)
  return [(draw) => new Date(moment(draw))]
}

export function numberSuggestions(world: World, naming: Naming, rules: NumberRules): Suggestion[] {
  const ranges = [...numbersFor(naming).map(({ source }) => source), SMALL]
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
  const from =
    (source: TextOf, before = '', mayRunOn = true): Suggestion =>
    (draw) => {
      const write = (): string => source({ world, draw, before, faker: world.faker(draw) })
      const text = mayRunOn ? fitted(write(), write, min, max) : write()
      return draw.position.repeats < 3 || /@|\d{4}/.test(text)
        ? text
        : text + (text.includes(' ') ? ' ' : '') + serial(draw)
    }
  const words = wordsOf(naming.field)
  const moment = momentOf(world, naming, {})
  const isDay = /(date|day|dob|birth| on)$|^date /.test(words) && !/(creat|updat|modif)/.test(words)
  const spellings = [SPELLINGS[isDay ? 'date' : 'seconds'], ...Object.values(SPELLINGS)]
  const moments = spellings.map<Suggestion>((spell) => (draw) => spell(new Date(moment(draw)).toISOString()))
  const ranges = QUANTITY_IN_TEXT.test(words) ? numbersFor(naming).map(({ source }) => source) : []
  const quantities = ranges.map<Suggestion>((range) => (draw) => within(range, {}, draw).toFixed(range[2] ?? 0))
  const matches = textsFor(naming)
  const named = [false, true].flatMap((mayRunOn) => matches.map(({ source, before }) => from(source, before, mayRunOn)))
  const others = OTHER_TEXTS.map((source) => from(source))
  return isMoment(naming) ? [...moments, ...named, ...others] : [...named, ...quantities, ...others, ...moments]
}
