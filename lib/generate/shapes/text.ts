import { type Draw, MAX_LENGTH } from './draw.js'
import { MISFIT, type Misfit, Shape } from './shape.js'
import type { Json } from './stored.js'

/** Proposes text whose length should lie within the bounds. */
export interface TextSource {
  (draw: Draw, min: number, max: number): string
  /** Goes through the texts that it can propose, up to a length. */
  readonly every?: (max: number) => Iterable<string>
  /** The lengths that its texts lie between. */
  readonly least?: number
  readonly most?: number
}

export type Characters = 'any' | 'printable' | 'ascii'

const UNWANTED: Record<Characters, RegExp | undefined> = {
  any: undefined,
  printable: /[\p{Cc}\p{Cs}]/u,
  ascii: /[^ -~]/,
}

export const CHARACTERS = Object.keys(UNWANTED)

const CHARACTERS_PER_PART = 4
const LOWER = 'abcdefghijklmnopqrstuvwxyz'
const DIGITS = '0123456789'
const ALPHANUMERIC = LOWER + LOWER.toUpperCase() + DIGITS
const PRINTABLE = `${ALPHANUMERIC} !"#$%&'()*+,-./:;<=>?@[\\]^_\`{|}~`
const FOREIGN = 'éüñßøİıçÅжДλΩ中文日本語한אبe\u0301\u00a0\u200b'
const WORDS = `${LOWER}    `
const ALPHABETS = [LOWER, LOWER, LOWER, WORDS, WORDS, ALPHANUMERIC, ALPHANUMERIC, PRINTABLE, PRINTABLE]
  .concat(DIGITS, 'ab', 'abc./-_ ,:', LOWER + FOREIGN, `${LOWER} \t\n`)
  .map((alphabet) => Uint16Array.from(alphabet, (letter) => letter.charCodeAt(0)))

const EDGES = ['', '', '', ' ', '0', '1', '-1', '1.5', 'a', 'A', '\n', '.', '/', '..', '%', '\\', '"', '*', '(', '$&']
EDGES.push(
  'null',
  'true',
  '{}',
  '[]',
  'a b',
  'a,b',
  'a=b',
  'a/b.c',
  '2024-02-29',
  'é',
  '😀',
  'a😀b',
  '\0',
  '\\"',
  '\r\n',
  '&amp;',
)
const RARE = ['constructor', '__proto__', 'toString', '\ud83d', 'a\udc00']
export const INHERITED_KEYS = [
  'constructor',
  'constructor',
  '__proto__',
  '__proto__',
  'toString',
  'valueOf',
  'hasOwnProperty',
]
const SURROGATE = /[\ud800-\udfff]/

export const countCodePoints = (text: string): number => (SURROGATE.test(text) ? Array.from(text).length : text.length)

/** A reused list of codes for each short length. Text made from one at a stroke is flat, and leaves no garbage. */
const SCRATCH = Array.from({ length: 65 }, (_, length) => Array.from(new Uint8Array(length)))

function letters(draw: Draw, length: number, alphabet: Uint16Array): string {
  if (length > 64)
    return Array.from({ length: Math.ceil(length / 64) }, (_, at) =>
      letters(draw, Math.min(64, length - at * 64), alphabet),
    ).join('')
  const codes = SCRATCH[length]
  const size = alphabet.length
  // One random number is enough for three letters.
  for (let index = 0, bits = 0; index < length; index++, bits >>= 10) {
    if (index % 3 === 0) bits = draw.step()
    codes[index] = alphabet[((bits & 1023) * size) >> 10]
  }
  return String.fromCharCode.apply(null, codes)
}

/** Mostly words and short phrases, with edges mixed in. */
export const everydayText: TextSource = (draw, min, max) => {
  const roll = draw.below(200)
  if (roll < 22) return draw.pick(roll < 20 ? EDGES : RARE)
  const least = min > 0 || max === 0 ? min : 1
  const length = draw.length(least, max, (draw.settings.size * 3 + 1) >> 1)
  return letters(draw, length, ALPHABETS[draw.below(ALPHABETS.length)])
}

/** For a file in UTF-8, which can't hold half of a surrogate pair. */
export const wellFormedText: TextSource = (draw, min, max) => everydayText(draw, min, max).toWellFormed()

const SHIFTS = [1, -1, 2, -2, 8, -8]

const EDITS: readonly ((cut: Record<'before' | 'span' | 'after' | 'word', string>, draw: Draw) => string)[] = [
  ({ before, span, after, word }) => before + span + after + word,
  ({ before, span, after, word }) => word + before + span + after,
  ({ before, span, after, word }) => before + word + span + after,
  ({ before, after, word }) => before + word + after,
  ({ before, after }) => before + after,
  ({ before, span, after }, draw) => before + span.repeat(2 + draw.below(3)) + after,
  ({ before, span, after }, draw) =>
    before + String.fromCharCode(Math.max(0, (span.charCodeAt(0) || 97) + draw.pick(SHIFTS))) + span.slice(1) + after,
]

function edit(text: string, draw: Draw): string {
  const at = draw.below(text.length + 1)
  const end = Math.min(text.length, at + 1 + (draw.chance(0.6) ? 0 : draw.below(text.length)))
  const word = draw.hints?.texts.length && draw.chance(0.6) ? draw.pick(draw.hints.texts) : draw.pick(PRINTABLE)
  const [before, span, after] = [text.slice(0, at), text.slice(at, end), text.slice(end)]

  const edited = draw.pick(EDITS)({ before, span, after, word }, draw)
  return edited.isWellFormed() ? edited : text + word
}

