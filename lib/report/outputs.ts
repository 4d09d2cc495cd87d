import { resolve } from 'node:path'
import { writeAtomically } from '../files/atomic.js'
import { UsageError } from '../files/usage-error.js'
import { messageOf } from '../generate/shapes/errors.js'
import type { FileBranches } from './branches.js'
import { junitOf } from './junit.js'
import type { Report, Seconds, Surroundings } from './report.js'

export interface Results {
  readonly report: Report
  readonly seconds: Seconds
  readonly branches: () => readonly FileBranches[]
}

/** By the option that names its file. */
const OUTPUTS = {
  junit: ({ report, seconds }) => Promise.resolve(junitOf(report, seconds)),
  sarif: async ({ report }, surroundings) => (await import('./sarif.js')).sarifOf(report, surroundings),
  html: async ({ report, branches }, surroundings) =>
    (await import('./html/run-page.js')).runPageOf(report, branches(), surroundings),
} satisfies Record<string, (results: Results, surroundings: Surroundings) => Promise<string>>

export function writeOutput(file: string, cwd: string, text: string): void {
  try {
    writeAtomically(resolve(cwd, file), text)
  } catch (error) {
    throw new UsageError(`${file} could not be written: ${messageOf(error)}`)
  }
}

export async function writeOutputs(
  files: { readonly [Name in keyof typeof OUTPUTS]?: string },
  results: Results,
  surroundings: Surroundings,
): Promise<void> {
  for (const [name, print] of Object.entries(OUTPUTS)) {
    const file = files[name as keyof typeof OUTPUTS]
    if (file !== undefined) writeOutput(file, surroundings.cwd, await print(results, surroundings))
  }
}
