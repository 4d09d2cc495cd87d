import { type AnyNode, childrenOf } from '../../files/ast.js'
import type { Json } from '../../generate/shapes/stored.js'
import { storedOf, valueOf } from '../seeds/literals.js'
import { nameOfKey, ProjectSource } from './project-source.js'

const MAX_CALLS = 40
const NO_USE = /^(Import|TSType|TSInterface|TSDeclareFunction|ExportSpecifier|ExportAll)/

/** For each place in a file that names a function: the arguments if it is a call with literals, and else nothing. */
function usesIn(file: string, name: string, source: ProjectSource): (Json[] | undefined)[] {
  const { program } = source.parse(file)
  const declarations = program.body.map((each) => (each.type === 'ExportNamedDeclaration' && each.declaration) || each)
  const constants = new Map<string, unknown>(
    declarations
      .flatMap((each) => (each.type === 'VariableDeclaration' && each.kind === 'const' ? each.declarations : []))
      .flatMap(({ id, init }) => (init?.type === 'Literal' ? [[nameOfKey(id), init.value] as const] : [])),
  )
  const uses: (Json[] | undefined)[] = []
  const visit = (node: AnyNode, parent: AnyNode): void => {
    if (NO_USE.test(node.type)) return
    const isNamed = (node.type === 'Identifier' || node.type === 'JSXIdentifier') && node.name === name
    if (isNamed && node !== (parent as { id?: unknown }).id) {
      const args =
        parent.type === 'CallExpression' && parent.callee === node
          ? parent.arguments.map((arg) => storedOf(valueOf(arg, constants)))
          : [undefined]
      uses.push(args.includes(undefined) ? undefined : (args as Json[]))
    }
    for (const child of childrenOf(node)) visit(child, node)
  }
  visit(program, program)
  return uses
}

/** The arguments of all the calls of a function, if it has callers and each of them passes only literals. */
export function literalCallsOf(name: string, source: ProjectSource): Json[][] | undefined {
  const calls = new Map<string, Json[]>()
  for (const [file, text] of source.texts) {
    if (!text.includes(name)) continue
    // Under another name, its calls would be missed.
    if (text.includes(`${name} as `)) return undefined
    for (const args of usesIn(file, name, source)) {
      if (!args || calls.size >= MAX_CALLS) return undefined
      calls.set(JSON.stringify(args), args)
    }
  }
  return calls.size > 0 ? [...calls.values()] : undefined
}
