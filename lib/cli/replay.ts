import { existsSync } from 'node:fs'
import { Command } from 'commander'
import { packageFolder } from '../files/sources.js'
import { UsageError } from '../files/usage-error.js'
import { fuzzAndReport } from '../fuzz/coordinator/fuzz-modules.js'
import { Store } from '../search/store/store.js'
import { givenFlags, withFlags } from './flags.js'
import { print, runAndPrint } from './fuzz.js'
import { ProgressLine, screenOf } from './screen.js'

async function replayReadable(given: string[], command: Command, problems: Set<string>): Promise<void> {
  const unreadable = (message: string): void => void problems.add(message)
  const run: typeof fuzzAndReport = (inputs, options, runMode) =>
    fuzzAndReport(inputs, options, { ...runMode, unreadable })
  if (given.length > 0) return runAndPrint(given, command, 'replay', run)
  const { warn } = new ProgressLine()
  const cwd = process.cwd()
  const failures = new Store(cwd, warn, unreadable).allFailures()
  const files = [...new Set(failures.flatMap(({ file }) => file ?? []))]
  const present = files.filter((file) => existsSync(file) || packageFolder(file, cwd))
  const ofProperties = failures.filter(({ file }) => file === undefined).length
  for (const file of files.filter((each) => !present.includes(each)))
    warn(`${file} has saved failures, but is gone. If it has moved, run: arbitype replay <its new path>`)
  if (ofProperties > 0) warn(`${ofProperties} saved by forAll: those are tried first when their tests run.`)
  if (present.length > 0) return runAndPrint(present, command, 'replay', run)
  if (failures.length === 0 && problems.size === 0) warn('There is no saved failure in .arbitype/.')
  const { json, options } = givenFlags(command)
  print({ version: 1, seed: options.seed ?? 0, targets: [] }, json, screenOf())
}

/** A saved failure that can't be read may still fail, so the replay can't pass. */
async function replay(given: string[], _options: unknown, command: Command): Promise<void> {
  const problems = new Set<string>()
  await replayReadable(given, command, problems)
  if (problems.size === 0) return
  const { warn } = new ProgressLine()
  for (const problem of problems) warn(problem)
  throw new UsageError(
    'Not every saved failure was replayed. Repair a damaged file, restore it from version control, or delete it.',
  )
}

export const replayCommand = (): Command =>
  withFlags(new Command('replay'), [
    'only',
    'ignore',
    'seed',
    'timeout',
    'strict',
    'json',
    'config',
    'allow',
    'setup',
    'envFile',
    'baseline',
    'junit',
    'jobs',
  ])
    .description('run the saved failures only')
    .argument('[inputs...]', 'only the failures of these files (default: all)')
    .addHelpText('after', '\nExample:\n  arbitype replay')
    .action(replay)
