import { cached } from '../generate/shapes/maps.js'
import { formsOf, isRandom, secretsOf } from './secret-forms.js'

/** A value shorter than this comes up by chance, so an input that holds it did not learn it. */
const MIN_TELLING = 6
/** This many characters in a row give a part of a longer secret away. */
const FRAGMENT = 8

const ONE_WORD = /^[a-z]{1,12}$/

const MASK = '***'

/** Names with their values. One name may come several times, from several files. */
export type Variables = readonly (readonly [name: string, value: string])[]

const lowered = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())

function fragmentsOf(text: string): string[] {
  const length = Math.min(FRAGMENT, text.length)
  return Array.from({ length: text.length - length + 1 }, (_, at) => lowered(text.slice(at, at + length)))
}

/** The values of the environment: guidance makes none of them an input, and those that look like secrets are never shown. */
export class Secrets {
  private values: readonly string[]
  /** Pieces of secrets in lower case, by their length. */
  private readonly fragments = new Map<number, Set<string>>()
  /** Secrets that are made of words, which the code may have for reasons of its own. */
  private readonly wordy: Set<string>

  constructor(variables: Variables) {
    this.values = [...new Set(variables.map(([, value]) => value).filter((value) => value.length > 2))]
    const secrets = new Set(variables.flatMap(([name, value]) => secretsOf(name, value)))
    for (const piece of [...secrets].flatMap(formsOf).flatMap(fragmentsOf))
      cached(this.fragments, piece.length, () => new Set()).add(piece)
    this.wordy = new Set([...secrets].filter((secret) => !isRandom(secret)).map(lowered))
  }

  /**
   * A word of the source is public, as `admin` is though a password is the same. A random key stays secret, and so does
   * any that is more than a word and stands in the source whole.
   */
  spare(source: string): void {
    const text = this.wordy.size > 0 ? lowered(source) : ''
    for (const secret of this.wordy) {
      const isPasted = !ONE_WORD.test(secret) && text.includes(secret)
      if (isPasted) this.wordy.delete(secret)
      for (const piece of fragmentsOf(secret).filter((each) => text.includes(each)))
        this.fragments.get(piece.length)![isPasted ? 'add' : 'delete'](piece)
    }
    this.values = this.values.filter((value) => !source.includes(value))
  }

  /** Replaces each secret, and each longer part of one, as a message that was cut short holds. */
  readonly mask = (text: string): string => {
    const hidden = new Set<number>()
    const lower = lowered(text)
    for (const [length, pieces] of this.fragments) {
      for (let at = 0; at + length <= text.length; at++) {
        if (!pieces.has(lower.slice(at, at + length))) continue
        for (let offset = 0; offset < length; offset++) hidden.add(at + offset)
      }
    }
    if (hidden.size === 0) return text
    return text.replace(/[^]/g, (unit, at: number) => (!hidden.has(at) ? unit : hidden.has(at - 1) ? '' : MASK))
  }

  holdsSecret(text: string): boolean {
    return this.mask(text) !== text
  }

  /** Whether a text is a value that the source does not spell out, or holds one. */
  holdsValue(text: string): boolean {
    const isHeld = (value: string): boolean => (value.length < MIN_TELLING ? text === value : text.includes(value))
    return this.holdsSecret(text) || this.values.some(isHeld)
  }
}
