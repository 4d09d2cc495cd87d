/** What expressions compute with. A moment is a number of milliseconds. Undefined is what we can't work out. */
export type Value = string | number | boolean | null | undefined | readonly unknown[] | { readonly json: unknown }

/** A part of a check, an index or a default. Every operator is a call, under one name for all dialects. */
export type Expression = Constant | Reference | Call

export interface Constant {
  readonly value: Value
}
export interface Reference {
  readonly column: string
}
export interface Call {
  readonly call: string
  readonly args: readonly Expression[]
}

export const call = (name: string, ...args: Expression[]): Call => ({ call: name, args })

export const partsOf = (expression: Expression): Expression[] => [
  expression,
  ...('call' in expression ? expression.args.flatMap(partsOf) : []),
]

export const columnsIn = (...expressions: Expression[]): string[] => [
  ...new Set(expressions.flatMap(partsOf).flatMap((part) => ('column' in part ? part.column : []))),
]

/** The operands of a chain of `and` or of `or`. */
export const termsOf = (expression: Expression, name: 'and' | 'or'): Expression[] =>
  'call' in expression && expression.call === name
    ? expression.args.flatMap((each) => termsOf(each, name))
    : [expression]
