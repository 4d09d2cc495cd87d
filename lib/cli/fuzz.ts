import { Command } from 'commander'
import { fuzzAndReport } from '../fuzz/coordinator/fuzz-modules.js'
import type { RunMode } from '../fuzz/coordinator/run.js'
import { calledNothing, exitStatusOf, type Report } from '../report/report.js'
import { printReport, type Screen } from '../report/terminal.js'
import { printChanges } from '../report/changes.js'
import { showable } from '../generate/shapes/print.js'
import { ALL_FLAGS, givenFlags, withFlags } from './flags.js'
import { ProgressLine, screenOf } from './screen.js'

const INTERRUPTED = 130

export function print(report: Report, json: boolean, screen: Screen): void {
  const forPeople = report.base === undefined ? printReport : printChanges
  process.stdout.write(json ? `${showable(JSON.stringify(report, null, 2))}\n` : forPeople(report, screen))
  process.exitCode = exitStatusOf(report)
  if (calledNothing(report)) new ProgressLine().warn('No target could be called.')
}

/** Runs and prints. Ctrl-C ends the run early, and what was found so far is printed all the same. */
export async function runAndPrint(
  inputs: readonly string[],
  command: Command,
  mode?: RunMode['mode'],
  run = fuzzAndReport,
): Promise<void> {
  const { json, options } = givenFlags(command)
  const progress = new ProgressLine()
  const interruption = new AbortController()
  const { signal } = interruption
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => interruption.abort())
  try {
    const runMode = { mode, signal, warn: progress.warn, progress: progress.show }
    const { report, settings, surroundings } = await run(inputs, options, runMode)
    progress.clear()
    print(report, json || settings.json === true, screenOf(surroundings))
  } catch (error) {
    progress.clear()
    // The signal reaches the compilers too, which then fail.
    await new Promise((resolve) => setImmediate(resolve))
    if (!signal.aborted) throw error
  }
  if (signal.aborted) process.exitCode = INTERRUPTED
}

const EXAMPLES = `
Examples:
  arbitype fuzz src
  arbitype fuzz src/cart.ts --only 'Cart.*' --time 30s
  arbitype fuzz src --baseline arbitype-baseline.json
  arbitype fuzz --changed main
  arbitype fuzz date-fns --only addDays

Exit status: 0 with no error finding, 1 with one, 2 if there was no run or no call.`

export const fuzzCommand = (): Command =>
  withFlags(new Command('fuzz'), ALL_FLAGS)
    .description('call every exported function, and print each fault')
    .argument('[inputs...]', 'files, folders, globs or an installed package')
    .addHelpText('after', EXAMPLES)
    .action((inputs: string[], { changed }: { changed?: unknown }, command: Command) =>
      inputs.length > 0 || changed
        ? runAndPrint(inputs, command)
        : command.error("error: missing required argument 'inputs'"),
    )
