import { Command } from 'commander'
import { writeOutputs } from '../report/outputs.js'
import { mergeReports } from '../report/shards.js'
import { givenFlags, withFlags } from './flags.js'
import { print } from './fuzz.js'
import { screenOf } from './screen.js'

async function merge(files: string[], _options: unknown, command: Command): Promise<void> {
  const { json, options } = givenFlags(command)
  const merged = mergeReports(files)
  const screen = screenOf()
  await writeOutputs(options, merged, screen)
  print(merged.report, json, screen)
}

export const mergeCommand = (): Command =>
  withFlags(new Command('merge'), ['json', 'junit', 'html', 'sarif'])
    .description('join the reports of all shards of a run')
    .argument('<reports...>', 'the files that --shard with --json printed')
    .addHelpText('after', '\nExample:\n  arbitype merge shard-1.json shard-2.json')
    .action(merge)
