import { Command } from 'commander'
import { parseOption, whole } from '../fuzz/coordinator/options.js'
import { collect, withFlags } from './flags.js'
import type { SeedRequest } from './seed-database.js'

type SeedFlags = Omit<SeedRequest, 'count' | 'counts' | 'seed'> & { readonly count?: string[]; readonly seed?: string }

async function seed(target: string, { count = [], seed: given, ...flags }: SeedFlags): Promise<void> {
  const counts = count.map((text) => {
    const [, table, number] = /^(?:(.*)=)?(.*)$/s.exec(text)!
    return [table as string | undefined, parseOption('--count', whole(0), number)] as const
  })
  const request = {
    ...flags,
    count: counts.findLast(([table]) => table === undefined)?.[1],
    counts: Object.fromEntries(counts.filter(([table]) => table !== undefined)) as Record<string, number>,
    seed: given === undefined ? undefined : parseOption('--seed', whole(Number.MIN_SAFE_INTEGER), given),
  }
  // Loaded here, so that the other commands start without it.
  await (await import('./seed-database.js')).seedDatabase(target, request)
}

const EXAMPLES = `
Examples:
  arbitype seed postgres://app@localhost/shop --count 50 --count orders=400
  arbitype seed mysql://app@127.0.0.1/shop --seed 1 --locale de
  arbitype seed dev.db --sql > rows.sql`

export const seedCommand = (): Command =>
  withFlags(new Command('seed'), ['seed', 'config'])
    .description("add rows to a database's tables")
    .argument('<target>', 'a URL with a host, or a SQLite file that exists')
    .option('--count <n>', 'rows for each table (default: 10), or TABLE=N for one; may be repeated', collect)
    .option('--locale <code>', 'a locale of faker, such as de or pt_BR')
    .option('--sql', 'print the statements, and write nothing')
    .option('--remote', 'allow a host that is not this machine')
    .addHelpText('after', EXAMPLES)
    .action(seed)
