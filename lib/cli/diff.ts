import { Command } from 'commander'
import { diffAndReport } from '../fuzz/changes/diff-modules.js'
import { ALL_FLAGS, withFlags } from './flags.js'
import { runAndPrint } from './fuzz.js'

const EXAMPLES = `
Examples:
  arbitype diff
  arbitype diff --base main... --strict
  arbitype diff src/new.ts --base src/old.ts
  arbitype diff date-fns --base date-fns-3

Exit status: 0 with no difference, 1 with one, 2 if there was no run or no call.
With --strict, an unreached hunk or a file that was not followed gives 1 too.`

export const diffCommand = (): Command =>
  withFlags(
    new Command('diff').option('--base <base>', 'a git ref, a file, a folder or an installed package', 'HEAD'),
    ALL_FLAGS.filter((name) => !['changed', 'lcov'].includes(name)),
    { strict: 'unreached hunks and files not followed fail too' },
  )
    .description('show the calls that now do something else')
    .argument('[inputs...]', 'files, folders, globs or an installed package (default: what differs from the ref)')
    .addHelpText('after', EXAMPLES)
    .action((inputs: string[], { base }: { base: string }, command: Command) =>
      runAndPrint(inputs, command, undefined, (_, options, runMode) => diffAndReport(inputs, base, options, runMode)),
    )
