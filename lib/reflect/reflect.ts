import { realpathSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { findInputs, shownPath } from '../files/sources.js'
import { UsageError } from '../files/usage-error.js'
import { type Codec, entryOf } from '../generate/descriptors/codec.js'
import type { TypedCodec } from '../generate/descriptors/descriptor.js'
import { checkSeed, DRAW_OPTIONS, type DrawOptions, type Seeded, settingsOf } from '../generate/options.js'
import { Draw } from '../generate/shapes/draw.js'
import { randomSeed } from '../generate/shapes/random.js'
import { didYouMean } from '../generate/text/nearest.js'
import { warnOfUnknown } from '../generate/text/option-names.js'
import type { Invocation } from '../generate/values.js'
import type { Call, Sequence } from '../targets/calls/inputs.js'
import { perform, sequenceOf } from '../targets/calls/run-calls.js'
import { kindOf } from '../targets/index.js'
import { openTarget } from '../targets/open-target.js'
import { Copier } from './copy.js'
import { type Reference, valueAt } from './graph/graph.js'
import { isHidden, type ModuleNode, referencesOf, signaturesOf, type TargetNode } from './graph/module-graph.js'
import { Reviver } from './graph/revive.js'
import type { Runtime } from './graph/runtime.js'
import { loadModule } from './load.js'

export interface ReflectedTarget {
  /** A method is `Class.method`. */
  readonly name: string
  readonly signature: string
  /** One for each parameter of its first signature. */
  readonly descriptors: readonly TypedCodec[]
}

export interface ReflectedModule {
  readonly targets: readonly ReflectedTarget[]
  /** A descriptor for an exported type. */
  type<T = unknown>(name: string): TypedCodec<T>
  /** Calls a target once, in this process and with no containment. A promise is awaited. */
  invoke(name: string, options?: DrawOptions & Seeded & { readonly this?: unknown }): Promise<Invocation>
}

export async function readModule(input: string): Promise<ModuleNode> {
  const cwd = realpathSync('.')
  const inputs = findInputs([input], cwd)
  if (inputs.files.length > 1) throw new UsageError(`${input} holds ${inputs.files.length} files. Name one of them.`)
  const { reflectModules } = await import('./compiler/modules.js')
  return reflectModules(inputs, { cwd, types: true, warn: (message) => console.warn(`arbitype: ${message}`) })[0]
}

type InvokeOptions = Parameters<ReflectedModule['invoke']>[1]

async function invoke(
  target: TargetNode,
  module: ModuleNode,
  runtime: Runtime,
  options: InvokeOptions = {},
): Promise<Invocation> {
  warnOfUnknown('invoke()', options, [...DRAW_OPTIONS, 'seed', 'this'])
  const {
    callee: { callee, holder },
    shape,
  } = openTarget(kindOf(target), target, module, { ...runtime, registry: options.registry })
  const recipe = shape.draw(new Draw(checkSeed(options.seed ?? randomSeed()), 0, settingsOf(options)))
  const [shown, { last: call, new: self }] = [recipe, recipe].map((each) =>
    sequenceOf(shape.build(each) as Call | Sequence, holder),
  )
  const { args } = shown.last
  try {
    return { args, returned: await perform(call, callee, options.this ?? self) }
  } catch (threw) {
    return { args, threw }
  }
}

/** Modules are loaded only if a type needs a class of theirs, or a target is called. */
export async function openModule(module: ModuleNode): Promise<ReflectedModule> {
  const namespaces = new Map<string, unknown>()
  const load = async (reference: Pick<Reference, 'module' | 'from'>): Promise<void> => {
    if (namespaces.get(reference.module) === undefined) namespaces.set(reference.module, await loadModule(reference))
  }
  for (const reference of referencesOf(module)) await load(reference).catch(() => undefined)
  const hidden = referencesOf(module).filter(isHidden)
  const sources = hidden.length > 0 ? (await import('./copies.js')).copiesOf(hidden, module.module) : {}
  const imported = hidden.flatMap((reference) => Object.values(sources[reference.module]?.imports ?? {}))
  for (const file of new Set(imported)) await load({ module: file! }).catch(() => undefined)
  const copier = new Copier(sources, (file) => namespaces.get(file))
  const runtime: Runtime = {
    valueOf: (reference) =>
      isHidden(reference) ? copier.valueOf(reference) : valueAt(namespaces.get(reference.module), reference.path),
    home: module.module,
  }
  const reviver = new Reviver(module, runtime)
  const missing = (what: string, name: string, known: readonly string[]): UsageError =>
    new UsageError(
      `${shownPath(module.module, process.cwd())} exports no ${what} named ${name}.${didYouMean(name, known)}`,
    )
  return {
    targets: module.targets.map((target) => ({
      name: target.name,
      signature: target.signature,
      descriptors: (signaturesOf(target).at(0)?.params ?? []).map(({ type }): Codec => reviver.codec(type)),
    })),
    type: (name) => {
      const id = entryOf(module.types, name)
      if (id === undefined) throw missing('type', name, Object.keys(module.types))
      return reviver.codec(id)
    },
    invoke: async (name, options) => {
      const target = module.targets.find((each) => each.name === name)
      if (!target)
        throw missing(
          'function or method',
          name,
          module.targets.map((each) => each.name),
        )
      await load(target.reference)
      return invoke(target, module, runtime, options)
    },
  }
}

/**
 * Reads the exported functions, classes and types of a file or an installed package.
 *
 * @example
 * const cart = await reflect('src/cart.ts')
 * sample(cart.type('Order'), { count: 3 })
 */
export async function reflect(file: string | URL): Promise<ReflectedModule> {
  return openModule(await readModule(typeof file === 'string' ? file : fileURLToPath(file)))
}
