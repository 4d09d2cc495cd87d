import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import type { ParseResult } from 'oxc-parser'
import { type AnyNode, type FunctionNode, isFunction, parse } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import { Imports } from '../../files/importers.js'
import { SOURCE_GLOB, sourcesIn } from '../../files/sources.js'
import { tryOr } from '../../generate/shapes/errors.js'

const LIMITS = { files: 20_000, bytes: 500_000, barrels: 3 }

/** A function of the project, under the name that it would have as a target. */
export interface Declared {
  readonly file: string
  readonly name: string
  readonly node: FunctionNode
}

export const nameOfKey = (key: AnyNode | null | undefined): string => (key?.type === 'Identifier' ? key.name : '')

/** The functions that a statement declares: itself, or the members of a class or an object. */
function declaredBy(node: AnyNode | null | undefined, name: string): [name: string, FunctionNode][] {
  if (isFunction(node)) return [[name || nameOfKey(node.id) || 'default', node]]
  if (node?.type === 'VariableDeclaration')
    return node.declarations.flatMap(({ id, init }) => declaredBy(init, nameOfKey(id)))
  if (node?.type === 'ExportNamedDeclaration' || node?.type === 'ExportDefaultDeclaration')
    return declaredBy(node.declaration, '')
  const members =
    node?.type === 'ClassDeclaration' ? node.body.body : node?.type === 'ObjectExpression' ? node.properties : []
  const holder = node?.type === 'ClassDeclaration' ? nameOfKey(node.id) : name
  return members.flatMap((member) =>
    'key' in member && isFunction(member.value)
      ? [[`${holder}.${nameOfKey(member.key)}`, member.value] as [string, FunctionNode]]
      : [],
  )
}

/** All the source of some packages, whether or not it is part of the run. A file is parsed when it is first needed. */
export class ProjectSource {
  readonly texts: ReadonlyMap<string, string>
  private readonly parsed = new Map<string, ParseResult>()
  private readonly imports = new Imports()

  constructor(homes: readonly string[]) {
    const files = homes.flatMap((home) => sourcesIn(SOURCE_GLOB, home)).map((file) => resolve(file))
    const read = [...new Set(files)]
      .toSorted()
      .slice(0, LIMITS.files)
      .filter((file) => statSync(file).size <= LIMITS.bytes)
    this.texts = new Map(read.map((file) => [file, tryOr(() => decodeFile(file), '')]))
  }

  parse(file: string): ParseResult {
    return this.parsed.get(file) ?? this.parsed.set(file, parse(file, this.texts.get(file) ?? '')).get(file)!
  }

  functionsIn(file: string): Declared[] {
    return this.parse(file).program.body.flatMap((statement) =>
      declaredBy(statement, '').map(([name, node]) => ({ file, name, node })),
    )
  }

  /** The name that a file's variable has where it is imported from. A default import keeps its own. */
  importedAs(file: string, local: string): string | undefined {
    const entry = this.parse(file)
      .module.staticImports.flatMap(({ entries }) => entries)
      .find(({ localName }) => localName.value === local)
    return entry && (entry.importName.name ?? local)
  }

  /** The nearest function that has `word` in its name and passes a test: in a file, its imports, or behind their barrel files. */
  find(file: string, word: string, isSought: (name: string) => boolean): Declared | undefined {
    let level = [file]
    for (let depth = 0; depth <= LIMITS.barrels; depth++) {
      const found = level
        .filter((each) => this.texts.get(each)?.includes(word))
        .flatMap((each) => this.functionsIn(each))
        .find(({ name }) => isSought(name))
      if (found) return found
      const passing = level.filter(
        (each) => depth === 0 || /\bexport (\*|\{[^}]*\} from)/.test(this.texts.get(each) ?? ''),
      )
      level = [...new Set(passing.flatMap((each) => this.imports.dependenciesOf(each)))]
    }
    return undefined
  }
}
