import { ABOUT_PLACES, cityOf } from '../addresses.js'
import { isKnownText, textsFor } from '../leaves.js'
import { ABOUT_PEOPLE, sexOf } from '../people.js'
import { slugOf, serial } from '../sources.js'
import { themeOf } from '../themes.js'
import { Scene } from '../scene.js'
import { DAY } from '../quantities.js'
import type { Topic } from '../topic.js'
import { type Agreement, keysOf, type Rule } from './agreement.js'
import { measureOf, sizeOf } from './measures.js'

const TELLERS = new Map([...ABOUT_PEOPLE, ...ABOUT_PLACES])
const TURNS = [...TELLERS.keys()]

/** Names and places are drawn early, and say what they are, whether we chose them, an enum, an entry or an override. */
export const telling: Rule = ({ slots }) =>
  slots
    .flatMap(({ key, naming }) =>
      textsFor(naming)
        .slice(0, 1)
        .map((match) => ({ key, ...match })),
    )
    .filter(({ source }) => TELLERS.has(source))
    .toSorted((a, b) => TURNS.indexOf(a.source) - TURNS.indexOf(b.source))
    .map(({ key, source, before }): Agreement => ({
      key,
      hear: (value, topic) => typeof value === 'string' && TELLERS.get(source)!(value, topic, before),
      instead: (_, situation) => {
        if (source !== sexOf || situation.topic.told(' first') === undefined) return undefined
        const sex = sexOf(new Scene(situation.world, situation.draw, { before }))
        return [sex, sex.toUpperCase(), sex[0].toUpperCase(), sex[0].toUpperCase() + sex.slice(1)]
      },
    }))

const UNKNOWN_SHARE = 0.15

/** Degrees from a city's centre. */
const NEARBY = 0.02

export const coordinates: Rule = (layout) =>
  layout.filter(/(^| )(lat|latitude|lng|lon|longitude)$/).map(({ key, words }) => ({
    key,
    after: keysOf(layout.filter(/(city|town|state|country|code|zip)$/)),
    instead: (own, situation) => {
      const city = cityOf(new Scene(situation.world, situation.draw, { before: words }))
      const centre = /lat/.test(words.split(' ').at(-1)!) ? city?.latitude : city?.longitude
      if (centre === undefined) return undefined
      return [measureOf(own)?.write(Number((centre + (situation.draw.nextDouble() * 2 - 1) * NEARBY).toFixed(5)))]
    },
  }))

export const slugs: Rule = (layout) => {
  const [slug, name] = [layout.find(/^slug$/), layout.find(/^title$/) ?? layout.find(/^name$/)]
  if (!slug || !name) return []
  const instead: Agreement['instead'] = (_, { topic, draw }) => {
    const text = topic.values.get(name.key)
    const stem = typeof text === 'string' ? slugOf(text) : ''
    return stem === '' ? undefined : [[stem, serial(draw)].filter(Boolean).join('-')]
  }
  return [{ key: slug.key, after: [name.key], instead }]
}

/** A mug costs less than a chair. */
export const prices: Rule = (layout) =>
  layout.filter(/^(unit )?price( (in )?cents)?$/).map(({ key, words }) => ({
    key,
    instead: (own, { topic }) => {
      const whole = Number(themeOf({ topic, subject: layout.subject })[3])
      const price = measureOf(own)
      if (!whole || !price || !layout.find(/(name|title|description|product)$/)) return undefined
      return (words.endsWith('cents') ? [whole * 100 - 1] : [whole - 0.01, whole]).map(price.write)
    },
  }))

/** Where we don't know what a text holds and it may be missing, it mostly is. */
export const unknowns: Rule = ({ slots }) =>
  slots
    .filter(({ isFreeText, naming }) => isFreeText && !isKnownText(naming))
    .map(({ key }) => ({ key, isSet: ({ draw }) => draw.chance(UNKNOWN_SHARE) }))

const rootOf = (topic: Topic): Topic => (topic.holder ? rootOf(topic.holder) : topic)

/** All the amounts within one value are in one currency. */
export const currencies: Rule = (layout) =>
  layout.filter(/^currency( code)?$/).map(({ key }) => ({
    key,
    instead: (_, { topic }) => [rootOf(topic).told('currency') ?? []].flat(),
    hear: (value, topic) => typeof value === 'string' && rootOf(topic).tell('currency', value),
  }))

export const ages: Rule = (layout) => {
  const [age, birth] = [layout.find(/^age$/), layout.find(/^(birth ?(date|day)|date of birth|dob|born( at| on)?)$/)]
  if (!age || !birth) return []
  const instead: Agreement['instead'] = (own, { topic, world, draw }) => {
    const [years, born] = [sizeOf(topic.values.get(age.key)), measureOf(own, true)]
    const days = (years ?? NaN) * 365.25 + 3 + draw.below(355)
    return born?.tick && years !== undefined ? [born.write(world.now - Math.round(days) * DAY)] : undefined
  }
  const fromBirth: Agreement['instead'] = (_, { topic, world }) => {
    const born = sizeOf(topic.values.get(birth.key), true)
    return born === undefined ? undefined : [Math.floor((world.now - born) / DAY / 365.25)]
  }
  return [
    { key: age.key, instead: fromBirth },
    { key: birth.key, after: [age.key], instead },
  ]
}
