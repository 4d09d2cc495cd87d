import type { Node } from 'typescript/ast'
import { type Checker, TypeFormatFlags, type TypeParameter } from 'typescript/sync'

/** The type variables of a signature or a class, as source text. */
export interface Variable {
  readonly name: string
  readonly constraint: string | undefined
  /** It is a union of objects and primitives, and the first candidate would always be one of the primitives. */
  readonly isMixed?: boolean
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

export function variablesOf(
  checker: Checker,
  parameters: readonly TypeParameter[],
  home: Node | undefined,
): Variable[] {
  return parameters.map((parameter) => {
    const constraint = checker.getConstraintOfTypeParameter(parameter)
    const members = constraint?.isUnionType() ? constraint.getTypes() : []
    return {
      isMixed: new Set(members.map((member) => member.isObjectType())).size > 1,
      name: parameter.getSymbol()!.name,
      constraint: constraint && checker.typeToString(constraint, home, TypeFormatFlags.NoTruncation),
    }
  })
}

export const mentions = (text: string, name: string, before = '', after = ''): boolean =>
  new RegExp(`${before}(?<![\\w$.])${name.replaceAll('$', '\\$')}(?![\\w$])${after}`).test(text)

const isKey = ({ constraint }: Variable): boolean => constraint !== undefined && /^keyof |^"/.test(constraint)

/** With this choice, a variable that nothing constrains is `unknown`. */
const OPEN_CHOICE = 3

/** How many choices of type arguments to try. Each key of a record is a case of its own. */
export const choiceCount = (variables: readonly Variable[]): number =>
  variables.length === 0
    ? 1
    : variables.some(isKey)
      ? 8
      : variables.some(({ constraint }) => constraint === undefined)
        ? OPEN_CHOICE + 1
        : OPEN_CHOICE

/**
 * A type alias for each variable. The compiler picks the first candidate that meets the constraint, or else the
 * constraint itself. `usage` is the text in which the variables are used, and `inputs` its part that callers supply.
 */
export function aliasesFor(variables: readonly Variable[], choice: number, usage: string, inputs = usage): string[] {
  const constraints = variables.map(({ constraint }) => constraint ?? '').join(' ')
  return variables.map((variable, position) => {
    const { name, constraint } = variable
    const pick = (pool: readonly string[]): string[] =>
      pool.map((_, index) => pool[(choice + position + index) % pool.length])
    const isIndexed = mentions(`${usage} ${constraints}`, name, 'keyof ') || mentions(usage, name, '', '\\[(?!\\])')
    // A variable that no input mentions is the caller's claim about the result, which nothing can check.
    if (!mentions(`${inputs} ${constraints}`, name)) return `type ${name} = ${constraint ?? 'any'};`
    if (constraint === undefined && !isIndexed && choice === OPEN_CHOICE) return `type ${name} = unknown;`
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
    chosen[index] === 'unknown' && mentions(inputs, name, '', `.*\\b${name.replaceAll('$', '\\$')}\\b`)
  return variables.some(isHidden) || usage.includes('NoInfer<') ? `<${chosen.join(', ')}>` : undefined
}
