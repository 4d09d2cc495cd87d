import { resolve } from 'node:path'
import { lawOf } from '../../checks/fault.js'
import { checkNamed } from '../../checks/index.js'
import { UsageError } from '../../files/usage-error.js'
import { repeatedWords } from '../../report/again.js'
import { Baseline } from '../../report/baseline.js'
import { lcovOf } from '../../report/lcov.js'
import { writeOutput, writeOutputs } from '../../report/outputs.js'
import { calledNothing, graded, type Report, type Surroundings } from '../../report/report.js'
import { writeTests } from '../../report/written-tests.js'
import { type FuzzOptions, optionsOf, type ParsedOptions, type Settings } from './options.js'
import { type RunMode, runTargets } from './run.js'

/** A run, with its baseline applied and its files written. */
export async function fuzzAndReport(
  inputs: readonly string[],
  options: ParsedOptions,
  runMode: RunMode,
): Promise<{ report: Report; settings: Settings; surroundings: Surroundings }> {
  // A damaged baseline is reported before the run, not after it.
  if (options.baseline !== undefined) Baseline.open(options.baseline, resolve(options.cwd ?? '.'))
  const {
    report: raw,
    settings,
    tasks,
    table,
    secrets,
    seconds,
    branches,
    lines,
  } = await runTargets(inputs, options, runMode)
  const { cwd, baseline, lcov, strict = false } = settings
  const isWhole = !runMode.signal?.aborted && runMode.mode === undefined && !calledNothing(raw)
  const opened = baseline === undefined ? undefined : Baseline.open(baseline, cwd)
  if (opened?.isNew && isWhole && (settings.only || (settings.shard?.count ?? 1) > 1))
    runMode.warn(
      `This run has only some of the targets (${settings.only ? '--only' : '--shard'}), so ${baseline} will lack the findings of the others. For a whole baseline, delete it and run them all.`,
    )
  const accepted = opened?.apply(raw.targets, isWhole, runMode.warn, secrets.mask) ?? raw.targets
  const report = JSON.parse(
    JSON.stringify({ ...raw, targets: accepted.map((target) => graded(target, strict)) }),
  ) as Report
  const words = [...(runMode.base === undefined ? [] : inputs), ...repeatedWords(options)]
  const surroundings = { cwd, words, strict, mask: secrets.mask }
  await writeOutputs(settings, { report, seconds, branches }, surroundings)
  if (lcov !== undefined)
    writeOutput(
      lcov,
      cwd,
      lcovOf(
        table,
        tasks.map(({ progress }) => [...progress.coverage.covered, ...progress.coverage.ran]),
        lines ?? [],
        cwd,
      ),
    )
  if (settings.writeTests) {
    const cases = tasks.flatMap(({ module, name, progress }) =>
      progress.findings
        .filter(({ input }) => input !== null && !secrets.holdsSecret(JSON.stringify(input)))
        .map((found) => ({
          ...found,
          module: module.module,
          target: name,
          law: checkNamed(found.check).isBasic ? undefined : lawOf(found),
          pinned: found.after === undefined ? undefined : { [found.cause!]: found.after },
        })),
    )
    for (const file of writeTests(cases, cwd, runMode.warn)) runMode.warn(`Wrote ${file}`)
  }
  return { report, settings, surroundings }
}

export const warnOnStderr = (message: string): void => void process.stderr.write(`arbitype: ${message}\n`)

/**
 * Does what `arbitype fuzz` does, and returns the report that `--json` prints. Targets run in child processes.
 *
 * @param inputs Files, folders, globs or installed packages.
 * @example
 * const report = await fuzzModules(['src'], { seed: 1 })
 */
export async function fuzzModules(inputs: readonly string[], options: FuzzOptions = {}): Promise<Report> {
  const list = [inputs].flat()
  if ((list.length === 0 && !options.changed) || list.some((input) => typeof input !== 'string'))
    throw new UsageError("fuzzModules() needs a list of paths, such as ['src'].")
  return (await fuzzAndReport(list, optionsOf('fuzzModules()', options), { warn: warnOnStderr })).report
}