/** Letters from `a` come first, then digits and capitals, then the rest by code. */
function rankOf(code: number): number {
  const known = code < 128 ? SIMPLEST.indexOf(String.fromCharCode(code)) : -1
  return known >= 0 ? known : code + (code >= 0xd800 && code <= 0xdfff ? 0x10000 : 128)
}
const SIMPLEST = `${LOWER}${DIGITS}${LOWER.toUpperCase()} `

class TextShape extends Shape<string> {
  override readonly kind = 'text'

  constructor(
    readonly min: number,
    readonly max: number,
    private readonly source: TextSource,
    private readonly unwanted: RegExp | undefined,
  ) {
    super()
  }

  private get isFree(): boolean {
    return this.source === everydayText
  }

  override measure(): number {
    const { least = 0, most = Infinity } = this.source
    return this.min > Math.min(this.max, most) || least > Math.min(this.max, MAX_LENGTH) ? Infinity : 0
  }

  override leastParts(): number {
    return 1 + Math.max(this.min, this.source.least ?? 0) / CHARACTERS_PER_PART
  }

  /** Validators count either code units or code points, so both must be within the bounds. */
  override allows(text: string): boolean {
    return (
      text.length <= this.max && !this.unwanted?.test(text) && (this.min === 0 || countCodePoints(text) >= this.min)
    )
  }

  private propose(draw: Draw): string {
    if (draw.fuzzing.isOn && this.isFree) {
      if (draw.fuzzing.fewValues && draw.chance(0.9)) return draw.pick('abc')
      if (draw.chance(0.015)) return draw.pick(INHERITED_KEYS)
    }
    if (draw.hints?.write && draw.chance(0.7)) return draw.hints.write(draw, this.min, this.max)
    const roll = draw.below(100)
    if (roll < 12 && draw.texts.length > 0) {
      const earlier = draw.texts[draw.below(draw.texts.length)]
      return roll < 9 ? earlier : edit(earlier, draw)
    }
    if (!draw.hints?.texts.length || roll < 80) return this.source(draw, this.min, this.max)
    return roll < 92 ? draw.pick(draw.hints.texts) : edit(this.source(draw, this.min, this.max), draw)
  }

  draw(draw: Draw): string {
    for (let attempt = 0; attempt < 24; attempt++) {
      const text = this.propose(draw)
      if (!this.allows(text)) continue
      if (draw.texts.length < 64) draw.texts.push(text)
      return text
    }
    return letters(draw, this.min, ALPHABETS[0])
  }

  build(text: string): string {
    return text
  }

  save(text: string): Json {
    return text
  }

  load(json: Json): string | Misfit {
    return typeof json === 'string' && this.allows(json) ? json : MISFIT
  }

  simplest(): string {
    return 'a'.repeat(this.min)
  }

  override *every(): Iterable<string> {
    if (this.source.every) return yield* this.source.every(this.max)
    yield ''
    for (let length = Math.max(1, this.min); length <= this.max; length++) yield* spellings(PRINTABLE, length)
  }

  override *simpler(text: string): Iterable<string> {
    yield* [this.simplest(), 'a']
    const points = Array.from(text)
    for (const [start, count] of runs(points.length)) yield points.toSpliced(start, count).join('')
    yield text.replace(/[a-z]/g, 'a').replace(/[A-Z]/g, 'A').replace(/\d/g, '0')
    for (const point of new Set(points)) {
      if (text.indexOf(point) === text.lastIndexOf(point)) continue
      yield* ['', 'a', 'b', '0', 'A'].map((simple) => text.replaceAll(point, simple))
    }
    for (const [index, point] of points.entries()) {
      const rank = rankOf(point.charCodeAt(0))
      const lower = ['a', 'b', 'c', '0', '1', 'A', ' ', SIMPLEST[rank >> 1] ?? '!', SIMPLEST[rank - 1] ?? 'é']
      for (const simple of lower) if (rankOf(simple.charCodeAt(0)) < rank) yield points.with(index, simple).join('')
    }
  }

  override mutate(text: string, draw: Draw): string {
    return draw.chance(0.15) || text.length > 4096 ? this.draw(draw) : edit(text, draw)
  }

  override weigh(text: string, ranks: number[]): number {
    for (let index = 0; index < text.length; index++) ranks.push(rankOf(text.charCodeAt(index)))
    // Half of a pair weighs more than the pair, so that shrinking moves away from it.
    return 1 + text.length + (text.isWellFormed() ? 0 : 2)
  }

  override isExtreme(text: string): boolean {
    return !text.isWellFormed()
  }
}

/** Every text of a length over some letters. */
function* spellings(alphabet: string, length: number): Iterable<string> {
  for (let number = 0; number < alphabet.length ** length; number++) {
    const digitAt = (_: unknown, place: number): string =>
      alphabet[Math.floor(number / alphabet.length ** place) % alphabet.length]
    yield Array.from({ length }, digitAt).join('')
  }
}

/** Runs to delete from a sequence, as start and count: halves first, then quarters, then every pair and item. */
export function* runs(length: number): Iterable<readonly [number, number]> {
  for (let count = length; count >= 1; count = count > 4 ? count >> 1 : count - 1) {
    const stride = count <= 2 || length <= 12 ? 1 : count
    for (let start = length - count; start >= 0; start -= stride) yield [start, count]
  }
}

export const text = (min = 0, max = Infinity, source = everydayText, characters: Characters = 'any'): Shape =>
  new TextShape(Math.max(0, Math.ceil(min)), Math.floor(max), source, UNWANTED[characters])
