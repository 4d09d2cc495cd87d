import { dirname, isAbsolute, resolve } from 'node:path'
import { buildSync } from 'esbuild'
import { type AnyNode, descendantsOf, parse } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import type { Reference } from '../../reflect/graph/graph.js'
import { HIDDEN_EXPORT } from '../../reflect/graph/module-graph.js'

const namesIn = (node: AnyNode): string[] =>
  [...descendantsOf(node)].flatMap((each) => (each.type === 'Identifier' ? each.name : []))

/** The names that a statement declares. */
function declaredBy(statement: AnyNode): string[] {
  if (statement.type === 'ImportDeclaration') return statement.specifiers.map(({ local }) => local.name)
  if (statement.type === 'VariableDeclaration')
    return statement.declarations.flatMap(({ id }) => namesIn(id).slice(0, id.type === 'Identifier' ? 1 : undefined))
  return /^(Function|Class|TSEnum)Declaration$/.test(statement.type)
    ? namesIn((statement as { id: AnyNode }).id ?? statement).slice(0, 1)
    : []
}

/** The source of one declaration and of those that it needs, so that nothing else of its file runs, such as its tests. */
function sliceOf(file: string, name: string, offset: number): string {
  const text = decodeFile(file)
  const blocks = [...descendantsOf(parse(file, text).program)].filter(
    ({ type, start, end }) => type === 'Program' || (type === 'BlockStatement' && start <= offset && offset < end),
  )
  const statements = blocks
    .flatMap((block) => (block as { body: AnyNode[] }).body)
    .map((each) => (each.type === 'ExportNamedDeclaration' && each.declaration) || each)
  const byName = new Map(
    statements.flatMap((statement) => declaredBy(statement).map((each) => [each, statement] as const)),
  )
  const needed = new Set([byName.get(name)!])
  for (const statement of needed)
    for (const each of statement.type === 'ImportDeclaration' ? [] : namesIn(statement))
      needed.add(byName.get(each) ?? statement)
  const kept = statements.filter((statement) => needed.has(statement)).map(({ start, end }) => text.slice(start, end))
  return `${kept.join(';\n')};\nexport default ${name}`
}

/** A CommonJS module whose default export is a copy of a schema or a function. Undefined if none can be made. */
export function copyOf(
  { module, path, printed, offset }: Reference,
  testFile: string,
  read: Set<string>,
): string | undefined {
  const file = module.startsWith('#') ? testFile : module
  const isHidden = module.startsWith('#') || path[0].startsWith(HIDDEN_EXPORT)
  try {
    if (!isAbsolute(file) || (isHidden && offset === undefined)) return undefined
    const contents = isHidden
      ? sliceOf(file, printed, offset!)
      : `import * as all from ${JSON.stringify(file)}\nexport default all${path.map((key) => `[${JSON.stringify(key)}]`).join('')}`
    const stdin = {
      contents,
      resolveDir: dirname(file),
      sourcefile: `${file}.copy.ts`,
      loader: file.endsWith('x') ? 'tsx' : 'ts',
    } as const
    const { outputFiles, metafile } = buildSync({
      stdin,
      bundle: true,
      write: false,
      metafile: true,
      format: 'cjs',
      platform: 'node',
      packages: 'external',
      logLevel: 'silent',
    })
    for (const input of Object.keys(metafile.inputs)) read.add(resolve(input))
    return outputFiles[0].text
  } catch {
    return undefined
  }
}
