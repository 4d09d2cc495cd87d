import { Console } from 'node:console'
import { resolve } from 'node:path'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { schemaFile } from '../files/schema-file.js'
import { SOURCE } from '../files/sources.js'
import { UsageError } from '../files/usage-error.js'
import { isObject } from '../generate/descriptors/codec.js'
import type { DrawOptions } from '../generate/options.js'
import { lookupOf } from '../generate/registry/lookup.js'
import { entriesOf, type Registry } from '../generate/registry/registry.js'
import { jsonSchema } from '../generate/schemas/json/json-schema.js'
import { isUnrecognised, toCodec } from '../generate/schemas/translate.js'
import { Sequence } from '../generate/sequence.js'
import { shapeOf } from '../generate/shape-of.js'
import { isPlainObject, showable } from '../generate/shapes/print.js'
import { randomSeed } from '../generate/shapes/random.js'
import type { Shape } from '../generate/shapes/shape.js'
import { didYouMean } from '../generate/text/nearest.js'
import { nodesBelow } from '../reflect/compiler/types/node-table.js'
import { valueAt } from '../reflect/graph/graph.js'
import { loadModule } from '../reflect/load.js'
import { openModule, readModule } from '../reflect/reflect.js'
import { printStats, statsOf } from '../report/histograms.js'
import { statsPageOf } from '../report/html/stats-page.js'
import { writeOutput } from '../report/outputs.js'
import { formats } from '../report/rows.js'
import { type RegistryFlags, registryFor, warnOfUnmatched } from './sampled-registry.js'

export interface SampleRequest extends RegistryFlags, Pick<DrawOptions, 'optional' | 'characters'> {
  readonly direction?: 'request' | 'response'
  readonly html?: string
  readonly unique?: readonly string[]
  readonly count: number
  readonly seed: number | undefined
  readonly format: keyof typeof formats
  readonly stats?: boolean
}

const SCHEMA_KEYWORDS = ['type', '$schema', '$ref', 'anyOf', 'oneOf', 'allOf', 'enum']
const CHUNK = 16_384

/** A schema and the type inferred from it often share a name. The schema knows more. */
async function exported(
  file: string,
  name: string | undefined,
  { direction }: SampleRequest,
  registry?: Registry,
): Promise<unknown> {
  const module = await readModule(file)
  const names = [...new Set([...Object.keys(module.types), ...module.variables])]
  if (name === undefined) throw new UsageError(`Name an export of ${file}, as in ${file}#${names[0] ?? 'Order'}.`)
  if (!names.includes(name))
    throw new UsageError(`${file} exports no type or schema named ${name}.${didYouMean(name, names)}`)
  const value = module.variables.includes(name) ? valueAt(await loadModule(module), name.split('.')) : undefined
  const codec = isObject(value) && !Array.isArray(value) ? toCodec(value) : undefined
  // A decoder, a class or a function beside a type says less than that type does.
  if (codec && codec._tag !== 'Ungenerated') return value
  if (Object.hasOwn(module.types, name)) {
    // Opening a module runs the files of its classes and schemas, so it keeps only those that this type needs.
    const nodes = nodesBelow(module.types[name], module)
    return (await openModule({ ...module, nodes, targets: [] })).type(name)
  }
  if (isPlainObject(value) && SCHEMA_KEYWORDS.some((keyword) => keyword in value))
    return jsonSchema(value, { direction })
  if (codec && (!isUnrecognised(codec) || (registry && lookupOf(entriesOf(registry)).readsPaths))) return value
  throw new UsageError(`${name} in ${file} is neither a type nor a schema.`)
}

function* chunked(pieces: Iterable<string>): Iterable<string> {
  let chunk = ''
  for (const piece of pieces) {
    chunk += piece
    if (chunk.length < CHUNK) continue
    yield process.stdout.isTTY ? showable(chunk) : chunk
    chunk = ''
  }
  yield process.stdout.isTTY ? showable(chunk) : chunk
}

/** Streams values to stdout, as fast as it is read. */
export async function printSample(source: string, request: SampleRequest): Promise<void> {
  const { count, seed = randomSeed(), format, html, unique, characters, optional } = request
  const [, file, name] = /^(.*?\.\w+|[^#]*)(?:#(.*))?$/s.exec(source) as unknown as [string, string, string?]
  // What the user's modules log must not end up among the values.
  globalThis.console = new Console(process.stderr)
  const registry = await registryFor(request)
  const descriptor = SOURCE.test(file)
    ? await exported(file, name, request, registry)
    : schemaFile(resolve(file), name || undefined, request.direction)
  let shape: Shape
  try {
    shape = shapeOf(descriptor, { side: 'encoded', finite: true, registry, unique, characters, optional })
  } finally {
    warnOfUnmatched(registry, request)
  }
  const values = (): Iterable<unknown> =>
    new Sequence(descriptor, { seed, registry, unique, optional }).take(shape, count)
  const stats = request.stats ? statsOf(values()) : undefined
  if (stats && html !== undefined) writeOutput(html, process.cwd(), statsPageOf(stats, source, count, seed))
  const pieces = stats ? [printStats(stats)] : chunked(formats[format](values))
  await pipeline(Readable.from(pieces), process.stdout, { end: false })
}
