import { rmSync } from 'node:fs'
import { clearAbandoned, makeScratch } from '../../files/scratch.js'
import type { Inputs } from '../../files/sources.js'
import { UsageError } from '../../files/usage-error.js'
import { reflected } from '../../reflect/cached.js'
import type { ModuleNode } from '../../reflect/graph/module-graph.js'
import type { Report } from '../../report/report.js'
import { fuzzAndReport, warnOnStderr } from '../coordinator/fuzz-modules.js'
import { type FuzzOptions, optionsOf, type ParsedOptions } from '../coordinator/options.js'
import type { RunMode } from '../coordinator/run.js'
import type { Select } from '../coordinator/selection.js'

export interface DiffOptions extends Omit<FuzzOptions, 'changed' | 'lcov'> {
  /** Marks the report, so that an unreached hunk or a file that was not followed fails `arbitype merge` too. */
  readonly strict?: boolean
  /** A git ref, a file or a folder with another implementation, or an installed package. The default is `HEAD`. */
  readonly base?: string
}

/** Compares the inputs with a base. Whatever it writes for that lies in temporary folders, and goes with the run. */
export async function diffAndReport(
  inputs: readonly string[],
  base: string,
  options: ParsedOptions,
  runMode: RunMode,
): ReturnType<typeof fuzzAndReport> {
  const folders: string[] = []
  const scratch = (): string => folders[folders.push(makeScratch()) - 1]
  const select: Select = async (_, { cwd }, warn) => {
    clearAbandoned()
    const [{ sidesOf }, { paired }, { Hunks }, { HunkComparison }] = await Promise.all([
      import('./bases.js'),
      import('./pairing.js'),
      import('./hunks.js'),
      import('./comparison.js'),
    ])
    const sides = sidesOf({ inputs, base, cwd, warn, scratch })
    const read = async (side: Inputs, from: string): Promise<ModuleNode[]> =>
      side.files.length + side.packages.length > 0 ? reflected(side, { cwd: from, warn, isPassing: from !== cwd }) : []
    const modules = paired(await read(sides.old, sides.oldCwd), await read(sides.now, cwd), sides)
    if (modules.length === 0 && inputs.length > 0)
      warn(`Nothing that ${inputs.join(', ')} exports was there in ${base}, so there is nothing to compare.`)
    return {
      modules,
      comparison: new HunkComparison(new Hunks(sides)),
      files: sides.now.files,
      mayBeEmpty: inputs.length === 0 || modules.length === 0,
    }
  }
  try {
    return await fuzzAndReport(inputs, options, { ...runMode, select, base })
  } finally {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true })
  }
}

/**
 * Does what `arbitype diff` does, and returns the report that `--json` prints. Both versions run in child processes.
 *
 * @param inputs Files, folders, globs or an installed package. With none, what differs from the git ref.
 * @example
 * const report = await diffModules([], { base: 'main' })
 */
export async function diffModules(
  inputs: readonly string[] = [],
  { base = 'HEAD', ...options }: DiffOptions = {},
): Promise<Report> {
  const list = [inputs].flat()
  if ([...list, base].some((each) => typeof each !== 'string' || each === ''))
    throw new UsageError(
      "diffModules() needs a list of paths and a base, such as diffModules(['src'], { base: 'main' }).",
    )
  return (await diffAndReport(list, base, optionsOf('diffModules()', options), { warn: warnOnStderr })).report
}
