import { Command, Option } from 'commander'
import { parseOption, whole } from '../fuzz/coordinator/options.js'
import { withFlags } from './flags.js'

interface SampleFlags {
  readonly count?: string
  readonly seed?: string
  readonly format: 'json' | 'jsonl' | 'csv'
  readonly stats?: boolean
  readonly config?: string
}

async function sample(source: string, { count, seed, format, stats = false, config }: SampleFlags): Promise<void> {
  const numbers = {
    count: parseOption('--count', whole(0), count ?? (stats ? 1000 : 10)),
    seed: seed === undefined ? undefined : parseOption('--seed', whole(Number.MIN_SAFE_INTEGER), seed),
  }
  // Loaded here, so that the other commands start without the schema libraries' translators.
  const { printSample } = await import('./sampled-source.js')
  await printSample(source, { ...numbers, format, stats, config })
}

const EXAMPLES = `
Examples:
  arbitype sample src/order.ts#Order --count 3
  arbitype sample schema.json --format jsonl --count 1000000
  arbitype sample openapi.yaml#Pet --format csv --seed 1`

export const sampleCommand = (): Command =>
  withFlags(new Command('sample'), ['seed', 'config'])
    .description('print values of a type or a schema')
    .argument('<source>', 'file.ts#Export, schema.json, or openapi.yaml#Name')
    .option('--count <n>', 'how many values (default: 10)')
    .addOption(new Option('--format <format>', 'the output').choices(['json', 'jsonl', 'csv']).default('json'))
    .option('--stats', 'draw a histogram of each path instead')
    .addHelpText('after', EXAMPLES)
    .action(sample)
