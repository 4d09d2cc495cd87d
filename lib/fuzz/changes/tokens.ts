// The code of a file that can run, without its types, comments, imports and layout.
import { type AnyNode, childrenOf, type LineAndColumn, lineFinder, parse } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'

export interface Token extends LineAndColumn {
  readonly label: string
  /** The code that has to run for it to count as run. */
  readonly node: AnyNode
  /** It only ends a block or a list. */
  readonly isCloser: boolean
  /** The text of the innermost condition that it lies behind. */
  readonly guard: string
}

/** A statement at the top of a file, or a member of a class there. Versions are compared by these, so code may move. */
export interface Declaration {
  readonly source: Source
  /** Empty for a statement that declares nothing. */
  readonly name: string
  /** The statement that it is, or is a member of. */
  readonly statement: AnyNode
  readonly node: AnyNode
  /** For a field of a class, its key. */
  readonly field?: string
  readonly from: number
  readonly to: number
  readonly tokens: readonly Token[]
}

export interface Source {
  readonly file: string
  readonly text: string
  readonly lines: readonly string[]
  readonly statements: readonly AnyNode[]
  readonly positionOf: (offset: number) => LineAndColumn
}

type Fields = Partial<Record<string, AnyNode>>

const WRAPPERS = /^TS(As|Satisfies|NonNull|Instantiation)Expression$|^TSTypeAssertion$/
const RUNNING_TYPESCRIPT = /^TS(Enum|Module(Declaration|Block)|ParameterProperty|ExportAssignment)/
const SILENT = /^(Export(Named|Default)Declaration|ExpressionStatement|ChainExpression|JSXEmptyExpression)$/
const CLOSED = /^(BlockStatement|SwitchStatement|TemplateLiteral|(Call|New|Array|Object|Parenthesized)Expression)$/
const TRAITS = ['operator', 'name', 'kind', 'async', 'generator', 'computed', 'prefix', 'static', 'await', 'delegate']

const fieldsOf = (node: AnyNode): Fields => node as unknown as Fields
const isFunction = (node: AnyNode | undefined): boolean => /^(Arrow)?FunctionExpression$/.test(node?.type ?? '')

const isRequire = (node: AnyNode | null | undefined): boolean =>
  node?.type === 'CallExpression' && node.callee.type === 'Identifier' && node.callee.name === 'require'

export function canRun(node: AnyNode): boolean {
  const { declare, declaration, value } = fieldsOf(node)
  if (declare || /^(ImportDeclaration|ExportAllDeclaration|EmptyStatement)$/.test(node.type)) return false
  if (node.type.startsWith('TS')) return WRAPPERS.test(node.type) || RUNNING_TYPESCRIPT.test(node.type)
  if (/^Export(Named|Default)Declaration$/.test(node.type))
    return Boolean(declaration) && declaration!.type !== 'Identifier' && canRun(declaration!)
  if (/^(Property|Method)Definition$/.test(node.type)) return Boolean(value) && canRun(value!)
  return node.type !== 'VariableDeclaration' || !node.declarations.every(({ init }) => isRequire(init))
}

/** An operator stands where it is written, so that a longer chain of calls does not change the chain's first line. */
function offsetOf(node: AnyNode): number {
  const { right, property, callee, consequent } = fieldsOf(node)
  if (!node.type.endsWith('Expression') || node.type === 'NewExpression') return node.start
  return (right ?? property ?? consequent)?.start ?? callee?.end ?? node.start
}

function labelOf(node: AnyNode, text: string): string {
  if (node.type === 'Literal')
    return typeof node.value === 'string' ? JSON.stringify(node.value) : text.slice(node.start, node.end)
  const fields = node as unknown as Record<string, unknown>
  // On a parameter, `optional` is only a type.
  const traits = node.type.endsWith('Expression') ? [...TRAITS, 'optional'] : TRAITS
  const marks = traits.map((key) => (fields[key] === true ? key : typeof fields[key] === 'string' ? fields[key] : ''))
  return [node.type, ...marks].filter(Boolean).join(' ')
}

/** The function that a declaration only gives a name to. */
function functionIn(node: AnyNode): AnyNode | undefined {
  if (node.type === 'VariableDeclaration' && node.declarations.length === 1) return functionIn(node.declarations[0])
  const { init, value } = fieldsOf(node)
  return [init, value].find(isFunction)
}

