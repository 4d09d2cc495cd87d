import type { AnyNode } from '../../files/ast.js'

// Which nodes count as statements, for the lines of a report.

const HOLDERS =
  /^(Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchCase|IfStatement|(For|ForIn|ForOf|While|DoWhile)Statement)$/
const CONDITIONS = /^(If|Switch|For|ForIn|ForOf|While|DoWhile)Statement$/

type Marks = { declaration?: AnyNode | null; declare?: boolean; directive?: string | null }

function doesSomething(node: AnyNode): boolean {
  const { declaration, declare, directive } = node as Marks
  if (declare || directive) return false
  if (node.type === 'ExportNamedDeclaration') return Boolean(declaration) && doesSomething(declaration!)
  if (node.type === 'ExportDefaultDeclaration') return !/Declaration$|Function|^Identifier$/.test(declaration!.type)
  if (node.type === 'VariableDeclaration') return node.declarations.some(({ init }) => init !== null)
  return /Statement$|^TSEnumDeclaration$/.test(node.type) && !/^(Block|Empty)Statement$/.test(node.type)
}

/** How a node runs: as a statement, as an expression in place of one, or neither. */
export function statementForm(node: AnyNode, parent: AnyNode): 'statement' | 'expression' | undefined {
  if (parent.type === 'ArrowFunctionExpression')
    return node === parent.body && node.type !== 'BlockStatement' ? 'expression' : undefined
  // A function takes its name from the field that it is the value of.
  if (parent.type === 'PropertyDefinition')
    return node === parent.value && !/Function|Class/.test(node.type) ? 'expression' : undefined
  const isHead = parent.type.startsWith('For') && node !== (parent as { body?: AnyNode }).body
  return HOLDERS.test(parent.type) && !isHead && doesSomething(node) ? 'statement' : undefined
}

export const isCondition = ({ type }: AnyNode): boolean => CONDITIONS.test(type)

/** No probe goes into these: an enum's initialisers must stay constant expressions, and an import's or an error's text is no input. */
export const isOpaque = (node: AnyNode): boolean =>
  /^(TS(Enum|Interface|TypeAlias)Declaration|TSTypeAnnotation|TSLiteralType|ImportDeclaration|ThrowStatement|Decorator)$/.test(
    node.type,
  ) || Boolean((node as Marks).declare || (node as Marks).directive)
