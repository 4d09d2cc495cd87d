import { extname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { buildSync } from 'esbuild'
import { type AnyNode, descendantsOf, parse } from '../files/ast.js'
import { decodeFile } from '../files/decode.js'
import { slashed } from '../files/sources.js'
import { transpile } from '../files/transpile.js'
import { Tsconfigs } from '../files/tsconfig.js'
import { messageOf } from '../generate/shapes/errors.js'
import { linkedKeyOf, type Source, type Sources } from './copy.js'
import { keyOf, type Reference } from './graph/graph.js'
import { isDependency, isHidden } from './graph/module-graph.js'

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

const ASSETS = Object.fromEntries(
  'css scss less svg png jpg gif webp woff woff2'.split(' ').map((end) => [`.${end}`, 'empty' as const]),
)
const RESOLVING = { write: false, format: 'esm', platform: 'node', logLevel: 'silent', outdir: 'copies' } as const

/** Adds a file, and the project's files that it imports at any depth. */
function addFiles(root: string, sources: Record<string, Source>, tsconfigs: Tsconfigs): void {
  const options = { entryPoints: [root], bundle: true, packages: 'external' as const, loader: ASSETS }
  for (const [input, { imports }] of Object.entries(
    buildSync({ ...RESOLVING, ...options, metafile: true }).metafile.inputs,
  )) {
    const file = slashed(resolve(input))
    const own = imports.filter(({ external }) => !external)
    sources[file] ??= {
      file,
      code: extname(file) in ASSETS ? '' : asCommonJs(decodeFile(file), file, tsconfigs),
      imports: Object.fromEntries(own.map(({ original, path }) => [original ?? path, slashed(resolve(path))])),
    }
  }
}

/** A file that can't be a CommonJS module, as with a top-level `await`, fails only if it is needed. */
function asCommonJs(code: string, file: string, tsconfigs: Tsconfigs): string {
  try {
    const define = { 'import.meta.url': JSON.stringify(pathToFileURL(file).href) }
    return transpile(code, file, tsconfigs, { format: 'cjs', platform: 'node', define })
  } catch (error) {
    return `throw new Error(${JSON.stringify(messageOf(error))})`
  }
}

/** The variable or function that a reference is, if it is one and can be taken out of its file alone. */
function slicedName({ module, path, printed, offset }: Reference, file: string): string | undefined {
  if (offset === undefined || path.length > 1) return undefined
  return module.startsWith('#') || isHidden({ path })
    ? printed
    : /^[\p{ID_Continue}$]+(?=\s*[:=])/u.exec(decodeFile(file).slice(offset))?.[0]
}

/** What is needed to make copies of some values of a project. `testFile` declares what a reference to `#Name` means. */
export function copiesOf(references: readonly Reference[], testFile: string): Sources {
  const [sources, tsconfigs] = [{} as Record<string, Source>, new Tsconfigs()]
  for (const reference of references) {
    const file = reference.module.startsWith('#') ? slashed(testFile) : reference.module
    if (isDependency(reference) || sources[keyOf(reference)]) continue
    try {
      if (!sources[file]) addFiles(file, sources, tsconfigs)
      const name = slicedName(reference, file)
      const slice = (isLinked: boolean): Source => ({
        file,
        code: asCommonJs(sliceOf(file, name!, reference.offset!, isLinked), file, tsconfigs),
        imports: { ...sources[file].imports, [file]: file },
      })
      if (name) sources[keyOf(reference)] = slice(false)
      if (name && isHidden(reference)) sources[linkedKeyOf(reference)] = slice(true)
    } catch {
      // Its type then stands alone, with a warning.
    }
  }
  return sources
}
