import { ModifierFlags, type Node, type TypeAliasDeclaration } from 'typescript/ast'
import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import type { NodeId, TypeNode } from '../../graph/graph.js'
import { isInQuery } from '../generics/instantiations.js'
import { constraintsOf } from '../jsdoc/tags.js'
import type { Scope } from '../program/scope.js'
import { aliasDeclarationOf, hasModifier, nodeOf, symbolKey } from '../program/symbols.js'
import { schemaOfSyntax } from '../schemas/inferred-types.js'
import { schemaBeside } from '../schemas/search.js'
import { readForm } from './forms.js'
import type { NodeTable } from './node-table.js'
import {
  type Bindings,
  readByKind,
  type Reading,
  typeArgumentsOf,
  unsupported,
  type WrittenArgument,
} from './reading.js'
import { constrained } from './signatures.js'
import { standInFor } from './stand-in-types.js'
import { argumentsUsedBy, readSyntax } from './written-types.js'

/** How many times one generic type may lie within itself with other arguments, as `Chain<T>` does in `Chain<T[]>`. */
const MAX_EXPANSIONS = 4

/** Where a type is met. */
interface Context {
  readonly variables: Bindings
  readonly args: readonly WrittenArgument[]
  /** The generic types that it lies within. */
  readonly trail: readonly number[]
  readonly making: Reading['making']
}

const TOP: Context = { variables: new Map(), args: [], trail: [], making: new Map() }

const bindingsOf = ({ variables, args }: Context): Bindings =>
  args.length === 0
    ? variables
    : new Map([...variables, ...args.toReversed().map(({ type, node }) => [type.id, node] as const)])

/** Whether a type may hold type variables. */
const isOpen = ({ flags }: Type): boolean => (flags & (TypeFlags.StructuredType | TypeFlags.Instantiable)) !== 0

/** Reads the types of one program into a table. Each type is read once, when the table asks for it. */
export class Reader {
  private readonly ids = new Map<string, NodeId>()

  constructor(
    private readonly scope: Scope,
    private readonly table: NodeTable,
  ) {}

  reading(context = TOP): Reading {
    const reading: Reading = {
      checker: this.scope.checker,
      scope: this.scope,
      bindings: bindingsOf(context),
      making: context.making,
      toMake: (symbol, args) =>
        this.reading({ ...context, making: new Map(context.making).set(symbol.id, args.join()) }),
      add: (node) => this.table.add(node),
      defer: (key, read) => this.once(key, () => read(reading)),
      bind: (bound) => {
        const variables = new Map([...context.variables, ...bound.map(([type, id]) => [type.id, id] as const)])
        return this.reading({ ...context, variables })
      },
      // `NoInfer<T>` must be the node of `T`, or a function from `Box<NoInfer<T>>` to `Box<T>` has no end of types.
      read: (type) =>
        type.isSubstitutionType()
          ? reading.read(type.getBaseType())
          : (reading.bindings.get(type.id) ?? this.plainAlias(type) ?? this.form(type, context)),
      instance: (type, args, generic) => this.form(type, { ...context, args: [...args, ...context.args] }, generic),
      declared: (symbol) =>
        (symbol.flags & SymbolFlags.TypeAlias ? this.readAlias(symbol) : undefined) ??
        reading.read(reading.checker.getDeclaredTypeOfSymbol(symbol)),
      standIn: (type) => standInFor(type, reading),
      written: (type, syntax) => this.written(type, syntax, context),
    }
    return reading
  }

  private once(key: string, read: () => TypeNode): NodeId {
    return this.ids.get(key) ?? this.ids.set(key, this.table.defer(read)).get(key)!
  }

  private plainAlias(type: Type): NodeId | undefined {
    const alias = type.getAliasSymbol()
    return alias && type.getAliasTypeArguments().length === 0 && !type.isErrorType() ? this.readAlias(alias) : undefined
  }

  /** `Stream<A>` and `Stream<B>` are one type if both variables stand for the same node, as in the overloads of a `pipe`. */
  private identityOf(type: Type, { variables }: Context): string | undefined {
    if (variables.size === 0 || type.isTupleType()) return undefined
    const alias = type.isTypeReference() ? undefined : type.getAliasSymbol()
    const args = alias ? type.getAliasTypeArguments() : typeArgumentsOf(this.scope.checker, type)
    const keys = args.map((arg) => variables.get(arg.id) ?? (isOpen(arg) ? undefined : `type ${arg.id}`))
    return keys.length > 0 && !keys.includes(undefined)
      ? `${(alias ?? type.getSymbol())?.id}<${keys.join()}>`
      : undefined
  }

