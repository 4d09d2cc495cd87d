import type { Node, TypeParameterDeclaration } from 'typescript/ast'
import { type Checker, type Type, TypeFlags, TypeFormatFlags, type TypeParameter } from 'typescript/sync'
import { escapePattern } from '../../../generate/text/pattern.js'
import { declarationOf } from '../program/symbols.js'
import { typeArgumentsOf } from '../types/reading.js'

/** The type variables of a signature or a class, as source text. */
export interface Variable {
  readonly name: string
  readonly constraint: string | undefined
  /** Its default, if that says more than its constraint. */
  readonly usual?: string
  /** It is a union of objects and primitives, and the first candidate would always be one of the primitives. */
  readonly isMixed?: boolean
  /** Its constraint is a table of anything, or a list of those. */
  readonly isOpen?: boolean
  /** The code takes its values for objects. */
  readonly isShape?: boolean
}

const VALUES = ['number', 'string', '{ id: number; name: string }']
const OBJECTS = [
  '{ id: number; name: string }',
  '{ a: number; b: string; c: boolean }',
  '{ x: number; y: number; tags: string[] }',
]
const KEYS = ['"key"', '"other"', '"total"']
const LISTS = ['number[]', 'string[]', '{ id: number; name: string }[]']
const FUNCTIONS = ['(a: number) => number', '(a: string) => string', '(a: number, b: number) => boolean']

/** The members of a union as a tuple, so that a type variable can be one key and not all of them. */
export const MEMBERS_OF = `
type __ArbitypeIf<T, Constraint, Else> = [T] extends [Constraint] ? T : Else;
type __ArbitypeLast<U> = (U extends unknown ? (f: () => U) => void : never) extends (f: infer I) => void ? (I extends () => infer L ? L : never) : never;
type __ArbitypeMembers<U, All extends unknown[] = []> = [U] extends [never] ? All : All['length'] extends 24 ? All : __ArbitypeMembers<Exclude<U, __ArbitypeLast<U>>, [__ArbitypeLast<U>, ...All]>;
type __ArbitypeNth<U, N extends string, M extends string> = [U] extends [never] ? never : __ArbitypeMembers<U> extends infer All extends unknown[] ? (N extends keyof All ? All[N] : M extends keyof All ? All[M] : All[0]) : never;
`

const isOpenTable = (type: Type): boolean =>
  type.isObjectType() &&
  type
    .getIndexInfos()
    .some(
      ({ keyType, valueType }) =>
        keyType.flags & TypeFlags.String && valueType.flags & (TypeFlags.Any | TypeFlags.Unknown),
    )

export function variablesOf(
  checker: Checker,
  parameters: readonly TypeParameter[],
  home: Node | undefined,
): Variable[] {
  return parameters.map((parameter) => {
    const constraint = checker.getConstraintOfTypeParameter(parameter)
    const members = constraint?.isUnionType() ? constraint.getTypes() : []
    const usual = (
      declarationOf(parameter.getSymbol()!) as TypeParameterDeclaration | undefined
    )?.defaultType?.getText()
    return {
      usual: constraint && !/^(any|unknown|never|\{\})$/.test(usual ?? '') ? usual : undefined,
      isOpen: constraint && !usual && [constraint, ...typeArgumentsOf(checker, constraint)].some(isOpenTable),
      isMixed: new Set(members.map((member) => member.isObjectType())).size > 1,
      name: parameter.getSymbol()!.name,
      constraint: constraint && checker.typeToString(constraint, home, TypeFormatFlags.NoTruncation),
    }
  })
}

export const mentions = (text: string, name: string, before = '', after = ''): boolean =>
  new RegExp(`${before}(?<![\\w$.])${escapePattern(name)}(?![\\w$])${after}`).test(text)

/** Whether a function takes a type variable's values apart or joins them, and never asks what they are. */
export function isShapeIn(code: string, name: string, aliases: readonly string[]): boolean {
  const shapes = ['Partial', 'Required', 'Omit', 'Pick', ...aliases.map(escapePattern)].join('|')
  if (mentions(code, name, `((${shapes})<|[^&]& )`) || mentions(code, name, '', ' &(?!&)')) return true
  const params = Array.from(
    code.matchAll(new RegExp(`([\\w$]+)\\??: ${escapePattern(name)}(?=[,)\\n]| =[^>])`, 'g')),
    ([, param]) => param,
  )
  const isTakenApart = (param: string): boolean =>
    mentions(code, param, '(Object\\.(keys|values|entries|assign)\\([^)]*| in )') ||
    new RegExp(`\\{[^{}[(]*\\.\\.\\.${escapePattern(param)}(?![\\w$.])`).test(code)
  return params.some((param) => isTakenApart(param) && !mentions(code, param, '(typeof |is[A-Z]\\w*\\()'))
}

