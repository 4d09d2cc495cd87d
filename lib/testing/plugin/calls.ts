import MagicString, { type SourceMap } from 'magic-string'
import type { CallExpression } from 'oxc-parser'
import { descendantsOf, parse } from '../../files/ast.js'
import { type CallTypes, referencesOf } from '../../reflect/graph/graph.js'
import { WITH_TYPES } from '../typed.js'
import type { CallSite } from '../../reflect/compiler/call-sites.js'
import { printText } from '../../generate/shapes/print.js'

export const TEST_MODULE = 'arbitype/test'

export interface Call extends CallSite {
  /** Where the callee ends. */
  readonly after: number
}

const HELPERS = new Set(['forAll', 'fuzz', 'arbitraryOf'])

/** The calls in a file that need types. */
export function findCalls(file: string, code: string): Call[] {
  const { program, module } = parse(file, code)
  const imports = module.staticImports
    .filter(({ moduleRequest }) => moduleRequest.value === TEST_MODULE)
    .flatMap(({ entries }) => entries)
  const helperOf = ({ callee }: CallExpression): string | undefined => {
    const [holder, member] = callee.type === 'MemberExpression' ? [callee.object, callee.property] : [callee, undefined]
    const imported =
      holder.type === 'Identifier'
        ? imports.find(({ localName }) => localName.value === holder.name)?.importName
        : undefined
    if (!imported) return undefined
    return imported.name === null
      ? member?.type === 'Identifier'
        ? member.name
        : undefined
      : member
        ? undefined
        : imported.name
  }
  return [...descendantsOf(program)].flatMap((node) => {
    const helper = node.type === 'CallExpression' ? helperOf(node) : undefined
    if (node.type !== 'CallExpression' || !HELPERS.has(helper ?? '') || node.arguments[0]?.type === 'ArrayExpression')
      return []
    return [{ helper: helper as Call['helper'], end: node.end, after: node.callee.end }]
  })
}

/** Writes each call's types into the call. Classes are imported by the test file, so they are the ones that it sees. */
export function rewrite(
  file: string,
  code: string,
  calls: readonly Call[],
  types: readonly (CallTypes | undefined)[],
): { code: string; map: SourceMap } {
  const text = new MagicString(code)
  const imported: string[] = []
  const nameFor = (module: string): string => {
    if (module.startsWith('#')) return module.slice(1)
    if (!imported.includes(module)) imported.push(module)
    return `__arbitype_${imported.indexOf(module)}`
  }
  for (const [index, found] of types.entries()) {
    if (!found) continue
    const modules = [...new Set(referencesOf(found).map(({ module }) => module))].map(
      (module) => `${printText(module)}: () => ${nameFor(module)}`,
    )
    text.appendLeft(
      calls[index].after,
      `[${printText(WITH_TYPES)}]({ types: JSON.parse(${printText(JSON.stringify(found))}), modules: { ${modules.join(', ')} } })`,
    )
  }
  text.append(imported.map((module) => `\nimport * as ${nameFor(module)} from ${printText(module)};`).join(''))
  return { code: text.toString(), map: text.generateMap({ source: file, hires: 'boundary', includeContent: true }) }
}
