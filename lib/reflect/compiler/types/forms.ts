import { SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { saveValue } from '../../../generate/shapes/stored.js'
import type { Primitive, TypeNode } from '../../graph/graph.js'
import { below } from '../program/exports.js'
import { readIntersection } from './intersections.js'
import { readObject } from './object-types.js'
import { readByKind, type Reading, unsupported } from './reading.js'
import { readTemplate } from './templates.js'

type Form = (type: Type, reading: Reading) => TypeNode

/** Known even to a project that lacks their declarations. */
const GLOBALS = /^(Buffer|URL|URLSearchParams|AbortSignal|AbortController|Blob|Headers|TextEncoder|TextDecoder)$/
/** A union of more literals than this is one node. */
const MANY_LITERALS = 200

const primitive =
  (name: Primitive): Form =>
  () => ({ kind: 'primitive', name })

const unresolved: Form = (type, { checker }) => {
  const name = type.getAliasSymbol()?.name ?? checker.typeToString(type)
  if (GLOBALS.test(name)) return { kind: 'global', name, args: [] }
  return {
    kind: 'unsupported',
    name,
    essential: true,
    isUnresolved: true,
    reason: 'the compiler could not resolve it. Check its import, and install its package',
  }
}

const literal: Form = (type, { scope }) => {
  const { value } = type as Type & { value?: unknown }
  const symbol = type.flags & TypeFlags.EnumLiteral ? type.getSymbol() : undefined
  // An enum with one member is the same type as that member.
  const [owner, name] =
    symbol && symbol.flags & SymbolFlags.Enum
      ? [symbol, [...symbol.getExports().values()][0].name]
      : [symbol?.getParent(), symbol?.name]
  const reference = owner && (scope.locate(owner) ?? { module: '', path: [], printed: '' })
  return { kind: 'literal', value: saveValue(value), member: reference && below(reference, name!) }
}

const union: Form = (type, { read, add }) => {
  const all = type.isUnionType() ? type.getTypes() : []
  const isPlain = ({ flags }: Type): boolean => flags === TypeFlags.StringLiteral || flags === TypeFlags.NumberLiteral
  const value = all.filter(isPlain).map((each) => saveValue((each as Type & { value: unknown }).value))
  const types =
    value.length > MANY_LITERALS
      ? [...all.filter((each) => !isPlain(each)).map(read), add({ kind: 'literals', value })]
      : all.map(read)
  const node: TypeNode = { kind: 'union', types }
  const name = type.flags & TypeFlags.EnumLiteral ? type.getSymbol()?.name : undefined
  return name ? { kind: 'named', names: [name], type: add(node) } : node
}

const variable: Form = (type, { checker, read }) => {
  const constraint = type.isTypeParameter() ? checker.getConstraintOfTypeParameter(type) : undefined
  if (type.isTypeParameter() && type.isThisType && constraint) return { kind: 'union', types: [read(constraint)] }
  return { kind: 'variable', type: read(constraint ?? checker.getNumberType()) }
}

/** The first form whose flags a type has reads it. */
const forms: readonly (readonly [TypeFlags, Form])[] = [
  [TypeFlags.Any, (type, reading) => (type.isErrorType() ? unresolved : primitive('any'))(type, reading)],
  [TypeFlags.Unknown, primitive('unknown')],
  [TypeFlags.Boolean, primitive('boolean')],
  [TypeFlags.Union, union],
  [TypeFlags.Literal, literal],
  [TypeFlags.String, primitive('string')],
  [TypeFlags.Number, primitive('number')],
  [TypeFlags.BigInt, primitive('bigint')],
  [TypeFlags.ESSymbol, primitive('symbol')],
  [TypeFlags.Void, primitive('void')],
  [TypeFlags.Undefined, primitive('undefined')],
  [TypeFlags.Null, primitive('null')],
  [TypeFlags.Never, primitive('never')],
  [TypeFlags.NonPrimitive, primitive('object')],
  [TypeFlags.TemplateLiteral | TypeFlags.StringMapping, (type) => ({ kind: 'template', ...readTemplate(type) })],
  [
    TypeFlags.Intersection,
    (type, reading) =>
      type.getReducedType() === type ? readIntersection(type, reading) : { kind: 'primitive', name: 'never' },
  ],
  [TypeFlags.Object, readObject],
  [TypeFlags.TypeParameter, variable],
  [
    TypeFlags.UniqueESSymbol | TypeFlags.Enum,
    (type, { checker }) => unsupported(checker.typeToString(type), 'its value is known only at run time'),
  ],
]

/** A type by its own form, whatever it is called. */
export function readForm(type: Type, reading: Reading): TypeNode {
  const form = forms.find(([flags]) => type.flags & flags)?.[1]
  return (
    readByKind(type) ??
    form?.(type, reading) ??
    unsupported(reading.checker.typeToString(type), 'it depends on a type variable that is still open')
  )
}
