import { fileURLToPath } from 'node:url'
import { Command, CommanderError } from 'commander'
import { manifestIn } from '../files/packages.js'
import { messageOf } from '../generate/shapes/errors.js'
import { diffCommand } from './diff.js'
import { fuzzCommand } from './fuzz.js'
import { listCommand } from './list.js'
import { mergeCommand } from './merge.js'
import { replayCommand } from './replay.js'
import { sampleCommand } from './sample.js'
import { ProgressLine } from './screen.js'
import { seedCommand } from './seed.js'

const COMMANDS = [fuzzCommand, diffCommand, listCommand, replayCommand, sampleCommand, seedCommand, mergeCommand]

const COULD_NOT_RUN = 2

const EXAMPLES = `
Examples:
  arbitype fuzz src
  arbitype diff --base main
  arbitype list src
  arbitype sample src/order.ts#Order --count 3
  arbitype seed postgres://app@localhost/shop`

/** A message may repeat an argument, and that may be a database's URL. */
const withoutPasswords = (text: string): string =>
  text.replace(/(:\/\/[^\s:/@]*:)\S*@/g, '$1***@').replace(/(password=)[^\s&']+/gi, '$1***')

const OUTPUT = { outputError: (text: string, write: (text: string) => void) => write(withoutPasswords(text)) }

function program(): Command {
  const { version } = manifestIn(fileURLToPath(new URL('..', import.meta.url)))
  const root = new Command('arbitype')
    .description('Test data and fuzzing from the types that you already have.')
    .version(String(version))
    .addHelpText('after', EXAMPLES)
  root
    .exitOverride()
    .configureOutput(OUTPUT)
    .configureHelp({ subcommandTerm: (command) => command.name() })
  for (const command of COMMANDS.map((make) => make()))
    root.addCommand(
      command.exitOverride().configureOutput(OUTPUT).showHelpAfterError(`See: arbitype ${command.name()} --help`),
    )
  return root
}

export async function main(): Promise<void> {
  // A reader that has seen enough, such as `head`, closes the pipe.
  process.stdout.on('error', (error: NodeJS.ErrnoException) =>
    process.exit(error.code === 'EPIPE' ? undefined : COULD_NOT_RUN),
  )
  try {
    await program().parseAsync()
  } catch (error) {
    if (!(error instanceof CommanderError)) new ProgressLine().warn(withoutPasswords(messageOf(error)))
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : COULD_NOT_RUN
  }
}
