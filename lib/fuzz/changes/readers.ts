import { basename } from 'node:path'
import { type AnyNode, childrenOf, descendantsOf, type LineAndColumn } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import { cached, memoized } from '../../generate/shapes/maps.js'
import type { FileProbes, Probe } from '../../search/guidance/probes.js'
import { canRun, namesOf, parametersOf, type Source, sourceOf } from './tokens.js'

/** One place where a name of the module's scope is read. */
interface Use {
  readonly node: AnyNode
  readonly statement: AnyNode
  /** It lies in no function, so it runs as the module loads. */
  readonly isAtLoad: boolean
}

interface Scope {
  readonly source: Source
  /** By name. A member is there as `.key`, and as `name.key` if it is read from a name. */
  readonly uses: ReadonlyMap<string, readonly Use[]>
}

const order = (a: LineAndColumn, b: LineAndColumn): number => a.line - b.line || a.column - b.column
const endOf = ({ endLine = 0, endColumn = 0 }: Probe): LineAndColumn => ({ line: endLine, column: endColumn })

/** The id of the innermost statement, branch or function that holds a node. */
export function probeAround(node: AnyNode, { positionOf }: Source, { first, probes }: FileProbes): number | undefined {
  const [start, end] = [positionOf(node.start), positionOf(node.end)]
  let best: number | undefined
  for (const [index, probe] of probes.entries()) {
    // A loop's probe counts its body, and its header runs without that.
    if (probe.kind === 'loop' || probe.line > start.line || order(probe, start) > 0 || order(endOf(probe), end) < 0)
      continue
    if (best === undefined || (order(probe, probes[best]) >= 0 && order(endOf(probe), endOf(probes[best])) <= 0))
      best = index
  }
  return best === undefined ? undefined : first + best
}

function functionsIn(node: AnyNode | undefined, { positionOf }: Source, { first, probes }: FileProbes): number[] {
  const [start, end] = [positionOf(node?.start ?? 0), positionOf(node?.end ?? Infinity)]
  return probes.flatMap((probe, index) =>
    probe.kind === 'function' && order(probe, start) >= 0 && order(probe, end) < 0 ? first + index : [],
  )
}

function scopeOf(source: Source): Scope {
  const uses = new Map<string, Use[]>()
  const visit = (node: AnyNode, statement: AnyNode, hidden: readonly string[], isAtLoad: boolean): void => {
    if (!canRun(node)) return
    const add = (name: string): unknown => cached(uses, name, () => []).push({ node, statement, isAtLoad })
    if ((node.type === 'Identifier' || node.type === 'JSXIdentifier') && !hidden.includes(node.name)) add(node.name)
    if (node.type === 'MemberExpression' && node.object.type === 'Identifier' && node.property.type === 'Identifier')
      add(`${node.object.name}.${node.property.name}`)
    if (node.type === 'MemberExpression' && !node.computed) add(`.${node.property.name}`)
    const { id, key, property, computed } = node as unknown as Record<string, unknown>
    const isFunction = node.type.includes('Function')
    const own = isFunction ? parametersOf(node) : node.type === 'BlockStatement' ? node.body.flatMap(namesOf) : []
    for (const child of childrenOf(node))
      if (child !== id && (computed || (child !== key && child !== property)))
        visit(child, statement, own.length > 0 ? [...hidden, ...own] : hidden, isAtLoad && !isFunction)
  }
  for (const statement of source.statements) visit(statement, statement, [], true)
  return { source, uses }
}

/** What a statement fills: what it declares, or else the first name in it, as in `table.set(1, 2)`. */
function filledBy(statement: AnyNode): string[] {
  const declared = namesOf(statement)
  if (declared.length > 0) return declared
  const names = [...descendantsOf(statement)].flatMap((node) => (node.type === 'Identifier' ? node.name : []))
  return statement.type === 'ExpressionStatement' ? names.slice(0, 1) : names
}

const stemOf = (path: string): string => basename(path.replace(/([\\/]index)?(\.[cm]?[jt]sx?)?$/, ''))

/** The names under which other files can import what a statement fills. */
function exportsOf(statement: AnyNode, names: readonly string[], { statements }: Source): string[] {
  const listed = statements.flatMap((each) => {
    if (each.type === 'ExportDefaultDeclaration')
      return each === statement || (each.declaration.type === 'Identifier' && names.includes(each.declaration.name))
        ? 'default'
        : []
    const specifiers = each.type === 'ExportNamedDeclaration' ? each.specifiers : []
    return specifiers.flatMap(({ local, exported }) =>
      'name' in local && 'name' in exported && names.includes(local.name) ? exported.name : [],
    )
  })
  return [...new Set([...names, ...listed])]
}

