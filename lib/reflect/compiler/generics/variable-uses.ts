import { type Signature, type Type, TypeFlags, TypeFormatFlags } from 'typescript/sync'
import { declarationOf } from '../program/symbols.js'
import { type Reading, typeArgumentsOf } from '../types/reading.js'
import { isOptional, parameterNode } from '../types/signatures.js'
import { mentions } from './type-arguments.js'

/** The part of a signature that callers supply: its parameters, and those of the functions that it returns. */
export function inputsOf(signature: Signature, { checker }: Reading, depth = 0): string {
  const types = [...signature.getParameters(), signature.getThisParameter() ?? []]
    .flat()
    .map((symbol) => checker.getTypeOfSymbol(symbol))
  const later = depth < 3 ? signature.getReturnType().getCallSignatures() : []
  const own = types.map((type) => checker.typeToString(type, undefined, TypeFormatFlags.NoTruncation))
  return [...own, ...later.map((each) => inputsOf(each, { checker } as Reading, depth + 1))].join(' ')
}

/** Whether a result's type is worked out from type variables, as `Pick<T, K>` and conditional types are. */
export function isComputed(type: Type, reading: Reading, depth = 0): boolean {
  const isPlain = /^(Partial|Readonly|Required)$/.test(type.getAliasSymbol()?.name ?? '')
  const isMapped = type.isMappedType() && !isPlain && type.getProperties().length + type.getIndexInfos().length === 0
  if (
    isMapped ||
    type.flags & TypeFlags.Conditional ||
    (/^(Pick|Omit|Record)$/.test(type.getAliasSymbol()?.name ?? '') &&
      type.getAliasTypeArguments()[0]?.flags !== TypeFlags.String)
  )
    return true
  const parts = [
    ...(type.isUnionType() || type.isIntersectionType() ? type.getTypes() : typeArgumentsOf(reading.checker, type)),
    ...type.getAliasTypeArguments(),
    ...type.getCallSignatures().map((signature) => signature.getReturnType()),
  ]
  return (
    (type.isMappedType() && !type.getAliasSymbol()) ||
    (depth < 4 && parts.some((part) => isComputed(part, reading, depth + 1)))
  )
}

export function inferredFrom(
  signature: Signature,
  names: readonly string[],
  aliases: readonly string[],
  { checker }: Reading,
): number[][] {
  const symbols = signature.getParameters()
  const textOf = (type: Type): string => checker.typeToString(type, undefined, TypeFormatFlags.NoTruncation)
  const [result, ...params] = [signature.getReturnType(), ...checker.getTypeOfSymbol(symbols)].map(textOf)
  // The compiler infers nothing through such an alias, nor from the text that a `T | string` gets.
  const isDirect = (position: number): boolean =>
    !/^(string \| \w+|\w+ \| string)( \| undefined)?$/.test(params[position]) &&
    !['Partial', ...aliases].some((alias) => params[position].startsWith(`${alias}<`))
  return names
    .filter((name) => mentions(result, name))
    .map((name) => [...params.keys()].filter((position) => mentions(params[position], name)))
    .filter((positions) => positions.length > 0)
    .map((positions) => positions.filter(isDirect))
    .filter((positions) => positions.every((position) => isOptional(parameterNode(symbols[position]))))
}

/** The aliases among a signature's parameters that go through the members of their argument, whatever it is. */
export const shapeAliasesIn = (signature: Signature, { checker }: Reading): string[] =>
  signature
    .getParameters()
    .map((param) => checker.getTypeOfSymbol(param))
    .flatMap((type) => [type, ...typeArgumentsOf(checker, type)])
    .flatMap((type) => type.getAliasSymbol() ?? [])
    .filter((alias) => /^(?![^]* extends .*\s\?)[^]*(keyof |Partial<)/.test(declarationOf(alias)?.getText() ?? ''))
    .map(({ name }) => name)