const isKey = ({ constraint }: Variable): boolean => constraint !== undefined && /^keyof |^"/.test(constraint)

/** With this choice, a variable that nothing constrains is `unknown`, and one for tables of anything is its constraint. */
const OPEN_CHOICE = 3

/** How many choices of type arguments to try. Each key of a record is a case of its own. */
const choiceCount = (variables: readonly Variable[]): number =>
  variables.length === 0
    ? 1
    : variables.some(isKey)
      ? 8
      : variables.some(({ constraint, isOpen }) => constraint === undefined || isOpen)
        ? OPEN_CHOICE + 1
        : OPEN_CHOICE

export const choicesOf = (variables: readonly Variable[]): number[] => [...Array(choiceCount(variables)).keys()]

/** With this choice, each variable has its default, as in `new Emitter()`. */
const DEFAULT_CHOICE = 8

export const classChoicesOf = (variables: readonly Variable[]): number[] => [
  ...choicesOf(variables),
  ...(variables.some(({ usual }) => usual) ? [DEFAULT_CHOICE] : []),
]

/**
 * A type alias for each variable. The compiler picks the first candidate that meets the constraint, or else the
 * constraint itself. `usage` is the text in which the variables are used, and `inputs` its part that callers supply.
 */
export function aliasesFor(variables: readonly Variable[], choice: number, usage: string, inputs = usage): string[] {
  const constraints = variables.map(({ constraint }) => constraint ?? '').join(' ')
  return variables.map((variable, position) => {
    const { name, constraint } = variable
    if (choice === DEFAULT_CHOICE && variable.usual) return `type ${name} = ${variable.usual};`
    const pick = (pool: readonly string[]): string[] =>
      pool.map((_, index) => pool[(choice + position + index) % pool.length])
    const isIndexed =
      variable.isShape || mentions(`${usage} ${constraints}`, name, 'keyof ') || mentions(usage, name, '', '\\[(?!\\])')
    // A variable that no input mentions is the caller's claim about the result, which nothing can check.
    if (!mentions(`${inputs} ${constraints}`, name)) return `type ${name} = ${constraint ?? 'any'};`
    if (constraint === undefined && !isIndexed && choice === OPEN_CHOICE) return `type ${name} = unknown;`
    if (variable.isOpen && choice === OPEN_CHOICE) return `type ${name} = ${constraint};`
    if (constraint === undefined) return `type ${name} = ${pick(isIndexed ? OBJECTS : VALUES)[0]};`
    const nth = `__ArbitypeNth<${constraint}, '${choice}', '${choice % 3}'>`
    if (isKey(variable) || mentions(usage, name, '\\[', '\\]')) return `type ${name} = ${nth};`
    if (mentions(constraint, name)) return `type ${name} = ${constraint};`
    // The compiler infers a literal for a variable that names a key of the result.
    const keys = mentions(usage, name, ' in [^\\]]*') ? pick(KEYS) : []
    const candidates = [
      ...keys,
      ...(variable.isMixed && choice % 2 === 1 ? [`Extract<${constraint}, object>`] : []),
      ...(isIndexed ? [] : pick(VALUES)),
      ...pick(OBJECTS),
      ...pick(LISTS),
      ...pick(FUNCTIONS),
    ]
    // A union that depends on another variable, such as the paths of an object, is met by one member in a real call.
    const isDependent = variables.some((other) => mentions(constraint, other.name))
    // Written in place, a conditional type would leave its result marked as generic, and a record of it without keys.
    const first = candidates.reduceRight(
      (others, candidate) => `__ArbitypeIf<${candidate}, ${constraint}, ${others}>`,
      isDependent ? nth : constraint,
    )
    return `type ${name} = ${first};`
  })
}

/** A choice as source text, if the compiler would not infer it: from two unlike values it does not infer `unknown`. */
export function writtenArguments(
  variables: readonly Variable[],
  aliases: readonly string[],
  inputs: string,
  usage: string,
): string | undefined {
  const chosen = variables.map(({ name, constraint }) =>
    constraint === undefined
      ? (aliases.find((alias) => alias.startsWith(`type ${name} = `))?.slice(`type ${name} = `.length, -1) ?? 'any')
      : 'any',
  )
  const isHidden = ({ name }: Variable, index: number): boolean =>
    chosen[index] === 'unknown' && mentions(inputs, name, '', `.*\\b${escapePattern(name)}\\b`)
  return variables.some(isHidden) || usage.includes('NoInfer<') ? `<${chosen.join(', ')}>` : undefined
}