function tokensOf(root: AnyNode, { text, positionOf }: Source, leftOut: readonly AnyNode[] = []): Token[] {
  const found: (readonly [number, Token])[] = []
  const visit = (own: AnyNode, guard: string, named?: AnyNode): void => {
    if (!canRun(own) || leftOut.includes(own)) return
    const inner = functionIn(own) ?? named
    // What `&&` and its like decide is whether their right side runs.
    const node = inner ?? (own.type === 'LogicalExpression' ? own.right : own)
    const add = (label: string, at: number, isCloser = false): void =>
      void found.push([at, { label, guard, isCloser, node, ...positionOf(at) }])
    const { test, alternate, expression } = fieldsOf(own)
    const isLayout = own.type === 'ParenthesizedExpression' && /^(TS|JSX)/.test(expression!.type)
    if (own.type === 'TemplateElement' || own.type === 'JSXText') {
      for (const { 0: piece, index } of text.slice(own.start, own.end).matchAll(/[^\n]*\n|[^\n]+/g)) {
        const words = own.type === 'JSXText' ? piece.trim() : piece.replace('\r', '')
        if (words) add(words, own.start + index)
      }
    } else if (!isLayout && !SILENT.test(own.type) && !WRAPPERS.test(own.type)) add(labelOf(own, text), offsetOf(own))
    if (alternate) add('else', alternate.start)
    const condition = test && text.slice(test.start, test.end).replace(/[\s'"]/g, '')
    for (const child of childrenOf(own)) {
      const behind = condition && child !== test ? `${child === alternate ? '!' : ''}${condition}` : guard
      visit(child, behind, child === inner ? undefined : inner)
    }
    if (CLOSED.test(own.type) && !isLayout) add(`end of ${own.type}`, own.end - 1, true)
  }
  visit(root, '')
  return found.toSorted(([a], [b]) => a - b).map(([, token]) => token)
}

export const unexported = (statement: AnyNode): AnyNode => fieldsOf(statement).declaration ?? statement

function boundBy(pattern: AnyNode): string[] {
  if (pattern.type === 'Identifier') return [pattern.name]
  const { value, left } = fieldsOf(pattern)
  return (value ?? left) ? boundBy((value ?? left)!) : childrenOf(pattern).filter(canRun).flatMap(boundBy)
}

/** The names that a statement, or the parameters of a function, bring into scope. */
export function namesOf(statement: AnyNode): string[] {
  const node = unexported(statement)
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => boundBy(id))
  const { id } = fieldsOf(node)
  return id ? boundBy(id) : statement.type === 'ExportDefaultDeclaration' ? ['default'] : []
}

export const parametersOf = (node: AnyNode): string[] =>
  ((node as { params?: AnyNode[] }).params ?? []).flatMap(boundBy)

export function sourceOf(file: string): Source {
  const text = decodeFile(file)
  const statements = parse(file, text).program.body
  return { file, text, statements, lines: text.split('\n'), positionOf: lineFinder(text) }
}

export function declarationsOf(source: Source): Declaration[] {
  const { text, positionOf } = source
  const all = source.statements.flatMap((statement) => {
    const declared = (name: string, node: AnyNode, leftOut?: readonly AnyNode[]): Declaration => {
      const [from, to] = [node.start, node.end].map((offset) => positionOf(offset).line)
      const field =
        node.type === 'PropertyDefinition' && (node.key.type === 'Identifier' || node.key.type === 'PrivateIdentifier')
          ? node.key.name
          : undefined
      return { source, statement, node, name, field, from, to, tokens: tokensOf(node, source, leftOut) }
    }
    const [name, node] = [namesOf(statement).join(), unexported(statement)]
    const members = node.type === 'ClassDeclaration' && canRun(statement) ? node.body.body : []
    const keyOf = (member: AnyNode): string => {
      const { key } = fieldsOf(member)
      return `${name}.${key ? text.slice(key.start, key.end) : ''} ${labelOf(member, text)}`
    }
    return [declared(name, statement, members), ...members.map((member) => declared(keyOf(member), member))]
  })
  return all.filter(({ tokens }) => tokens.length > 0)
}
