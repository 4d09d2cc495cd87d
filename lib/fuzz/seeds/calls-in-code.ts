import { type AnyNode, childrenOf, type FunctionNode, isFunction } from '../../files/ast.js'
import { entryOf } from '../../generate/descriptors/codec.js'
import { isPlainObject } from '../../generate/shapes/print.js'
import type { Seed, SeedCall } from '../../reflect/graph/module-graph.js'
import { listOf, type Scope, storedOf, UNKNOWN, valueOf } from './literals.js'

/** The nodes that one file may take to read. A table's body is read once for each row. */
const MAX_VISITS = 400_000
const MAX_STEPS = 20
/** What the callbacks of these do lasts into the tests. */
const SHARED = /^(before(Each|All)?|describe|suite|context)$/
/** Assertions that a result equals the value after it, and those that name the value themselves. */
const EQUALS = /^(toBe|to(Strict)?Equal|(deep)?(strict)?equal|is)$/i
const NAMES_VALUE = /^(?:toBe|is)(Undefined|Null)$/

/** What a call returned, with the calls that it has since been part of. */
class Made {
  constructor(
    readonly history: SeedCall[],
    readonly seed: Seed,
  ) {}
}

/** A call's name, and for a method the expression that it is called on. */
function calleeOf(node: AnyNode): { name: string; receiver?: AnyNode } {
  if (node.type === 'Identifier') return { name: node.name }
  if (node.type === 'ChainExpression' || node.type === 'TSNonNullExpression') return calleeOf(node.expression)
  return node.type === 'MemberExpression' && !node.computed
    ? { name: calleeOf(node.property).name, receiver: node.object }
    : { name: '' }
}

function bind(pattern: AnyNode | null, value: unknown, scope: Scope): void {
  const partAt = (key: string | number): unknown =>
    Array.isArray(value) || isPlainObject(value) ? entryOf(value as Record<string, unknown>, String(key)) : UNKNOWN
  if (pattern?.type === 'Identifier') scope.set(pattern.name, value)
  if (pattern?.type === 'AssignmentPattern')
    bind(pattern.left, value === undefined ? valueOf(pattern.right, scope) : value, scope)
  if (pattern?.type === 'VariableDeclaration') bind(pattern.declarations[0].id, value, scope)
  if (pattern?.type === 'ArrayPattern')
    for (const [index, each] of pattern.elements.entries()) bind(each, partAt(index), scope)
  if (pattern?.type === 'ObjectPattern')
    for (const each of pattern.properties)
      if (each.type === 'Property') bind(each.value, partAt(calleeOf(each.key).name), scope)
}

/** What an assertion expects, if that is `undefined` or `null`. */
function missingValueIn(assertion: string, expected: readonly unknown[]): Seed['gives'] {
  if (!EQUALS.test(assertion)) return NAMES_VALUE.exec(assertion)?.[1].toLowerCase() as Seed['gives']
  if (expected[0] === null) return 'null'
  return expected.length > 0 && expected[0] === undefined ? 'undefined' : undefined
}

/** Each test gets its own copy of what the set-up has made. */
const copyOf = (scope: Scope): Scope =>
  new Map(
    Array.from(scope, ([name, value]) => [
      name,
      value instanceof Made ? new Made([...value.history], value.seed) : value,
    ]),
  )

/** Reads the calls of some tests or examples, with their tables of cases and the calls before them. No code runs. */
class CallReader {
  readonly byName = new Map<string, Seed[]>()
  private readonly results = new WeakMap<AnyNode, unknown>()
  private visits = 0

  private valueOf(node: AnyNode | null | undefined, scope: Scope): unknown {
    return valueOf(node, scope, this.results)
  }

  private record(node: AnyNode & { callee: AnyNode; arguments: readonly AnyNode[] }, scope: Scope): void {
    const values = listOf(node.arguments, (each) => this.valueOf(each, scope))
    const args = Object.fromEntries(
      values.map((value, position) => [position, storedOf(value)]).filter(([, json]) => json !== undefined),
    ) as SeedCall['args']
    const { name, receiver } = calleeOf(node.callee)
    const called = this.valueOf(node.callee, scope)
    const subject = [this.valueOf(receiver, scope), ...values].find((value) => value instanceof Made)
    const call = { name, args }
    const before = subject ? [...subject.history] : []
    const add = (seed: Seed): void =>
      void (this.byName.get(seed.name) ?? this.byName.set(seed.name, []).get(seed.name)!).push(seed)
    if (called instanceof Made) add({ ...called.history.at(-1)!, next: args })
    else if (name !== '') add({ ...call, before })
    const isExpect = receiver?.type === 'CallExpression' && calleeOf(receiver.callee).name === 'expect'
    const [actual, ...expected] = isExpect ? [this.valueOf(receiver.arguments[0], scope), ...values] : values
    const gives = missingValueIn(name, expected)
    if (actual instanceof Made && gives) add({ ...actual.seed, gives })
    if (subject && before.length < MAX_STEPS) subject.history.push(call)
    this.results.set(node, new Made([...(receiver ? before : []), call], { ...call, before }))
  }

  /** The lists of arguments that a callback gets from a table: `rows.forEach(f)`, `test.each(rows)(name, f)`. */
  private rowsFor(callee: AnyNode, scope: Scope): unknown[][] | undefined {
    const isTable = callee.type === 'CallExpression'
    const { name, receiver } = calleeOf(isTable ? callee.callee : callee)
    const rows = this.valueOf(isTable ? callee.arguments[0] : receiver, scope)
    if (!Array.isArray(rows) || !/^(each|for|forEach|map)$/.test(name)) return undefined
    return rows.map((row: unknown) => (name === 'each' && Array.isArray(row) ? (row as unknown[]) : [row]))
  }

  private enter(node: FunctionNode, args: readonly unknown[] | undefined, scope: Scope): void {
    for (const [position, param] of node.params.entries()) bind(param, args ? args[position] : UNKNOWN, scope)
    if (node.body) this.visit(node.body, scope)
  }

  visit(node: AnyNode, scope: Scope): void {
    if (this.visits++ > MAX_VISITS) return
    if (isFunction(node)) return this.enter(node, undefined, copyOf(scope))
    const rows = node.type === 'ForOfStatement' ? this.valueOf(node.right, scope) : undefined
    if (node.type === 'ForOfStatement' && Array.isArray(rows)) {
      for (const row of rows) {
        bind(node.left, row, scope)
        this.visit(node.body, scope)
      }
      return
    }
    const isCall = node.type === 'CallExpression' || node.type === 'NewExpression'
    for (const child of childrenOf(node)) {
      if (!isCall || !isFunction(child)) this.visit(child, scope)
      else if (SHARED.test(calleeOf(node.callee).name)) this.enter(child, undefined, scope)
      else for (const row of this.rowsFor(node.callee, scope) ?? [undefined]) this.enter(child, row, copyOf(scope))
    }
    if (isCall) this.record(node, scope)
    if (node.type === 'VariableDeclarator') bind(node.id, this.valueOf(node.init, scope), scope)
    if (node.type === 'AssignmentExpression')
      bind(node.left, node.operator === '=' ? this.valueOf(node.right, scope) : UNKNOWN, scope)
  }
}

/** The calls in some code, by the name of their function or method. */
export function callsInCode(program: AnyNode): ReadonlyMap<string, readonly Seed[]> {
  const reader = new CallReader()
  reader.visit(program, new Map())
  return reader.byName
}
