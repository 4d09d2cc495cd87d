// The problems of github.com/jlink/shrinking-challenge, written from their descriptions.
import type { Descriptor } from 'arbitype'
import * as fc from 'fast-check'
import * as t from 'io-ts'

export interface Problem {
  readonly descriptors: readonly Descriptor[]
  /** The same arguments, written by hand. */
  readonly arbitraries: readonly fc.Arbitrary<unknown>[]
  readonly holds: (...args: never[]) => boolean
  readonly isSmallest: (...args: never[]) => boolean
}

type Expression = number | ['+' | '/', Expression, Expression]

const Expression: t.Mixed = t.recursion('Expression', () =>
  t.union([
    t.Int,
    t.tuple([t.literal('+'), Expression, Expression]),
    t.tuple([t.literal('/'), Expression, Expression]),
  ]),
)
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { depthSize: 'small' },
    fc.integer(),
    fc.tuple(fc.constantFrom('+', '/'), tie('expression'), tie('expression')),
  ),
}))

const dividesByLiteralZero = (e: Expression): boolean =>
  typeof e !== 'number' && ((e[0] === '/' && e[2] === 0) || dividesByLiteralZero(e[1]) || dividesByLiteralZero(e[2]))

function evaluate(e: Expression): number {
  if (typeof e === 'number') return e
  const [a, b] = [evaluate(e[1]), evaluate(e[2])]
  return e[0] === '+' ? a + b : b === 0 ? NaN : Math.trunc(a / b)
}

const oneOf =
  (...examples: unknown[][]) =>
  (...args: unknown[]): boolean =>
    examples.some((example) => JSON.stringify(example) === JSON.stringify(args))
const sum16 = (list: number[]): number => list.reduce((sum, n) => ((sum + n) << 16) >> 16, 0)
const list = { descriptors: [t.array(t.Int)], arbitraries: [fc.array(fc.integer())] }
const lists = { descriptors: [t.array(t.array(t.Int))], arbitraries: [fc.array(fc.array(fc.integer()))] }

const difference = (isWrong: (gap: number) => boolean, smallest: number[]): Problem => ({
  descriptors: [t.Int, t.Int],
  arbitraries: [fc.integer(), fc.integer()],
  holds: (a: number, b: number) => a < 10 || b < 1 || !isWrong(Math.abs(a - b)),
  isSmallest: oneOf(smallest),
})

export const problems: Record<string, Problem> = {
  reverse: {
    ...list,
    holds: (items: number[]) => String(items) === String(items.toReversed()),
    isSmallest: oneOf([[0, 1]]),
  },
  distinct: {
    ...list,
    holds: (items: number[]) => new Set(items).size < 3,
    isSmallest: oneOf([[0, 1, -1]], [[0, 1, 2]]),
  },
  deletion: {
    descriptors: [t.array(t.Int), t.Int],
    arbitraries: [fc.array(fc.integer()), fc.nat(10)],
    holds: (items: number[], index: number) =>
      !(index in items) || !items.toSpliced(items.indexOf(items[index]), 1).includes(items[index]),
    isSmallest: oneOf([[0, 0], 0]),
  },
  'nested lists': {
    ...lists,
    holds: (all: number[][]) => all.flat().length <= 10,
    isSmallest: oneOf([[Array(11).fill(0)]]),
  },
  'large union list': {
    ...lists,
    holds: (all: number[][]) => new Set(all.flat()).size <= 4,
    isSmallest: oneOf([[[0, 1, -1, 2, -2]]]),
  },
  'difference is zero': difference((gap) => gap === 0, [10, 10]),
  'difference is small': difference((gap) => gap >= 1 && gap <= 4, [10, 6]),
  'difference is one': difference((gap) => gap === 1, [10, 9]),
  coupling: {
    descriptors: [t.array(t.Int)],
    arbitraries: [fc.array(fc.nat(10))],
    holds: (items: number[]) =>
      items.some((n) => !(n in items)) || items.every((n, index) => n === index || items[n] !== index),
    isSmallest: oneOf([[1, 0]]),
  },
  calculator: {
    descriptors: [Expression],
    arbitraries: [expression],
    holds: (e: Expression) => dividesByLiteralZero(e) || !Number.isNaN(evaluate(e)),
    isSmallest: oneOf([['/', 0, ['+', 0, 0]]]),
  },
  bound5: {
    descriptors: Array(5).fill('int16[]'),
    arbitraries: Array(5).fill(fc.array(fc.integer({ min: -32_768, max: 32_767 }))),
    holds: (...all: number[][]) => all.some((items) => sum16(items) >= 256) || sum16(all.flat()) < 5 * 256,
    isSmallest: (...all: number[][]) => oneOf([-1, -32_768], [-32_768, -1])(...all.flat()),
  },
  'length list': {
    ...list,
    arbitraries: [fc.array(fc.nat(1000))],
    holds: (items: number[]) =>
      items.length > 100 || items.some((n) => n < 0 || n > 1000) || items.every((n) => n < 900),
    isSmallest: oneOf([[900]]),
  },
}
