import { spawnSync } from 'node:child_process'
import { sample } from 'arbitype'
import { zocker } from 'zocker'
import type * as z from 'zod'
import { hardSchemas } from './zod-schemas.js'

const generators: Record<string, (hard: z.ZodType) => unknown[]> = {
  arbitype: (hard) => sample(hard, { count: 100, seed: 1, side: 'encoded' }),
  zocker: (hard) => zocker(hard).setSeed(1).generateMany(100),
}

/** A generator may never end on a hard schema, so each attempt is a process with limits on time and memory. */
function holds(generator: string, schema: string): boolean {
  const args = ['--import', 'tsx', '--max-old-space-size=512', import.meta.filename, generator, schema]
  return spawnSync(process.execPath, args, { timeout: 15_000, killSignal: 'SIGKILL', stdio: 'ignore' }).status === 0
}

/** On how many of the hard schemas each library gives 100 inputs that Zod accepts. */
export function zodSchemas(): void {
  const names = Object.keys(hardSchemas)
  for (const generator of Object.keys(generators)) {
    const missed = names.filter((name) => !holds(generator, name))
    console.log(
      `${generator}: ${names.length - missed.length} of ${names.length}. Missed: ${missed.join(', ') || 'none'}`,
    )
  }
}

if (process.argv[1] === import.meta.filename) {
  const [generator, name] = process.argv.slice(2)
  const hard: z.ZodType = hardSchemas[name as keyof typeof hardSchemas]
  process.exitCode = generators[generator](hard).every((value) => hard.safeParse(value).success) ? 0 : 1
}
