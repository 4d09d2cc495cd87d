import { lineFinder } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import { reflectCalls } from '../../reflect/compiler/call-sites.js'
import { Compiler } from '../../reflect/compiler/compiler.js'
import { copyOf } from '../../reflect/copies.js'
import { keyOf } from '../../reflect/graph/graph.js'
import { referencesOf } from '../../reflect/graph/module-graph.js'
import { findCalls } from '../plugin/calls.js'
import type { ReflectedFile } from '../typed.js'

/** The types of the helpers' calls in a test file, and the files that they follow from. */
export function reflectFile(file: string): ReflectedFile & { readonly read: readonly string[] } {
  const [text, read, warnings] = [decodeFile(file), new Set<string>(), [] as string[]]
  const sites = findCalls(file, text)
  const compiler = new Compiler(process.cwd(), (message) => warnings.push(message), read)
  try {
    const { types } = reflectCalls(compiler, file, text, sites)
    const positionOf = lineFinder(text)
    const calls = sites.map(({ helper, start, end }, index) => ({
      helper,
      types: types[index],
      start: positionOf(start),
      end: positionOf(end),
    }))
    const all = types.flatMap((each) => (each ? [each] : []))
    const classes = new Set(
      all.flatMap(({ nodes }) =>
        Object.values(nodes).flatMap((node) => (node.kind === 'class' && node.self ? keyOf(node.self) : [])),
      ),
    )
    const references = new Map(all.flatMap(referencesOf).map((reference) => [keyOf(reference), reference]))
    const copies = Object.fromEntries(
      [...references]
        .filter(([key]) => !classes.has(key))
        .map(([key, reference]) => [key, copyOf(reference, file, read)]),
    )
    return { calls, copies, warnings, read: [...read] }
  } finally {
    compiler.close()
  }
}
