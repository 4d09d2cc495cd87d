import { Command } from 'commander'
import { runTargets } from '../fuzz/coordinator/run.js'
import { idOf } from '../report/report.js'
import { wrapped } from '../report/terminal.js'
import { clip, showable } from '../generate/shapes/print.js'
import { givenFlags, withFlags } from './flags.js'
import { ProgressLine, screenOf } from './screen.js'

async function list(inputs: string[], _options: unknown, command: Command): Promise<void> {
  const { json, options } = givenFlags(command)
  const { report, tasks } = await runTargets(inputs, options, { mode: 'list', warn: new ProgressLine().warn })
  const blocked = new Set(tasks.filter(({ progress }) => progress.remarks.hasUnmetNeed).map(idOf))
  const targets = report.targets.map(({ file, name, line, signature, status, reason, notes }) => {
    const isCallable = status !== 'skipped' && !blocked.has(idOf({ file, name }))
    return { file, name, line, signature, notes, ...(isCallable ? {} : { status: 'skipped', reason }) }
  })
  if (json) return void process.stdout.write(`${showable(JSON.stringify({ version: 1, targets }, null, 2))}\n`)
  const { colors, width } = screenOf()
  const lines = targets.flatMap(({ file, name, signature, reason, notes = [] }, index) => [
    ...(targets[index - 1]?.file === file ? [] : [colors.cyan(showable(file))]),
    `  ${colors.bold(showable(name))}${showable(clip(signature, 400))}`,
    ...(reason === undefined ? [] : wrapped(`skipped: ${reason}`, width, '    ').map(colors.yellow)),
    ...notes.flatMap((note) => wrapped(note, width, '    ').map(colors.dim)),
  ])
  const skipped = targets.filter(({ reason }) => reason !== undefined).length
  process.stdout.write(`${lines.join('\n')}\n\n${targets.length - skipped} can be called, ${skipped} skipped\n`)
}

export const listCommand = (): Command =>
  withFlags(new Command('list'), ['only', 'json', 'config', 'allow', 'setup', 'envFile', 'jobs', 'shard'])
    .description("show each target, and why it can't be called if it can't")
    .argument('<inputs...>', 'files, folders, globs or an installed package')
    .addHelpText('after', '\nExample:\n  arbitype list src')
    .action(list)
