import type { CallExpression } from 'oxc-parser'
import { type AnyNode, descendantsOf, parse } from '../../files/ast.js'
import type { CallSite } from '../../reflect/compiler/targets/call-sites.js'

export const TEST_MODULE = 'arbitype/test'

export interface Call extends CallSite {
  readonly start: number
  /** Where the callee ends. */
  readonly after: number
}

const REQUIRED = /^(require|await import)\(.arbitype\/test.\)/
const HELPERS = new Set(['forAll', 'fuzz', 'arbitraryOf'])
/** Stands for the whole module. */
const ALL = '*'

/** What a declaration takes from `require` or `await import`, by the local names. */
function requiredBy(node: AnyNode, code: string): (readonly [local: string, imported: string])[] {
  if (node.type !== 'VariableDeclarator' || !node.init) return []
  if (!REQUIRED.test(code.slice(node.init.start, node.init.start + 40))) return []
  if (node.id.type === 'Identifier') return [[node.id.name, ALL]]
  const properties = node.id.type === 'ObjectPattern' ? node.id.properties : []
  return properties.flatMap((each) =>
    each.type === 'Property' && each.key.type === 'Identifier' && each.value.type === 'Identifier'
      ? [[each.value.name, each.key.name] as const]
      : [],
  )
}

export const isImported = (file: string, code: string): boolean =>
  parse(file, code).module.staticImports.some(({ moduleRequest }) => moduleRequest.value === TEST_MODULE)

/** The calls in a file that need types. */
export function findCalls(file: string, code: string): Call[] {
  const { program, module } = parse(file, code)
  const nodes = [...descendantsOf(program)]
  const entries = module.staticImports
    .filter(({ moduleRequest }) => moduleRequest.value === TEST_MODULE)
    .flatMap((each) => each.entries)
  const imported = new Map([
    ...entries.map(({ localName, importName }) => [localName.value, importName.name ?? ALL] as const),
    ...nodes.flatMap((node) => requiredBy(node, code)),
  ])
  const helperOf = ({ callee }: CallExpression): string | undefined => {
    if (callee.type === 'Identifier') return imported.get(callee.name)
    if (callee.type !== 'MemberExpression' || callee.object.type !== 'Identifier') return undefined
    return imported.get(callee.object.name) === ALL && callee.property.type === 'Identifier'
      ? callee.property.name
      : undefined
  }
  return nodes.flatMap((node) => {
    if (node.type !== 'CallExpression' || node.arguments[0]?.type === 'ArrayExpression') return []
    const helper = helperOf(node) as Call['helper']
    return HELPERS.has(helper) ? [{ helper, start: node.start, end: node.end, after: node.callee.end }] : []
  })
}
