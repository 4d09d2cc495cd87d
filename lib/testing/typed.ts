import { type CallTypes, type Reference, valueAt } from '../reflect/graph/graph.js'
import type { Runtime } from '../reflect/graph/revive.js'

/** The member of `forAll`, `fuzz` and `arbitraryOf` through which the Vite plugin hands them a call's types. */
export const WITH_TYPES = '~types'

/** What the plugin writes into a test file for one call. */
export interface Typed {
  readonly types: CallTypes
  /** By module. A class of the test file itself is a module named `#Class`. */
  readonly modules: Readonly<Record<string, (() => unknown) | undefined>>
}

export const runtimeOf = ({ modules }: Typed): Runtime => ({
  valueOf: ({ module, path }: Reference) => {
    try {
      return valueAt(modules[module]?.(), path)
    } catch {
      // A class of the test file that is not in scope at the call.
      return undefined
    }
  },
})

export const needsPlugin = (call: string, otherwise = ''): Error =>
  new Error(
    [
      `${call} reads TypeScript types, which needs arbitype's Vite plugin. Add it to vitest.config.ts:`,
      '',
      "  import { arbitype } from 'arbitype/vite'",
      '  export default { plugins: [arbitype()] }',
      '',
      `The call must be in a TypeScript file, by the name that it imports from 'arbitype/test'.${otherwise}`,
    ].join('\n'),
  )

/** Gives a function the hidden member that the plugin calls in its place. */
export const withTypes = <F extends object>(plain: F, typed: (types: Typed) => unknown): F =>
  Object.defineProperty(plain, WITH_TYPES, { value: typed })