/** What a file calls an export of another. The import's path is not asked, since a barrel file may lie between. */
function importedAs(name: string, home: string, { statements }: Source): string[] {
  return statements.flatMap((statement) => {
    if (statement.type === 'VariableDeclaration' && !canRun(statement))
      return namesOf(statement).map((local) => (local === name ? local : `${local}.${name}`))
    if (statement.type !== 'ImportDeclaration') return []
    return statement.specifiers.flatMap((each) => {
      if (each.type === 'ImportNamespaceSpecifier') return `${each.local.name}.${name}`
      const imported = each.type === 'ImportSpecifier' && 'name' in each.imported ? each.imported.name : 'default'
      const isIt = imported === name && (name !== 'default' || stemOf(statement.source.value) === stemOf(home))
      return isIt ? each.local.name : []
    })
  })
}

/** Finds the code that reads a constant or a table. That such a value was made as its module loaded shows nothing. */
export class Readers {
  private readonly scope = memoized((file: string): Scope => scopeOf(sourceOf(file)))
  private readonly textOf = memoized(decodeFile)

  private usesOf(statement: AnyNode, home: FileProbes, files: readonly FileProbes[]): (readonly [Use, FileProbes])[] {
    const { source } = this.scope(home.file)
    const names = filledBy(statement)
    const exported = exportsOf(statement, names, source)
    const localsIn = ({ file }: FileProbes): string[] =>
      exported
        .filter((name) => this.textOf(file).includes(name === 'default' ? stemOf(home.file) : name))
        .flatMap((name) => importedAs(name, home.file, this.scope(file).source))
    return files.flatMap((file) =>
      (file === home ? names : localsIn(file))
        .flatMap((name) => this.scope(file.file).uses.get(name) ?? [])
        .map((use) => [use, file] as const),
    )
  }

  /** What a function that is called at load may leave for later calls: the functions that it gets, and those that it makes. */
  private closuresAround({ statement }: Use, file: FileProbes, called: AnyNode, home: FileProbes): number[] {
    const made = functionsIn(called, this.scope(home.file).source, home)
    const given = functionsIn(statement, this.scope(file.file).source, file)
    return [...made.filter((id) => home.probes[id - home.first].owner >= 0), ...given]
  }

  /** The probes among `files` at which a call reads a field of a class. */
  ofField(key: string, home: FileProbes, files: readonly FileProbes[], owner: string): number[] {
    return files
      .filter((file) => file === home || this.textOf(file.file).includes(owner))
      .flatMap((file) => {
        const { source, uses } = this.scope(file.file)
        return (uses.get(`.${key}`) ?? []).flatMap(({ node }) => probeAround(node, source, file) ?? [])
      })
  }

  /**
   * The probes among `files` at which a call reads what the statement at `start` has made, directly or through other
   * constants. With `isCode` it is a function, which leaves something to read only where it is called at load.
   */
  of(start: number, isCode: boolean, home: FileProbes, files: readonly FileProbes[]): number[] {
    const { source } = this.scope(home.file)
    const first = source.statements.find((each) => each.start === start)!
    const found = new Set(isCode ? [] : functionsIn(first, source, home))
    if (!isCode && /^(module|exports)$/.test(filledBy(first)[0])) return functionsIn(undefined, source, home)
    const isOnlyCode = isCode && !isComputed(first)
    const pending = new Map([[first, home]])
    for (const [statement, owner] of pending) {
      for (const [use, file] of this.usesOf(statement, owner, files)) {
        if (use.isAtLoad) pending.set(use.statement, file)
        if (use.isAtLoad && isCode && statement === first)
          for (const probe of this.closuresAround(use, file, first, home)) found.add(probe)
        if (isOnlyCode && statement === first) continue
        const probe = probeAround(use.node, this.scope(file.file).source, file)
        if (probe !== undefined) found.add(probe)
      }
    }
    return [...found]
  }
}

/** Whether a statement calls something to make its value, as in `const squares = [1, 2].map((n) => n * n)`. */
const isComputed = (node: AnyNode): boolean =>
  node.type === 'CallExpression' || (!node.type.includes('Function') && childrenOf(node).some(isComputed))
