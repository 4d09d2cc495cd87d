import { Command } from 'commander'
import { writeOutput } from '../fuzz/coordinator/fuzz-modules.js'
import { junitOf } from '../report/junit.js'
import { mergeReports } from '../report/shards.js'
import { givenFlags, withFlags } from './flags.js'
import { print } from './fuzz.js'

function merge(files: string[], _options: unknown, command: Command): void {
  const { json, options } = givenFlags(command)
  const { report, seconds } = mergeReports(files)
  if (options.junit !== undefined) writeOutput(options.junit, process.cwd(), junitOf(report, seconds))
  print(report, json)
}

export const mergeCommand = (): Command =>
  withFlags(new Command('merge'), ['json', 'junit'])
    .description('join the reports of all shards of a run')
    .argument('<reports...>', 'the files that --shard with --json printed')
    .addHelpText('after', '\nExample:\n  arbitype merge shard-1.json shard-2.json')
    .action(merge)
