import type MagicString from 'magic-string'
import type * as ast from 'oxc-parser'
import { HOOKS, type Probe, type ProbeKind } from '../../search/guidance/probes.js'
import { type AnyNode, childrenOf, lineFinder, startOfBody } from '../../files/ast.js'
import { isCondition, isOpaque, statementForm } from './statements.js'

interface Context {
  /** The id of the enclosing function's probe, and where its literals go. */
  readonly owner: number
  readonly literals: (number | string)[]
  readonly flavours: string[]
  readonly inLoop: boolean
  readonly inChain: boolean
  /** The probe of the statement that comes before, or else of the statement or function around. */
  readonly after?: number
}

type Rule<Node> = (node: Node, file: Instrumenter, context: Context) => Context | void
type Rules = { [Type in AnyNode['type']]?: Rule<AnyNode & { type: Type }> }

const OPERATORS: Record<string, string | undefined> = {
  '===': 'eq',
  '!==': '!eq',
  '==': 'like',
  '!=': '!like',
  '<': 'lt',
  '<=': 'le',
  '>': 'gt',
  '>=': 'ge',
}
const SEARCHES = new Set([
  'startsWith',
  'endsWith',
  'includes',
  'indexOf',
  'lastIndexOf',
  'split',
  'has',
  'get',
  'test',
  'exec',
  'match',
  'matchAll',
  'search',
  'replace',
  'replaceAll',
  'hasOwnProperty',
])
const MAX_LITERALS = 100

/** Comparing with these tells nothing about the value that is wanted. */
const isPlainTest = (node: AnyNode): boolean =>
  (node.type === 'UnaryExpression' && node.operator === 'typeof') ||
  (node.type === 'Literal' && (node.value === null || typeof node.value === 'boolean')) ||
  (node.type === 'Identifier' && node.name === 'undefined')

function enterFunction(
  node: ast.Function | ast.ArrowFunctionExpression,
  file: Instrumenter,
  context: Context,
): Context | undefined {
  if (!node.body) return undefined
  const literals: (number | string)[] = []
  const flavours: string[] = []
  const details = { name: node.id?.name, literals, flavours, after: context.after, ...file.endOf(node) }
  const owner = file.add('function', node, context, details)
  if (node.body.type === 'BlockStatement')
    file.text.appendLeft(startOfBody(node.body.body, node.body.start + 1), `;${HOOKS}.b(${owner});`)
  else file.wrap(node.body, `(${HOOKS}.b(${owner}),`, ')')
  return { owner, literals, flavours, inLoop: false, inChain: false, after: owner }
}

function enterLoop(node: AnyNode & { body: AnyNode }, file: Instrumenter, context: Context): Context {
  file.wrap(node.body, `{${HOOKS}.b(${file.add('loop', node, context, file.endOf(node))});`, '}')
  return { ...context, inLoop: true }
}

