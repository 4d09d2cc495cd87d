import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import { CacheEntry } from '../files/cache.js'
import { withCodecsByName } from '../generate/registry/registry.js'
import { cached, memoized } from '../generate/shapes/maps.js'
import { warnOnConsole } from '../generate/text/warnings.js'
import { Copier } from '../reflect/copy.js'
import { keyOf, type Reference, valueAt } from '../reflect/graph/graph.js'
import { hasUnresolved, isDependency, referencesOf } from '../reflect/graph/module-graph.js'
import { callerOf } from './own-frames.js'
import { dependencyAt, packageFor, runnersOwn } from './runner-modules.js'
import { needsPlugin, type ReflectedFile, type Typed } from './typed.js'

const MAX_OUTPUT = 2 ** 28
const COMPILER_TIME = 120_000

function reflected(file: string): ReflectedFile {
  const entry = new CacheEntry<ReflectedFile>(['calls', file], process.cwd())
  const kept = entry.read()
  if (kept) return kept
  const program = fileURLToPath(new URL('reflector.js', import.meta.url))
  const env = { ...process.env, NODE_OPTIONS: '' }
  const options = { encoding: 'utf8', maxBuffer: MAX_OUTPUT, timeout: COMPILER_TIME, env } as const
  const { stdout, stderr, status, error } = spawnSync(process.execPath, [program, file], options)
  if (status !== 0)
    throw new Error(`The types of ${file} could not be read: ${error?.message ?? stderr.trim().slice(-1000)}`)
  const { read, ...found } = JSON.parse(stdout) as ReflectedFile & { read: string[] }
  if (!found.calls.some(({ types }) => types && hasUnresolved(types))) entry.write(found, read)
  return found
}

/** What is known of a test file, which is read once. */
const testFileAt = memoized((file: string) => {
  const { calls, copies, warnings } = reflected(file)
  for (const warning of warnings) warnOnConsole(warning)
  const loaded = (module: string): unknown => (module === file || !isAbsolute(module) ? null : runnersOwn(module, file))
  return { calls, loaded, copier: new Copier(copies, loaded, (name, folder) => packageFor(file, name, folder)) }
})

/** The types of the call that is being made, found from the stack. `shown` is the call as an error names it. */
export function typesOfCall(helper: string, shown: string, caller: Error): Typed {
  const { file = '', line = 0, column = 0 } = callerOf(caller) ?? {}
  if (!isAbsolute(file) || !existsSync(file))
    throw needsPlugin(shown, 'reads its types from the test file, which is not on disk here')
  const { calls, loaded, copier } = testFileAt(file)
  const own = calls.filter((call) => call.helper === helper)
  // Compilers map a call to its start, its callee or its bracket, and some keep only the line.
  const onLine = own.filter(({ start, end }) => start.line <= line && line <= end.line)
  const { types } = onLine.findLast(({ start }) => start.line < line || start.column <= column) ?? onLine[0] ?? {}
  if (!types)
    throw needsPlugin(
      shown,
      `is not at ${file}:${line} under the name that it imports from 'arbitype/test', so its types were not found. The runner may give no source maps`,
    )
  const classes = new Set(
    Object.values(types.nodes).flatMap((node) => (node.kind === 'class' && node.self ? keyOf(node.self) : [])),
  )
  let hasCopies = false
  const load = (reference: Reference): unknown => {
    if (isDependency(reference)) return dependencyAt(reference, file)
    const exports = loaded(reference.module)
    const own = valueAt(exports, reference.path)
    // An instance of a copied class would be no instance of the one that the test has. A schema's copy does as well.
    if (own !== undefined || (exports !== undefined && classes.has(keyOf(reference)))) return own
    hasCopies = true
    return copier.valueOf(reference)
  }
  const values = new Map<string, unknown>()
  const valueOf = (reference: Reference): unknown => cached(values, keyOf(reference), () => load(reference))
  const adapt: Typed['adapt'] = (registry) => {
    for (const reference of registry ? referencesOf(types) : []) valueOf(reference)
    return registry && hasCopies ? withCodecsByName(registry) : registry
  }
  const unreachable = (name: string): string =>
    `${shown} can't reach the class ${name} as the test runner has it. In vitest, arbitype's plugin serves here: add \`plugins: [arbitype()]\` from 'arbitype/vite' to vitest.config.ts. In any runner, an entry does`
  return { types, valueOf, adapt, unreachable }
}
