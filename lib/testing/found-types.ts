import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import { compileFunction } from 'node:vm'
import { CacheEntry } from '../files/cache.js'
import { isObject } from '../generate/descriptors/codec.js'
import { messageOf } from '../generate/shapes/errors.js'
import { type Nodes, type Reference, valueAt } from '../reflect/graph/graph.js'
import { type CallTypes, signaturesOf } from '../reflect/graph/module-graph.js'
import { callerOf } from './own-frames.js'
import { keyOf, needsPlugin, type ReflectedFile, type Typed } from './typed.js'

interface VitestModules {
  getModulesByFile?(file: string): Iterable<{ readonly exports?: unknown }> | undefined
}

const MAX_OUTPUT = 2 ** 28
const COMPILER_TIME = 120_000

const files = new Map<string, ReflectedFile>()

function reflected(file: string): ReflectedFile {
  const entry = new CacheEntry<ReflectedFile>(['calls', file], process.cwd())
  const kept = entry.read()
  if (kept) return kept
  const program = fileURLToPath(new URL('reflector.js', import.meta.url))
  const options = {
    encoding: 'utf8',
    maxBuffer: MAX_OUTPUT,
    timeout: COMPILER_TIME,
    env: { ...process.env, NODE_OPTIONS: '' },
  } as const
  const { stdout, stderr, status, error } = spawnSync(process.execPath, [program, file], options)
  if (status !== 0)
    throw new Error(`The types of ${file} could not be read: ${error?.message ?? stderr.trim().slice(-1000)}`)
  const { read, ...found } = JSON.parse(stdout) as ReflectedFile & { read: string[] }
  entry.write(found, read)
  return found
}

/** The exports of a module as the test itself has them, where the runner lets that be seen. */
function runnersOwn({ module, from }: Reference, testFile: string): unknown {
  const require = createRequire(testFile)
  const vitest = (Reflect.get(globalThis, '__vitest_worker__') as { evaluatedModules?: VitestModules } | undefined)
    ?.evaluatedModules
  try {
    const file = isAbsolute(module) ? module : require.resolve(module, { paths: from ? [from] : undefined })
    if (vitest && isAbsolute(module)) return [...(vitest.getModulesByFile?.(file) ?? [])][0]?.exports
    const isNative = Boolean(Reflect.get(process.features, 'typescript')) && !require.extensions['.tsx']
    return (!vitest && (process.env.JEST_WORKER_ID !== undefined || isNative)) || require.cache[file]
      ? require(file)
      : undefined
  } catch {
    return undefined
  }
}

function evaluated(code: string, file: string, name: string): unknown {
  const module = { exports: {} as { default?: unknown } }
  try {
    // Under Jest, only the global `Function` belongs to the test's own realm.
    const make =
      process.env.JEST_WORKER_ID === undefined
        ? compileFunction(code, ['module', 'require'])
        : Reflect.construct(Function, ['module', 'require', code])
    Reflect.apply(make, undefined, [module, createRequire(file)])
  } catch (error) {
    console.warn(`arbitype: ${name} could not be loaded, so only its type counts: ${messageOf(error).split('\n')[0]}`)
  }
  return module.exports.default
}

/** The classes that arguments must be instances of. One that only implements an interface can be done without. */
function classesNeeded({ nodes, type, params = [], target }: CallTypes): Reference[] {
  const all = [...params, ...(target ? signaturesOf(target).flatMap((signature) => signature.params) : [])]
  const ids = new Set([type, ...all.map((param) => param.type)])
  for (const id of ids) {
    const {
      type: inner,
      types = [],
      head = [],
      rest,
      tail = [],
      args = [],
      members,
      indexes = [],
    } = (nodes[id ?? -1] ?? {}) as Partial<
      Nodes['named'] & Nodes['union'] & Nodes['list'] & Nodes['global'] & Nodes['object']
    >
    const parts = [...(Array.isArray(members) ? (members as Nodes['object']['members']) : []), ...indexes].map(
      (part) => part.type,
    )
    for (const each of [inner, rest, ...types, ...head, ...tail, ...args, ...parts]) ids.add(each)
  }
  return [...ids].flatMap((id) => [nodes[id ?? -1]].flatMap((node) => (node?.kind === 'class' && node.self) || []))
}

/** The types of the call that is being made, found from the stack. `shown` is the call as an error names it. */
export function typesOfCall(helper: string, shown: string, caller: Error): Typed {
  const { file = '', line = 0, column = 0 } = callerOf(caller) ?? {}
  if (!isAbsolute(file) || !existsSync(file))
    throw needsPlugin(shown, 'reads its types from the test file, which is not on disk here')
  if (!files.has(file))
    for (const warning of files.set(file, reflected(file)).get(file)!.warnings) console.warn(`arbitype: ${warning}`)
  const { calls, copies } = files.get(file)!
  const own = calls.filter((call) => call.helper === helper)
  // Compilers map a call to its start, its callee or its bracket, and some keep only the line.
  const onLine = own.filter(({ start, end }) => start.line <= line && line <= end.line)
  const { types } = onLine.findLast(({ start }) => start.line < line || start.column <= column) ?? onLine[0] ?? {}
  if (!types)
    throw needsPlugin(
      shown,
      `is not at ${file}:${line} under the name that it imports from 'arbitype/test', so its types were not found. The runner may give no source maps`,
    )
  const values = new Map<string, unknown>()
  const load = (reference: Reference): unknown => {
    const exports =
      reference.module.startsWith('#') || reference.module === file ? undefined : runnersOwn(reference, file)
    const copy = copies[keyOf(reference)]
    return (
      valueAt(exports, reference.path) ??
      (copy && evaluated(copy, isAbsolute(reference.module) ? reference.module : file, reference.printed))
    )
  }
  const valueOf = (reference: Reference): unknown =>
    values.get(keyOf(reference)) ?? values.set(keyOf(reference), load(reference)).get(keyOf(reference))
  const missing = classesNeeded(types).find((reference) => !isObject(valueOf(reference)))
  if (missing)
    throw needsPlugin(shown, `needs the class ${missing.printed}, and can't reach the one that the runner has loaded`)
  return { types, valueOf }
}
