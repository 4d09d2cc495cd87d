import { ModifierFlags, type Node, type TypeAliasDeclaration } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { NodeId, Primitive, TypeNode } from '../graph/graph.js'
import { saveValue } from '../../generate/shapes/stored.js'
import { constraintsOf } from './docs.js'
import { below } from './exports.js'
import { readIntersection, readObject } from './object-types.js'
import { type Bindings, type Reading, unsupported } from './reading.js'
import type { Scope } from './scope.js'
import { constrained } from './signatures.js'
import { hasModifier, nodeOf, symbolKey } from './symbols.js'
import { readSyntax } from './written-types.js'
import type { NodeTable } from './node-table.js'
import { readTemplate } from './templates.js'
import { readReactType } from './react-types.js'
import { standInFor } from './stand-in-types.js'
import { isInProbe } from './instantiations.js'

type Form = (type: Type, reading: Reading) => TypeNode

/** Known even to a project that lacks their declarations. */
const GLOBALS = /^(Buffer|URL|URLSearchParams|AbortSignal|AbortController|Blob|Headers|TextEncoder|TextDecoder)$/
/** How many times one generic type may lie within itself with other arguments, as `Chain<T>` does in `Chain<T[]>`. */
const MAX_EXPANSIONS = 4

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
  const node: TypeNode = { kind: 'union', types: type.isUnionType() ? type.getTypes().map(read) : [] }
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
    TypeFlags.Substitution,
    (type, { read }) => ({ kind: 'union', types: type.isSubstitutionType() ? [read(type.getBaseType())] : [] }),
  ],
  [
    TypeFlags.UniqueESSymbol | TypeFlags.Enum,
    (type, { checker }) => unsupported(checker.typeToString(type), 'its value is known only at run time'),
  ],
]

function readForm(type: Type, reading: Reading): TypeNode {
  const form = forms.find(([flags]) => type.flags & flags)?.[1]
  return (
    readReactType(type) ??
    form?.(type, reading) ??
    unsupported(reading.checker.typeToString(type), 'it depends on a type variable that is still open')
  )
}

/** Reads the types of one program into a table. Each type is read once, when the table asks for it. */
export class Reader {
  private readonly ids = new Map<string, NodeId>()

  constructor(
    private readonly scope: Scope,
    private readonly table: NodeTable,
  ) {}

  reading(bindings: Bindings = new Map(), trail: readonly number[] = []): Reading {
    const reading: Reading = {
      checker: this.scope.checker,
      scope: this.scope,
      bindings,
      add: (node) => this.table.add(node),
      defer: (key, read) => this.once(key, () => read(reading)),
      bind: (variables) =>
        this.reading(new Map([...bindings, ...variables.map(([type, id]) => [type.id, id] as const)]), trail),
      read: (type) => this.read(type, bindings, trail),
      declared: (symbol) =>
        (symbol.flags & SymbolFlags.TypeAlias ? this.readAlias(symbol) : undefined) ??
        reading.read(reading.checker.getDeclaredTypeOfSymbol(symbol)),
      standIn: (type) => standInFor(type, reading),
      written: (type, syntax) => this.written(type, syntax, reading),
    }
    return reading
  }

  private once(key: string, read: () => TypeNode): NodeId {
    return this.ids.get(key) ?? this.ids.set(key, this.table.defer(read)).get(key)!
  }

  private read(type: Type, bindings: Bindings, trail: readonly number[]): NodeId {
    const isOpen = bindings.size > 0 && (type.flags & (TypeFlags.StructuredType | TypeFlags.Instantiable)) !== 0
    const known = bindings.get(type.id)
    if (known !== undefined) return known
    const alias = type.getAliasSymbol()
    const isGeneric = type.getAliasTypeArguments().length > 0
    const plainAlias = alias && !isGeneric && !type.isErrorType() ? this.readAlias(alias) : undefined
    return (
      plainAlias ??
      this.once(`${type.id} ${isOpen ? [...bindings].join() : ''}`, () => {
        const origin = isGeneric ? alias : type.isTypeReference() ? type.getSymbol() : undefined
        const declaration = nodeOf(origin?.declarations[0])
        if (declaration && trail.filter((id) => id === origin!.id).length >= MAX_EXPANSIONS) {
          return unsupported(
            origin!.name,
            `it contains itself with other type arguments more than ${MAX_EXPANSIONS} times`,
          )
        }
        const reading = this.reading(bindings, declaration ? [...trail, origin!.id] : trail)
        const node = readForm(type, reading)
        return isGeneric && declaration ? named(alias!, declaration, reading.add(node), reading) : node
      })
    )
  }

  private readAlias(symbol: Symbol): NodeId | undefined {
    const declaration = nodeOf(symbol.declarations[0]) as TypeAliasDeclaration | undefined
    if (!declaration || declaration.typeParameters) return undefined
    return this.once(symbolKey(symbol), () => {
      const reading = this.reading()
      const type = reading.checker.getDeclaredTypeOfSymbol(symbol)
      const ofReact = readReactType(type)
      if (ofReact) return ofReact
      const written = declaration.type && readSyntax(declaration.type, reading, (inner) => this.readAlias(inner))
      // Reading the type itself would lead back here, if this alias is the name that the checker has for it.
      const id =
        written ?? (type.getAliasSymbol() === symbol ? reading.add(readForm(type, reading)) : reading.read(type))
      return isInProbe(declaration) ? { kind: 'union', types: [id] } : named(symbol, declaration, id, reading)
    })
  }

  private written(type: Type, syntax: Node | undefined, reading: Reading): NodeId {
    const { checker } = reading
    const id = syntax && readSyntax(syntax, reading, (symbol) => this.readAlias(symbol))
    if (id === undefined) return reading.read(type)
    // The declaration may be generic, or mapped: its syntax counts only if it still means this type.
    const declared = checker.getTypeAtLocation(syntax!)!
    const parts = (each: Type): readonly Type[] =>
      (each.isUnionType() ? each.getTypes() : [each]).filter(({ flags }) => !(flags & TypeFlags.Undefined))
    const isSame =
      declared === type ||
      parts(declared)
        .map((part) => part.id)
        .join() ===
        parts(type)
          .map((part) => part.id)
          .join()
    return isSame ? id : reading.read(type)
  }
}

const named = (symbol: Symbol, declaration: Node, type: NodeId, reading: Reading): TypeNode => ({
  kind: 'named',
  names: [symbol.name],
  isNameable: hasModifier(declaration, ModifierFlags.Export) && !(declaration as TypeAliasDeclaration).typeParameters,
  type: constrained(reading, type, constraintsOf(declaration)),
})
