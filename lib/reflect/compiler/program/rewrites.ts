import { ModifierFlags, type Node, SyntaxKind } from 'typescript/ast'
import { type Checker, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { HOOKS, type Rewrite } from '../../graph/module-graph.js'
import { decoratorsOf } from '../frameworks/decorators.js'
import type { Scope } from './scope.js'
import { hasModifier, unaliased } from './symbols.js'

// What the compiler writes from its knowledge of types, and a bundler, which sees one file at a time, can't.

interface Declared extends Node {
  readonly type?: Declared
  readonly typeName?: Node
  readonly types?: readonly Declared[]
  readonly body?: Node
  readonly parameters?: readonly Declared[]
  readonly members?: readonly Declared[]
}

/** How a file's own tsconfig has decorators compiled. */
export interface Emitting {
  readonly metadata: boolean
  readonly nullable: boolean
}

const WRAPPERS: readonly (readonly [TypeFlags, string])[] = [
  [TypeFlags.StringLike, 'String'],
  [TypeFlags.NumberLike, 'Number'],
  [TypeFlags.BooleanLike, 'Boolean'],
  [TypeFlags.BigIntLike, 'BigInt'],
  [TypeFlags.ESSymbolLike, 'Symbol'],
  [TypeFlags.VoidLike | TypeFlags.Null | TypeFlags.Never, 'void 0'],
]

function constructorFor(type: Type, checker: Checker): string {
  const wrapper = WRAPPERS.find(([flags]) => type.flags & flags)?.[1]
  if (wrapper) return wrapper
  const parts = new Set((type.isUnionType() ? type.getTypes() : []).map((part) => constructorFor(part, checker)))
  if (parts.size === 1) return [...parts][0]
  if (checker.isArrayType(type) || type.isTupleType()) return 'Array'
  return type.getCallSignatures().length > 0 ? 'Function' : 'Object'
}

/** The value that stands for a written type in `design:` metadata. */
function serialized(node: Declared | undefined, checker: Checker, nullable: boolean): string {
  if (!node) return 'Object'
  const branches = [...(node.types ?? [])].filter((each) => !/^(null|undefined)$/.test(each.getText()))
  if (nullable && node.kind === SyntaxKind.UnionType && branches.length === 1)
    return serialized(branches[0], checker, nullable)
  const named = node.typeName && checker.getSymbolAtLocation(node.typeName)
  const symbol = named && unaliased(checker, named)
  const isClass =
    symbol &&
    symbol.flags & (SymbolFlags.Class | SymbolFlags.Variable) &&
    checker.getTypeOfSymbol(symbol).getConstructSignatures().length > 0
  return isClass
    ? `${HOOKS}.classOf(() => ${node.typeName!.getText()})`
    : constructorFor(checker.getTypeAtLocation(node)!, checker)
}

function metadataOf(node: Declared, serialize: (type: Declared | undefined) => string): Record<string, string> {
  const paramtypes = ({ parameters = [] }: Declared): string =>
    `[${[...parameters].map(({ type }) => serialize(type)).join(', ')}]`
  if (node.kind === SyntaxKind.PropertyDeclaration) return { type: serialize(node.type) }
  if (node.kind === SyntaxKind.MethodDeclaration) {
    const unwritten = hasModifier(node, ModifierFlags.Async) ? 'Promise' : 'void 0'
    return { type: 'Function', paramtypes: paramtypes(node), returntype: node.type ? serialize(node.type) : unwritten }
  }
  if (node.kind !== SyntaxKind.ClassDeclaration)
    return { type: serialize(node.type ?? node.parameters?.[0]?.type), paramtypes: paramtypes(node) }
  const constructor = constructorIn(node)
  return constructor ? { paramtypes: paramtypes(constructor) } : {}
}

const constructorIn = ({ members = [] }: Declared): Declared | undefined =>
  [...members].find(({ kind, body }) => kind === SyntaxKind.Constructor && body)

const DECORATED = new Set([
  SyntaxKind.ClassDeclaration,
  SyntaxKind.PropertyDeclaration,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.GetAccessor,
  SyntaxKind.SetAccessor,
])

/** Metadata goes in as the last decorators, which are the first to be applied. */
function metadataRewrite(node: Declared, checker: Checker, { nullable }: Emitting): Rewrite[] {
  const last = decoratorsOf(node).at(-1)
  const { parameters = [] } = node.kind === SyntaxKind.ClassDeclaration ? (constructorIn(node) ?? node) : node
  if (!last && ![...parameters].some((parameter) => decoratorsOf(parameter).length > 0)) return []
  const entries = Object.entries(metadataOf(node, (type) => serialized(type, checker, nullable)))
  const text = entries.map(([key, value]) => ` @${HOOKS}.metadata("design:${key}", ${value}) `).join('')
  const at = last?.node.end ?? node.getStart()
  return [{ start: at, end: at, text }]
}

function enumRewrite(node: Node, checker: Checker): Rewrite[] {
  const { expression, name, argumentExpression } = node as Node &
    Record<'expression' | 'name' | 'argumentExpression', Node & { text: string }>
  const value = /(^|\.)[A-Z][\w$]*$/.test(expression.getText()) ? checker.getConstantValue(node) : undefined
  if (value === undefined || value === null) return []
  const text = `(${JSON.stringify({ [(name ?? argumentExpression).text]: value })})`
  return [{ start: expression.getStart(), end: expression.end, text }]
}

/** For each of the project's files that needs any. */
export function rewritesIn(scope: Scope, emittingOf: (file: string) => Emitting): Record<string, Rewrite[]> {
  const { checker, program } = scope
  const enums = scope.otherTexts().flatMap(([file, text]) => {
    const pattern = /\.d\.[cm]?ts$/.test(file) || text.includes('declare ') ? /\bconst enum ([\w$]+)/g : undefined
    return pattern && text.includes('const enum') ? Array.from(text.matchAll(pattern), ([, name]) => name) : []
  })
  const entries = scope.ownTexts().flatMap(([file, text]) => {
    const emitting = emittingOf(file)
    const hasMetadata = emitting.metadata && text.includes('@')
    const words = new Set(enums.length > 0 ? text.match(/[\w$]+/g) : [])
    const hasEnums = enums.some((name) => words.has(name))
    const rewrites: Rewrite[] = []
    const visit = (node: Node): void => {
      const isAccess =
        node.kind === SyntaxKind.PropertyAccessExpression || node.kind === SyntaxKind.ElementAccessExpression
      if (hasMetadata && DECORATED.has(node.kind)) rewrites.push(...metadataRewrite(node, checker, emitting))
      if (hasEnums && isAccess) rewrites.push(...enumRewrite(node, checker))
      node.forEachChild(visit)
    }
    if (hasMetadata || hasEnums) program.getSourceFile(file)?.forEachChild(visit)
    return rewrites.length > 0 ? [[file, rewrites] as const] : []
  })
  return Object.fromEntries(entries)
}

/** The globals that the project says exist, which its bundler or its page then supplies. */
export function declaredGlobals(scope: Scope): string[] {
  const texts = scope.otherTexts().filter(([file]) => scope.rules.owns(file))
  return texts.flatMap(([, text]) => {
    const blocks = text.match(/\bdeclare global\s*\{[^]*/)?.[0] ?? ''
    const names = [
      ...text.matchAll(/\bdeclare (?:const|let|var|function|class) ([\w$]+)/g),
      ...blocks.matchAll(/\b(?:const|let|var|function) ([\w$]+)/g),
      ...(text.match(/\binterface Window\s*\{[^]*?\n\s*\}/)?.[0] ?? '').matchAll(/^\s*([\w$]+)\s*[:(]/gm),
    ]
    return names.map(([, name]) => name)
  })
}
