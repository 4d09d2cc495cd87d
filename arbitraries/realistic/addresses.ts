import { entryOf } from '../../lib/generate/descriptors/codec.js'
import { memoized } from '../../lib/generate/shapes/maps.js'
import type { Random } from '../../lib/generate/shapes/random.js'
import { type City, COUNTRIES, type Country } from './places.js'
import type { Scene } from './scene.js'
import type { Teller, TextOf } from './sources.js'
import type { Topic } from './topic.js'

/** These words before a field's name mean one of several places, as in `billingCity`. */
const ROLES = /\b(billing|shipping|delivery|origin|destination|from|to|pickup|dropoff|birth|work|departure|arrival)\b/
const roleIn = memoized((before: string): string => ROLES.exec(before)?.[0] ?? '')

/** After this many values that were taken, a unique field leaves the known places for faker's. */
const MAX_REPEATS = 4
const [HOME] = COUNTRIES
const OTHER_NAMES: Record<string, string> = { uk: 'GB', 'united states of america': 'US', england: 'GB' }

const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase()

const countryCalled = memoized((text: string): Country | undefined => {
  const namesOf = ({ code, alpha3, language }: Country): (string | undefined)[] => [
    code,
    alpha3,
    ...['en', language].map((each) => new Intl.DisplayNames(each, { type: 'region' }).of(code)),
  ]
  const wanted = entryOf(OTHER_NAMES, text.toLowerCase()) ?? text
  return COUNTRIES.find((country) => namesOf(country).some((name) => isSame(name ?? '', wanted)))
})

/** A holder's country is that of its parts too. */
const toldCountry = (topic: Topic | undefined, role: string): Country | undefined =>
  topic && (topic.told<Country>(`${role} country`) ?? toldCountry(topic.holder, ''))

/** It is unknown if we have no facts about the locale's country. */
function countryOf({ world, topic, draw, before }: Scene): Country | undefined {
  const told = toldCountry(topic, roleIn(before))
  if (told || !topic.layout?.isAnywhere) return told ?? countryCalled(world.home)
  return topic.decided('country', draw.position.repeats, (random) => random.pick(COUNTRIES))
}

export function cityOf(scene: Scene): City | undefined {
  const { topic, draw, before } = scene
  const role = roleIn(before)
  const cities = draw.position.repeats > MAX_REPEATS ? undefined : countryOf(scene)?.cities
  if (!cities) return undefined
  const candidates = topic.told<readonly City[]>(`${role} cities`) ?? cities
  return candidates[topic.decided(`${role} city`, draw.position.repeats, (random) => random.bits()) % candidates.length]
}

export const city: TextOf = (scene) => cityOf(scene)?.name ?? scene.faker.location.city()
export const region: TextOf = (scene) => cityOf(scene)?.region ?? scene.faker.location.state()
export const regionCode: TextOf = (scene) =>
  cityOf(scene)?.regionCode ?? scene.faker.location.state({ abbreviated: true })
export const zip: TextOf = (scene) => cityOf(scene)?.zip ?? scene.faker.location.zipCode()
export const timeZone: TextOf = (scene) => cityOf(scene)?.timeZone ?? scene.faker.location.timeZone()

const isExhausted = ({ draw }: Scene): boolean => draw.position.repeats > MAX_REPEATS

export const countryCode: TextOf = (scene) =>
  isExhausted(scene) ? scene.faker.location.countryCode() : (countryOf(scene)?.code ?? scene.world.home)
export const country: TextOf = (scene) => scene.world.countryName(countryCode(scene))
export const alpha3: TextOf = (scene) =>
  (isExhausted(scene) ? undefined : countryOf(scene)?.alpha3) ?? scene.faker.location.countryCode('alpha-3')
export const currency: TextOf = (scene) =>
  scene.draw.position.repeats > 0 ? scene.faker.finance.currencyCode() : (countryOf(scene)?.currency ?? HOME.currency)
export const language: TextOf = (scene) => countryOf(scene)?.language ?? scene.world.language
export const locale: TextOf = (scene) => `${language(scene)}-${countryCode(scene)}`

export const street: TextOf = (scene) => {
  const { draw, faker } = scene
  const known = countryOf(scene)
  const number = 1 + draw.below((known === HOME ? 1500 : 120) * 4 ** draw.position.repeats)
  return known ? draw.pick(known.streets).replace('#', String(number)) : faker.location.streetAddress()
}

export const wholeAddress: TextOf = (scene) =>
  countryOf(scene) === HOME
    ? `${street(scene)}, ${city(scene)}, ${regionCode(scene)} ${zip(scene)}`
    : `${street(scene)}, ${zip(scene)} ${city(scene)}`

const filled = (pattern: string, random: Random): string =>
  pattern.replace(/#|\[1-9\]/g, (place) => String(place === '#' ? random.below(10) : 1 + random.below(9)))

/** No network has the area code 555, so these serve where the reserved numbers run out. */
const UNASSIGNED = '+1555[1-9]######'

export const phone: TextOf = (scene) => {
  const { draw, faker } = scene
  const phones = countryOf(scene)?.phones
  if (!phones) return faker.phone.number({ style: 'international' })
  const pattern = draw.position.repeats > 2 ? UNASSIGNED : draw.pick(phones)
  return filled(pattern.replace('A', cityOf(scene)?.areaCode ?? ''), draw)
}

/** For a field whose rules take no international number. The pattern's groups are the area, the exchange and the line. */
export const phoneAs =
  (pattern: string): TextOf =>
  (scene) => {
    const { draw } = scene
    const area = (countryOf(scene) === HOME && cityOf(scene)?.areaCode) || HOME.cities[0].areaCode
    const number = filled(draw.position.repeats > 2 ? UNASSIGNED : `+1${area}55501##`, draw)
    return number.replace(/^\+1(...)(...)(....)$/, pattern)
  }

const tellsCountry: Teller = (text, topic, before) => {
  const found = countryCalled(text)
  if (found) topic.tell(`${roleIn(before)} country`, found)
}

/** Narrows the record's cities to those that fit. A name such as `WA` goes by the country that is known, if any. */
function tellsCity(fits: (city: City, text: string) => boolean): Teller {
  return (text, topic, before) => {
    const role = roleIn(before)
    const told = toldCountry(topic, role)
    const earlier = topic.told<readonly City[]>(`${role} cities`)
    for (const country of told ? [told] : COUNTRIES) {
      const cities = (earlier ?? country.cities).filter((each) => fits(each, text))
      if (cities.length === 0) continue
      topic.tell(`${role} country`, country)
      return topic.narrow(`${role} cities`, cities)
    }
  }
}

const tellsRegion = tellsCity((each, text) => each.regionCode === text || isSame(each.region, text))

/** What a field's value says about its place, by the source that its name leads to. Earlier ones are drawn first. */
export const ABOUT_PLACES = new Map<TextOf, Teller>([
  [countryCode, tellsCountry],
  [country, tellsCountry],
  [city, tellsCity((each, text) => isSame(each.name, text))],
  [regionCode, tellsRegion],
  [region, tellsRegion],
  [zip, tellsCity((each, text) => each.zip.slice(0, 3) === text.slice(0, 3) && each.zip.length === text.length)],
])
