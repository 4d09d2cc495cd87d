import type { AnyNode } from '../../files/ast.js'
import { entryOf } from '../../generate/descriptors/codec.js'
import { tryOr } from '../../generate/shapes/errors.js'
import { isPlainObject } from '../../generate/shapes/print.js'
import { type Json, saveValue } from '../../generate/shapes/stored.js'

/** Stands for a value that only running the code would give. */
export const UNKNOWN = Symbol('unknown')

/** What variables hold. */
export type Scope = Map<string, unknown>

type Read = (part: AnyNode | null) => unknown
type Readers = { [Type in AnyNode['type']]?: (node: AnyNode & { type: Type }, read: Read, scope: Scope) => unknown }

const MAX_DEPTH = 30
const NAMED_VALUES = new Map<string, unknown>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
])
const CONSTRUCTORS: Record<string, (new (...args: never[]) => unknown) | undefined> = { Date, Map, Set, Uint8Array }

const isData = (value: unknown): value is Record<string, unknown> => Array.isArray(value) || isPlainObject(value)
const isPrimitive = (value: unknown): boolean => /string|number|boolean/.test(typeof value)
const inner = ({ expression }: { expression: AnyNode }, read: Read): unknown => read(expression)

const readers: Readers = {
  Literal: ({ value }) => value,
  TemplateLiteral: ({ quasis, expressions }, read) => {
    const parts = expressions.map(read)
    return parts.every(isPrimitive)
      ? String.raw({ raw: quasis.map(({ value }) => value.cooked ?? '') }, ...parts)
      : UNKNOWN
  },
  UnaryExpression: ({ operator, argument }, read) => {
    const value = read(argument)
    return operator === '-' && (typeof value === 'number' || typeof value === 'bigint') ? -value : UNKNOWN
  },
  BinaryExpression: ({ operator, left, right }, read) => {
    const sides = [left, right].map(read)
    return operator === '+' && sides.every((side) => typeof side === 'string') ? sides.join('') : UNKNOWN
  },
  ArrayExpression: ({ elements }, read) => listOf(elements, read),
  ObjectExpression: ({ properties }, read) => {
    const entries = properties.flatMap((each): (readonly [unknown, unknown])[] => {
      if (each.type === 'Property')
        return [[each.key.type === 'Identifier' && !each.computed ? each.key.name : read(each.key), read(each.value)]]
      const spread = read(each.argument)
      return isData(spread) ? Object.entries(spread) : [[UNKNOWN, UNKNOWN]]
    })
    return entries.every(([key]) => isPrimitive(key)) ? Object.fromEntries(entries) : UNKNOWN
  },
  Identifier: ({ name }, _, scope) =>
    scope.has(name) ? scope.get(name) : NAMED_VALUES.has(name) ? NAMED_VALUES.get(name) : UNKNOWN,
  MemberExpression: ({ object, property, computed }, read) => {
    const [holder, key] = [read(object), computed ? read(property) : (property as { name: string }).name]
    return isData(holder) && isPrimitive(key) ? entryOf(holder, String(key)) : UNKNOWN
  },
  NewExpression: ({ callee, arguments: given }, read) => {
    const [type, args] = [
      callee.type === 'Identifier' ? entryOf(CONSTRUCTORS, callee.name) : undefined,
      listOf(given, read),
    ]
    const isKnown = args.length > 0 && !args.includes(UNKNOWN) && (type === Date || Array.isArray(args[0]))
    return type && isKnown ? tryOr(() => new type(...(args as never[])), UNKNOWN) : UNKNOWN
  },
  CallExpression: ({ callee, arguments: [first] }, read) => {
    const isOfObject = callee.type === 'MemberExpression' && (callee.object as { name?: string }).name === 'Object'
    const [method, data] = isOfObject ? [(callee.property as { name?: string }).name, read(first)] : []
    return isData(data) && (method === 'entries' || method === 'keys' || method === 'values')
      ? Object[method](data)
      : UNKNOWN
  },
  ParenthesizedExpression: inner,
  AwaitExpression: ({ argument }, read) => read(argument),
  TSAsExpression: inner,
  TSNonNullExpression: inner,
  TSSatisfiesExpression: inner,
}

/** The items of a list, or the arguments of a call. */
export const listOf = (items: readonly (AnyNode | null)[], read: Read): unknown[] =>
  items.flatMap((item) => {
    const value = read(item?.type === 'SpreadElement' ? item.argument : item)
    return item?.type === 'SpreadElement' && Array.isArray(value) ? (value as unknown[]) : [value]
  })

/** The value of an expression, as far as its text tells. No code runs. `known` has the values of some of its calls. */
export function valueOf(
  node: AnyNode | null | undefined,
  scope: Scope,
  known?: WeakMap<AnyNode, unknown>,
  depth = 0,
): unknown {
  if (!node || depth > MAX_DEPTH) return UNKNOWN
  const reader = entryOf(readers as Record<string, (node: never, read: Read, scope: Scope) => unknown>, node.type)
  const value = reader ? reader(node as never, (part) => valueOf(part, scope, known, depth + 1), scope) : UNKNOWN
  return value === UNKNOWN && known?.has(node) ? known.get(node) : value
}

/** A value in stored form, if all of it is known. */
export const storedOf = (value: unknown): Json | undefined => tryOr(() => saveValue(value))
