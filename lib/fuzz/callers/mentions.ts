import { basename, dirname } from 'node:path'
import type { ParseResult } from 'oxc-parser'
import { decodeFile } from '../../files/decode.js'
import { type AnyNode, childrenOf, lineFinder, parse } from '../../files/ast.js'
import type { Position } from '../../reflect/graph/module-graph.js'

interface Sought {
  /** A target's name. With a dot in it, it is a member, and any member of that name counts. */
  readonly name: string
  readonly file: string
  readonly isDefault: boolean
}

const NO_USE = /^(Import|ExportAll|ExportSpecifier|TSType|TSInterface|TSDeclareFunction)/
const stemOf = (path: string): string => basename(path).replace(/\.[cm]?[jt]sx?$/, '')

/** The names under which a file may know a function. */
function localNames({ module }: ParseResult, { name, file, isDefault }: Sought): string[] {
  const isItsModule = (specifier: string): boolean =>
    [stemOf(file), basename(dirname(file))].includes(stemOf(specifier))
  const aliases = module.staticImports.flatMap(({ entries, moduleRequest }) =>
    entries
      .filter(
        ({ importName }) =>
          importName.name === name || (isDefault && importName.name === null && isItsModule(moduleRequest.value)),
      )
      .map(({ localName }) => localName.value),
  )
  return [name, ...aliases]
}

function mentionsIn(file: string, text: string, sought: Sought): (Position | undefined)[] {
  const parsed = parse(file, text)
  const word = sought.name.split('.').at(-1)!
  const names = word === sought.name ? localNames(parsed, sought) : []
  const positionOf = lineFinder(text)
  const found: (Position | undefined)[] = []
  const visit = (node: AnyNode, parent: AnyNode, within: AnyNode | undefined): void => {
    if (NO_USE.test(node.type)) return
    const { id, key, property, shorthand } = parent as unknown as Record<string, unknown>
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') {
      const isDeclared = node === id || (node === key && !shorthand) || parent.type === 'ExportDefaultDeclaration'
      const isUse =
        node === property || shorthand ? node.name === word || names.includes(node.name) : names.includes(node.name)
      if (isUse && !isDeclared) found.push(within && { file, ...positionOf(within.start) })
    }
    for (const child of childrenOf(node))
      visit(child, node, node.type.includes('Function') && child !== (node as { id?: AnyNode }).id ? node : within)
  }
  visit(parsed.program, parsed.program, undefined)
  return found
}

/** For each place that may use a function, where the function around it starts. Undefined stands for the top level of a file. */
export function mentionsOf(sought: Sought, files: readonly string[]): (Position | undefined)[] {
  const words = [
    sought.name.split('.').at(-1)!,
    ...(sought.isDefault ? [stemOf(sought.file), basename(dirname(sought.file))] : []),
  ]
  return files.flatMap((file) => {
    const text = decodeFile(file)
    return words.some((word) => text.includes(word)) ? mentionsIn(file, text, sought) : []
  })
}
