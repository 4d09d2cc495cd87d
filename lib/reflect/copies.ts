import { dirname, isAbsolute, resolve } from 'node:path'
import { buildSync } from 'esbuild'
import { type AnyNode, descendantsOf, parse } from '../files/ast.js'
import { decodeFile } from '../files/decode.js'
import type { Copy } from './copy.js'
import type { Reference } from './graph/graph.js'
import { isHidden } from './graph/module-graph.js'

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

/**
 * A module whose default export is one declaration of a file. It holds only what that needs, so nothing else of the
 * file runs, such as its tests. With `isLinked`, it imports what the file exports, in place of declaring that again.
 */
export function sliceOf(file: string, name: string, offset: number, isLinked = false): string {
  const text = decodeFile(file)
  const blocks = [...descendantsOf(parse(file, text).program)].filter(
    ({ type, start, end }) => type === 'Program' || (type === 'BlockStatement' && start <= offset && offset < end),
  )
  const written = blocks.flatMap((block) => (block as { body: AnyNode[] }).body)
  const statements = written.map((each) => (each.type === 'ExportNamedDeclaration' && each.declaration) || each)
  const linked = new Set(isLinked ? statements.filter((statement, index) => statement !== written[index]) : [])
  const byName = new Map(
    statements.flatMap((statement) => declaredBy(statement).map((each) => [each, statement] as const)),
  )
  const needed = new Set([byName.get(name)!])
  for (const statement of needed)
    for (const each of statement.type === 'ImportDeclaration' || linked.has(statement) ? [] : namesIn(statement))
      needed.add(byName.get(each) ?? statement)
  const sourceOf = (statement: AnyNode): string =>
    linked.has(statement)
      ? `import { ${declaredBy(statement).join(', ')} } from ${JSON.stringify(file)}`
      : text.slice(statement.start, statement.end)
  return `${statements
    .filter((statement) => needed.has(statement))
    .map(sourceOf)
    .join(';\n')};\nexport default ${name}`
}

function compiled(
  contents: string,
  file: string,
  bundle: boolean,
): ReturnType<typeof buildSync<{ write: false; metafile: true }>> {
  const stdin = {
    contents,
    resolveDir: dirname(file),
    sourcefile: `${file}.copy.ts`,
    loader: file.endsWith('x') ? 'tsx' : 'ts',
  } as const
  const packages = bundle ? 'external' : undefined
  return buildSync({
    stdin,
    bundle,
    packages,
    write: false,
    metafile: true,
    format: 'cjs',
    platform: 'node',
    logLevel: 'silent',
  })
}

/** Undefined if no copy can be made. `testFile` declares what a reference to `#Name` means. */
export function copyOf(reference: Reference, testFile: string, read = new Set<string>()): Copy | undefined {
  const { module, path, printed, offset } = reference
  const isLocal = module.startsWith('#')
  const file = isLocal ? testFile : module
  const isSliced = isLocal || isHidden(reference)
  try {
    if (!isAbsolute(file) || file.includes('/node_modules/') || (isSliced && offset === undefined)) return undefined
    const whole = `import * as all from ${JSON.stringify(file)}\nexport default all${path.map((key) => `[${JSON.stringify(key)}]`).join('')}`
    const name =
      offset === undefined ? undefined : /^[\p{ID_Continue}$]+(?=\s*[:=])/u.exec(decodeFile(file).slice(offset))?.[0]
    const slice = isSliced ? printed : path.length === 1 ? name : undefined
    const { outputFiles, metafile } = compiled(slice ? sliceOf(file, slice, offset!) : whole, file, true)
    for (const input of Object.keys(metafile.inputs)) read.add(resolve(input))
    if (!slice) return { code: outputFiles[0].text }
    const imports = Object.entries(metafile.inputs).find(([input]) => input.endsWith('.copy.ts'))?.[1].imports ?? []
    const files = imports.flatMap(({ external, original, path: found }) =>
      external ? [] : [[original!, resolve(found)]],
    )
    const linked = compiled(sliceOf(file, slice, offset!, isHidden(reference)), file, false).outputFiles[0].text
    return { code: outputFiles[0].text, linked, files: Object.fromEntries([[file, file], ...files]) as Copy['files'] }
  } catch {
    return undefined
  }
}
