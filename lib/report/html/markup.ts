import { showable } from '../../generate/shapes/print.js'

/** HTML that we wrote. Anything else that goes into `markup` is text, and is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[]

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source
  if (typeof content === 'object') return content.map(sourceOf).join('')
  if (content === false || content === undefined) return ''
  return showable(String(content)).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

export const markup = (pieces: TemplateStringsArray, ...contents: readonly Content[]): Markup =>
  new Markup(pieces.map((piece, index) => piece.replace(/\n */g, '') + sourceOf(contents[index])).join(''))

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`
