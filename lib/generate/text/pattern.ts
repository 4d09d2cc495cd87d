import { type AST, RegExpParser, visitRegExpAST } from '@eslint-community/regexpp'
import { type Draw, MAX_LENGTH } from '../shapes/draw.js'
import { tryOr } from '../shapes/errors.js'
import type { TextSource } from '../shapes/text.js'

interface Attempt {
  readonly draw: Draw
  readonly groups: Map<AST.Node, string>
  /** Text that a lookahead wants to see, and that wide character classes then lean towards. */
  wanted: string[]
}

/** A piece of a pattern, with the least and greatest length that it matches. */
interface Piece {
  readonly min: number
  readonly max: number
  /** How many texts it matches, up to `PLENTY`. */
  readonly variety: number
  readonly write: (attempt: Attempt, length: number) => string
  /** Goes through its texts, up to a length. */
  readonly every: (max: number) => Iterable<string>
}

/** A branch with this many texts is drawn as often as any with more. */
const PLENTY = 1000
/** Branches that suit the length drawn are passed over, most of the time, if the others can make this many times more. */
const OUTWEIGHS = 50

const varietyOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, { variety }) => sum + variety, 0)

function pickByVariety(pieces: readonly Piece[], draw: Draw): Piece {
  let roll = draw.below(varietyOf(pieces))
  return pieces.find(({ variety }) => (roll -= variety) < 0) ?? pieces[0]
}

function* everyOfSequence(pieces: readonly Piece[], max: number, from = 0): Iterable<string> {
  if (from === pieces.length) return yield ''
  for (const rest of everyOfSequence(pieces, max - pieces[from].min, from + 1))
    for (const first of pieces[from].every(max - rest.length)) yield first + rest
}

const ASCII = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index))
const BEYOND = Array.from('\t\n\réÉñßøжЖλΩ中あ한אب٣€→\u0301\u00a0😀🎉')
const EMPTY: Piece = { min: 0, max: 0, variety: 1, write: () => '', every: () => [''] }

function namedCharacters(node: AST.Node): string[] {
  const found: string[] = []
  visitRegExpAST(node, {
    onCharacterEnter: ({ value }) => found.push(String.fromCodePoint(value)),
    onCharacterClassRangeEnter: ({ min, max }) => {
      for (const share of [0.2, 0.5, 0.8])
        found.push(String.fromCodePoint(Math.round(min.value + (max.value - min.value) * share)))
    },
  })
  return found
}

/** The engine itself says which characters a class holds, so negation, properties and flags need no code here. */
function oneOf(node: AST.Node, flags: string): Piece {
  const test = new RegExp(`^(?:${node.raw})$`, flags)
  const matching = (characters: Iterable<string>): string[] =>
    [...new Set(characters)].filter((each) => test.test(each))
  let all = matching([...ASCII, ...namedCharacters(node), ...BEYOND])
  if (all.length === 0) all = matching(Array.from({ length: 0xd000 }, (_, code) => String.fromCharCode(code)))
  const kinds = [/[a-z]/, /[a-z]/, /[A-Z]/, /\d/].map((kind) => all.filter((each) => kind.test(each)))
  const pools = [all, ...kinds.filter((kind) => kind.length > 0)]
  return {
    min: 1,
    max: 1,
    variety: all.length,
    every: (max) => (max >= 1 ? all : []),
    write: (attempt) => {
      const index = attempt.wanted.length > 0 ? attempt.wanted.findIndex((each) => test.test(each)) : -1
      if (index >= 0 && attempt.draw.chance(0.7)) return attempt.wanted.splice(index, 1)[0]
      return attempt.draw.pick(attempt.draw.pick(pools)) ?? ''
    },
  }
}

/** Shares a length out among pieces: each takes what leaves the later ones able to make up the rest. */
function sequence(pieces: readonly Piece[]): Piece {
  const min = pieces.reduce((sum, piece) => sum + piece.min, 0)
  const bounded = pieces.reduce((sum, piece) => sum + (piece.max === Infinity ? 0 : piece.max), 0)
  const lastEndless = pieces.findLastIndex((piece) => piece.max === Infinity)
  return {
    min,
    max: lastEndless >= 0 ? Infinity : bounded,
    variety: pieces.reduce((product, { variety }) => Math.min(PLENTY, product * variety), 1),
    every: (max) => everyOfSequence(pieces, max),
    write: (attempt, length) => {
      let [text, laterMin, laterMax] = ['', min, bounded]
      for (const [index, piece] of pieces.entries()) {
        laterMin -= piece.min
        laterMax -= piece.max === Infinity ? 0 : piece.max
        const left = length - text.length
        const low = Math.min(piece.max, Math.max(piece.min, index < lastEndless ? 0 : left - laterMax))
        text += piece.write(attempt, attempt.draw.nextInt(low, Math.max(low, Math.min(piece.max, left - laterMin))))
      }
      return text
    },
  }
}

