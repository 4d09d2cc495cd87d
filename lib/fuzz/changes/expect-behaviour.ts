import { fileURLToPath } from 'node:url'
import type { Json } from '../../generate/shapes/stored.js'
import { warnOnStderr } from '../coordinator/fuzz-modules.js'
import { runTargets } from '../coordinator/run.js'
import { type Select, selectInputs } from '../coordinator/selection.js'

/**
 * Makes one stored call in a child process, and throws unless it does what is pinned. `diff --write-tests` writes calls of this.
 *
 * @param pinned What `diff` showed as `after`, under the finding's `cause`, as in `{ result: '9' }`.
 */
export async function expectBehaviour(
  module: string | URL,
  target: string,
  input: Json,
  pinned: Readonly<Record<string, string>>,
): Promise<void> {
  const select: Select = async (inputs, settings, warn) => {
    const { modules, files } = await selectInputs(inputs, settings, warn)
    return {
      files,
      modules: modules.map((each) => ({ ...each, earlier: { module: each, cwd: settings.cwd, pinned } })),
    }
  }
  const options = { only: [target], save: false, jobs: 1 }
  const runMode = { mode: 'replay', inputsOf: () => [{ input }], warn: warnOnStderr, select } as const
  const { report } = await runTargets([typeof module === 'string' ? module : fileURLToPath(module)], options, runMode)
  const [{ findings, calls, reason = 'the input no longer fits its type' }] = report.targets
  if (findings.length > 0) throw new Error(`${findings[0].call}\n${findings[0].message}`)
  if (calls === 0) throw new Error(`${target} could not be checked: ${reason}`)
}
