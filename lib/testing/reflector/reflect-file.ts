import { lineFinder } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import { reflectCalls } from '../../reflect/compiler/targets/call-sites.js'
import { Compiler } from '../../reflect/compiler/program/compiler.js'
import { copiesOf } from '../../reflect/copies.js'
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
    const copies = copiesOf(
      types.flatMap((each) => (each ? referencesOf(each) : [])),
      file,
    )
    for (const source of Object.values(copies)) read.add(source!.file)
    return { calls, copies, warnings, read: [...read] }
  } finally {
    compiler.close()
  }
}
