import { basename, join, parse } from 'node:path'
import type { Metafile } from 'esbuild'
import { slashed } from '../../files/sources.js'
import { reachable } from '../../generate/shapes/maps.js'
import { WHOLE } from './whole-imports.js'

const MAX_OTHER_ENTRIES = 3

/**
 * The files by which to enter a module, best first. In an import cycle, what a module sees as it loads depends on
 * where the cycle is entered, and applications enter at the index.
 */
export function entriesInto(module: string, { inputs }: Metafile): string[] {
  const { root } = parse(module)
  const fileOf = (name: string): string => slashed(join(root, name))
  const importers = new Map<string, string[]>()
  for (const [name, { imports }] of Object.entries(inputs)) {
    const loaded =
      name.includes(':') || name === '<stdin>' ? [] : imports.filter(({ kind }) => kind !== 'dynamic-import')
    const direct = loaded.flatMap((each) =>
      each.path.startsWith(`${WHOLE}:`) && !each.external ? inputs[each.path].imports : each,
    )
    for (const { path } of direct) importers.set(fileOf(path), [...(importers.get(fileOf(path)) ?? []), fileOf(name)])
  }
  const above = reachable([module], (file) => importers.get(file) ?? [])
  const importsOf = (file: string): string[] => [...above].filter((other) => importers.get(other)?.includes(file))
  const below = reachable([module], importsOf)
  const cycle = [...below].slice(1)
  const isIndex = (file: string): boolean => basename(file).startsWith('index.')
  const index = isIndex(module) ? undefined : cycle.find(isIndex)
  return [...(index ? [index] : []), module, ...cycle.filter((file) => file !== index).slice(0, MAX_OTHER_ENTRIES)]
}
