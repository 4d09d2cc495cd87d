import type { Rules } from '../../generate/registry/rules.js'
import type { Column as Whole } from '../catalogue.js'
import { numberOf } from './evaluate.js'
import { type Expression, termsOf, type Value } from './expression.js'
import { MATCHERS, patternsFor } from './patterns.js'

type Column = Pick<Whole, 'name' | 'type'>

/** What the checks say of one column alone. */
export interface Bounds {
  readonly rules: Rules
  /** It has one of these values. */
  readonly values?: readonly Value[]
  readonly isRequired?: boolean
}

export const MIRRORED: Record<string, string> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '=': '=', '<>': '<>' }
const LENGTHS = /^(length|char_length|character_length|octet_length|cardinality|array_length)$/

/** These leave a text as it is, if that is plain and of the right case. */
export const stripped = (expression: Expression): Expression =>
  'call' in expression && /^(cast|trim|btrim|lower|upper)$/.test(expression.call)
    ? stripped(expression.args[0])
    : expression

function countRules(unit: 'Length' | 'Items', operator: string, count: number): Rules {
  const least = operator === '>' ? count + 1 : /^(>=|=)$/.test(operator) ? count : undefined
  const most = operator === '<' ? count - 1 : /^(<=|=)$/.test(operator) ? count : undefined
  return { [`min${unit}`]: least, [`max${unit}`]: most }
}

const NUMBER_RULES: Record<string, keyof Rules> = {
  '>': 'exclusiveMinimum',
  '>=': 'minimum',
  '<': 'exclusiveMaximum',
  '<=': 'maximum',
}

function boundsIn(term: Expression, column: Column): Bounds | undefined {
  if (!('call' in term)) return undefined
  const isOwn = (part: Expression): boolean => (stripped(part) as { column?: string }).column === column.name
  const isNullTest = (part: Expression): boolean =>
    'call' in part && part.call === 'same' && isOwn(part.args[0]) && (part.args[1] as { value?: Value }).value === null
  if (term.call === 'not') return isNullTest(term.args[0]) ? { rules: {}, isRequired: true } : undefined
  if (term.call === 'or') {
    // A null passes any check, so `x is null or …` adds nothing.
    const ways = termsOf(term, 'or').filter((way) => !isNullTest(way))
    if (ways.length === 1) return { ...boundsOf(ways, column), isRequired: false }
    const lists = ways.map((way) => boundsOf([way], column).values)
    return lists.includes(undefined) ? undefined : { rules: {}, values: lists.flat() }
  }
  const isMirrored = term.args.length === 2 && 'value' in term.args[0] && term.call in MIRRORED
  const [subject, other] = isMirrored ? term.args.toReversed() : term.args
  const operator = isMirrored ? MIRRORED[term.call] : term.call
  if (!other || !('value' in other)) return undefined
  const { value } = other
  const { kind } = column.type
  if ('call' in subject && LENGTHS.test(subject.call) && isOwn(subject.args[0]) && typeof value === 'number')
    return { rules: countRules(kind === 'array' ? 'Items' : 'Length', operator, value) }
  if (!isOwn(subject)) return undefined
  if (operator === 'in' || operator === '=')
    return { rules: {}, values: operator === 'in' ? (value as Value[]) : [value] }
  if (kind === 'number' && operator in NUMBER_RULES) return { rules: { [NUMBER_RULES[operator]]: numberOf(value) } }
  if (operator === '<>' && value === '') return { rules: { minLength: 1 } }
  const pattern = MATCHERS.includes(operator) && typeof value === 'string' ? patternsFor(operator)(value) : undefined
  return pattern && { rules: { pattern: pattern.source } }
}

/** Of two patterns the first stands, and the check itself sees to the other. */
export function tightest(a: Rules, b: Rules): Rules {
  const both = Object.entries(b).flatMap(([name, bound]: [string, unknown]) => {
    const other = a[name as keyof Rules]
    if (typeof bound !== 'number' || typeof other !== 'number')
      return bound === undefined ? [] : [[name, other ?? bound]]
    return [[name, /min/i.test(name) ? Math.max(bound, other) : Math.min(bound, other)]]
  })
  return { ...a, ...(Object.fromEntries(both) as Rules) }
}

export function boundsOf(conditions: readonly Expression[], column: Column): Bounds {
  const all = conditions
    .flatMap((condition) => termsOf(condition, 'and'))
    .flatMap((term) => boundsIn(term, column) ?? [])
  const [first, ...others] = all.flatMap(({ values }) => (values ? [values] : []))
  return {
    rules: all.map(({ rules }) => rules).reduce(tightest, {}),
    values: first?.filter((value) => others.every((list) => list.includes(value))),
    isRequired: all.some(({ isRequired }) => isRequired),
  }
}
