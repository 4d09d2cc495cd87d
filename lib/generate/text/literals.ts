import { Draw, type Hints } from '../shapes/draw.js'
import { tryOr } from '../shapes/errors.js'
import { type PatternSource, patternSource } from './pattern.js'

const LITERAL =
  /([=<>]=?|case|With\(|includes\(|has\()?\s*(?:(['"`])([^\\\n]*?)\2|(?<![\w$.])(-?(?:\d[\d_]*\.?\d*|\.\d+)(?:e[+-]?\d+)?))/g
const REGEX_LITERAL = /(?<=[=(,:!&|?>]\s*|return\s+)\/((?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+)\/([a-z]*)/g

/** For a pattern found in the code under test. Undefined if it is malformed or huge. */
export function modestSource(source: string, flags: string): PatternSource | undefined {
  return tryOr(() =>
    source.length > 2000 || /\{\d{4}/.test(source) ? undefined : patternSource(new RegExp(source, flags)),
  )
}

/** Some texts that most likely match a pattern. */
export function examplesOf(source: string, flags: string, count: number): string[] {
  const found = modestSource(source, flags)
  return found ? Array.from({ length: count }, (_, seed) => found.write(new Draw(seed), 0, 200)) : []
}

interface Literal {
  readonly value: string | number
  readonly isCompared: boolean
  /** It is a template with a placeholder, so its value is not the text that is written. */
  readonly isComputed: boolean
}

/** The texts and numbers that some source text spells out, in order. */
export const literalsIn = (code: string): Literal[] =>
  Array.from(code.matchAll(LITERAL), ([, operator, quote, text, digits]) => ({
    value: text ?? Number(digits.replaceAll('_', '')),
    isCompared: operator !== undefined,
    isComputed: quote === '`' && text.includes('${'),
  }))

export const asHints = (values: readonly unknown[]): Hints => ({
  numbers: values.filter((each) => typeof each === 'number'),
  texts: values.filter((each) => typeof each === 'string'),
})

/** The literals in a test's source are where its verdict changes, so they make a narrow one easier to meet. */
export function literalsOf(code: unknown): Hints {
  const source = String(code).slice(0, 4000)
  const { numbers, texts } = asHints(literalsIn(source).map(({ value }) => value))
  const between = numbers
    .slice(1)
    .flatMap((high, index) => [0.2, 0.5, 0.8].map((share) => high - (high - numbers[index]) * share))
  const filled = numbers
    .filter((length) => Number.isInteger(length) && length > 0 && length < 300)
    .map((length) => 'a'.repeat(length))
  const matching = [...source.matchAll(REGEX_LITERAL)]
    .slice(0, 8)
    .flatMap(([, body, flags]) => examplesOf(body, flags, 200))
  return { numbers: [...numbers, ...between].filter(Number.isFinite), texts: [...texts, ...filled, ...matching] }
}