  private form(type: Type, context: Context, written?: readonly [Symbol, readonly NodeId[]]): NodeId {
    const bindings = bindingsOf(context)
    const identity =
      this.identityOf(type, context) ?? `${type.id} ${isOpen(type) || written ? [...bindings].join() : ''}`
    return this.once(`${identity} ${written?.[0].id ?? ''} ${written?.[1].join() ?? ''}`, () => {
      const alias = written?.[0] ?? (type.getAliasTypeArguments().length > 0 ? type.getAliasSymbol() : undefined)
      const origin = alias ?? (type.isTypeReference() ? type.getSymbol() : undefined)
      const declaration = alias ? aliasDeclarationOf(alias) : nodeOf(origin?.declarations[0])
      const { trail } = context
      if (declaration && trail.filter((id) => id === origin!.id).length >= MAX_EXPANSIONS)
        return unsupported(
          origin!.name,
          `it contains itself with other type arguments more than ${MAX_EXPANSIONS} times`,
        )
      const reading = this.reading({ ...context, trail: declaration ? [...trail, origin!.id] : trail })
      const same = written && context.args.find((each) => each.type === type)?.node
      const node: TypeNode = same === undefined ? readForm(type, reading) : { kind: 'union', types: [same] }
      if (!alias || !declaration) return node
      const args = written?.[1] ?? type.getAliasTypeArguments().map(reading.read)
      return { ...named(alias, declaration, reading.add(node), reading), args }
    })
  }

  private readAlias(symbol: Symbol): NodeId | undefined {
    const declaration = aliasDeclarationOf(symbol)
    if (!declaration || declaration.typeParameters) return undefined
    return this.once(`alias ${symbolKey(symbol)}`, () => {
      const reading = this.reading()
      const type = reading.checker.getDeclaredTypeOfSymbol(symbol)
      const ofKind = readByKind(type)
      if (ofKind) return ofKind
      // Reading the type itself would lead back here, if this alias is the name that the checker has for it.
      const own = (each: Type): NodeId => (each.getAliasSymbol() === symbol ? this.form(each, TOP) : reading.read(each))
      const written =
        declaration.type && readSyntax(declaration.type, { ...reading, read: own }, (inner) => this.readAlias(inner))
      const isInferred = declaration.type && schemaOfSyntax(declaration.type, reading)
      const isObject = type.isObjectType() || type.isUnionType() || type.isIntersectionType()
      const place = isObject && !isInferred ? schemaBeside(symbol, type, reading) : undefined
      const plain = written ?? own(type)
      const id = place ? reading.add({ kind: 'schema', ...place, type: plain }) : plain
      return isInQuery(declaration) ? { kind: 'union', types: [id] } : named(symbol, declaration, id, reading)
    })
  }

  /** The declaration may be generic, or mapped: its syntax counts only if it still means this type. */
  private means(syntax: Node, type: Type): boolean {
    const declared = this.scope.checker.getTypeAtLocation(syntax)!
    const partsOf = (each: Type): string =>
      (each.isUnionType() ? each.getTypes() : [each])
        .flatMap(({ flags, id }) => (flags & TypeFlags.Undefined ? [] : id))
        .join()
    return declared === type || partsOf(declared) === partsOf(type)
  }

  private written(type: Type, syntax: Node | undefined, context: Context): NodeId {
    const isNarrowed = syntax && context.args.length > 0
    const args = isNarrowed ? (this.means(syntax, type) ? [] : argumentsUsedBy(syntax, context.args)) : context.args
    const reading = this.reading({ ...context, args })
    const id = syntax && readSyntax(syntax, reading, (symbol) => this.readAlias(symbol))
    return id !== undefined && this.means(syntax!, type) ? id : reading.read(type)
  }
}

const named = (
  symbol: Symbol,
  declaration: Node,
  type: NodeId,
  reading: Reading,
): Extract<TypeNode, { kind: 'named' }> => ({
  kind: 'named',
  names: [symbol.name],
  isNameable: hasModifier(declaration, ModifierFlags.Export) && !(declaration as TypeAliasDeclaration).typeParameters,
  type: constrained(reading, type, constraintsOf(declaration)),
})
