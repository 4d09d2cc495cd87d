import { fileURLToPath } from 'node:url'
import { CHECKS } from '../../checks/index.js'
import type { Json } from '../../generate/shapes/stored.js'
import { warnOnStderr } from './fuzz-modules.js'
import { runTargets } from './run.js'

/** A test that names no law was written for one of these, and must not begin to fail for a check that came later. */
const FIRST_CHECKS = CHECKS.filter(({ isBasic }) => isBasic).map(({ name }) => name)

/**
 * Makes one stored call in a child process, and throws if it still is a finding. `--write-tests` writes calls of this.
 *
 * @param module The file, as a URL or a path, or the package.
 * @param input The arguments, in the format of a saved failure.
 * @param law The check or the law that it broke, if it did more than crash, hang or leave its type.
 */
export async function expectFixed(module: string | URL, target: string, input: Json, law?: string): Promise<void> {
  const options = { only: [target], save: false, jobs: 1 }
  const path = typeof module === 'string' ? module : fileURLToPath(module)
  const { report, tasks } = await runTargets([path], options, {
    mode: 'replay',
    inputsOf: () => [{ input, law }],
    warn: warnOnStderr,
  })
  const [{ findings: all, reason, calls, rejected }] = report.targets
  const checks = law === undefined ? FIRST_CHECKS : [...FIRST_CHECKS, law.split(': ')[0]]
  const findings = all.filter(({ check = '' }) => checks.includes(check))
  if (findings.length > 0) throw new Error(`${findings[0].call}\n${findings[0].message}\nat ${findings[0].location}`)
  // A type that has been narrowed to rule the input out refuses it too.
  if (reason !== undefined && tasks[0].progress.inputs.misfits.length === 0 && (calls === 0 || rejected < calls))
    throw new Error(`${target} could not be checked: ${reason}`)
}
