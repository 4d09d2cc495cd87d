// What a rewrite changed. Run it with `npx tsx examples/diff.ts`.
import { diffModules } from 'arbitype/node'

const report = await diffModules(['rates/after.ts'], { cwd: import.meta.dirname, base: 'rates/before.ts', seed: 1 })

for (const { call, before, after } of report.targets.flatMap(({ findings }) => findings))
  console.log(`${call} was ${before}, and is now ${after}`)
