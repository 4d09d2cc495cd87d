import { memoized } from '../../lib/generate/shapes/maps.js'
import type { Scene } from './scene.js'
import { capitalised, digits, DOMAINS, serial, type Teller, type TextOf } from './sources.js'

type Sex = 'female' | 'male'

/** These words before a field's name mean someone other than the record's own person, as in `managerEmail`. */
const OTHERS =
  /\b(manager|owner|author|sender|recipient|reviewer|assignee|creator|seller|buyer|driver|doctor|physician|teacher|instructor|director|organi[sz]er|parent|spouse|emergency|agent|from|to|cc|bcc|by|created|updated|modified|approver)\b/

const roleIn = memoized((before: string): string => OTHERS.exec(before)?.[0] ?? '')

/** The longest word that the models of formats allow. */
const MAX_WORD = 14

export function sexOf({ world, topic, before }: Scene): Sex {
  const role = roleIn(before)
  const first = topic.told(`${role} first`) ?? ''
  return (
    topic.told<Sex>(`${role} sex`) ??
    (['female', 'male'] as const).find((sex) => world.namesFor(sex).has(first)) ??
    topic.decided(`${role} sex`, 0, (random) => (random.chance(0.5) ? 'female' : 'male'))
  )
}

const namePart =
  (part: 'first' | 'last'): TextOf =>
  (scene) => {
    const { world, topic, draw, before } = scene
    const fact = `${roleIn(before)} ${part}`
    return (
      topic.told(fact) ??
      topic.decided(fact, draw.position.repeats, (random) => world.faker(random).person[`${part}Name`](sexOf(scene)))
    )
  }

export const [firstName, lastName] = [namePart('first'), namePart('last')]

export const fullName: TextOf = (scene) => {
  const [first, last] = [firstName(scene), lastName(scene)]
  const isFamilyFirst = /[\p{Script=Han}\p{Script=Hangul}]/u.test(last)
  return isFamilyFirst ? `${last} ${first}` : `${first} ${last}`
}

/** A name in lower-case ASCII. Faker spells those of other scripts in Latin letters. */
function spelt(name: string, { world, topic }: Scene): string {
  if (/^[a-z]{2,14}$/i.test(name)) return name.toLowerCase()
  const isLatin = /^[\p{Script=Latin}\P{L}]+$/u.test(name)
  const latin = isLatin
    ? name
    : world
        .faker(topic.random('spelling'))
        .internet.username({ firstName: name, lastName: '0' })
        .replace(/[._]0.*|\d+$/, '')
  return latin
    .normalize('NFD')
    .toLowerCase()
    .replaceAll('ß', 'ss')
    .replace(/[^a-z\d]/g, '')
    .slice(0, MAX_WORD)
    .replace(/^(?=\d|.?$)/, 'an')
}

const namesOf = (scene: Scene): [string, string] => [spelt(firstName(scene), scene), spelt(lastName(scene), scene)]

export const email: TextOf = (scene) => {
  const [first, last] = namesOf(scene)
  const number = serial(scene.draw)
  return `${first}.${last.slice(0, MAX_WORD - number.length)}${number}@${scene.draw.pick(DOMAINS)}`
}

/** For where there is little room. */
export const shortEmail: TextOf = (scene) => `${namesOf(scene)[0].slice(0, 3)}${serial(scene.draw)}@${DOMAINS[0]}`

export const username: TextOf = (scene) => {
  const [first, last] = namesOf(scene)
  const name = scene.draw.pick([`${first}_${last}`, first + last, first[0] + last, first + digits(scene.draw, 2)])
  return name + serial(scene.draw)
}

const tells =
  (read: (text: string) => Record<string, string | undefined>): Teller =>
  (text, topic, before) => {
    for (const [fact, value] of Object.entries(read(text))) if (value) topic.tell(`${roleIn(before)} ${fact}`, value)
  }

/** What a field's value says about its person, by the source that its name leads to. Earlier ones are drawn first. */
export const ABOUT_PEOPLE = new Map<TextOf, Teller>([
  [sexOf, tells((text) => ({ sex: /^(f|woman)/i.test(text) ? 'female' : /^m/i.test(text) ? 'male' : undefined }))],
  [firstName, tells((first) => ({ first }))],
  [lastName, tells((last) => ({ last }))],
  [
    fullName,
    tells((text) => {
      const [first, ...rest] = text.replace(/^\w+\. /, '').split(' ')
      return { first, last: rest.at(-1) }
    }),
  ],
  [
    email,
    tells((text) => {
      const [, first = '', last = ''] = /^([a-z]{2,})(?:[._]([a-z]{2,}))?\d*@/i.exec(text) ?? []
      return { first: capitalised(first), last: capitalised(last) }
    }),
  ],
])
