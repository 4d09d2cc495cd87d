import { isObject } from '../generate/descriptors/codec.js'
import type { Unstated } from '../generate/registry/entry.js'
import { printValue } from '../generate/shapes/print.js'
import { awaited } from '../targets/calls/steps.js'
import type { Check } from './check.js'
import { shown } from './evidence/compare.js'
import { describeThrown } from './evidence/frames.js'

/** A law of your own, for the `checks` of the config. It may state the types of the targets that it applies to. */
export interface CustomCheck<Args extends readonly unknown[] = Unstated[], Returned = Unstated> {
  readonly name: string
  /** Which targets it is for. The default is all. */
  readonly applies?: (target: { readonly name: string; readonly file: string; readonly signature: string }) => boolean
  /** Returning `false` or throwing is a finding. It may be asynchronous. `args` are as they were before the call. */
  holds(call: { readonly args: Args; readonly returned: Returned }): unknown
}

function problemOf(check: unknown, taken: readonly unknown[]): string | undefined {
  if (!isObject(check)) return `must be an object with a name and holds(), and is ${printValue(check)}`
  const { name, holds, applies = () => true, ...others } = check
  const [other] = Object.keys(others)
  if (other !== undefined) return `has ${other}, and a check has only name, applies and holds`
  if (typeof name !== 'string' || name === '') return "needs a name, such as name: 'no-debt'"
  if (taken.includes(name)) return `has the name ${name}, which another check has too`
  if (typeof holds !== 'function') return `(${name}) needs holds, a function such as ({ returned }) => returned >= 0`
  return typeof applies === 'function'
    ? undefined
    : `(${name}) needs a function as applies, such as ({ name }) => name.endsWith('Price')`
}

function checkOf({ name, applies = () => true, holds }: CustomCheck, shownPath: (file: string) => string): Check {
  return {
    name,
    kind: 'law',
    watch: ({ node, signatures }) =>
      applies({ name: node.name, file: shownPath(node.position.file), signature: node.signature })
        ? {
            *follow({ result, input, first }) {
              if (!signatures.includes(first.signature)) return undefined
              const call = { args: input.fresh().args, returned: result }
              try {
                return (yield* awaited(holds(call))) === false
                  ? { message: `${name} does not hold for the result ${shown(result)}` }
                  : undefined
              } catch (error) {
                return { message: `${name} threw for the result ${shown(result)}: ${describeThrown(error)}` }
              }
            },
          }
        : undefined,
  }
}

/** The checks of a config. It throws for one that is malformed. */
export function customChecks(given: unknown, builtIn: readonly Check[], shownPath: (file: string) => string): Check[] {
  if (!Array.isArray(given)) throw new TypeError('checks must be a list, such as checks: [{ name, holds }]')
  return given.map((check: CustomCheck, index) => {
    const earlier = [...builtIn, ...(given as CustomCheck[]).slice(0, index)]
    const problem = problemOf(
      check,
      earlier.map(({ name }) => name),
    )
    if (problem) throw new TypeError(`checks[${index}] ${problem}`)
    return checkOf(check, shownPath)
  })
}
