const SECRET_NAME =
  /secret|token|passw|passphrase|(^|_)(pass|pwd|pin|salt|dsn|auth)$|(^|_|api)keys?(_|$)|credential|private|cookie|signature/i
/** Such a name is about a secret, and does not hold one. */
const SETTING_NAME = /^(OLD)?PWD$|(expir\w*|ttl|_in|path|file|dir|sock|name|type|length|enabled|header|tokens)$/i
const PLAIN_VALUE = /^(true|false|null|none|undefined|secret|password|changeme|example|test)$/i
const URL_PASSWORD = /^\w[\w+.-]*:\/\/[^/:@]*:([^@]+)@/
const RANDOM_TEXT = /^(?=.*\d)(?=.*[a-z])[\w+=-][\w+/=.-]{19,}$/i

const MIN_SECRET = 4
/** A value shorter than this comes up by chance, so an input that holds it did not learn it. */
const MIN_TELLING = 6
/** This many characters in a row give a part of a longer secret away. */
const FRAGMENT = 8

export const MASK = '***'

/** Names with their values. One name may come several times, from several files. */
export type Variables = readonly (readonly [name: string, value: string])[]

function secretsIn([name, value]: Variables[number]): string[] {
  const password = URL_PASSWORD.exec(value)?.[1]
  const isNamed = SECRET_NAME.test(name) && !SETTING_NAME.test(name) && !PLAIN_VALUE.test(value)
  const isRandom = RANDOM_TEXT.test(value) && /[A-Za-z\d]{16}/.test(value)
  const secret = password ?? (isNamed || isRandom ? value : '')
  if (secret.length < MIN_SECRET) return []
  return [secret, btoa(secret.replace(/[^ -~]/g, '?')).replace(/=+$/, ''), JSON.stringify(secret).slice(1, -1)]
}

/** The values of the environment: none may become an input, and those that look like secrets are never shown. */
export class Secrets {
  private readonly values: readonly string[]
  /** Pieces of secrets in lower case, by their length. */
  private readonly fragments = new Map<number, Set<string>>()

  constructor(variables: Variables) {
    this.values = [...new Set(variables.map(([, value]) => value).filter((value) => value.length > 2))]
    for (const secret of variables.flatMap(secretsIn)) {
      const length = Math.min(FRAGMENT, secret.length)
      const pieces = this.fragments.get(length) ?? new Set()
      for (let at = 0; at + length <= secret.length; at++) pieces.add(secret.slice(at, at + length).toLowerCase())
      this.fragments.set(length, pieces)
    }
  }

  /** Replaces each secret, and each longer part of one, as a message that was cut short holds. */
  readonly mask = (text: string): string => {
    const hidden = new Set<number>()
    const lowered = text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
    for (const [length, pieces] of this.fragments) {
      for (let at = 0; at + length <= text.length; at++) {
        if (!pieces.has(lowered.slice(at, at + length))) continue
        for (let offset = 0; offset < length; offset++) hidden.add(at + offset)
      }
    }
    if (hidden.size === 0) return text
    return text.replace(/[^]/g, (unit, at: number) => (!hidden.has(at) ? unit : hidden.has(at - 1) ? '' : MASK))
  }

  holdsSecret(text: string): boolean {
    return this.mask(text) !== text
  }

  /** Whether a text is a value, or holds one. `isPublic` excuses a value that the source spells out. */
  holdsValue(text: string, isPublic: (value: string) => boolean): boolean {
    const isHeld = (value: string): boolean => (value.length < MIN_TELLING ? text === value : text.includes(value))
    return this.holdsSecret(text) || this.values.some((value) => isHeld(value) && !isPublic(value))
  }
}
