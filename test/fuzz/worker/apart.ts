import { join } from 'node:path'
import { build } from 'esbuild'
import { project, ROOT } from '../../support/project.js'

/**
 * Runs a script in a process of its own, for the parts that change a process for good. It imports them by their paths
 * under lib/fuzz/worker/, and ends with `report(value)`. Its folder holds `kept.txt`.
 */
export async function apart(script: string) {
  const user = project({ 'kept.txt': 'kept', 'fill.cjs': 'globalThis.filled = 1' })
  const head = `import { writeSync as writeOut } from 'node:fs'
    const report = ((write) => (value) => void write(1, JSON.stringify(value)))(writeOut)`
  await build({
    stdin: { contents: `${head}\n${script}`, resolveDir: join(ROOT, 'lib/fuzz/worker') },
    outfile: user.path('script.js'),
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  })
  const { stdout, stderr } = await user.node(['script.js'])
  if (!stdout) throw new Error(stderr)
  return { user, reported: JSON.parse(stdout) }
}
