import type { Command } from 'commander'
import { type ParsedOptions, parseOptions } from '../fuzz/coordinator/options.js'

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

const FLAGS = {
  only: ['--only <name>', 'targets by exact name or glob; may be repeated', collect],
  ignore: ['--ignore <check>', 'turn a check off; may be repeated', collect],
  changed: ['--changed [ref]', 'only targets whose code or imports differ from a git ref (default: HEAD)'],
  seed: ['--seed <n>', 'repeat a run (default: a new one each time)'],
  runs: ['--runs <n>', 'calls per target (default: 1000)'],
  time: ['--time <30s>', 'budget for the whole run; without --runs, all is used'],
  timeout: ['--timeout <1s>', 'limit on one call (default: 1s)'],
  strict: ['--strict', 'warnings fail too'],
  json: ['--json', 'print the report alone, as JSON'],
  config: ['--config <file>', 'the config (default: arbitype.config.ts)'],
  allow: ['--allow <effects>', 'let targets use some of: write,spawn,net', collect],
  setup: ['--setup <file>', "a module to run before each target's; may be repeated", collect],
  envFile: ['--env-file <file>', 'variables for the targets (default: .env.test, .env, .env.example)', collect],
  baseline: ['--baseline <file>', "record today's findings; afterwards fail only on others"],
  junit: ['--junit <file>', 'write a JUnit report'],
  html: ['--html <file>', 'write a report as one page'],
  sarif: ['--sarif <file>', 'write the findings for code scanning'],
  lcov: ['--lcov <file>', 'write branch coverage'],
  writeTests: ['--write-tests', 'write a vitest case for each finding'],
  jobs: ['--jobs <n>', 'worker processes (default: one a core)'],
  shard: ['--shard <i/n>', 'run one part of the targets'],
  guidance: ['--no-guidance', 'draw inputs blindly'],
  save: ['--no-save', 'neither read nor write .arbitype/'],
} satisfies Record<string, readonly [string, string, typeof collect?]>

type FlagName = keyof typeof FLAGS

export const ALL_FLAGS = Object.keys(FLAGS) as FlagName[]

/** `helps` has the words for a flag that means something else in this command. */
export function withFlags(
  command: Command,
  names: readonly FlagName[],
  helps: Partial<Record<FlagName, string>> = {},
): Command {
  for (const name of names) {
    const [flag, usual, parse] = FLAGS[name] as [string, string, typeof collect?]
    const help = helps[name] ?? usual
    if (parse) command.option(flag, help, parse)
    else command.option(flag, help)
  }
  return command
}

/** The flags that were really given, so that the config supplies the rest. */
export function givenFlags(command: Command): { json: boolean; options: ParsedOptions } {
  const given = Object.entries(command.opts()).filter(
    ([name]) => name !== 'base' && command.getOptionValueSource(name) === 'cli',
  )
  const { json = false, ...options } = Object.fromEntries(given) as { json?: boolean }
  return { json, options: parseOptions(options, (name) => FLAGS[name as FlagName][0].split(' ')[0]) }
}
