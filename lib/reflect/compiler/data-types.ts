import type { Type } from 'typescript/sync'
import type { NodeId, TypeNode } from '../graph/graph.js'
import { arrayOf, type Reading, typeArgumentsOf } from './reading.js'
import { declarationOf } from './symbols.js'

// Effect declares its data types as interfaces. Only a function of the same module can make one.

type Argument = (args: readonly NodeId[], add: Reading['add']) => NodeId

const first: Argument = ([type]) => type
const second: Argument = ([, type]) => type
const items: Argument = ([type], add) => add(arrayOf(type))
const pairs: Argument = (head, add) => add(arrayOf(add({ kind: 'list', head, tail: [], min: 2 })))
const millis: Argument = (_, add) =>
  add({
    kind: 'constrained',
    constraints: { integer: '', minimum: '0', maximum: '4102444800000' },
    type: add({ kind: 'primitive', name: 'number' }),
  })

/** By module and type: the names that the function has in Effect 3 and 4, and its argument. */
const MAKERS: Record<string, readonly [names: string, argument?: Argument] | undefined> = {
  'Option.None': ['none'],
  'Option.Some': ['some', first],
  'Either.Left': ['left', first],
  'Either.Right': ['right', second],
  'Result.Success': ['succeed', first],
  'Result.Failure': ['fail', second],
  'Exit.Success': ['succeed', first],
  'Exit.Failure': ['fail', second],
  'Redacted.Redacted': ['make', first],
  'Chunk.Chunk': ['fromIterable', items],
  'HashSet.HashSet': ['fromIterable', items],
  'HashMap.HashMap': ['fromIterable', pairs],
  'Duration.Duration': ['millis', millis],
  'DateTime.Utc': ['unsafeMake makeUnsafe', millis],
  'BigDecimal.BigDecimal': ['fromBigInt', (_, add) => add({ kind: 'primitive', name: 'bigint' })],
}

export function readDataType(type: Type, reading: Reading): TypeNode | undefined {
  const symbol = type.getSymbol()
  if (!symbol) return undefined
  const module = /\/effect[^/]*\/dist\/(?:dts\/)?(\w+)\.d\.ts$/.exec(symbol.declarations[0]?.path ?? '')?.[1]
  const [names, argument] = MAKERS[`${module}.${symbol.name}`] ?? []
  if (!names) return undefined
  const exports = reading.checker.getSymbolOfSourceFile(declarationOf(symbol)!.getSourceFile().fileName)!.getExports()
  const maker = [...exports.values()].find(({ name }) => names.split(' ').includes(name))
  const owner = maker && reading.scope.locate(maker)
  if (!owner) return undefined
  const args = typeArgumentsOf(reading.checker, type).map(reading.read)
  const params = argument ? [{ name: 'value', type: argument(args, reading.add), optional: false, rest: false }] : []
  const makers = [{ owner, isCall: true, params }]
  return { kind: 'class', name: symbol.name, makers, subclasses: [], obstacle: '', args }
}