function alternatives(node: { alternatives: AST.Alternative[] }, flags: string): Piece {
  const all = node.alternatives.map(({ elements }) => sequence(elements.map((element) => compile(element, flags))))
  const modest = all.filter(({ min }) => min <= MAX_LENGTH)
  const pieces = modest.length > 0 ? modest : all
  return {
    min: Math.min(...pieces.map((piece) => piece.min)),
    max: Math.max(...pieces.map((piece) => piece.max)),
    variety: Math.min(PLENTY, varietyOf(pieces)),
    *every(max) {
      for (const piece of pieces) yield* piece.every(max)
    },
    write: (attempt, length) => {
      if (pieces.length === 1) return pieces[0].write(attempt, length)
      const { draw } = attempt
      const fitting = pieces.filter((piece) => piece.min <= length && length <= piece.max)
      const isRare = fitting.length === 0 || (varietyOf(fitting) * OUTWEIGHS < varietyOf(pieces) && draw.chance(0.8))
      return pickByVariety(isRare ? pieces : fitting, draw).write(attempt, length)
    },
  }
}

function repeated(node: AST.Quantifier, flags: string): Piece {
  const piece = compile(node.element, flags)
  if (piece.min > MAX_LENGTH && node.min === 0) return EMPTY
  // A part that may be empty need not be written as often as it is asked for.
  const least = piece.min === 0 ? 0 : node.min
  return {
    min: piece.min * node.min,
    max: piece.max === 0 || node.max === 0 ? 0 : piece.max * node.max,
    variety: Math.min(PLENTY, piece.variety ** Math.min(node.max, PLENTY) + Math.min(node.max - node.min, 4)),
    *every(max) {
      for (let count = least; count <= Math.min(node.max, max, PLENTY); count++)
        yield* everyOfSequence(Array<Piece>(count).fill(piece), max)
    },
    write: (attempt, length) => {
      const fewest = Math.min(
        node.max,
        Math.max(least, Math.ceil(length / (piece.max || Infinity)), length > 0 ? 1 : 0),
      )
      const most = Math.max(fewest, Math.min(node.max, Math.floor(length / (piece.min || 1))))
      return sequence(Array<Piece>(attempt.draw.nextInt(fewest, most)).fill(piece)).write(attempt, length)
    },
  }
}

type Compilers = { [Type in AST.Element['type']]: (node: Extract<AST.Element, { type: Type }>, flags: string) => Piece }

const compilers: Compilers = {
  Character: ({ value }, flags) => {
    const character = String.fromCodePoint(value)
    const forms =
      flags.includes('i') && value < 128 ? [character, character.toUpperCase(), character.toLowerCase()] : [character]
    const { length } = character
    return { min: length, max: length, variety: 1, every: () => new Set(forms), write: ({ draw }) => draw.pick(forms) }
  },
  CharacterClass: oneOf,
  CharacterSet: oneOf,
  ExpressionCharacterClass: oneOf,
  Group: alternatives,
  Quantifier: repeated,
  CapturingGroup: (node, flags) => {
    const piece = alternatives(node, flags)
    return { ...piece, write: (attempt, length) => attempt.groups.set(node, piece.write(attempt, length)).get(node)! }
  },
  Backreference: ({ resolved }) => ({ ...EMPTY, write: ({ groups }) => groups.get([resolved].flat()[0]) ?? '' }),
  Assertion: (node, flags) => {
    if (node.kind !== 'lookahead' || node.negate) return EMPTY
    const piece = alternatives(node, flags)
    return {
      ...EMPTY,
      write: (attempt) => (attempt.wanted.push(...Array.from(piece.write({ ...attempt, wanted: [] }, piece.min))), ''),
    }
  },
}

const compile = (node: AST.Element, flags: string): Piece => compilers[node.type](node as never, flags)

export interface PatternSource {
  /** Text that most likely matches. Assertions are only aimed at, so the caller tests the result. */
  readonly write: TextSource
  readonly every: Piece['every']
  readonly min: number
  readonly max: number
  readonly anchoredStart: boolean
  readonly anchoredEnd: boolean
}

export function syntaxOf({ source, flags }: RegExp): AST.Pattern {
  const options = { unicode: flags.includes('u'), unicodeSets: flags.includes('v') }
  return new RegExpParser().parsePattern(source, 0, source.length, options)
}

export function patternSource(expression: RegExp): PatternSource {
  const pattern = syntaxOf(expression)
  const piece = alternatives(pattern, expression.flags.replace(/[gyd]/g, ''))
  const anchored = (kind: string): boolean =>
    pattern.alternatives.some(({ elements }) =>
      elements.some((each) => each.type === 'Assertion' && each.kind === kind),
    )
  return {
    min: piece.min,
    max: piece.max,
    every: piece.every,
    anchoredStart: anchored('start'),
    anchoredEnd: anchored('end'),
    write: (draw, min, max) => {
      const low = Math.min(piece.max, Math.max(min, piece.min))
      const high = Math.max(low, Math.min(max, piece.max))
      const length = draw.length(low, high, high - low < 64 ? high - low : Math.ceil(draw.settings.size * 1.5))
      return piece.write({ draw, groups: new Map(), wanted: [] }, length)
    },
  }
}

export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')

/** A pattern as schemas write it: Unicode-aware, unless its escapes are only legal without that flag. */
export const parsePattern = (source: string): RegExp => tryOr(() => new RegExp(source, 'u')) ?? new RegExp(source)
