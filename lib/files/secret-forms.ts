// Which parts of a variable's value are secret, and how each may be written.
import { tryOr } from '../generate/shapes/errors.js'

const SECRET_NAME =
  /secret|token|passw|passphrase|(^|_)(pass|pwd|pin|salt|dsn|auth|authorization|sig|code)$|(^|_|api|account|access|master)keys?(_|$)|credential|private|cookie|signature|webhook/i
/** Such a name is about a secret, and does not hold one. */
const SETTING_NAME = /^(OLD)?PWD$|(expir\w*|ttl|_in|path|file|dir|sock|name|type|length|enabled|header|tokens|_code)$/i
const PLAIN_VALUE = /^(true|false|null|none|undefined|secret|password|changeme|example|test)$/i
const RANDOM_TEXT = /^(?=.*\d)(?=.*[a-z])[\w+=-][\w+/=.-]{19,}$/i
const URL_PARTS = /^[a-z][\w+.:-]*:\/\/(?:([^:@/]*)(?::(.*))?@)?[^/?#@]*([^?#]*)(?:[?#](.*))?$/is
/** `name=value` in a connection string or a query, and `"name": "value"` in JSON. */
const PAIRS =
  /(?:^|[;&?#\s,])([a-z][\w .-]*?)=("[^"]*"|'[^']*'|\{[^}]*\}|[^;&\s]*)|"([\w.-]+)"\s*:\s*("(?:[^"\\]|\\.)*")/gi
const MIN_SECRET = 4

/** Nobody would choose such a text, so it is a secret whatever its name, and wherever else it stands. */
export const isRandom = (text: string): boolean => RANDOM_TEXT.test(text) && /[A-Za-z\d]{16}/.test(text)

const isSecretName = (name: string): boolean => {
  const words = name.trim().replace(/[ .-]/g, '_')
  return SECRET_NAME.test(words) && !SETTING_NAME.test(words)
}

const unlessMalformed = (read: (text: string) => string, text: string): string => tryOr(() => read(text), text)

function inPairs(text: string): string[] {
  return [...text.matchAll(PAIRS)].flatMap(([, name, value, key, json]) =>
    key === undefined
      ? secretsOf(name, value.replace(/^(["'{])(.*)["'}]$/s, '$2'))
      : secretsOf(key, unlessMalformed(JSON.parse, json)),
  )
}

/** An address is no secret, but may hold some: a password, a key in place of the user, a token in its path or query. */
function inUrl(name: string, [, user = '', password, path, query = '']: RegExpExecArray): string[] {
  const steps = path.split('/')
  const isToken = (step: string): boolean =>
    isRandom(step) || /^(?=.*\d)(?=.*[a-z])[\w:-]{20,}$/i.test(step) || /^[A-Za-z]{20,}$/.test(step)
  const credential = password || user.length >= 8 ? (password ?? user) : ''
  const found = [credential, ...steps.filter(isToken), ...inPairs(query)].filter(Boolean)
  const isKey = password === undefined && isSecretName(name)
  // Whoever has a webhook's address can use it, so its last step is its key.
  const last = /webhook/i.test(name) && found.length === 0 && steps.length > 2 ? steps.at(-1)! : ''
  return [...found, isKey ? user : '', last].flatMap((secret) => [secret, unlessMalformed(decodeURIComponent, secret)])
}

/** The secret parts of a value. */
export function secretsOf(name: string, value: string): string[] {
  const url = URL_PARTS.exec(value)
  const isWhole = (isSecretName(name) && !PLAIN_VALUE.test(value)) || isRandom(value)
  const pairs = /[;{]|\s\w+=/.test(value) ? inPairs(value) : []
  const whole = isWhole && pairs.length === 0 ? [value.replace(/^(Bearer|Basic|Token) +/i, '')] : []
  return [...(url ? inUrl(name, url) : whole), ...pairs].filter(({ length }) => length >= MIN_SECRET)
}

/** The base64 of a text that lies within a longer one, for each of the three places at which it may start. */
function inBase64(bytes: Buffer): string[] {
  return [0, 1, 2].map((before) => {
    const digits = Buffer.concat([Buffer.alloc(before), bytes]).toString('base64')
    return digits.slice(Math.ceil((before * 8) / 6), Math.floor(((before + bytes.length) * 8) / 6))
  })
}

/** A secret as it is, and as code commonly encodes it. */
export function formsOf(secret: string): string[] {
  const bytes = Buffer.from(secret)
  const base64 = inBase64(bytes)
  const wellFormed = secret.toWellFormed()
  const escaped = JSON.stringify(secret).slice(1, -1)
  return [
    secret,
    escaped,
    JSON.stringify(escaped).slice(1, -1),
    encodeURIComponent(wellFormed),
    encodeURI(wellFormed),
    new URLSearchParams({ '': secret }).toString().slice(1),
    bytes.toString('hex'),
    ...base64,
    ...base64.map((digits) => digits.replaceAll('+', '-').replaceAll('/', '_')),
    ...base64.map(encodeURIComponent),
  ].filter(({ length }) => length >= MIN_SECRET)
}
