import { type AnyNode, childrenOf, lineFinder, parse } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import { shownPath, slashed } from '../../files/sources.js'
import { countsByLine, type FileLines, statementsOf } from '../../report/lines.js'
import type { ProbeTable } from '../../search/guidance/probes.js'
import { isOpaque, statementForm } from '../compile/statements.js'

/** The lines of a file that no bundle holds, found without instrumenting it. */
function linesIn(file: string): number[] {
  const text = decodeFile(file)
  const positionOf = lineFinder(text)
  const lines = new Set<number>()
  const stack: AnyNode[] = [parse(file, text).program]
  for (let node = stack.pop(); node; node = stack.pop()) {
    for (const child of isOpaque(node) ? [] : childrenOf(node)) {
      if (statementForm(child, node)) lines.add(positionOf(child.start).line)
      stack.push(child)
    }
  }
  return [...lines].toSorted((a, b) => a - b)
}

/** The lines of each input file, loaded or not. A package has no list of files, so those that it loads count. */
export function linesOfInputs(
  files: readonly string[],
  table: ProbeTable,
  ran: ReadonlySet<number>,
  cwd: string,
): FileLines[] {
  const compiled = new Map(table.files.map((each) => [slashed(each.file), each]))
  const inputs =
    files.length > 0 ? files.map(slashed) : [...compiled.keys()].filter((file) => file.includes('/node_modules/'))
  return inputs.toSorted().map((file) => {
    const probes = compiled.get(file)
    const counts = probes
      ? [...countsByLine(statementsOf(probes), (id) => Number(ran.has(id)))]
      : linesIn(file).map((line) => [line, 0])
    return {
      file: shownPath(file, cwd),
      total: counts.length,
      missed: counts.filter(([, count]) => count === 0).map(([line]) => line),
    }
  })
}
