import jsTokens from 'js-tokens'
import type { Gap } from '../branches.js'
import { type Content, type Markup, markup } from './markup.js'

const KEYWORDS = new Set(
  `as async await break case catch class const continue default delete do else enum export extends false finally for
  from function if import in instanceof interface let new null of return static super switch this throw true try
  typeof undefined var void while yield`.split(/\s+/),
)

/** By the type of a token, the class that colours it. */
const COLOURS: readonly (readonly [RegExp, string])[] = [
  [/Comment/, 'c'],
  [/String|Template|RegularExpression/, 's'],
  [/Numeric/, 'n'],
]

/** By a character's flag: why it is marked. */
const GAP_TITLES = ['', 'No input reached this', 'No input made this condition false']

/** The most characters that are shown of one line. A minified file has all its code on one. */
const MAX_LINE = 1000

/** For each character of a text, the code of the letter that colours it, or 0. */
function coloursOf(text: string, jsx: boolean): Uint8Array {
  const colours = new Uint8Array(text.length)
  let at = 0
  try {
    for (const { type, value } of jsTokens(text, { jsx })) {
      const isKeyword = type === 'IdentifierName' && KEYWORDS.has(value) && text[at - 1] !== '.'
      const colour = isKeyword ? 'k' : COLOURS.find(([pattern]) => pattern.test(type))?.[1]
      colours.fill(colour?.charCodeAt(0) ?? 0, at, (at += value.length))
    }
  } catch {
    // A huge token overflows the stack of the regular expressions. The rest stays plain.
  }
  return colours
}

/** The source of one file, coloured, with its gaps marked and its secrets masked. */
export class Listing {
  private readonly text: string
  private readonly starts = [0]
  private readonly colours: Uint8Array
  private readonly marks: Uint8Array

  constructor(
    file: string,
    readonly lines: readonly string[],
    gaps: readonly Gap[],
    private readonly mask: (text: string) => string,
  ) {
    this.text = lines.join('\n')
    for (const line of lines) this.starts.push(this.starts.at(-1)! + line.length + 1)
    this.colours = coloursOf(this.text, file.endsWith('x'))
    this.marks = new Uint8Array(this.text.length)
    const offsetOf = (line: number, column: number): number => (this.starts[line - 1] ?? Infinity) + column - 1
    for (const [line, column, endLine] of gaps)
      if (!endLine) this.marks.fill(2, offsetOf(line, column), offsetOf(line, column) + 'if'.length)
    for (const [line, column, endLine, endColumn] of gaps)
      if (endLine) this.marks.fill(1, offsetOf(line, column), offsetOf(endLine, endColumn!))
  }

  /** Runs of characters that look alike, between two offsets. */
  private runs(start: number, end: number): Content[] {
    const { text, colours, marks } = this
    const runs: Content[] = []
    for (let from = start, to = start; from < end; from = to) {
      while (to < end && colours[to] === colours[from] && marks[to] === marks[from]) to++
      const piece = text.slice(from, to)
      const coloured = colours[from]
        ? markup`<span class="${String.fromCharCode(colours[from])}">${piece}</span>`
        : piece
      runs.push(marks[from] ? markup`<mark title="${GAP_TITLES[marks[from]]}">${coloured}</mark>` : coloured)
    }
    return runs
  }

  /** One line. Of a long one, the part round `column`. */
  line(number: number, { id, isHere, column = 1 }: { id?: string; isHere?: boolean; column?: number } = {}): Markup {
    const whole = this.lines[number - 1]
    const indent = whole.length - whole.trimStart().length
    const from = column > MAX_LINE ? column - MAX_LINE / 4 : 0
    const to = Math.min(whole.length, from + MAX_LINE)
    const start = this.starts[number - 1]
    const shown = whole.slice(from, to)
    const masked = this.mask(shown)
    const content =
      masked === shown
        ? [shown.slice(0, from > 0 ? 0 : indent), this.runs(start + Math.max(from, indent), start + to)]
        : masked
    const anchor = id !== undefined && markup` id="${id}"`
    return markup`<span class="line${isHere && ' here'}" data-line="${number}"${anchor}>${from > 0 && '…'}${content}${to < whole.length && '…'}</span>`
  }
}
