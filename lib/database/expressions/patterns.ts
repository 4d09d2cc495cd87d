import { tryOr } from '../../generate/shapes/errors.js'
import { memoized } from '../../generate/shapes/maps.js'
import { escapePattern } from '../../generate/text/pattern.js'

const CLASSES: Record<string, string> = {
  alpha: 'A-Za-z',
  alnum: 'A-Za-z0-9',
  digit: '0-9',
  lower: 'a-z',
  upper: 'A-Z',
  space: '\\s',
  blank: ' \\t',
  xdigit: '0-9A-Fa-f',
  punct: '!-/:-@\\[-`{-~',
  print: ' -~',
  cntrl: '\\x00-\\x1f',
  word: '\\w',
}
const ANCHORS: Record<string, string> = { A: '^', Z: '$', z: '$', y: '\\b', m: '\\b', M: '\\b' }

const fromPosix = (pattern: string): string =>
  pattern
    .replace(/^\(\?i\)/, '')
    .replace(/\[:(\w+):\]/g, (whole, name: string) => CLASSES[name] ?? whole)
    .replace(
      /\\([^])/g,
      (whole, letter: string) => ANCHORS[letter] ?? (/[\w^$\\.*+?()[\]{}|/]/.test(letter) ? whole : hexOf(letter)),
    )

const hexOf = (letter: string): string => `\\u{${letter.codePointAt(0)!.toString(16)}}`

const WILDCARDS: Record<string, string> = { '%': '.*', _: '.', '*': '.*', '?': '.' }

const fromLike = (pattern: string): string =>
  `^${pattern.replace(/\\([^])|[%_]|[^]/gu, (letter, escaped?: string) => (/^[%_]$/.test(letter) ? WILDCARDS[letter] : escapePattern(escaped ?? letter)))}$`

const fromGlob = (pattern: string): string =>
  `^${pattern.replace(/\[[^\]]+\]|[^]/gu, (part) => (part.length > 2 ? part : /^[*?]$/.test(part) ? WILDCARDS[part] : escapePattern(part)))}$`

export const fromSimilar = (pattern: string): string =>
  `^(?:${pattern.replace(/\\[^]|\[[^\]]+\]|[%_.]/g, (part) => (part === '.' ? '\\.' : (WILDCARDS[part] ?? part)))})$`

const TRANSLATIONS = {
  '~': fromPosix,
  '~*': fromPosix,
  regexp_like: fromPosix,
  like: fromLike,
  ilike: fromLike,
  glob: fromGlob,
}

export const MATCHERS = Object.keys(TRANSLATIONS)

/** By operator: a pattern of SQL as one of JavaScript, if it can be one. */
export const patternsFor = memoized((operator: string) =>
  memoized((pattern: string): RegExp | undefined => {
    const isCaseBlind = /\*$|^ilike$/.test(operator) || pattern.startsWith('(?i)')
    return tryOr(() => new RegExp(TRANSLATIONS[operator as '~'](pattern), isCaseBlind ? 'isu' : 'su'))
  }),
)
