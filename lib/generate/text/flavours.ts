import type { Draw } from '../shapes/draw.js'
import { everydayText } from '../shapes/text.js'
import { formatPattern } from './formats.js'
import { patternSource } from './pattern.js'

/** A kind of well-formed text, and the words of the names that ask for it. A path may also come as a list of keys. */
interface Flavour {
  readonly names: RegExp
  readonly write: (draw: Draw) => string | string[]
}

const EDGE_SHARE = 0.4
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

/** Mostly everyday text, and now and then one whose every part may be at an edge of the format. */
function withEdges(usual: (draw: Draw) => string, ...edges: RegExp[]): (draw: Draw) => string {
  const rare = like(...edges)
  return (draw) => (draw.chance(EDGE_SHARE) ? rare : usual)(draw)
}

const url = withEdges(
  like('url'),
  /^(https?|HTTPS?|ftp|wss?|file):\/\/([a-c](:[a-c]?)?@)?(localhost|[a-cA-C]\.(com|co\.uk)\.?|127\.0\.0\.1|\[::1\]|xn--bcher-kva\.de)(:(0|80|443|65535)?)?(\/([a-c]|\.\.?|%20|%2F|é|;a)?){0,3}(\?([a-c](=[a-c+]?)?&?){0,2})?(#[a-c/]?)?$/,
)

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
  pattern: {
    names: /\b(pattern|route|template|glob|mask)s?\b/,
    write: like(/^\/?((:[a-c]|:[a-c]|\*\*?|[a-c]{1,2}|\{[a-c]\})[-/.]?){1,3}$/),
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
  ip: {
    names: /\b(ip|ipv4|ipv6|addr|address|cidr|subnet|host)s?\b/,
    write: withEdges(
      like('ipv4', 'ipv4', 'ipv6', 'cidrv4'),
      /^((0|1|10|127|192|224|255)\.){3}(0|1|255)(\/(0|1|31|32)|:80)?$/,
      /^(::1?|fe80::(1%eth0)?|::ffff:1\.2\.3\.4|2001:DB8::|\[::1\]:80)(\/(0|64|128))?$/,
    ),
  },
  version: {
    names: /\b(version|semver|range)s?\b/,
    write: withEdges(
      like(/^\d\.1?\d\.\d$/, /^[v^~]?\d\.1?\d\.\d(-(alpha|rc)(\.\d)?)?(\+[a-z]{2})?$/),
      /^(>=?|<|=|v)?(0|1|10|999)(\.(0|10|x)){0,3}(-(0|beta|rc\.10|a-b))?(\+(1|a\.0-b))?$/,
    ),
  },
  date: {
    names: /\b(date|time|day|iso|timestamp)s?\b/,
    write: withEdges(
      like('date', 'date-time', 'iso-date-time'),
      /^((0001|0099|1900|1969|1970|2038|2100|9999)-(01-01|02-28|10-31|12-31)|(2000|2024)-02-29)([T ](00|12|23):(00|59)(:(00|59|60)(\.(0|999|123456))?)?(Z|[+-](00:00|05:45|14:00|0100))?)?$/,
    ),
  },
  duration: {
    names: /\b(duration|interval|ttl)s?\b/,
    write: withEdges(
      like('duration', /^\d{1,3} ?(ms|s|m|h|d)$/),
      /^-?((0|1|\.5|1\.5|60|1000) ?(ms|s|m|h|d|w|y|H|days?|min)?){1,2}$/,
      /^-?P(0D|1Y|T0\.5S|T36H|1M)$/,
    ),
  },
  email: {
    names: /\be ?mail\b/,
    write: withEdges(
      like('email'),
      /^([aA1]|a\.b|a\+b|a\+|o'a|"a b"|"a@b"|é)@(a|A\.COM|a-b\.c\.co\.uk|\[127\.0\.0\.1\]|é\.de)$/,
    ),
  },
  uuid: {
    names: /\b[ug]uid\b/,
    write: withEdges(
      like('uuid'),
      /^0{8}(-0{4}){3}-0{12}$/,
      /^f{8}(-f{4}){3}-f{12}$/,
      /^[\dA-F]{8}-[\dA-F]{4}-[1-8][\dA-F]{3}-[89AB][\dA-F]{3}-[\dA-F]{12}$/,
    ),
  },
  colour: {
    names: /\b(colou?r|hex|rgba?)\b/,
    write: withEdges(
      like(/^#([\da-f]{3}){1,2}$/, /^rgb\(\d{1,3}, \d{1,3}, \d{1,3}\)$/, 'hex'),
      /^#?([0Ff8]{3,4}|[0Ff8]{6}|[0Ff8]{8})$/,
      /^(rgb|hsl)a?\((0|255|360), ?(0|255|100%), ?(0|255|50%)(, ?(0|\.5|1))?\)$/,
      /^(rgb|hsl)\(0 0% 100% \/ 50%\)$|^(red|transparent)$/,
    ),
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
