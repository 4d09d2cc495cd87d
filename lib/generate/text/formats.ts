const WORD = '[a-z][a-z0-9]{1,13}'
const HOST = `(${WORD}\\.){1,2}(com|org|net|io|dev)`
const PATH = `(/${WORD}){0,3}`
const URL = `https?://${HOST}(:[1-9]\\d{3})?((/${WORD}){1,3}(\\.(jpg|pdf))?)?(\\?${WORD}=${WORD})?(#${WORD})?`
const EMAIL = `${WORD}([._+-]${WORD})?@${HOST}`
const YEAR = '(19[4-9]\\d|20[0-4]\\d)'
const DAY = '((0[1-9]|1[0-2])-(0[1-9]|1\\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)'
const DATE = `(${YEAR}-${DAY}|${YEAR}-${DAY}|${YEAR}-${DAY}|20(00|24)-02-29)`
const CLOCK = '([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d{3})?'
const ZONE = '(Z|[+-](0\\d|1[0-2]):[03]0)'
const OCTET = '(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)'
const IPV4 = `${OCTET}(\\.${OCTET}){3}`
const IPV6 = '[0-9a-f]{1,4}((:[0-9a-f]{1,4}){7}|:(:[0-9a-f]{1,4}){1,4})'
const BASE64 = '([A-Za-z0-9+/]{4})*([A-Za-z0-9+/][AQgw]==|[A-Za-z0-9+/]{2}[AEIMQUYcgkosw048]=)?'
const UUID = '[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}'
// The header reads {"alg":"HS256","typ":"JWT"}.
const JWT = 'eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9\\.eyJzdWIiOiI(xMjM|0NTY|3ODk)ifQ\\.[\\w-]{42}A'

/** Each pattern holds only valid text of its format, though not all of it. */
const sources: Record<string, string> = {
  email: EMAIL,
  'idn-email': EMAIL,
  hostname: HOST,
  'idn-hostname': HOST,
  url: URL,
  uri: URL,
  iri: URL,
  'uri-reference': `${URL}|${PATH}`,
  'iri-reference': `${URL}|${PATH}`,
  'uri-template': `${PATH}/\\{${WORD}\\}`,
  uuid: UUID,
  guid: UUID,
  date: DATE,
  time: CLOCK + ZONE,
  'date-time': `${DATE}T${CLOCK}${ZONE}`,
  'iso-time': CLOCK + ZONE,
  'iso-date-time': `${DATE}T${CLOCK}Z`,
  duration: 'P([1-9]Y)?([1-9]M)?[1-9]\\d?D(T[1-9]H([1-5]?\\dM)?)?|PT[1-9]\\d?[HMS]|P[1-9]W',
  ipv4: IPV4,
  ipv6: IPV6,
  ip: `${IPV4}|${IPV6}`,
  cidrv4: `${IPV4}/([12]?\\d|3[0-2])`,
  cidrv6: `${IPV6}/([1-9]?\\d|1[01]\\d|12[0-8])`,
  'json-pointer': PATH,
  'json-pointer-uri-fragment': `#${PATH}`,
  'relative-json-pointer': `\\d(#|${PATH})`,
  regex: '\\^?([a-z]{1,3}[*+?]?|\\[a-z\\]\\+|\\\\d){1,3}\\$?',
  base64: BASE64,
  byte: BASE64,
  base64url: '([A-Za-z0-9_-]{4})*',
  hex: '([0-9a-f]{2})+',
  emoji: '(😀|🎉|🚀|🌍|🍕|👍|🐙)+',
  jwt: JWT,
  json: `-?[1-9]\\d{0,3}|true|null|"${WORD}"|\\[(\\d(,\\d){0,3})?\\]|\\{("${WORD}":\\d)?\\}`,
  cuid: 'c[a-z0-9]{24}',
  cuid2: '[a-z][a-z0-9]{23}',
  ulid: '[0-7][0-9A-HJKMNP-TV-Z]{25}',
  nanoid: '[\\w-]{21}',
  // The last digit of these is a checksum, which the schema's own check picks out.
  'credit-card': '4\\d{15}|5[1-5]\\d{14}',
  isbn: '97[89]\\d{10}',
  iban: 'DE\\d{20}',
}

export const FORMAT_NAMES = Object.keys(sources)

export const formatPattern = (format: string): RegExp | undefined =>
  Object.hasOwn(sources, format) ? new RegExp(`^(?:${sources[format]})$`, 'u') : undefined

const LABEL = '[a-z][a-z0-9]{0,59}'
const ANY_HOST = `(${LABEL}\\.){1,4}(co|com)`
const FRACTION = CLOCK.replace('\\d{3}', '\\d+')

/** For lengths that everyday text of a format does not have: the shortest and the longest that are still valid. */
const ROOMY = new Map([
  [EMAIL, `${LABEL}@${ANY_HOST}`],
  [HOST, `${LABEL}(\\.${LABEL}){0,4}`],
  [URL, `https?://${ANY_HOST}(/[a-z0-9]+)*`],
  [sources['uri-reference'], '(/[a-z0-9]*)*'],
  [sources['uri-template'], '[a-z0-9/]*(\\{[a-z]\\})?'],
  [PATH, '(/[a-z0-9]*)*'],
  [sources['date-time'], `${DATE}T${FRACTION}${ZONE}`],
  [sources['iso-date-time'], `${DATE}T${FRACTION}Z`],
  [sources.time, FRACTION + ZONE],
  [sources.duration, 'P[1-9]\\d*D'],
  [UUID, `urn:uuid:${UUID}`],
  [IPV6, `::1?|[0-9a-f]{4}(:[0-9a-f]{4}){5}:${IPV4}`],
  [sources.regex, '[a-z]*'],
  [sources.json, '"[a-z]*"|\\d'],
])

const modelled = new Map(
  Object.entries(sources)
    .toReversed()
    .map(([name]) => [formatPattern(name)!.source, name]),
)

export const formatOf = (model: RegExp): string | undefined => modelled.get(model.source)

/** A model of the same format that has room for more lengths. */
export function roomier(model: RegExp): RegExp {
  const source = ROOMY.get(sources[formatOf(model) ?? ''])
  return source === undefined ? model : new RegExp(`^(?:${source})$`, 'u')
}
