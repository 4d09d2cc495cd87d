import type { Draw } from '../shapes/draw.js'
import { everydayText } from '../shapes/text.js'
import { formatPattern } from './formats.js'
import { patternSource } from './pattern.js'

/** A kind of well-formed text, and the words of the names that ask for it. A path may also come as a list of keys. */
interface Flavour {
  readonly names: RegExp
  readonly write: (draw: Draw) => string | string[]
}

const HOSTILE_PATHS = [
  ['__proto__', 'x'],
  ['constructor', 'prototype', 'x'],
  ['a', '__proto__', 'x'],
]
const NUMERALS = [
  '0',
  '-0',
  '1',
  '-1',
  '007',
  '1.5',
  '.5',
  '1e3',
  '1e+21',
  '1e-7',
  '0x1f',
  '1_000',
  '12345678901234567890',
  ' 1',
  '1px',
]

/** A key that the input already has, or a plain one. */
const keyOf = (draw: Draw): string =>
  (draw.chance(0.6) ? draw.pick(draw.texts) : undefined) ?? draw.pick(['a', 'b', 'c', '0', 'id', 'name'])
const some = <T>(draw: Draw, least: number, make: () => T): T[] => Array.from({ length: least + draw.below(3) }, make)
const keysOf = (draw: Draw): string[] =>
  draw.chance(0.25) ? draw.pick(HOSTILE_PATHS) : some(draw, 1, () => keyOf(draw))

function json(draw: Draw, depth = 0): string {
  const inner = (): string => json(draw, depth + 1)
  const key = (): string => (draw.chance(0.1) ? '__proto__' : keyOf(draw))
  const forms = [
    () => JSON.stringify(everydayText(draw, 0, 20)),
    () =>
      String(draw.pick([draw.below(10), draw.below(10), draw.below(2000) / 8 - 50, Number(draw.pick(NUMERALS)) || 0])),
    () => draw.pick(['true', 'false', 'null']),
    () => `[${some(draw, 0, inner).join()}]`,
    () => `{${some(draw, 0, () => `${JSON.stringify(key())}:${inner()}`).join()}}`,
  ]
  return draw.pick(depth < 3 ? forms : forms.slice(0, 3))()
}

const bracketed = ([first, ...rest]: string[]): string => first + rest.map((key) => `[${key}]`).join('')
const query = (draw: Draw): string =>
  some(
    draw,
    1,
    () =>
      `${draw.chance(0.3) ? bracketed(keysOf(draw)) : keyOf(draw)}=${encodeURIComponent(everydayText(draw, 0, 8).toWellFormed())}`,
  ).join('&')

function like(...patterns: (string | RegExp)[]): (draw: Draw) => string {
  let sources: ReturnType<typeof patternSource>[] | undefined
  return (draw) => {
    sources ??= patterns.map((each) => patternSource(typeof each === 'string' ? formatPattern(each)! : each))
    return draw.pick(sources).write(draw, 0, 60)
  }
}

const url = like('url')

export const FLAVOURS: Record<string, Flavour> = {
  json: { names: /\b(json|serialized|payload)\b/, write: (draw) => json(draw) },
  url: {
    names: /\b(url|uri|href|link|origin|endpoint)s?\b/,
    write: (draw) => (draw.chance(0.3) ? `${url(draw).replace(/[?#].*/, '')}?${query(draw)}` : url(draw)),
  },
  query: { names: /\b(query|qs|search|params|cookie)s?\b/, write: (draw) => draw.pick(['', '', '?']) + query(draw) },
  path: {
    names: /\b(path|file|filename|dir|directory|folder|cwd|glob|route)s?\b/,
    write: like(/^(\/|\.\/|\.\.\/|C:\\)?(([a-c]{1,3}|\.\.?)\/){0,3}([a-c]{1,3}(\.[a-z]{2})?)?$/),
  },
  keys: {
    names: /\b(path|key|prop|property|field|selector|pointer)s?\b/,
    write: (draw) =>
      draw.pick([
        (keys: string[]) => keys.join('.'),
        (keys: string[]) => keys.join('.'),
        (keys: string[]) => keys,
        bracketed,
        (keys: string[]) => `/${keys.join('/')}`,
      ])(keysOf(draw)),
  },
  ip: { names: /\b(ip|ipv4|ipv6|addr|address|cidr|subnet|host)s?\b/, write: like('ipv4', 'ipv4', 'ipv6', 'cidrv4') },
  version: {
    names: /\b(version|semver|range)s?\b/,
    write: like(/^[v^~]?\d\.1?\d\.\d(-(alpha|rc)(\.\d)?)?(\+[a-z]{2})?$/, /^\d\.1?\d\.\d$/),
  },
  date: { names: /\b(date|time|day|iso|timestamp)s?\b/, write: like('date', 'date-time', 'iso-date-time') },
  duration: { names: /\b(duration|interval|ttl)s?\b/, write: like('duration', /^\d{1,3} ?(ms|s|m|h|d)$/) },
  email: { names: /\be ?mail\b/, write: like('email') },
  uuid: { names: /\b[ug]uid\b/, write: like('uuid') },
  colour: {
    names: /\b(colou?r|hex|rgba?)\b/,
    write: like(/^#([\da-f]{3}){1,2}$/, /^rgb\(\d{1,3}, \d{1,3}, \d{1,3}\)$/, 'hex'),
  },
  base64: { names: /\b(base ?64|b64|jwt)\b/, write: like('base64', 'base64', 'jwt') },
  numeral: { names: /\b(number|numeric|int|integer|float|decimal|amount)\b/, write: (draw) => draw.pick(NUMERALS) },
  markup: {
    names: /\b(html|xml|markup|svg)\b/,
    write: like(/^<([abp])( id="[a-c]")?>([a-c ]{0,4}|&amp;|<br\/>|<!--a-->){0,2}<\/\1>$/),
  },
  table: {
    names: /\b(csv|tsv)\b/,
    write: like(/^(([a-c1-3]{0,3}|"[a-c, ]{0,3}")(,([a-c1-3]{0,3}|"a""b")){0,2}\n){1,3}$/),
  },
  settings: {
    names: /\b(toml|ini|env|dotenv|yaml|properties|config)\b/,
    write: like(
      /^(\[[a-c](\.[a-c])?\]\n)?([a-c] ?[=:] ?(\d|"[a-c]"|true|\[\d(, ?\d)?\]?|\{a=1\})( ?#[a-c ]?)?\n?){1,3}$/,
    ),
  },
}

/** The words of a name, in lower case with spaces between them. */
export const spacedWords = (name: string): string =>
  name
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, '$1$3 $2$4')
    .replaceAll('_', ' ')
    .toLowerCase()

/** The flavours that some names ask for. */
export function flavoursOf(...names: readonly string[]): string[] {
  const words = spacedWords(names.join(' '))
  return Object.keys(FLAVOURS).filter((flavour) => FLAVOURS[flavour].names.test(words))
}
