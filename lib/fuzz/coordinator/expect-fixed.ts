import { fileURLToPath } from 'node:url'
import type { Json } from '../../generate/shapes/stored.js'
import { warnOnStderr } from './fuzz-modules.js'
import { parseOptions } from './options.js'
import { runTargets } from './run.js'

/**
 * Makes one stored call in a child process, and throws if it still is a finding. `--write-tests` writes calls of this.
 *
 * @param module The file, as a URL or a path, or the package.
 * @param input The arguments, in the format of a saved failure.
 */
export async function expectFixed(module: string | URL, target: string, input: Json): Promise<void> {
  const options = parseOptions({ only: target, save: false, jobs: 1 }, (name) => name)
  const path = typeof module === 'string' ? module : fileURLToPath(module)
  const { report, tasks } = await runTargets([path], options, {
    mode: 'replay',
    inputsOf: () => [input],
    warn: warnOnStderr,
  })
  const [{ findings, reason, calls, rejected }] = report.targets
  if (findings.length > 0) throw new Error(`${findings[0].call}\n${findings[0].message}\nat ${findings[0].location}`)
  // A type that has been narrowed to rule the input out refuses it too.
  if (reason !== undefined && tasks[0].progress.misfits.length === 0 && (calls === 0 || rejected < calls))
    throw new Error(`${target} could not be checked: ${reason}`)
}
