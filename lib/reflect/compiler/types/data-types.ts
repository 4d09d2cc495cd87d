import type { Symbol, Type } from 'typescript/sync'
import type { NodeId, TypeNode } from '../../graph/graph.js'
import { declarationOf, unaliased } from '../program/symbols.js'
import { arrayOf, type Reading, typeArgumentsOf } from './reading.js'

// Some libraries declare their values as interfaces. Only a function of the same module can make one.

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

/** By module and type: the names that the function has in one version or another, and its argument. */
const MAKERS: Record<string, readonly [names: string, argument?: Argument] | undefined> = {
  'reactivity.Ref': ['shallowRef', first],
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

/** An instance that a function of a type's own module makes. `names` are those that the function may have. */
function madeBy(
  symbol: Symbol,
  names: string,
  values: readonly NodeId[],
  reading: Reading,
): Extract<TypeNode, { kind: 'class' }> | undefined {
  const { checker, scope } = reading
  const exports = checker.getSymbolOfSourceFile(declarationOf(symbol)!.getSourceFile().fileName)!.getExports()
  const maker = [...exports.values()].find(({ name }) => names.split(' ').includes(name))
  const owner = maker && scope.locate(unaliased(checker, maker))
  const params = values.map((type) => ({ name: 'value', type, optional: false, rest: false }))
  return (
    owner && {
      kind: 'class',
      name: symbol.name,
      makers: [{ owner, isCall: true, params }],
      subclasses: [],
      obstacle: '',
    }
  )
}

/** A real schema, which turns any input into one value of its output type. */
function zodSchema(symbol: Symbol, output: NodeId, reading: Reading): TypeNode | undefined {
  const { add } = reading
  const any = madeBy(symbol, 'any', [], reading)
  const calls = add({ kind: 'calls', signatures: [] })
  const give = add({ kind: 'function', calls, params: [], returns: [output], echoes: [], returnsThis: false })
  return any && madeBy(symbol, 'preprocess', [give, add(any)], reading)
}

export function readDataType(type: Type, reading: Reading): TypeNode | undefined {
  const symbol = type.getSymbol()
  const path = symbol?.declarations[0]?.path ?? ''
  const argumentsOf = (): NodeId[] => typeArgumentsOf(reading.checker, type).map(reading.read)
  if (symbol?.name === 'ZodType' && /\/zod[^/]*\/.*\.d\.c?ts$/.test(path))
    return zodSchema(symbol, argumentsOf()[0], reading)
  const module = /\/(?:effect[^/]*|@vue\/reactivity)\/dist\/(?:dts\/)?(\w+)\.d\.ts$/.exec(path)?.[1]
  const [names, argument] = MAKERS[`${module}.${symbol?.name}`] ?? []
  if (!names) return undefined
  const args = argumentsOf()
  const made = madeBy(symbol!, names, argument ? [argument(args, reading.add)] : [], reading)
  return made && { ...made, args }
}
