import { type Reference, valueAt } from '../reflect/graph/graph.js'
import type { CallTypes } from '../reflect/graph/module-graph.js'
import type { Runtime } from '../reflect/graph/revive.js'

/** The member of `forAll`, `fuzz` and `arbitraryOf` through which the Vite plugin hands them a call's types. */
export const WITH_TYPES = '~types'

/** The types of one call, and the values that they refer to. */
export interface Typed extends Runtime {
  readonly types: CallTypes
}

/** What the plugin writes into a test file for one call. */
interface Written {
  readonly types: CallTypes
  /** By module. A class of the test file itself is a module named `#Class`. */
  readonly modules: Readonly<Record<string, (() => unknown) | undefined>>
}

interface Place {
  readonly line: number
  readonly column: number
}

/** What is known of a test file without the plugin. */
export interface ReflectedFile {
  readonly calls: readonly { helper: string; types: CallTypes | undefined; start: Place; end: Place }[]
  /** By `keyOf` a reference: code that makes a copy of its value. */
  readonly copies: Readonly<Record<string, string | undefined>>
  readonly warnings: readonly string[]
}

export const keyOf = ({ module, path, offset }: Reference): string => JSON.stringify([module, path, offset])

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

function typedFrom({ types, modules }: Written): Typed {
  const valueOf = ({ module, path }: Reference): unknown => {
    try {
      return valueAt(modules[module]?.(), path)
    } catch {
      // A class of the test file that is not in scope at the call.
      return undefined
    }
  }
  return { types, valueOf }
}

/** Gives a function the hidden member that the plugin calls in its place. */
export const withTypes = <F extends object>(plain: F, typed: (types: Typed) => unknown): F =>
  Object.defineProperty(plain, WITH_TYPES, { value: (written: Written) => typed(typedFrom(written)) })
