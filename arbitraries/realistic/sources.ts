import type { Draw } from '../../lib/generate/shapes/draw.js'
import type { Random } from '../../lib/generate/shapes/random.js'
import type { Scene } from './scene.js'
import type { Topic } from './topic.js'

export type TextOf = (scene: Scene) => string

/** Lets the other fields of a record follow a value. */
export type Teller = (text: string, topic: Topic, before: string) => void

/** These are reserved for examples, so a fixture mails no one. */
export const DOMAINS = ['example.com', 'example.org', 'example.net']

export const oneOf = (choices: string): TextOf => {
  const all = choices.split('|')
  return ({ draw }) => draw.pick(all)
}

export const digits = (random: Random, count: number): string =>
  String(10 ** (count - 1) + random.below(9 * 10 ** (count - 1)))

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

/** A value that must be unique, and was not, gets a number, with more digits each time. */
export const serial = (draw: Draw): string =>
  draw.position.repeats > 0 ? digits(draw, Math.min(2 * draw.position.repeats, 8)) : ''

export const slugOf = (text: string): string =>
  text
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, '')
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '')

const lettersFrom =
  (alphabet: string) =>
  (length: number): TextOf =>
  ({ draw }) => {
    let text = ''
    while (text.length < length) text += alphabet[draw.below(alphabet.length)]
    return text
  }

const UPPER = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'
export const hex = lettersFrom('0123456789abcdef')
export const upperCase = lettersFrom(UPPER)
export const alphanumeric = lettersFrom(`${UPPER}${UPPER.toLowerCase()}0123456789`)

/** Plain words, in ASCII whatever the locale. */
export const noun = oneOf(
  'billing|design|support|marketing|sales|product|security|analytics|mobile|onboarding|payments|research|search|shipping|finance|events|hiring|inventory|reports|training',
)
const kind = oneOf('overview|report|summary|guide|notes|plan|review|checklist|update|draft')
export const slug: TextOf = (scene) => `${noun(scene)}-${kind(scene)}`
export const heading: TextOf = (scene) => `${capitalised(noun(scene))} ${kind(scene)}`

/** For a field that we know nothing of. Real records say this too. */
export const unstated = oneOf('not provided|not specified|not stated|not recorded|not known')

const threeLetters = upperCase(3)
export const code: TextOf = (scene) => `${threeLetters(scene)}-${digits(scene.draw, 5)}`

const subdomain = oneOf('www|app|shop|docs|blog|api|portal|help')
export const host: TextOf = (scene) => `${subdomain(scene)}${serial(scene.draw)}.${scene.draw.pick(DOMAINS)}`
export const site: TextOf = (scene) => `https://${host(scene)}`
export const url: TextOf = (scene) => `${site(scene)}/${noun(scene)}/${kind(scene)}${digits(scene.draw, 3)}`
export const image: TextOf = ({ draw }) => `https://images.example.com/photo${digits(draw, 5)}${serial(draw)}.jpg`

/** The ranges for documentation, and where those run out the one for benchmarks. None is routed. */
export const ipv4: TextOf = ({ draw }) =>
  draw.position.repeats > 2
    ? `198.${18 + draw.below(2)}.${draw.below(256)}.${1 + draw.below(254)}`
    : `${draw.pick(['192.0.2', '198.51.100', '203.0.113'])}.${1 + draw.below(254)}`
export const ipv6: TextOf = ({ draw }) =>
  `2001:db8:${draw.below(65_536).toString(16)}::${(1 + draw.below(65_535)).toString(16)}`

const FILE_TYPES = [
  ['png', 'image/png'],
  ['jpg', 'image/jpeg'],
  ['pdf', 'application/pdf'],
  ['csv', 'text/csv'],
  ['txt', 'text/plain'],
  ['zip', 'application/zip'],
]

/** A record's file name, extension and media type agree. */
export const fileType = ({ topic, subject }: Scene): string[] =>
  topic.decided('file', 0, (random) => random.pick(subject === 'image' ? FILE_TYPES.slice(0, 2) : FILE_TYPES))
export const fileName: TextOf = (scene) =>
  `${scene.topic.decided('file name', 0, () => slug(scene))}${serial(scene.draw)}.${fileType(scene)[0]}`

const BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))
const wordOf = (bits: number): string => BYTES[bits & 255] + BYTES[(bits >>> 8) & 255]

export const uuid = ({ draw }: { readonly draw: Random }): string => {
  const [a, b, c, d] = [draw.step(), draw.step(), draw.step(), draw.step()]
  const [version, variant] = [((b >> 16) & 0xff0f) | 0x40, (c & 0xff3f) | 0x80]
  return `${wordOf(a)}${wordOf(a >> 16)}-${wordOf(b)}-${wordOf(version)}-${wordOf(variant)}-${wordOf(c >> 16)}${wordOf(d)}${wordOf(d >> 16)}`
}
