import type { LineAndColumn } from '../files/ast.js'
import type { Registry } from '../generate/registry/registry.js'
import { tryOr } from '../generate/shapes/errors.js'
import type { Sources } from '../reflect/copy.js'
import { type Reference, valueAt } from '../reflect/graph/graph.js'
import { type CallTypes, isHidden } from '../reflect/graph/module-graph.js'
import type { Runtime } from '../reflect/graph/runtime.js'
import { withDefaults } from './configure.js'

/** The member of `forAll`, `fuzz` and `arbitraryOf` through which the Vite plugin hands them a call's types. */
export const WITH_TYPES = '~types'

/** The types of one call, and the values that they refer to. */
export interface Typed extends Runtime {
  readonly types: CallTypes
  /** The user's registry, as it must be for these values. */
  readonly adapt?: (registry: Registry | undefined) => Registry | undefined
}

/** What the plugin writes into a test file for one call. */
interface Written {
  readonly types: CallTypes
  /** By module. A class of the test file itself is a module named `#Class`. */
  readonly modules: Readonly<Record<string, (() => unknown) | undefined>>
}

/** What is known of a test file without the plugin. */
export interface ReflectedFile {
  readonly calls: readonly { helper: string; types: CallTypes | undefined; start: LineAndColumn; end: LineAndColumn }[]
  readonly copies: Sources
  readonly warnings: readonly string[]
}

/** Marks a module that the plugin makes of one declaration of a file. */
export const SLICE = '?arbitype-slice='

/** What a test file imports, with the plugin, to get at a reference. */
export const importOf = (reference: Reference): string =>
  isHidden(reference) ? `${reference.module}${SLICE}${reference.printed}-${reference.offset}` : reference.module

export const needsPlugin = (call: string, why: string): Error =>
  new Error(
    [
      `${call} ${why}. In vitest, arbitype's plugin serves here. Add it to vitest.config.ts:`,
      '',
      "  import { arbitype } from 'arbitype/vite'",
      '  export default { plugins: [arbitype()] }',
      '',
      "In any runner, descriptors do: forAll(['int32', arbitrary], predicate).",
    ].join('\n'),
  )

/** The options of a call that has types, with the defaults that it has a use for. */
export function optionsFor<Options extends { readonly registry?: Registry }>(
  typed: Typed,
  given: Options | undefined,
  used?: readonly string[],
): Options {
  if (typed.types.mistake !== undefined) throw new TypeError(typed.types.mistake)
  const options = withDefaults(given, used)
  return typed.adapt ? { ...options, registry: typed.adapt(options.registry) } : options
}

function typedFrom({ types, modules }: Written): Typed {
  // A class of the test file may not be in scope at the call.
  const valueOf = (reference: Reference): unknown =>
    tryOr(() => valueAt(modules[importOf(reference)]?.(), isHidden(reference) ? ['default'] : reference.path))
  return { types, valueOf }
}

/** Gives a function the hidden member that the plugin calls in its place. */
export const withTypes = <F extends object>(plain: F, typed: (types: Typed) => unknown): F =>
  Object.defineProperty(plain, WITH_TYPES, { value: (written: Written) => typed(typedFrom(written)) })
