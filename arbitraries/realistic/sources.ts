import type { Faker } from '@faker-js/faker'
import type { Draw } from '../../lib/generate/shapes/draw.js'
import type { World } from './world.js'

/** What a source of text has to work with. */
export interface Scene {
  readonly world: World
  readonly draw: Draw
  readonly faker: Faker
  /** The words of the field's name before those that matched. */
  readonly before: string
}

export type TextOf = (scene: Scene) => string

/** The longest word that the models of formats allow. */
const MAX_WORD = 14
/** These are reserved for examples, so a fixture mails no one. */
const DOMAINS = ['example.com', 'example.org', 'example.net']

export const oneOf = (choices: string): TextOf => {
  const all = choices.split('|')
  return ({ draw }) => draw.pick(all)
}

export const digits = (draw: Draw, count: number): string =>
  String(10 ** (count - 1) + draw.below(9 * 10 ** (count - 1)))

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

const latin = (text: string): string =>
  text
    .normalize('NFD')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replace(/[^a-z\d]/g, '')
    .slice(0, MAX_WORD)

const NOUNS =
  'harbor meadow summit garden river maple cedar orbit beacon canyon island forest bridge lantern compass valley anchor ember falcon willow market studio signal pebble atlas comet prairie juniper'.split(
    ' ',
  )
const ADJECTIVES =
  'bright quiet swift amber northern golden gentle early coastal silver urban modern green lively grand simple autumn crisp open rapid'.split(
    ' ',
  )

/** Plain words, in ASCII whatever the locale. */
export const noun: TextOf = ({ draw }) => draw.pick(NOUNS)
export const phrase: TextOf = ({ draw }) => `${draw.pick(ADJECTIVES)} ${draw.pick(NOUNS)}`
export const slug: TextOf = (scene) => phrase(scene).replace(' ', '-')
export const heading: TextOf = (scene) => phrase(scene).replace(/\b\w/g, capitalised)
export const code: TextOf = ({ faker, draw }) =>
  `${faker.string.alpha({ length: 3, casing: 'upper' })}-${digits(draw, 5)}`

/** A person's names in lower-case ASCII. Faker spells those of other scripts in Latin letters. */
function namesOf({ world, draw, before }: Scene): [string, string] {
  const { first, last } = world.personOf(draw, before)
  const spell = (name: string): string => {
    const isLatin = /^[\p{Script=Latin}\P{L}]+$/u.test(name)
    const spelt = isLatin
      ? name
      : world.faker(world.shared(draw, name)).internet.username({ firstName: name, lastName: '0' })
    return latin(spelt.replace(/[._]0.*|\d+$/, '')).replace(/^(?=\d|.?$)/, 'an')
  }
  return [spell(first), spell(last)]
}

/** A value that must be unique, and was not, gets a number, with more digits each time. */
export const serial = (draw: Draw): string =>
  draw.position.repeats > 0 ? digits(draw, Math.min(draw.position.repeats + 1, 7)) : ''

export const email: TextOf = (scene) => {
  const [first, last] = namesOf(scene)
  const number = serial(scene.draw)
  return `${first}.${last.slice(0, MAX_WORD - number.length)}${number}@${scene.draw.pick(DOMAINS)}`
}

export const username: TextOf = (scene) => {
  const [first, last] = namesOf(scene)
  return scene.draw.pick([`${first}_${last}`, first + last, first[0] + last, first + digits(scene.draw, 2)])
}

export const fullName: TextOf = ({ world, draw, before }) => {
  const { first, last } = world.personOf(draw, before)
  const isFamilyFirst = /[\p{Script=Han}\p{Script=Hangul}]/u.test(last)
  return isFamilyFirst ? `${last} ${first}` : `${first} ${last}`
}

export const host: TextOf = (scene) => `${noun(scene)}.${scene.draw.pick(DOMAINS)}`
export const site: TextOf = (scene) => `https://${host(scene)}`
export const url: TextOf = (scene) => `${site(scene)}/${noun(scene)}/${noun(scene)}${digits(scene.draw, 3)}`
export const image: TextOf = (scene) => `https://images.example.com/${noun(scene)}${digits(scene.draw, 4)}.jpg`

export const FILE_TYPES = [
  ['pdf', 'application/pdf'],
  ['png', 'image/png'],
  ['jpg', 'image/jpeg'],
  ['csv', 'text/csv'],
  ['txt', 'text/plain'],
  ['zip', 'application/zip'],
]

/** A record's file name, extension and media type agree. */
export const fileType = ({ world, draw }: Scene): string[] => world.shared(draw, 'file').pick(FILE_TYPES)
export const fileName: TextOf = (scene) => `${slug(scene)}.${fileType(scene)[0]}`

export const hex =
  (length: number): TextOf =>
  ({ draw }) =>
    Array.from({ length }, () => draw.below(16).toString(16)).join('')

export const uuid: TextOf = ({ draw }) => {
  const [a, b, c, d] = [0, 1, 2, 3].map(() => draw.bits().toString(16).padStart(8, '0'))
  return `${a}-${b.slice(0, 4)}-4${b.slice(5)}-${draw.pick('89ab')}${c.slice(1, 4)}-${c.slice(4)}${d}`
}
