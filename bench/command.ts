import { join } from 'node:path'
import * as fc from 'fast-check'
import { CLI, inProject, node, pairedRatio, printRatio, type Ran, ROOT } from './measure.js'
import { countTags, handWritten, sourceOf, TYPE } from './record.js'

const TSX = join(ROOT, 'node_modules/tsx/dist/cli.mjs')
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc')

const moduleOf = (count: number): string =>
  TYPE + Array.from({ length: count }, (_, index) => sourceOf(`countTags${index}`)).join('')

const FILES = { 'one.ts': moduleOf(1), 'ten.ts': moduleOf(10), 'hundred.ts': moduleOf(100) }

const fuzz = (folder: string, args: string, watchMemory = false): Promise<Ran> =>
  node([CLI, 'fuzz', '--seed', '1', '--no-save', ...args.split(' ')], folder, watchMemory)

const seconds = (run: () => Promise<Ran>) => async (): Promise<number> => (await run()).seconds
const peak = (run: () => Promise<Ran>) => async (): Promise<number> => (await run()).peakKilobytes

function checksPerSecond(): number {
  const start = performance.now()
  fc.check(
    fc.property(handWritten, (order) => typeof countTags(order) === 'number'),
    { numRuns: 100_000, seed: 1 },
  )
  return 100_000 / ((performance.now() - start) / 1000)
}

export const command = (): Promise<void> =>
  inProject(FILES, async (folder) => {
    const timeOf = (args: string): (() => Promise<number>) => seconds(() => fuzz(folder, args))
    const peakOf = (args: string): (() => Promise<number>) => peak(() => fuzz(folder, args, true))
    const callsPerSecond = async (): Promise<number> => 300_000 / (await timeOf('one.ts --jobs 1 --runs 300000')())
    printRatio('calls a second, start-up included, beside fc.check', await pairedRatio(callsPerSecond, checksPerSecond))
    printRatio(
      'time for one small file and 100 runs, beside tsx',
      await pairedRatio(
        timeOf('one.ts --runs 100'),
        seconds(() => node([TSX, 'one.ts'], folder)),
        9,
      ),
    )
    printRatio(
      'speed of --jobs 2 on 100 targets, beside --jobs 1',
      await pairedRatio(timeOf('hundred.ts --runs 5000 --jobs 1'), timeOf('hundred.ts --runs 5000 --jobs 2')),
    )
    printRatio(
      'peak memory with ten times the calls',
      await pairedRatio(peakOf('ten.ts --runs 10000'), peakOf('ten.ts'), 3),
    )
    printRatio('time with ten times the targets', await pairedRatio(timeOf('hundred.ts'), timeOf('ten.ts'), 3))
    const rows = (count: number): (() => Promise<number>) =>
      peak(() => node([CLI, 'sample', 'one.ts#Order', '--format', 'jsonl', '--count', String(count)], folder, true))
    printRatio('peak memory of a million sampled rows, beside ten thousand', await pairedRatio(rows(1e6), rows(1e4), 1))
  })

/** Each function has types of its own, so that nothing read for one serves another. */
const distinctFunction = (index: number): string => `
export interface Item${index} { id: number; tags: string[]; kind: 'a' | 'b${index}'; next?: Item${index} }
export function find${index}(items: readonly Item${index}[], id: number, options: { deep${index}?: boolean } = {}) {
  return items.find((item) => item.id === id || (options.deep${index} && item.next?.id === id))
}`

export const reflection = (): Promise<void> =>
  inProject(
    {
      'many.ts': Array.from({ length: 500 }, (_, index) => distinctFunction(index)).join('\n'),
      'tsconfig.json': '{ "compilerOptions": { "strict": true, "target": "es2022" } }',
    },
    async (folder) => {
      const script = `const { reflect } = await import(${JSON.stringify(import.meta.resolve('arbitype/node'))})
        if ((await reflect('many.ts')).targets.length !== 500) process.exit(2)`
      const ours = seconds(() => node(['--input-type=module', '--eval', script], folder))
      const allowance = async (): Promise<number> => 2 * (await node([TSC, '--noEmit'], folder)).seconds + 1
      printRatio(
        'time to reflect 500 functions, beside twice tsc --noEmit plus a second',
        await pairedRatio(ours, allowance),
      )
    },
  )
