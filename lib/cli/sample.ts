import { Command, Option } from 'commander'
import { parseOption, whole } from '../fuzz/coordinator/options.js'
import { UsageError } from '../files/usage-error.js'
import { PRESENCES } from '../generate/options.js'
import { CHARACTERS } from '../generate/shapes/text.js'
import { collect, withFlags } from './flags.js'
import type { SampleRequest } from './sampled-source.js'

type SampleFlags = Omit<SampleRequest, 'count' | 'seed'> & { readonly count?: string; readonly seed?: string }

async function sample(source: string, { count, seed, stats = false, ...flags }: SampleFlags): Promise<void> {
  if (flags.html !== undefined && !stats) throw new UsageError('--html draws the charts of --stats. Add --stats.')
  const numbers = {
    count: parseOption('--count', whole(0), count ?? (stats ? 1000 : 10)),
    seed: seed === undefined ? undefined : parseOption('--seed', whole(Number.MIN_SAFE_INTEGER), seed),
  }
  // Loaded here, so that the other commands start without the schema libraries' translators.
  const { printSample } = await import('./sampled-source.js')
  await printSample(source, { ...flags, ...numbers, stats })
}

const EXAMPLES = `
Examples:
  arbitype sample src/order.ts#Order --count 3
  arbitype sample src/user.ts#User --realistic --unique email --format csv
  arbitype sample schema.json --format jsonl --count 1000000
  arbitype sample openapi.yaml#addPet --direction request
  arbitype sample openapi.yaml#Pet --format csv --seed 1`

export const sampleCommand = (): Command =>
  withFlags(new Command('sample'), ['seed', 'config', 'html'])
    .description('print values of a type or a schema')
    .argument('<source>', 'file.ts#Export, schema.json, or openapi.yaml#Name')
    .option('--count <n>', 'how many values (default: 10)')
    .addOption(new Option('--format <format>', 'the output').choices(['json', 'jsonl', 'csv']).default('json'))
    .option('--realistic', 'values that a person would accept, by the names of fields')
    .option('--locale <code>', 'a locale of faker, such as de or pt_BR; implies --realistic')
    .option('--unique <path>', 'a path whose values are distinct; may be repeated', collect)
    .addOption(new Option('--optional <which>', 'which optional fields are present').choices(PRESENCES))
    .addOption(new Option('--characters <which>', 'what free text may hold').choices(CHARACTERS))
    .addOption(
      new Option('--direction <which>', 'leave out readOnly or writeOnly fields').choices(['request', 'response']),
    )
    .option('--stats', 'draw a histogram of each path instead')
    .addHelpText('after', EXAMPLES)
    .action(sample)
