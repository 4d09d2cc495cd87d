import { existsSync } from 'node:fs'
import { Command } from 'commander'
import { packageFolder } from '../files/sources.js'
import { Store } from '../search/store/store.js'
import { givenFlags, withFlags } from './flags.js'
import { print, runAndPrint } from './fuzz.js'
import { ProgressLine, screenOf } from './screen.js'

async function replay(given: string[], _options: unknown, command: Command): Promise<void> {
  if (given.length > 0) return runAndPrint(given, command, 'replay')
  const { warn } = new ProgressLine()
  const cwd = process.cwd()
  const failures = new Store(cwd, warn).allFailures()
  const files = [...new Set(failures.flatMap(({ file }) => file ?? []))]
  const present = files.filter((file) => existsSync(file) || packageFolder(file, cwd))
  const ofProperties = failures.filter(({ file }) => file === undefined).length
  for (const file of files.filter((each) => !present.includes(each)))
    warn(`${file} has saved failures, but is gone. If it has moved, run: arbitype replay <its new path>`)
  if (ofProperties > 0) warn(`${ofProperties} saved by forAll: those are tried first when their tests run.`)
  if (present.length > 0) return runAndPrint(present, command, 'replay')
  if (failures.length === 0) warn('There is no saved failure in .arbitype/.')
  const { json, options } = givenFlags(command)
  print({ version: 1, seed: options.seed ?? 0, targets: [] }, json, screenOf())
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
