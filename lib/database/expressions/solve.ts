import { entryOf } from '../../generate/descriptors/codec.js'
import type { Random } from '../../generate/shapes/random.js'
import { MIRRORED, stripped } from './bounds.js'
import { evaluate, numberOf, truthOf } from './evaluate.js'
import { type Call, call, columnsIn, type Expression, termsOf, type Value } from './expression.js'

/** A row as the solver may change it. */
export interface Draft {
  readonly random: Random
  readonly valueOf: (column: string) => Value
  /** False if the column may not be given that value. */
  readonly set: (column: string, value: Value) => boolean
  /** Asks for the column to be drawn again. */
  readonly redraw: (column: string) => void
  /** A usual distance between two values of a column. */
  readonly stepOf: (column: string) => number
}

const NEGATED: Record<string, string> = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '=': '<>', '<>': '=' }
const EMPTY_JSON: Record<string, unknown> = { array: [], object: {}, string: '', number: 0, boolean: false }

const columnAt = (expression: Expression): string | undefined => (stripped(expression) as { column?: string }).column

type Comparison = readonly [operator: string, own: Expression, other: Expression]

/** By the call on one side of a comparison: what it then takes of one of its arguments. */
const INVERSES: Record<
  string,
  (args: readonly Expression[], operator: string, other: Expression, draft: Draft) => Comparison
> = {
  '+': ([a, b], operator, other, { random }) =>
    random.chance(0.5) ? [operator, a, call('-', other, b)] : [operator, b, call('-', other, a)],
  '-': ([a, b], operator, other, { random }) =>
    random.chance(0.7) ? [operator, a, call('+', other, b)] : [MIRRORED[operator], b, call('-', a, other)],
  '%': ([a, b], operator, other) => [operator, a, call('+', call('-', a, call('%', a, b)), call('+', b, other))],
  jsonb_typeof: ([json], operator, other, { valueOf }) => [
    operator,
    json,
    { value: { json: entryOf(EMPTY_JSON, evaluate(other, valueOf) as string) } },
  ],
}

/** Moves one side of a comparison, if that is a column, to where the other side needs it. */
function moveSide(operator: string, own: Expression, other: Expression, draft: Draft): boolean {
  const [column, bound] = [columnAt(own), evaluate(other, draft.valueOf)]
  const inverse = 'call' in own ? entryOf(INVERSES, own.call.replace(/^json_/, 'jsonb_')) : undefined
  if (inverse) return moveSide(...inverse((own as Call).args, operator, other, draft), draft)
  if (column === undefined || bound === undefined || operator === '<>') return false
  if (operator === '=') return draft.set(column, bound)
  const [current, opposite] = [draft.valueOf(column), columnAt(other)]
  if (typeof current === 'string' && opposite !== undefined)
    return draft.set(column, bound) && draft.set(opposite, current)
  const distance = draft.stepOf(column) * (operator.startsWith('<') ? -1 : 1)
  return numberOf(bound) !== undefined && draft.set(column, numberOf(bound)! + distance)
}

function comparison({ call: name, args: [left, right] }: Call, wanted: boolean, draft: Draft): boolean {
  const operator = wanted ? name : NEGATED[name]
  const sides = [left, right].map((side) => evaluate(side, draft.valueOf))
  if (sides.every((side) => typeof side === 'boolean') && /^(=|<>)$/.test(operator)) {
    const moved = draft.random.below(2)
    return meet([left, right][moved], sides[1 - moved] === (operator === '='), draft)
  }
  const moves = [
    (): boolean => moveSide(operator, left, right, draft),
    (): boolean => moveSide(MIRRORED[operator], right, left, draft),
  ]
  return (draft.random.chance(0.8) ? moves : moves.toReversed()).some((move) => move())
}

function junction(expression: Call, wanted: boolean, draft: Draft): boolean {
  const terms = termsOf(expression, expression.call as 'and' | 'or')
  const needsAll = wanted === (expression.call === 'and')
  return (needsAll ? terms : [draft.random.pick(terms)]).map((term) => meet(term, wanted, draft)).every(Boolean)
}

type Solver = (expression: Call, wanted: boolean, draft: Draft) => boolean

const SOLVERS: Record<string, Solver> = {
  and: junction,
  or: junction,
  not: ({ args: [inner] }, wanted, draft) => meet(inner, !wanted, draft),
  same: ({ args: [own, other] }, wanted, draft) => wanted && moveSide('=', own, other, draft),
  in: ({ args: [own, list] }, wanted, draft) =>
    wanted && 'value' in list && moveSide('=', own, { value: draft.random.pick(list.value as Value[]) }, draft),
  '<@': ({ args: [own, list] }, wanted, draft) =>
    wanted && 'value' in list && moveSide('=', own, { value: [draft.random.pick(list.value as Value[])] }, draft),
  json_valid: ({ args: [own] }, wanted, draft) => wanted && moveSide('=', own, { value: '{}' }, draft),
  case: ({ args }, wanted, draft) => {
    const taken = args.findIndex((each, at) => at % 2 === 0 && at < args.length - 1 && evaluate(each, draft.valueOf))
    const result = args[taken < 0 ? args.length - 1 : taken + 1]
    return 'call' in result && meet(result, wanted, draft)
  },
  ...Object.fromEntries(Object.keys(NEGATED).map((operator) => [operator, comparison])),
}

/** For a form that no solver knows, such as a count of nulls: one of its columns changes at random. */
function shake(expression: Expression, wanted: boolean, draft: Draft): boolean {
  const columns = columnsIn(expression)
  const column = draft.random.pick(columns)
  if (column === undefined) return false
  const mayClear = columns.length > 1 && draft.valueOf(column) !== null && draft.random.chance(0.7)
  if (mayClear && draft.set(column, null)) return truthOf(evaluate(expression, draft.valueOf)) === wanted
  draft.redraw(column)
  return false
}

/** Changes a row so that a condition comes nearer to being true, or false. It says whether it got there. */
export function meet(expression: Expression, wanted: boolean, draft: Draft): boolean {
  const truth = truthOf(evaluate(expression, draft.valueOf))
  if (truth !== !wanted) return true
  if ('column' in expression) return draft.set(expression.column, wanted)
  const isSolved = 'call' in expression && entryOf(SOLVERS, expression.call)?.(expression, wanted, draft)
  const isJunction = 'call' in expression && /^(and|or|not)$/.test(expression.call)
  return isSolved || (!isJunction && shake(expression, wanted, draft))
}
