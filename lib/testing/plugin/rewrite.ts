import MagicString from 'magic-string'
import { printText } from '../../generate/shapes/print.js'
import { type CallTypes, referencesOf } from '../../reflect/graph/module-graph.js'
import { importOf, WITH_TYPES } from '../typed.js'
import type { Call } from './calls.js'

/** Writes each call's types into the call. Classes are imported by the test file, so they are the ones that it sees. */
export function rewrite(
  file: string,
  code: string,
  calls: readonly Call[],
  types: readonly (CallTypes | undefined)[],
  /** A module that must run before the file does. */
  first: string | undefined,
): { code: string; map: string } {
  const text = new MagicString(code)
  if (first !== undefined) text.appendLeft(/^#!.*\n/.exec(code)?.[0].length ?? 0, `import ${printText(first)};`)
  const imported: string[] = []
  const nameFor = (module: string): string => {
    if (module.startsWith('#')) return module.slice(1)
    if (!imported.includes(module)) imported.push(module)
    return `__arbitype_${imported.indexOf(module)}`
  }
  for (const [index, found] of types.entries()) {
    if (!found) continue
    const modules = [...new Set(referencesOf(found).map(importOf))].map(
      (module) => `${printText(module)}: () => ${nameFor(module)}`,
    )
    text.appendLeft(
      calls[index].after,
      `[${printText(WITH_TYPES)}]({ types: JSON.parse(${printText(JSON.stringify(found))}), modules: { ${modules.join(', ')} } })`,
    )
  }
  text.append(imported.map((module) => `\nimport * as ${nameFor(module)} from ${printText(module)};`).join(''))
  return {
    code: text.toString(),
    map: text.generateMap({ source: file, hires: 'boundary', includeContent: true }).toString(),
  }
}
