import { fuzzModules } from 'arbitype/node'

const FILE = 'deep-faults.ts'
const SEEDS = [1, 2, 3]
const OPTIONS = { cwd: import.meta.dirname, save: false }

/** Each target gets a run of its own of three seconds, start-up included, on one core. */
export async function guidance(): Promise<void> {
  const names = (await fuzzModules([FILE], { ...OPTIONS, runs: 1 })).targets.map(({ name }) => name)
  const rows = Object.fromEntries(names.map((name) => [name, { guided: 0, blind: 0 }]))
  for (const only of names) {
    for (const seed of SEEDS) {
      const attempts = (['guided', 'blind'] as const).map(async (mode) => {
        const { targets } = await fuzzModules([FILE], {
          ...OPTIONS,
          only,
          seed,
          time: '3s',
          guidance: mode === 'guided',
        })
        if (targets[0].findings.some(({ kind }) => kind === 'crash')) rows[only][mode]++
      })
      await Promise.all(attempts)
    }
  }
  console.table(rows)
  for (const mode of ['guided', 'blind'] as const) {
    const found = Object.values(rows).reduce((sum, row) => sum + row[mode], 0)
    console.log(`${mode}: ${found} of ${names.length * SEEDS.length} runs found the fault`)
  }
}