/** By the start of a call, the kind of text that it reads. */
const PARSERS: readonly (readonly [RegExp, string])[] = [
  [/^JSON\.parse\(/, 'json'],
  [/^new URL\(/, 'url'],
  [/^(new URLSearchParams|decodeURIComponent)\(|^[\w.]+\.split\(.&.\)/, 'query'],
  [/^(new Date|Date\.parse)\([a-z][\w.]*\)/, 'date'],
  [/^[\w.]+\.split\(.\..\)/, 'keys'],
  [/^path\.\w+\(|^[\w.]+\.split\(.\/.\)/, 'path'],
  [/^(Number\.)?parse(Int|Float)\(|^BigInt\(/, 'numeral'],
  [/^atob\(/, 'base64'],
]

function noteFlavour({ start }: AnyNode, { text }: Instrumenter, { flavours }: Context): void {
  const opening = text.original.slice(start, start + 48)
  const [, flavour] = PARSERS.find(([pattern]) => pattern.test(opening)) ?? []
  if (flavour && !flavours.includes(flavour)) flavours.push(flavour)
}

const rules: Rules = {
  FunctionDeclaration: enterFunction,
  FunctionExpression: enterFunction,
  ArrowFunctionExpression: enterFunction,
  ForStatement: enterLoop,
  ForInStatement: enterLoop,
  ForOfStatement: enterLoop,
  WhileStatement: enterLoop,
  DoWhileStatement: enterLoop,
  IfStatement: (node, file, context) => {
    const taken = file.branch(node.consequent, context)
    const otherwise = node.alternate ? '' : `else{${HOOKS}.b(${file.add('branch', node, context)})}`
    file.wrap(node.consequent, `{${taken};`, `}${otherwise}`)
    if (node.alternate) file.wrap(node.alternate, `{${file.branch(node.alternate, context)};`, '}')
  },
  ConditionalExpression: ({ consequent, alternate }, file, context) => {
    for (const side of [consequent, alternate]) file.wrap(side, `(${file.branch(side, context)},`, ')')
  },
  LogicalExpression: ({ right }, file, context) => file.wrap(right, `(${file.branch(right, context)},`, ')'),
  CatchClause: ({ body }, file, context) => void file.text.appendLeft(body.start + 1, `${file.branch(body, context)};`),
  SwitchStatement: ({ discriminant }, file) => file.wrap(discriminant, `${HOOKS}.on((`, '))'),
  SwitchCase: (node, file, context) => {
    if (node.test) file.wrap(node.test, ` ${HOOKS}.option(${file.add('comparison', node, context)},(`, '))')
    if (node.consequent.length > 0) file.text.appendRight(node.consequent[0].start, `${file.branch(node, context)};`)
  },
  BinaryExpression: (node, file, context) => {
    const { left, right, operator } = node
    const hook = OPERATORS[operator]
    if (operator === 'in' && left.type !== 'PrivateIdentifier')
      file.wrap(left, ` ${HOOKS}.seek(${file.add('comparison', node, context)},'in',`, ')')
    // The names of types are no input, and no text that the code writes.
    if ([left, right].some((side) => side.type === 'UnaryExpression' && side.operator === 'typeof'))
      return { ...context, literals: [] }
    if (!hook || isPlainTest(left) || isPlainTest(right)) return undefined
    const id = file.add('comparison', node, context)
    if (/^[lg][te]$/.test(hook)) file.add('comparison', node, context)
    file.wrap(node, ` ${hook.replace(/\w+/, `${HOOKS}.$&`)}(${id},`, ')')
    file.text.update(left.end, right.start, ',')
    return undefined
  },
  ChainExpression: (_node, _file, context) => ({ ...context, inChain: true }),
  NewExpression: noteFlavour,
  CallExpression: (node, file, context) => {
    noteFlavour(node, file, context)
    const { callee } = node
    const [sought] = node.arguments
    if (callee.type !== 'MemberExpression' || callee.computed || callee.property.type !== 'Identifier') return
    if (SEARCHES.has(callee.property.name) && sought && sought.type !== 'SpreadElement')
      file.lookUp(callee.object, sought, callee.property.name, context)
  },
  MemberExpression: (node, file, context) => {
    if (!node.computed)
      return file.literal(node.property.type === 'Identifier' ? node.property.name : undefined, context)
    // Short names and arithmetic are positions in a list, which are many and teach nothing.
    const key = node.property
    const isPosition =
      key.type === 'Identifier'
        ? /^([ijmn]|idx|index)$/.test(key.name)
        : !['MemberExpression', 'CallExpression', 'TemplateLiteral', 'Literal'].includes(key.type)
    if (!isPosition && !(key.type === 'Literal' && typeof key.value === 'number'))
      file.lookUp(node.object, key, 'key', context)
  },
  AssignmentExpression: (node, file, context) => {
    const { left, right, operator } = node
    const isState = context.inLoop || (left.type === 'MemberExpression' && left.object.type === 'ThisExpression')
    // A function takes its name from the variable that it is assigned to.
    if (isState && operator === '=' && !/Function|Class/.test(right.type))
      file.wrap(right, ` ${HOOKS}.state(${file.add('state', node, context)},`, ')')
  },
  Literal: ({ value }, file, context) => file.literal(typeof value === 'bigint' ? Number(value) : value, context),
  TemplateElement: ({ value }, file, context) => file.literal(value.cooked, context),
  Property: ({ key }, file, context) => file.literal(key.type === 'Identifier' ? key.name : undefined, context),
}

/** Adds probes to one file. It only inserts text, and swaps comparisons for calls that make them. */
export class Instrumenter {
  readonly probes: Probe[] = []
  readonly literals: (number | string)[] = []
  readonly positionOf: ReturnType<typeof lineFinder>

  constructor(
    readonly text: MagicString,
    private readonly first: number,
  ) {
    this.positionOf = lineFinder(text.original)
  }

  add(kind: ProbeKind, { start }: AnyNode, { owner }: Context, more?: Partial<Probe>): number {
    return this.first + this.probes.push({ kind, owner, ...this.positionOf(start), ...more }) - 1
  }

  branch(node: AnyNode, context: Context): string {
    return `${HOOKS}.b(${this.add('branch', node, context, this.endOf(node))})`
  }

  endOf({ end }: AnyNode): Partial<Probe> {
    const { line, column } = this.positionOf(end)
    return { endLine: line, endColumn: column }
  }

  /** Nodes are wrapped from the outside in. */
  wrap({ start, end }: AnyNode, before: string, after: string): void {
    this.text.appendRight(start, before).prependLeft(end, after)
  }

  lookUp(holder: AnyNode, sought: AnyNode, method: string, context: Context): void {
    // Wrapping part of an optional chain would end its short circuit, and `new a[b]` would construct the hook.
    if (holder.type !== 'Super' && !context.inChain) this.wrap(holder, ` ${HOOKS}.on(`, ')')
    this.wrap(sought, `${HOOKS}.seek(${this.add('comparison', sought, context)},'${method}',`, ')')
  }

  literal(value: unknown, { literals }: Context): void {
    const isUseful = typeof value === 'number' || (typeof value === 'string' && value !== '' && value.length <= 64)
    if (isUseful && literals.length < MAX_LITERALS && !literals.includes(value)) literals.push(value)
  }

  private statement(node: AnyNode, form: 'statement' | 'expression', context: Context): number {
    const more = { ...this.endOf(node), after: context.after, isCondition: isCondition(node) || undefined }
    const id = this.add('statement', node, context, more)
    if (form === 'statement') this.text.appendRight(node.start, `;${HOOKS}.s(${id});`)
    else this.wrap(node, `(${HOOKS}.s(${id}),`, ')')
    return id
  }

  visit(
    node: AnyNode,
    context: Context = { owner: -1, literals: this.literals, flavours: [], inLoop: false, inChain: false },
  ): void {
    if (isOpaque(node)) return
    const inner =
      (rules as Record<string, Rule<never> | undefined>)[node.type]?.(node as never, this, context) ?? context
    let { after } = inner
    for (const child of childrenOf(node)) {
      const inChain = inner.inChain || (node.type === 'NewExpression' && child === node.callee)
      const own = { ...inner, after, inChain }
      const form = statementForm(child, node)
      const id = form && this.statement(child, form, own)
      this.visit(child, { ...own, after: id ?? after })
      // The two sides of an `if` both come after it.
      if (form === 'statement' && node.type !== 'IfStatement') after = id
    }
  }
}
